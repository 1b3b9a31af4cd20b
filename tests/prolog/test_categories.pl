:- encoding(utf8).
:- module(test_categories, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/categories').

% One variable, at span 1. Even categories are the source's, odd the target's.
count(Wanted, Gives, Categories, Count) :-
    mismatches([Wanted], [1], [item{gives: Gives}], Categories, 0, Count).

:- begin_tests(categories).

test(each_missing_one_counts, Count == 2) :-
    count([2, 4, 6], [4], [], Count).

test(the_span_may_have_it, Count == 0) :-
    count([2], [], [1-[2]], Count).

test(another_span_does_not_help, Count == 1) :-
    count([2], [], [5-[2]], Count).

test(an_untyped_target_passes, Count == 0) :-
    count([3], [2], [], Count).

test(a_target_of_another_category_does_not, Count == 1) :-
    count([3], [5], [], Count).

:- end_tests(categories).
