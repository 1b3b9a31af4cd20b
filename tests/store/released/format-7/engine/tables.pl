:- encoding(utf8).
:- module(ebmt_tables,
          [ table_key/3,                % +Node, +Word, -Key
            read_table/2                % +File, -Table
          ]).
:- use_module(macros).
:- set_prolog_flag(optimise, true).

/** <module> Tables from integers to integers

A table holds the arcs of a graph whose arcs are labelled with words: the
trie of index.pl, or the automaton of ngrams.pl. A key stands for a node
and a word. Those two modules say what their values hold.

A table is one of SWI-Prolog's tries. Unlike facts it needs no compiling,
and it belongs to one model instead of the whole process.
*/

%!  table_key(+Node, +Word, -Key) is det.
%
%   Key is that of the arc that leaves Node with Word. Tries hash only a
%   key's low bits, and this factor, above every word, spreads them.

:- inline(table_key/3).
table_key(Node, Word, Key) :-
    Key is Node * 11400715 + Word.

%!  read_table(+File, -Table) is det.
%
%   File holds lists of integers, each key followed by its value.

read_table(File, Table) :-
    trie_new(Table),
    setup_call_cleanup(
        open(File, read, In, [encoding(octet)]),
        read_entries(In, Table),
        close(In)).

read_entries(In, Table) :-
    repeat,
    read_term(In, Entries, []),
    (   Entries == end_of_file
    ->  !
    ;   insert_entries(Entries, Table),
        fail
    ).

insert_entries([], _).
insert_entries([Key, Value|Entries], Table) :-
    trie_insert(Table, Key, Value),
    insert_entries(Entries, Table).
