:- encoding(utf8).
:- module(test_segment, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/segment', [ordered_before/3, span_number/4]).

:- begin_tests(segment).

test(spans_go_by_length_then_start, all(Span == [1, 2, 3, 4, 5, 7])) :-
    member(Start-End, [0-1, 1-2, 2-3, 0-2, 1-3, 0-3]),
    span_number(Start, End, 3, Span).

test(positions_count_from_zero, all(Count == [0, 1, 1])) :-
    between(0, 2, Position),
    ordered_before(Position, ordered(0, 1, 1), Count).

:- end_tests(segment).
