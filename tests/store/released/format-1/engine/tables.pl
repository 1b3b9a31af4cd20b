:- encoding(utf8).
:- module(ebmt_tables,
          [ read_table/2                % +File, -Table
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Tables from integers to integers

A table is one of SWI-Prolog's tries. Against facts indexed on their
first argument it takes a third of the memory, answers sooner, needs no
compiling, and belongs to one model instead of the whole process.

The key of a node and a word is Node * 11400715 + Word. Tries hash only
a key's low bits, and this factor, above every word, spreads them.
*/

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
