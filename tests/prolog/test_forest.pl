:- encoding(utf8).
:- module(test_forest, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/forest').
:- use_module('../../prolog/segment', [span_number/4]).
:- use_module(fixtures, [plain_entry/2, plain_index/2, plain_segment/2]).

% The matches, sorted, each as Start-End-Cost.
found(Rules, Tokens, Width, Arity, Found) :-
    plain_index(Rules, Index),
    plain_segment(Tokens, Segment),
    matches(Index, Segment, Width, Arity, Matches),
    length(Tokens, Size),
    findall(Start-End-Cost,
            ( between(0, Size, Start),
              between(0, Size, End),
              Start < End,
              span_number(Start, End, Size, Span),
              member(Span-edge{cost: Cost}, Matches)
            ),
            Found).

swapping(entry{id: 0, target: [-2, -1], crossings: [0b11], rigid: 0, types: none, grammar: none}).

:- begin_tests(matches).

test(best_rule_at_every_place, Found == [0-1-2, 2-3-2]) :-
    found([[1]-[11]-5, [1]-[12]-2], [1, 2, 1], 3, 3, Found).

test(a_variable_takes_any_run, Found == [0-2-1, 0-3-1]) :-
    found([[1, 0]-[-1]-1], [1, 2, 3], 3, 3, Found).

test(wide_variables_only_at_the_end, Found == [1-3-1, 1-5-1]) :-
    found([[2, 0]-[-1]-1], [1, 2, 3, 4, 5], 1, 5, Found).

test(arity_limits_variables, Found == []) :-
    found([[0, 2, 0]-[-1, -2]-1], [1, 2, 3], 3, 1, Found).

test(a_reading_adds_its_cost, Found == [0-1-8]) :-
    found([[1]-[11]-1], [[reading{word: 1, cost: 7, stretched: 0}]], 1, 1, Found).

test(a_crossing_rule_gives_way, Found == [0-2-6]) :-
    swapping(Entry),
    found([[0, 0]-Entry-1, [0, 0]-[-1, -2]-6], [ordered(1), ordered(2)], 2, 2, Found).

:- end_tests(matches).

:- begin_tests(sentence_matches).

both_tokens(Entry, Tokens, Index, Matches) :-
    plain_index([], Index),
    plain_segment(Tokens, Segment),
    Group = sentence_rules{start: 0, end: 2, slots: [1-2, 0-1], entries: [4-Entry]},
    sentence_matches([Group], Index, Segment, Matches).

test(slots_come_in_order, Slots-Used == [1, 2]-Entry) :-
    plain_entry([-1, -2], Entry),
    both_tokens(Entry, [1, 2], Index, [3-edge{cost: 4, source: Source, slots: Slots}]),
    edge_rules(Source, Index, [rule{entry: Used}]).

test(placeholders_keep_their_order, Matches == []) :-
    swapping(Entry),
    both_tokens(Entry, [ordered(1), ordered(2)], _, Matches).

:- end_tests(sentence_matches).
