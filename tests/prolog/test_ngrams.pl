:- encoding(utf8).
:- module(test_ngrams, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/ngrams').
:- use_module('../../prolog/tables', [table_key/3]).

% A trigram model of the words 3 and 4, in which word 2 ends a sentence.
% arc(History, Word, Cost, NextHistory), with word 0 for the back-off.
arc([], 0, 900, []).
arc([], 2, 50, []).
arc([], 3, 100, [3]).
arc([], 4, 200, [4]).
arc([start], 0, 5, []).
arc([start], 3, 10, [3]).
arc([3], 0, 7, []).
arc([3], 4, 20, [3, 4]).
arc([4], 0, 9, []).
arc([3, 4], 0, 1, [4]).
arc([3, 4], 3, 2, [3]).

state([], 0).
state([start], 0b001_001).
state([3], 0b010_001).
state([4], 0b011_001).
state([3, 4], 0b100_010).

model(ngrams{table: Table, start: Start, stop: 2}) :-
    trie_new(Table),
    once(state([start], Start)),
    forall(( arc(History, Word, Cost, NextHistory),
             state(History, State),
             state(NextHistory, Next)
           ),
           ( table_key(State, Word, Key),
             Arc is (Cost << 32) \/ Next,
             trie_insert(Table, Key, Arc)
           )).

run_cost(Words, Cost) :-
    model(Model),
    run_ends(Words, Model, _, Cost).

:- begin_tests(ngrams).

test(longest_history, Cost =:= 100 + 20 + 2) :-
    run_cost([3, 4, 3], Cost).

test(backs_off_twice, Cost =:= 100 + 20 + (1 + 9 + 200)) :-
    run_cost([3, 4, 4], Cost).

test(unknown_word, Cost =:= 100 + (7 + 900) + 200) :-
    run_cost([3, 8, 4], Cost).

test(sentence, Alone + Added =:= 10 + 20 + (1 + 9 + 50)) :-
    model(Model),
    run_ends([3, 4], Model, Ends, Alone),
    sentence_cost(Ends, Model, Added).

test(joined_runs_are_as_one_run,
     [ forall(( member(Words, [[3, 4, 3, 4], [4, 4, 3, 8], [8, 3, 4, 4]]),
                Left = [_|_],
                Right = [_|_],
                append(Left, Right, Words)
              )),
       Joined-Cost == Whole-WholeCost
     ]) :-
    model(Model),
    run_ends(Words, Model, Whole, WholeCost),
    run_ends(Left, Model, LeftEnds, LeftCost),
    run_ends(Right, Model, RightEnds, RightCost),
    Apart is LeftCost + RightCost,
    join_ends(LeftEnds, RightEnds, Model, Joined, Apart, Cost).

test(no_model_costs_nothing, Costs == [0, 0, 0]) :-
    run_ends([3], none, Ends, Run),
    join_ends(Ends, Ends, none, Joined, 0, Join),
    sentence_cost(Joined, none, Sentence),
    Costs = [Run, Join, Sentence].

:- end_tests(ngrams).
