:- encoding(utf8).
:- module(test_entries, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/entries').

:- begin_tests(entries).

test(own_rules, Targets == [[-1, -2], [-2, -1], [-1]]) :-
    join_entry(entry{target: Join}),
    swap_entry(entry{target: Swap}),
    root_entry(entry{target: Root}),
    Targets = [Join, Swap, Root].

test(rigid_symbols_do_not_stretch, all(Stretched == [0b00, 0b01])) :-
    between(0b00, 0b11, Stretched),
    entry_allows(entry{crossings: [], rigid: 0b10}, Stretched, 0).

test(no_crossing_may_be_full, all(Holding == [0b000, 0b001, 0b010])) :-
    between(0b000, 0b111, Holding),
    entry_allows(entry{crossings: [0b011, 0b100], rigid: 0}, 0, Holding).

:- end_tests(entries).
