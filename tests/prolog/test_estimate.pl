:- encoding(utf8).
:- module(test_estimate, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [last/2, member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/estimate').
:- use_module(fixtures, [even_glue/4, plain_segment/2]).

match(Span-Cost-Slots, Span-edge{cost: Cost, extra: 0, source: [], slots: Slots}).

% In a segment of two tokens, spans 1 and 2 are the tokens and 3 is both.
spans(Edges, Glue, Beam, Junction, Spans) :-
    findall(Match, (member(Edge, Edges), match(Edge, Match)), Matches),
    plain_segment([1, 2], Segment),
    promising_spans(Matches, Segment, Glue, Beam, Junction, _, Spans).

rooms(Spans, Rooms) :-
    findall(Number-Room, member(span{number: Number, room: Room}, Spans), Rooms).

:- begin_tests(estimate).

test(nothing_derives_the_whole, fail) :-
    spans([1-1-[], 2-1-[]], none, 100, 0, _).

test(room_is_what_the_slack_leaves, Rooms == [2-7, 3-10]) :-
    spans([2-4-[], 3-5-[], 3-4-[2]], none, 10, 0, Spans),
    rooms(Spans, Rooms).

test(junctions_push_a_span_out_of_the_beam, Rooms == [3-10]) :-
    spans([2-4-[], 3-5-[], 3-4-[2]], none, 10, 8, Spans),
    rooms(Spans, Rooms).

test(a_join_is_no_piece, Best-Piece == 12-32) :-
    even_glue(2, 10, 30, Glue),
    spans([1-1-[], 2-1-[]], Glue, 100, 0, Spans),
    last(Spans, span{cell: cell{best: Best, piece: Piece}}).

test(a_dear_swap_is_pruned, Edges == [join{cost: 10, left: 1, right: 2}]) :-
    even_glue(2, 10, 30, Glue),
    spans([1-1-[], 2-1-[]], Glue, 19, 0, Spans),
    last(Spans, span{edges: Edges}).

% The second token is alone in a pair of brackets, which glue may not enter.
test(glue_keeps_to_its_zone, fail) :-
    even_glue(2, 10, 30, glue{width: Width, join_after: Joins, swap_after: Swaps, swap_to: Zeros}),
    Glue = glue{width: Width, zones: zones(0, 1, 1), join_after: Joins, swap_after: Swaps,
                swap_from: Zeros, swap_to: Zeros},
    spans([1-1-[], 2-1-[]], Glue, 100, 0, _).

test(a_lone_variable_waits, Edges = [edge{cost: 5}, unary(edge{cost: 99})]) :-
    spans([3-5-[], 3-99-[3]], none, 10, 0, [span{edges: Edges}]).

:- end_tests(estimate).
