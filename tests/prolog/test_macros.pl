:- encoding(utf8).
:- module(test_macros, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/macros').

:- fields(point(x, y, z)).

:- inline(twice/2).
twice(Number, Twice) :-
    Twice is 2 * Number.

:- inline(origin/1).
origin(point{x: 0, y: 0, z: 0}).

height(point{z: Height}, Height).

:- begin_tests(records).

test(fields_go_by_name, Point == point(1, 2, 3)) :-
    Point = point{z: 3, x: 1, y: 2}.

test(in_a_head, Height == 3) :-
    height(point(1, 2, 3), Height).

test(nested, X == 1) :-
    [point{y: point{x: X}}] = [point(0, point(1, 2, 3), 0)].

test(set_field, Point == point(1, 9, 3)) :-
    Point =.. [point, 1, 2, 3],
    set_field(point, y, Point, 9).

test(sorting_is_stable, Sorted == [point(3, 1, 0), point(2, 5, 0), point(1, 5, 0)]) :-
    sort_by_field(point, y, [point(2, 5, 0), point(1, 5, 0), point(3, 1, 0)], Sorted).

test(unknown_field, error(existence_error(field, point:w))) :-
    dict_pairs(Written, point, [w-1]),
    term_expansion(fact(Written), _).

test(unknown_record, error(existence_error(record, line))) :-
    dict_pairs(Written, line, []),
    term_expansion(fact(Written), _).

:- end_tests(records).

:- begin_tests(inline).

test(call_becomes_body, Body == (Twice is 2 * 4)) :-
    goal_expansion(twice(4, Twice), Body).

test(constant_becomes_unification, Body == (Point = point(0, 0, 0))) :-
    goal_expansion(origin(Point), Body).

test(still_a_predicate, Twice == 8) :-
    Goal =.. [twice, 4],
    call(Goal, Twice).

test(others_are_left_alone, fail) :-
    goal_expansion(height(_, _), _).

:- end_tests(inline).
