:- encoding(utf8).
:- module(test_library, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/library').

:- dynamic folder/1.
:- prolog_load_context(directory, Here),
   directory_file_path(Here, model, Folder),
   assertz(folder(Folder)).

% A unit's module inherits from this one, and so has its model.
load :-
    folder(Folder),
    load_model(Folder).

:- initialization(load).

:- begin_tests(trans).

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

test(two_strings) :-
    trans("Drink tea", "Demli iç").

test(an_empty_string, fail) :-
    trans("", _).

test(a_list_matches_in_any_case, Target == [çay, iç]) :-
    once(trans([drink, 'TEA'], Target)).

test(pieces_are_joined_in_order_if_no_rule_covers_them, Target == [yedi, çay, iç]) :-
    once(trans([7, drink, tea], Target)).

test(unknown_word, fail) :-
    trans([drink, wine], _).

test(one_side_must_be_given, error(instantiation_error)) :-
    trans([drink, _], _).

test(ordered_placeholders_are_not_swapped, all(Target == [['{b}', ile, '{a}']])) :-
    member(Source, ["between %s and %d", "between {a} and {b}"]),
    trans(Source, Target).

test(words_as_a_person_types_them, all(Target == [[buz, krema, '1.50']])) :-
    trans("007 ice-cream", Target).

:- end_tests(trans).

:- begin_tests(grammar).

test(agreement, Targets == [[beni, çay], [bena, fincan]]) :-
    findall(Target, (member(Noun, [tea, cup]), once(trans([my, Noun], Target))), Targets).

test(an_ending_and_a_joint, all(Target == [[ben, elma]])) :-
    trans([my, apple], Target).

test(a_filler_of_another_class, fail) :-
    trans([my, milk], _).

:- end_tests(grammar).

:- begin_tests(proofs).

test(a_step_has_its_clause_and_examples, Clause-Examples == Wanted) :-
    once(trans([drink, cup], _, proof(_, step(_, _, _, [Inner]), []))),
    Inner = step([cup], [fincan], clause(Clause, Properties), []),
    memberchk(examples(Examples), Properties),
    Wanted = trans([cup], [fincan])-["a cup"-"bir fincan"].

test(printed, Lines == Wanted) :-
    once(trans("my apple 12", _, Proof)),
    with_output_to(string(Text), print_proof(Proof)),
    split_string(Text, "\n", "", Lines),
    Wanted = [ "my apple 12 -> bena elma 12",
               "    % join",
               "    my apple -> bena elma",
               "        % trans([my, X], [W, Y]) :- trans(X, Y), is_a(X, noun), agrees(beni, Y, W).",
               "        apple -> elma",
               "            % trans([apple], [elma]).",
               "    12 -> 12",
               "        % copy",
               "bena -> ben",
               "    % joint(tr, [bena, W], [ben, W]) :- begins_with(W, vowel).",
               "my apple 12 -> ben elma 12",
               ""
             ].

test(gaps, Gaps == [gap(1, [red, wine]), gap(4, [page])]) :-
    uncovered("drink red wine, page", _, Gaps).

test(gaps_backward, Gaps == [gap(0, [su])]) :-
    uncovered(_, [su, iç], Gaps).

test(no_gaps, Gaps == []) :-
    uncovered([drink, tea], _, Gaps).

:- end_tests(proofs).

:- begin_tests(changes, [cleanup(load)]).

test(listed, all(Target == [[demli], [çay]])) :-
    model_clause(trans([tea], Target)).

test(as_written, all(Text == ["trans([X, too], [Y, de]) :- trans(X, Y)."])) :-
    model_clause((trans([_, too], _) :- _), [text(Text)|_]).

test(added, all(Target == [[şarap, iç]])) :-
    add_clause(trans([wine], [şarap])),
    trans([drink, wine], Target).

test(removed, all(Target == [[demli]])) :-
    once(remove_clause(trans([tea], [çay]))),
    trans([tea], Target).

test(a_fact_replaces_the_learned_one, Before-After == [bena, fincan]-[beni, fincan]) :-
    once(trans([my, cup], Before)),
    add_clause(word(tr, fincan, [noun, as_beni])),
    once(trans([my, cup], After)).

test(a_clause_with_conditions_runs_both_ways, Source == [our, apple]) :-
    add_clause((trans([our, X], [beni, Y]) :- trans(X, Y), agrees(beni, Y))),
    once(trans(Source, [ben, elma])).

test(a_cyclic_clause_ends) :-
    add_clause((trans([X], [Y, ya]) :- trans(X, Y))),
    findall(Target, trans([apple], Target), Targets),
    memberchk([elma, ya], Targets).

test(a_lost_variable_is_refused, error(domain_error(model_clause, _))) :-
    add_clause(trans([drink, _], [iç])).

test(another_module_keeps_its_own, fail) :-
    folder(Folder),
    load_model(other:Folder),
    add_clause(trans([beer], [bira])),
    trans(other:[beer], _).

:- end_tests(changes).
