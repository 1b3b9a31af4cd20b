:- encoding(utf8).
:- module(test_items, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/entries', [join_entry/1, swap_entry/1]).
:- use_module('../../prolog/items').

% Steps are Cost-Ends-Kind. An item is told by its cost and those of its steps.
packed(Steps, ItemCosts, PieceCosts) :-
    findall(Cost-(signature{ends: Ends, gives: [], traits: 0}-step{cost: Cost, entry: Entry}),
            ( member(Cost-Ends-Kind, Steps),
              kind_entry(Kind, Entry)
            ),
            Scored),
    steps_to_items(Scored, Items, Pieces),
    costs(Items, ItemCosts),
    costs(Pieces, PieceCosts).

kind_entry(join, Entry) :-
    join_entry(Entry).
kind_entry(swap, Entry) :-
    swap_entry(Entry).

costs(Items, Costs) :-
    findall(Cost-StepCosts,
            ( member(item{cost: Cost, steps: Steps}, Items),
              findall(StepCost, member(step{cost: StepCost}, Steps), StepCosts)
            ),
            Costs).

:- begin_tests(items).

test(same_ends_make_one_item, Items == [1-[1], 2-[2, 5]]) :-
    packed([5-a-swap, 1-b-swap, 2-a-swap], Items, _).

test(a_piece_has_a_step_that_is_no_join, Pieces == [2-[2, 5]]) :-
    packed([5-a-swap, 1-b-join, 2-a-join], _, Pieces).

test(joins_serve_if_there_is_nothing_else, Pieces == [1-[1]]) :-
    packed([1-b-join], _, Pieces).

:- end_tests(items).
