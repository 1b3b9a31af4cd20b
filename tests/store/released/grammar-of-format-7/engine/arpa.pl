:- encoding(utf8).
:- module(ebmt_arpa,
          [ language_ngrams/2,          % +Language, -Ngrams
            word_number/2               % ?Word, ?Number
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, nth0/3]).
:- use_module(library(uri), [uri_encoded/3]).
:- use_module(macros).
:- use_module(journal, [lines/3]).
:- use_module(ngrams, []).
:- use_module(store, [model_file/2]).
:- use_module(tables, [table_key/3]).
:- set_prolog_flag(optimise, true).

/** <module> Numbers for words, and a model's words.arpa as the automaton of ngrams.pl
*/

:- dynamic numbered/2.                  % Word, Number; the latest first
:- table file_ngrams/3 as shared.

%!  word_number(?Word, ?Number) is det.
%
%   The engine knows Word by Number, in every model. A new word gets the next.

word_number(Word, Number) :-
    (   numbered(Word, Number)
    ->  true
    ;   with_mutex(ebmt_words, new_number(Word, Number))
    ).

new_number(Word, Number) :-
    (   numbered(Word, Number)
    ->  true
    ;   once(( numbered(_, Last) ; Last = 3 )),  % index.pl keeps 0 to 3 for variables
        Number is Last + 1,
        asserta(numbered(Word, Number))
    ).

%!  language_ngrams(+Language, -Ngrams) is det.
%
%   Ngrams are read when they are first wanted, and again if their file has changed.

language_ngrams(Model-Side, Ngrams) :-
    model_file(Model, RuleFile),
    file_directory_name(RuleFile, Folder),
    nth0(Side, ['first/words.arpa', 'second/words.arpa'], Name),
    directory_file_path(Folder, Name, File),
    (   exists_file(File)
    ->  time_file(File, Time),
        once(file_ngrams(Folder-Name, Time, Ngrams))
    ;   Ngrams = none
    ).

% States maps each n-gram's words to the state after it. The file lists shorter ones first.
file_ngrams(Folder-Name, _, ngrams{table: Table, start: Start, stop: Stop}) :-
    lines(Folder, Name, [_|Lines]),
    once((append(Counts, [""|Rows], Lines), length(Counts, Order))),
    maplist(trie_new, [Table, States]),
    trie_insert(States, [], 0),
    forall(( nth0(Number, Rows, Row), split_string(Row, "\t", "", [Score, Text|BackOff]) ),
           add_ngram(Text, Score, BackOff, Number, Order, States, Table)),
    trie_lookup(States, ['<s>'], Start),
    arpa_word('</s>', Stop),
    trie_destroy(States).

add_ngram(Text, Score, BackOff, Number, Order, States, Table) :-
    atomic_list_concat(Words, ' ', Text),
    Words = [_|Suffix],
    once(append(History, [Last], Words)),
    trie_lookup(States, History, From),
    trie_lookup(States, Suffix, Shorter),
    length(Words, Length),
    (   ( Length == Order ; Last == '<unk>' )
    ->  State = Shorter
    ;   State is Number << 3 \/ Length,
        trie_insert(States, Words, State),
        append(BackOff, ["0"], [Weight|_]),
        add_arc(Table, State, 0, Weight, Shorter)
    ),
    arpa_word(Last, Word),
    add_arc(Table, From, Word, Score, State).

add_arc(Table, From, Word, Score, To) :-
    table_key(From, Word, Key),
    number_string(Log10, Score),
    Arc is round(-100 * log(10) * Log10) << 32 \/ To,
    trie_update(Table, Key, Arc).

% No word has a bare `<`, so these are the markers.
arpa_word('<unk>', 0) :-
    !.
arpa_word(Text, Number) :-
    (   sub_atom_icasechk(Text, 0, <)
    ->  word_number(marker(Text), Number)
    ;   sub_atom_icasechk(Text, _, '%')
    ->  uri_encoded(path, Word, Text),
        word_number(Word, Number)
    ;   word_number(Text, Number)
    ).
