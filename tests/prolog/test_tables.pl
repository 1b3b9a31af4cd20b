:- encoding(utf8).
:- module(test_tables, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/tables', [read_table/2, table_key/3]).
:- use_module(fixtures, [terms_file/2]).

:- begin_tests(tables).

test(every_line_is_read, Pairs == [1-10, 2-(-20), 3-30]) :-
    terms_file([[1, 10, 2, -20], [3, 30]], File),
    read_table(File, Table),
    setof(Key-Value, trie_gen(Table, Key, Value), Pairs).

test(empty_file, fail) :-
    terms_file([], File),
    read_table(File, Table),
    trie_lookup(Table, 0, _).

test(no_word_reaches_the_next_node, true(Last < Next)) :-
    table_key(4, 10_000_000, Last),
    table_key(5, 0, Next).

:- end_tests(tables).
