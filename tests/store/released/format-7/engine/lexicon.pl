:- encoding(utf8).
:- module(ebmt_lexicon,
          [ open_lexicon/2,             % +File, -Lexicon
            close_lexicon/1,            % +Lexicon
            add_words/2,                % +Words, +Lexicon
            word_record/3               % +Lexicon, +Word, -Record
          ]).
:- use_module(macros).
:- set_prolog_flag(optimise, true).

/** <module> The words of the target language, and its joints

Classes, features and sounds are bits, and a set of them is an integer.
A `word` record has

  - traits: all the bits that the word has.
  - readings: its features in each of its readings, such as singular and
    plural where one form is both.
  - forms: the numbers of all the forms of its lemma, or none.
  - joints: the numbers of the joints that may begin with it, for each pass
    of joints.pl.

A `language` record has these sets, and one flag:

  - nouns: the class of nouns.
  - modifiers: the classes whose words agree with a noun.
  - numbers: singular and plural.
  - concord: the features that a modifier may share with its noun.
  - heads: `first` or `last`, the noun of a compound that is its head.

The file begins with the language's record and the joints. Then comes a
table of fixed width with the place of each word's record, so that a word
is read only when a translation has it. A `lexicon` has

  - language: that record.
  - joints: a term whose argument N is joint N.
  - known: a trie from each word that has been read to its record.
  - stream, table: the file, and where its table begins.
*/

:- fields(word(traits, readings, forms, joints)).
:- fields(passes(case, agreement, undoing, spelling)).
:- fields(language(nouns, modifiers, numbers, concord, heads)).
:- fields(lexicon(language, joints, known, stream, table)).

%!  open_lexicon(+File, -Lexicon) is det.
%!  close_lexicon(+Lexicon) is det.
%
%   Lexicon keeps File open until it is closed.

open_lexicon(File, Lexicon) :-
    open(File, read, In, [encoding(octet), eof_action(reset)]),
    read_line(In, Language-Joints),
    seek(In, 0, current, Table),
    trie_new(Known),
    Lexicon = lexicon{language: Language, joints: Joints, known: Known, stream: In, table: Table}.

close_lexicon(lexicon{known: Known, stream: In}) :-
    trie_destroy(Known),
    close(In).

read_line(In, Term) :-
    read_string(In, "\n", "", _, Line),
    term_string(Term, Line).

%!  add_words(+Words, +Lexicon) is det.
%
%   Words is a list of Number-Record, for words that the file lacks.

add_words([], _).
add_words([Number-Record|Words], Lexicon) :-
    Lexicon = lexicon{known: Known},
    trie_update(Known, Number, Record),
    add_words(Words, Lexicon).

%!  word_record(+Lexicon, +Word, -Record) is det.

word_record(lexicon{known: Known, stream: In, table: Table}, Word, Record) :-
    (   trie_lookup(Known, Word, Found)
    ->  Record = Found
    ;   Row is Table + 10 * Word,
        seek(In, Row, bof, _),
        read_line(In, Offset),
        Place is Table + Offset,
        seek(In, Place, bof, _),
        read_line(In, Record),
        trie_insert(Known, Word, Record)
    ).
