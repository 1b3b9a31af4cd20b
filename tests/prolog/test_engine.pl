:- encoding(utf8).
:- module(test_engine, []).
:- use_module(library(plunit)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [numlist/3]).
:- use_module('../../prolog/engine', [derive/3]).
:- use_module('../../prolog/index', [rules_to_index/2]).
:- use_module('../../prolog/kbest', [derivation/2]).

% Source words are 1 to 9 and target words 11 to 19.
plain(Source-Target-Cost, Source-r(0, Cost, Target, [], 0, none)).

exact(Word, [w(Word, 0, 0)]).

% Every Cost-Words for a segment, best first.
answers(Rules, Tokens, Answers) :-
    answers(Rules, Tokens, [], Answers).

answers(Rules, Tokens, Options, Answers) :-
    (   memberchk(entries(Entries), Options)
    ->  true
    ;   maplist(plain, Rules, Entries)
    ),
    rules_to_index(Entries, Index),
    length(Tokens, Size),
    (   memberchk(choices(Choices), Options)
    ->  true
    ;   maplist(exact, Tokens, Choices)
    ),
    Words =.. [words|Choices],
    table(0, Size, Zeros),
    setting(ordered(Ordered), Options, Zeros),
    setting(offers(Offers), Options, []),
    setting(known(Known), Options, []),
    setting(budget(Budget), Options, 100_000_000),
    (   memberchk(glue(Join, Swap), Options)
    ->  table(Join, Size, Joins),
        table(Swap, Size, Swaps),
        Glue = glue(Size, Joins, Swaps, Zeros, Zeros)
    ;   Glue = none
    ),
    Request = request(segment(Size, Words, Ordered), Offers, Glue, categories(50, Known),
                      effort(Size, 100_000, 0, 1000, _, Budget)),
    findall(Cost-Output,
            ( derive(Index, Request, Goal),
              derivation(Goal, derivation(Cost, Output, _, _, _))
            ),
            Answers).

setting(Option, Options, Default) :-
    (   memberchk(Option, Options)
    ->  true
    ;   arg(1, Option, Default)
    ).

table(Value, Size, Table) :-
    findall(Value, between(0, Size, _), Values),
    Table =.. [table|Values].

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

test(offer_is_an_edge, Answers == [3-[19, 11]]) :-
    Offer = offer(0, 2, [1-2], [r(7, 2, [19, -1], [], 0, none)]),
    answers([[1]-[11]-1], [9, 1], [offers([Offer])], Answers).

:- end_tests(derivations).

:- begin_tests(glue).

test(joins_and_swaps, Answers == [12-[11, 12], 32-[12, 11]]) :-
    answers([[1]-[11]-1, [2]-[12]-1], [1, 2], [glue(10, 30)], Answers).

test(no_swap_of_placeholders, Answers == [12-[11, 12]]) :-
    answers([[1]-[11]-1, [2]-[12]-1], [1, 2], [glue(10, 0), ordered(o(0, 1, 2))], Answers).

test(spent_budget_still_answers, Answers == [25-Words]) :-
    numlist(1, 9, Tokens),
    numlist(11, 19, Words),
    findall([Word]-[Target]-1, (between(1, 9, Word), Target is Word + 10), Rules),
    answers(Rules, Tokens, [glue(2, 30), budget(1)], Answers).

:- end_tests(glue).

:- begin_tests(constraints).

swapping([[1]-r(0, 1, [11], [], 0, none), [0, 3, 0]-r(0, 1, [-2, 13, -1], [3], 0, none)]).

test(crossing_forbids, Answers == []) :-
    swapping(Entries),
    answers([], [1, 3, 1], [entries(Entries), ordered(o(0, 1, 1, 2))], Answers).

test(one_placeholder_may_move, Answers == [3-[11, 13, 11]]) :-
    swapping(Entries),
    answers([], [1, 3, 1], [entries(Entries), ordered(o(0, 1, 1, 1))], Answers).

test(rigid_word_does_not_stretch, Answers == [12-[12]]) :-
    Entries = [[1]-r(0, 1, [11], [], 1, none), [1]-r(0, 5, [12], [], 0, none)],
    answers([], [9], [entries(Entries), choices([[w(9, 0, 0), w(1, 7, 1)]])], Answers).

typed([ [1]-r(0, 1, [11], [], 0, none),
        [1]-r(0, 2, [12], [], 0, types([76], [])),
        [2, 0]-r(0, 0, [-1], [], 0, types([], [[76]]))
      ]).

test(mismatch_costs, Answers == [2-[12], 51-[11]]) :-
    typed(Entries),
    answers([], [2, 1], [entries(Entries)], Answers).

test(span_has_the_category, Answers == [1-[11], 2-[12]]) :-
    typed(Entries),
    answers([], [2, 1], [entries(Entries), known([2-[76]])], Answers).

:- end_tests(constraints).
