:- encoding(utf8).
:- module(test_engine, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [numlist/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/engine').
:- use_module('../../prolog/kbest', [derivation/2]).
:- use_module(fixtures).

% Every Cost-Words for a segment, best first.
answers(Rules, Tokens, Answers) :-
    answers(Rules, Tokens, [], Answers).

answers(Rules, Tokens, Options, Answers) :-
    plain_index(Rules, Index),
    request(Tokens, Options, Request),
    findall(Cost-Words,
            ( derive(Index, Request, Goal),
              derivation(Goal, derivation{cost: Cost, words: Words})
            ),
            Answers).

request(Tokens, Options, Request) :-
    plain_segment(Tokens, Segment),
    length(Tokens, Size),
    option(sentence_rules(SentenceRules), Options, []),
    option(categories(Categories), Options, []),
    option(budget(Budget), Options, 100_000_000),
    (   option(glue(Join-Swap), Options)
    ->  even_glue(Size, Join, Swap, Glue)
    ;   Glue = none
    ),
    Limits = limits{width: Size, beam: 100_000, junction: 0, pops: 1000, count: 5, budget: Budget},
    Request = request{segment: Segment, sentence_rules: SentenceRules, glue: Glue, mismatch: 50,
                      categories: Categories, roles: none, limits: Limits}.

:- begin_tests(derivations).

test(best_first, Answers == [3-[12, 13], 6-[11, 13]]) :-
    answers([[1]-[11]-5, [1]-[12]-2, [2, 0]-[-1, 13]-1], [2, 1], Answers).

test(variables_reorder, Answers == [3-[12, 13, 11]]) :-
    answers([[1]-[11]-1, [2]-[12]-1, [0, 3, 0]-[-2, 13, -1]-1], [1, 3, 2], Answers).

test(same_words_once, Answers == [2-[11, 12]]) :-
    answers([[1, 2]-[11, 12]-9, [1]-[11]-1, [0, 2]-[-1, 12]-1], [1, 2], Answers).

test(nothing_derived, Answers == []) :-
    answers([[1]-[11]-1], [1, 1], Answers).

test(left_recursion, Answers == [3-[11, 12, 12]]) :-
    answers([[1]-[11]-1, [0, 2]-[-1, 12]-1], [1, 2, 2], Answers).

test(cycle_applies_once, Answers == [-4-[11, 12], 1-[11]]) :-
    answers([[1]-[11]-1, [0]-[-1, 12]-(-5), [0]-[-1]-0], [1], Answers).

test(sentence_rule_is_an_edge, Answers == [3-[19, 11]]) :-
    plain_entry([19, -1], Entry),
    Group = sentence_rules{start: 0, end: 2, slots: [1-2], entries: [2-Entry]},
    answers([[1]-[11]-1], [9, 1], [sentence_rules([Group])], Answers).

:- end_tests(derivations).

:- begin_tests(glue).

test(joins_and_swaps, Answers == [12-[11, 12], 32-[12, 11]]) :-
    answers([[1]-[11]-1, [2]-[12]-1], [1, 2], [glue(10-30)], Answers).

test(no_swap_of_placeholders, Answers == [12-[11, 12]]) :-
    answers([[1]-[11]-1, [2]-[12]-1], [ordered(1), ordered(2)], [glue(10-0)], Answers).

test(spent_budget_still_answers, Answers == [25-Words]) :-
    numlist(1, 9, Tokens),
    numlist(11, 19, Words),
    findall([Word]-[Target]-1, (between(1, 9, Word), Target is Word + 10), Rules),
    answers(Rules, Tokens, [glue(2-30), budget(1)], Answers).

:- end_tests(glue).

:- begin_tests(constraints).

swapping([[1]-[11]-1, [0, 3, 0]-Entry-1]) :-
    Entry = entry{id: 0, target: [-2, 13, -1], crossings: [0b11], rigid: 0, types: none,
                  grammar: none}.

test(crossing_forbids, Answers == []) :-
    swapping(Rules),
    answers(Rules, [ordered(1), 3, ordered(1)], Answers).

test(one_placeholder_may_move, Answers == [3-[11, 13, 11]]) :-
    swapping(Rules),
    answers(Rules, [ordered(1), 3, 1], Answers).

test(rigid_word_does_not_stretch, Answers == [12-[12]]) :-
    Rigid = entry{id: 0, target: [11], crossings: [], rigid: 0b1, types: none, grammar: none},
    Token = [reading{word: 9, cost: 0, stretched: 0}, reading{word: 1, cost: 7, stretched: 1}],
    answers([[1]-Rigid-1, [1]-[12]-5], [Token], Answers).

typed([[1]-[11]-1, [1]-Giving-2, [2, 0]-Wanting-0]) :-
    Giving = entry{id: 0, target: [12], crossings: [], rigid: 0, grammar: none,
                   types: types{gives: [76], wants: []}},
    Wanting = entry{id: 0, target: [-1], crossings: [], rigid: 0, grammar: none,
                    types: types{gives: [], wants: [[76]]}}.

test(mismatch_costs, Answers == [2-[12], 51-[11]]) :-
    typed(Rules),
    answers(Rules, [2, 1], Answers).

test(span_has_the_category, Answers == [1-[11], 2-[12]]) :-
    typed(Rules),
    answers(Rules, [2, 1], [categories([2-[76]])], Answers).

:- end_tests(constraints).

:- begin_tests(answers).

test(written_out, Text == "[1,2,3]") :-
    answer(numlist(1, 3), Text).

test(error_is_marked, Text == "!type_error(integer,a)") :-
    answer(numlist(a, 3), Text).

test(failure_stays_failure, fail) :-
    answer(done(fail), _).

test(goal_as_text, Text == "[1,2,3]") :-
    reply("lists:numlist(1, 3)", Text).

test(bad_text_is_an_error, Start == "!syntax_error") :-
    reply("numlist(1,", Text),
    sub_string(Text, 0, 13, _, Start).

:- end_tests(answers).
