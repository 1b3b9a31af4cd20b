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
trans([page, 3, of, '%s'], ['%s', sayfa, 3]).  %: by=blocks forward=1,1 backward=1,1
trans([from, '%s', to, '%s'], ['%s', ile, '%s']).  %: by=blocks forward=1,1 backward=1,1
trans([2, cups], [çift, fincan]).  %: by=blocks forward=1,1 backward=1,1
trans([error, 404], [404, yok]).
trans([X, for, 5], [5, için, Y]) :- trans(X, Y).  %: by=blocks forward=1,1 backward=1,1
trans(['Oslo', '\'s', tea, '...'], ['Oslo', çayı]).  %: by=blocks forward=1,1 backward=1,1

:- begin_tests(standalone).

test(likeliest_first, all(Target == [[çay, iç], [demli, iç]])) :-
    trans([drink, tea], Target).

test(backward_without_rules_that_are_off, all(Source == [[drink, tea]])) :-
    trans(Source, [çay, iç]).

test(a_rule_by_hand_comes_first, all(Target == [[sütü], [süt]])) :-
    trans([milk], Target).

test(left_recursion_ends, all(Target == [[çay, de, de]])) :-
    trans([chai, too, too], Target).

test(a_number_is_a_word, all(Target == [[yedi], ['7']])) :-
    trans(['7'], Target).

test(a_literal_fills_a_slot, all(Target == [['%(name)s', iç]])) :-
    trans([drink, '%(name)s'], Target).

test(a_literal_takes_the_place_of_another, all(Target == [['{book}', sayfa, '73']])) :-
    trans([page, 73, of, '{book}'], Target).

test(and_so_backward, all(Source == [[page, '1.5', of, '%d']])) :-
    trans(Source, ['%d', sayfa, '1.5']).

test(literals_keep_their_order, all(Target == [['%d', ile, '%u']])) :-
    trans([from, '%d', to, '%u'], Target).

test(beside_a_slot, all(Target == [['12', için, çay], ['12', için, demli]])) :-
    trans([tea, for, 12], Target).

test(a_number_is_no_placeholder, fail) :-
    trans([page, '%d', of, '%s'], _).

test(a_number_that_is_translated_stays_itself, fail) :-
    trans([3, cups], _).

test(so_does_one_in_a_rule_by_hand, fail) :-
    trans([error, 500], _).

test(a_string, all(Target == [['%1$s', sayfa, '9']])) :-
    trans("Page 9 of %1$s", Target).

test(a_string_is_cut_as_the_rules_are, all(Target == [['Oslo', çayı]])) :-
    trans("Oslo's tea...", Target).

test(a_string_backward, all(Source == [[drink, tea]])) :-
    trans(Source, "çay iç").

test(two_strings, nondet) :-
    trans("Drink tea", "Demli iç").

test(an_empty_string, fail) :-
    trans("", _).

test(a_list_keeps_its_case, fail) :-
    trans(['Tea'], _).

test(pieces_are_joined_in_order_if_no_rule_covers_them, Target == [yedi, çay, iç]) :-
    once(trans([7, drink, tea], Target)).

test(unknown_word, fail) :-
    trans([drink, wine], _).

test(one_side_must_be_given, error(instantiation_error)) :-
    trans([drink, _], _).

test(a_lost_variable_is_refused, error(domain_error(template, _))) :-
    expand_term(trans([drink, _], [iç]), _).

:- end_tests(standalone).
