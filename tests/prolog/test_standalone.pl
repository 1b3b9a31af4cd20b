:- encoding(utf8).
:- module(test_standalone, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/standalone', [trans/2]).

% From here on, this file's trans/2 clauses are read as a model's rules are.
trans([tea], [demli]).  %: by=blocks forward=0.2,1 backward=1,1
trans([tea], [çay]).  %: by=blocks forward=0.8,1 backward=1,1
trans([chai], [çay]).  %: by=blocks forward=1,1 backward=0.5,1,off
trans([milk], [süt]).  %: by=blocks forward=1,1 backward=1,1
trans([milk], [sütü]).
trans([7], [yedi]).  %: by=blocks forward=1,1 backward=1,1
trans([drink, X], [Y, iç]) :- trans(X, Y).  %: by=blocks forward=1,1 backward=1,1
trans([X, too], [Y, de]) :- trans(X, Y).  %: by=blocks forward=1,1 backward=1,1

:- begin_tests(standalone).

test(likeliest_first, all(Target == [[çay, iç], [demli, iç]])) :-
    trans([drink, tea], Target).

test(backward_without_rules_that_are_off, all(Source == [[drink, tea]])) :-
    trans(Source, [çay, iç]).

test(a_rule_by_hand_comes_first, all(Target == [[sütü], [süt]])) :-
    trans([milk], Target).

test(left_recursion_ends, all(Target == [[çay, de, de]])) :-
    trans([chai, too, too], Target).

test(a_number_is_a_word, all(Target == [[yedi]])) :-
    trans(['7'], Target).

test(unknown_word, fail) :-
    trans([drink, wine], _).

test(one_side_must_be_given, error(instantiation_error)) :-
    trans([drink, _], _).

test(a_lost_variable_is_refused, error(domain_error(template, _))) :-
    expand_term(trans([drink, _], [iç]), _).

:- end_tests(standalone).
