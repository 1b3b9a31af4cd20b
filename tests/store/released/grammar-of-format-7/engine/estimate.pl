:- encoding(utf8).
:- module(ebmt_estimate,
          [ infinite_cost/1,            % ?Cost
            promising_spans/7           % +Matches, +Segment, +Glue, +Beam, +Junction,
                                        % -Chart, -Spans
          ]).
:- use_module(macros).
:- use_module(forest, []).
:- use_module(segment, [ordered_before/3, span_number/4]).
:- set_prolog_flag(optimise, true).

/** <module> Glue, and a first pass that finds the edges worth searching

The language model is what makes the search slow, so the forest is first
scored without it: bottom up for each span's best cost, then top down
for how much worse than the best derivation one through each edge is.
Only edges within the beam go on.

Glue adds `join` and `swap` edges, which put two neighbouring spans
together in order or turned round. Each has its own cost and the left and
right spans. Glue is `none`, or a `glue` record of a width, the zones and
four terms with a cost for each token:

  - width: glue makes spans of up to so many tokens, and any that start a
    zone or end the segment.
  - zones: for each position, the one where its zone starts. A zone is the
    whole segment, or the inside of a pair of brackets, quotes or tags.
    Nothing derives a span whose two ends lie in different zones, so a
    pair stays round its content.
  - join_after, swap_after: joining and swapping just after the token.
  - swap_from, swap_to: what a swap adds for starting and ending with it.

The chart has an argument for each span, unbound if nothing derives it and
otherwise a `cell`:

  - best: the span's best cost.
  - piece: its best cost without a join on top. Only such a piece follows
    in a join, so that a row of pieces has one derivation and not every
    bracketing.
  - edges: a list of Cost-Edge. For a rule whose source is a lone variable
    the cost is not known yet, and is `unary`.
  - slack: how much worse than the best derivation the best one through
    this span is, or `unreached`.
  - items, pieces: left for search.pl to bind.

The result is a list of `span` records:

  - cell, number: the span's cell, and its number.
  - room: what its slack leaves of the beam.
  - edges: those within the beam, with lone variables as unary(Edge).
*/

:- fields(join(cost, left, right)).
:- fields(swap(cost, left, right)).
:- fields(cell(best, piece, edges, slack, items, pieces)).
:- fields(span(cell, number, room, edges)).

% What stays the same through the pass, and through the splits of one span.
% There, swap_ends is what a swap pays for the span's first and last token,
% and before and through count the ordered placeholders up to its two ends.
:- fields(pass(chart, segment, glue, beam, junction)).
:- fields(splits(chart, size, start, end, join_after, swap_after, swap_ends,
                 ordered, before, through, beam, junction)).

%!  infinite_cost(?Cost) is semidet.
%
%   Cost is above that of any derivation, and still a small integer.

:- inline(infinite_cost/1).
infinite_cost(0xffffffffff).

%!  promising_spans(+Matches, +Segment, +Glue, +Beam, +Junction, -Chart, -Spans) is semidet.
%
%   Spans are those of the derivations that cost at most Beam more than the
%   best, inner spans first. Junction is what the language model is expected
%   to add at each variable. Fails if nothing derives the segment.

promising_spans(Matches, Segment, Glue, Beam, Junction, Chart, Spans) :-
    Segment = segment{size: Size},
    Cells is Size * Size,
    functor(Chart, chart, Cells),
    keysort(Matches, Sorted),
    Pass = pass{chart: Chart, segment: Segment, glue: Glue, beam: Beam, junction: Junction},
    inside(0, 1, Sorted, Pass, [], Filled),
    span_number(0, Size, Size, Whole),
    Filled = [Whole-Cell|_],
    set_field(cell, slack, Cell, 0),
    outside(Filled, Chart, Beam, [], Spans).

% Fill the cells in the order of their numbers, which is that of Matches.
% Filled lists them as Span-Cell, the last one first.
inside(Start, Length, Matches0, Pass, Filled0, Filled) :-
    Pass = pass{chart: Chart, segment: segment{size: Size}, glue: Glue, beam: Beam,
                junction: Junction},
    End is Start + Length,
    (   End =< Size
    ->  span_number(Start, End, Size, Span),
        infinite_cost(Infinite),
        rule_edges(Matches0, Span, Chart, Beam, Junction, Matches,
                   Infinite, Piece0, [], Edges0),
        (   glue_edges(Glue, Start, End, Pass, Piece0, Piece, Best, Edges0, Edges),
            Best < Infinite
        ->  Cell = cell{best: Best, piece: Piece, edges: Edges, slack: unreached},
            arg(Span, Chart, Cell),
            Filled1 = [Span-Cell|Filled0]
        ;   Filled1 = Filled0
        ),
        Next is Start + 1,
        inside(Next, Length, Matches, Pass, Filled1, Filled)
    ;   Length < Size
    ->  Longer is Length + 1,
        inside(0, Longer, Matches0, Pass, Filled0, Filled)
    ;   Filled = Filled0
    ).

% Take Span's matches off the front, and keep those within the beam so far.
rule_edges([Span-Edge|Matches0], Span, Chart, Beam, Junction, Matches,
           Best0, Best, Edges0, Edges) :-
    !,
    Edge = edge{cost: Own, slots: Slots},
    (   slot_costs(Slots, Chart, Junction, Own, Cost),
        Cost - Beam =< Best0
    ->  Best1 is min(Best0, Cost),
        Edges1 = [Cost-Edge|Edges0]
    ;   Best1 = Best0,
        (   Slots == [Span]
        ->  Edges1 = [unary-Edge|Edges0]
        ;   Edges1 = Edges0
        )
    ),
    rule_edges(Matches0, Span, Chart, Beam, Junction, Matches,
               Best1, Best, Edges1, Edges).
rule_edges(Matches, _, _, _, _, Matches, Best, Best, Edges, Edges).

% Fails if nothing derives one of the slots.
slot_costs([], _, _, Cost, Cost).
slot_costs([Span|Slots], Chart, Junction, Cost0, Cost) :-
    arg(Span, Chart, Cell),
    nonvar(Cell),
    Cell = cell{best: Best},
    Cost1 is Cost0 + Best + Junction,
    slot_costs(Slots, Chart, Junction, Cost1, Cost).

% Fails for a span that has only half of some pair.
glue_edges(none, _, _, _, Piece, Piece, Piece, Edges, Edges).
glue_edges(glue{width: Width, zones: Zones, join_after: Joins, swap_after: Swaps,
                swap_from: Froms, swap_to: Tos},
           Start, End, Pass, Piece0, Piece, Best, Edges0, Edges) :-
    Pass = pass{chart: Chart, segment: segment{size: Size, ordered: Ordered}, beam: Beam,
                junction: Junction},
    First is Start + 1,
    Beyond is End + 1,
    arg(First, Zones, Zone),
    arg(Beyond, Zones, Zone),
    (   End - Start > Width,
        Start > Zone,
        End < Size
    ->  Piece = Piece0,
        Best = Piece0,
        Edges = Edges0
    ;   arg(First, Froms, Opening),
        arg(End, Tos, Closing),
        SwapEnds is Opening + Closing,
        ordered_before(Start, Ordered, Before),
        ordered_before(End, Ordered, Through),
        Splits = splits{chart: Chart, size: Size, start: Start, end: End,
                        join_after: Joins, swap_after: Swaps, swap_ends: SwapEnds,
                        ordered: Ordered, before: Before, through: Through,
                        beam: Beam, junction: Junction},
        splits(First, Splits, Piece0, Piece, Piece0, Best, Edges0, Edges)
    ).

% A swap at position At keeps the ordered placeholders in order if they
% are all on one side of it.
:- inline(may_swap/4).
may_swap(At, Ordered, Before, Through) :-
    ordered_before(At, Ordered, Between),
    (   Between == Before
    ->  true
    ;   Between == Through
    ).

% Add a join and a swap for each position from At on where the span splits
% into two that are derived.
splits(At, Splits, Piece0, Piece, Best0, Best, Edges0, Edges) :-
    Splits = splits{chart: Chart, size: Size, start: Start, end: End,
                    join_after: Joins, swap_after: Swaps, swap_ends: SwapEnds,
                    ordered: Ordered, before: Before, through: Through,
                    beam: Beam, junction: Junction},
    (   At == End
    ->  Piece = Piece0,
        Best = Best0,
        Edges = Edges0
    ;   Next is At + 1,
        span_number(Start, At, Size, Left),
        span_number(At, End, Size, Right),
        arg(Left, Chart, LeftCell),
        arg(Right, Chart, RightCell),
        (   nonvar(LeftCell),
            nonvar(RightCell)
        ->  LeftCell = cell{best: LeftBest},
            RightCell = cell{best: RightBest, piece: RightPiece},
            arg(At, Joins, Join),
            Joined is Join + LeftBest + RightPiece + Junction,
            (   Joined - Beam =< Best0
            ->  Best1 is min(Best0, Joined),
                Edges1 = [Joined-join{cost: Join, left: Left, right: Right}|Edges0]
            ;   Best1 = Best0,
                Edges1 = Edges0
            ),
            arg(At, Swaps, SwapHere),
            Swapped is SwapHere + SwapEnds + LeftBest + RightBest + Junction,
            (   Swapped - Beam =< Best1,
                may_swap(At, Ordered, Before, Through)
            ->  Piece1 is min(Piece0, Swapped),
                Best2 is min(Best1, Swapped),
                Swap is SwapHere + SwapEnds,
                Edges2 = [Swapped-swap{cost: Swap, left: Left, right: Right}|Edges1]
            ;   Piece1 = Piece0,
                Best2 = Best1,
                Edges2 = Edges1
            ),
            splits(Next, Splits, Piece1, Piece, Best2, Best, Edges2, Edges)
        ;   splits(Next, Splits, Piece0, Piece, Best0, Best, Edges0, Edges)
        )
    ).

% Outer spans come first, so a cell's slack is final when its turn comes.
outside([], _, _, Spans, Spans).
outside([Number-Cell|Filled], Chart, Beam, Spans0, Spans) :-
    Cell = cell{best: Best, edges: Edges, slack: Slack},
    (   Slack == unreached
    ->  outside(Filled, Chart, Beam, Spans0, Spans)
    ;   Base is Slack - Best,
        within_beam(Edges, Base, Beam, Chart, [], Kept),
        Room is Beam - Slack,
        Span = span{cell: Cell, number: Number, room: Room, edges: Kept},
        outside(Filled, Chart, Beam, [Span|Spans0], Spans)
    ).

% An edge's slack is Base plus its cost. It hands that down to its slots.
within_beam([], _, _, _, Kept, Kept).
within_beam([Cost-Edge|Edges], Base, Beam, Chart, Kept0, Kept) :-
    (   Cost == unary
    ->  within_beam(Edges, Base, Beam, Chart, [unary(Edge)|Kept0], Kept)
    ;   Slack is Base + Cost,
        Slack =< Beam
    ->  reach(Edge, Slack, Chart),
        within_beam(Edges, Base, Beam, Chart, [Edge|Kept0], Kept)
    ;   within_beam(Edges, Base, Beam, Chart, Kept0, Kept)
    ).

reach(edge{slots: Slots}, Slack, Chart) :-
    reach_spans(Slots, Slack, Chart).
reach(join{left: Left, right: Right}, Slack, Chart) :-
    reach_spans([Left, Right], Slack, Chart).
reach(swap{left: Left, right: Right}, Slack, Chart) :-
    reach_spans([Left, Right], Slack, Chart).

reach_spans([], _, _).
reach_spans([Span|Spans], Slack, Chart) :-
    arg(Span, Chart, Cell),
    Cell = cell{slack: Known},
    (   Known \== unreached,
        Known =< Slack
    ->  true
    ;   set_field(cell, slack, Cell, Slack)
    ),
    reach_spans(Spans, Slack, Chart).
