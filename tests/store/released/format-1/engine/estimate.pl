:- encoding(utf8).
:- module(ebmt_estimate,
          [ promising_spans/6           % +Matches, +Segment, +Glue, +Beam, -Chart, -Spans
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Glue, and a first pass that finds the edges worth searching

The n-gram model is what makes the search slow, so the forest is first
scored without it: bottom up for each span's best cost, then top down
for how much worse than the best derivation one through each edge is.
Only edges within the beam go on.

Glue adds edges that join two neighbouring spans, in order or swapped.
It is `none` or glue(Width, Joins, Swaps, Firsts, Lasts). The tables give
the cost of joining and of swapping at the position after token I, and
what a swap adds for starting and for ending with token I. Glue makes
spans of up to Width tokens, and any that start or end the segment.

The chart has an argument for each span, unbound if nothing derives it:
cell(Best, Piece, Edges, Slack, Items, Pieces). Piece is the best cost
without a join on top. Only such a piece follows in a join, so that a
row of pieces has one derivation and not every bracketing. The search
fills in Items and Pieces.
*/

%!  promising_spans(+Matches, +Segment, +Glue, +Beam, -Chart, -Spans) is semidet.
%
%   Spans lists span(Cell, Span, Room, Edges), inner spans first, where
%   Room is what is left of the beam. Beam is beam(Width, Junction), and
%   Junction is what the n-gram model is expected to add at each
%   variable. Fails if nothing derives the segment.

promising_spans(Matches, Segment, Glue, Beam, Chart, Spans) :-
    Segment = segment(Size, _, _),
    Cells is Size * Size,
    functor(Chart, chart, Cells),
    keysort(Matches, Sorted),
    inside(0, 1, Sorted, pass(Chart, Segment, Glue, Beam), [], Filled),
    Filled = [Top-Cell|_],
    Top =:= Cells - Size + 1,
    setarg(4, Cell, 0),
    Beam = beam(Width, _),
    outside(Filled, Chart, Width, [], Spans).

inside(Start, Length, Matches0, Pass, Filled0, Filled) :-
    Pass = pass(Chart, Segment, Glue, Beam),
    Segment = segment(Size, _, _),
    End is Start + Length,
    (   End =< Size
    ->  Span is (Length - 1) * Size + Start + 1,
        Beam = beam(Width, Junction),
        rule_edges(Matches0, Span, Chart, Width, Junction, Matches,
                   0xffffffffff, Piece0, [], Edges0),
        glue_edges(Glue, Start, End, Pass, Piece0, Piece, Best, Edges0, Edges),
        (   Best < 0xffffffffff
        ->  Cell = cell(Best, Piece, Edges, unreached, _, _),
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

rule_edges([Span-Edge|Matches0], Span, Chart, Width, Junction, Matches,
           Best0, Best, Edges0, Edges) :-
    !,
    Edge = edge(Own, _, _, Slots),
    (   slot_costs(Slots, Chart, Junction, Own, Cost),
        Cost - Width =< Best0
    ->  Best1 is min(Best0, Cost),
        Edges1 = [Cost-Edge|Edges0]
    ;   Best1 = Best0,
        (   Slots == [Span]
        ->  Edges1 = [unary-Edge|Edges0]
        ;   Edges1 = Edges0
        )
    ),
    rule_edges(Matches0, Span, Chart, Width, Junction, Matches,
               Best1, Best, Edges1, Edges).
rule_edges(Matches, _, _, _, _, Matches, Best, Best, Edges, Edges).

slot_costs([], _, _, Cost, Cost).
slot_costs([Span|Slots], Chart, Junction, Cost0, Cost) :-
    arg(Span, Chart, Cell),
    nonvar(Cell),
    Cell = cell(Best, _, _, _, _, _),
    Cost1 is Cost0 + Best + Junction,
    slot_costs(Slots, Chart, Junction, Cost1, Cost).

glue_edges(none, _, _, _, Piece, Piece, Piece, Edges, Edges).
glue_edges(glue(Reach, Joins, Swaps, Firsts, Lasts), Start, End, Pass,
           Piece0, Piece, Best, Edges0, Edges) :-
    Pass = pass(Chart, segment(Size, _, Ordered), _, beam(Width, Junction)),
    (   End - Start > Reach,
        Start > 0,
        End < Size
    ->  Piece = Piece0,
        Best = Piece0,
        Edges = Edges0
    ;   First is Start + 1,
        Past is End + 1,
        arg(First, Firsts, Opening),
        arg(End, Lasts, Closing),
        Outer is Opening + Closing,
        arg(First, Ordered, Before),
        arg(Past, Ordered, Through),
        Splits = splits(Chart, Size, Start, End, Joins, Swaps, Outer,
                        Ordered, Before, Through, Width, Junction),
        splits(First, Splits, Piece0, Piece, Piece0, Best, Edges0, Edges)
    ).

splits(At, Splits, Piece0, Piece, Best0, Best, Edges0, Edges) :-
    Splits = splits(Chart, Size, Start, End, Joins, Swaps, Outer,
                    Ordered, Before, Through, Width, Junction),
    (   At == End
    ->  Piece = Piece0,
        Best = Best0,
        Edges = Edges0
    ;   Next is At + 1,
        Left is (At - Start - 1) * Size + Start + 1,
        Right is (End - Next) * Size + Next,
        arg(Left, Chart, LeftCell),
        arg(Right, Chart, RightCell),
        (   nonvar(LeftCell),
            nonvar(RightCell)
        ->  LeftCell = cell(LeftBest, _, _, _, _, _),
            RightCell = cell(RightBest, RightPiece, _, _, _, _),
            arg(At, Joins, Join),
            Joined is Join + LeftBest + RightPiece + Junction,
            (   Joined - Width =< Best0
            ->  Best1 is min(Best0, Joined),
                Edges1 = [Joined-join(Join, Left, Right)|Edges0]
            ;   Best1 = Best0,
                Edges1 = Edges0
            ),
            arg(At, Swaps, Inner),
            Swapped is Inner + Outer + LeftBest + RightBest + Junction,
            (   Swapped - Width =< Best1,
                arg(Next, Ordered, Between),
                ( Between == Before -> true ; Between == Through )
            ->  Piece1 is min(Piece0, Swapped),
                Best2 is min(Best1, Swapped),
                Swap is Inner + Outer,
                Edges2 = [Swapped-swap(Swap, Left, Right)|Edges1]
            ;   Piece1 = Piece0,
                Best2 = Best1,
                Edges2 = Edges1
            ),
            splits(Next, Splits, Piece1, Piece, Best2, Best, Edges2, Edges)
        ;   splits(Next, Splits, Piece0, Piece, Best0, Best, Edges0, Edges)
        )
    ).

outside([], _, _, Spans, Spans).
outside([Span-Cell|Filled], Chart, Width, Spans0, Spans) :-
    Cell = cell(Best, _, Edges, Slack, _, _),
    (   Slack == unreached
    ->  outside(Filled, Chart, Width, Spans0, Spans)
    ;   Base is Slack - Best,
        within_beam(Edges, Base, Width, Chart, [], Kept),
        Room is Width - Slack,
        outside(Filled, Chart, Width, [span(Cell, Span, Room, Kept)|Spans0], Spans)
    ).

within_beam([], _, _, _, Kept, Kept).
within_beam([Cost-Edge|Edges], Base, Width, Chart, Kept0, Kept) :-
    (   Cost == unary
    ->  within_beam(Edges, Base, Width, Chart, [unary(Edge)|Kept0], Kept)
    ;   Slack is Base + Cost,
        Slack =< Width
    ->  reach(Edge, Slack, Chart),
        within_beam(Edges, Base, Width, Chart, [Edge|Kept0], Kept)
    ;   within_beam(Edges, Base, Width, Chart, Kept0, Kept)
    ).

reach(edge(_, _, _, Slots), Slack, Chart) :-
    reach_spans(Slots, Slack, Chart).
reach(join(_, Left, Right), Slack, Chart) :-
    reach_spans([Left, Right], Slack, Chart).
reach(swap(_, Left, Right), Slack, Chart) :-
    reach_spans([Left, Right], Slack, Chart).

reach_spans([], _, _).
reach_spans([Span|Spans], Slack, Chart) :-
    arg(Span, Chart, Cell),
    Cell = cell(_, _, _, Known, _, _),
    (   Known \== unreached,
        Known =< Slack
    ->  true
    ;   setarg(4, Cell, Slack)
    ),
    reach_spans(Spans, Slack, Chart).
