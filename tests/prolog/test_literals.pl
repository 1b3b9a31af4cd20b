:- encoding(utf8).
:- module(test_literals, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/literals').

:- begin_tests(literals).

test(copies_are_opened, Pattern-Target =@= [word('1'), slot, literal(number, N)]-[N, V, one]) :-
    V = variable(-1),
    opened(['1', V, '2'], ['2', V, one], Pattern, Target).

test(nothing_to_open, fail) :-
    opened([a, '1'], [a, '1', '1'], _, _).

test(every_fit, all(Fit == [fit(0, 3, [0-2], '7'), fit(1, 3, [1-2], '7')])) :-
    fits([slot, literal(number, Token)], [[a], ['B', b], ['7'], [c]], Start, End, Slots),
    Fit = fit(Start, End, Slots, Token).

:- end_tests(literals).
