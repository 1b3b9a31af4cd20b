:- encoding(utf8).
:- module(ebmt_search,
          [ search/5,                   % +Spans, +Chart, +Index, +Settings, -Goal
            enqueue/4                   % +Queue0, +Cost, +Value, -Queue
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(forest, [edge_rules/3]).
:- use_module(index, [index_ngrams/2]).
:- use_module(ngrams, [join_ends/6, sentence_cost/3]).
:- set_prolog_flag(optimise, true).

/** <module> The best items of each span, by cube pruning

An edge's rules and the items of its slots are sorted lists, and so the
sides of a cube with the best combination near one corner. The search
scores the likeliest corner of all a span's cubes, queues its
neighbours, and goes on for a fixed number of steps.

An item is item(Cost, Ends, Gives, Steps, Best). It stands for all the
derivations that the rest of the search cannot tell apart: those with
the same ends and categories. Its steps, cheapest first, are
step(Cost, Entry, Span, Fluency, Mismatches, Items). kbest.pl binds Best.

Every span is filled once, from shorter ones, so the search always ends.
A rule whose source is a lone variable applies at most once to a span.
*/

%!  search(+Spans, +Chart, +Index, +Settings, -Goal) is semidet.
%
%   Goal is the item of the whole segment as a sentence. Settings is
%   settings(Pops/Beam, Junction, Mismatch, Categories, Deadline): the
%   steps for a span with all the beam left (others get fewer), the
%   n-gram cost expected at a variable, the cost of a missing category,
%   Span-Categories pairs, and the count of inferences from which on each
%   span gets only one step.

search(Spans, Chart, Index, Settings, item(_, _, _, Steps, _)) :-
    index_ngrams(Index, Ngrams),
    fill_spans(Spans, search(Chart, Index, Ngrams, Settings), Span, Items),
    Items \== [],
    sentences(Items, Span, Ngrams, Unsorted),
    sort(1, @=<, Unsorted, Steps).

sentences([], _, _, []).
sentences([Item|Items], Span, Ngrams, [Step|Steps]) :-
    Item = item(Inner, Ends, _, _, _),
    sentence_cost(Ends, Ngrams, Fluency),
    Cost is Inner + Fluency,
    Step = step(Cost, r(-3, 0, [-1], [], 0, none), Span, Fluency, 0, [Item]),
    sentences(Items, Span, Ngrams, Steps).

fill_spans([span(Cell, Span, Room, Edges)|Spans], Search, Top, TopItems) :-
    Search = search(_, _, _, settings(Allowed/Beam, _, _, _, Deadline)),
    statistics(inferences, Spent),
    (   Spent > Deadline
    ->  Pops = 1
    ;   Spans == []
    ->  Pops is 2 * Allowed
    ;   Pops is 2 + Allowed * Room // Beam * Room // Beam
    ),
    corners(Edges, Search, Corners, Unary),
    best_steps(Corners, Pops, Room, Span, Search, [], Steps0),
    (   Unary == []
    ->  Steps = Steps0
    ;   items(Steps0, Inner, _),
        unary_corners(Unary, Span, Inner, Search, More),
        best_steps(More, Pops, Room, Span, Search, Steps0, Steps)
    ),
    items(Steps, Items, Pieces),
    Cell = cell(_, _, _, _, Items, Pieces),
    (   Spans == []
    ->  Top = Span,
        TopItems = Items
    ;   fill_spans(Spans, Search, Top, TopItems)
    ).

% A corner is Guess-cube(Rules, Sides, From, Extra, Slots). From is the
% first side along which it may move, so that no corner is queued twice.
corners([], _, [], []).
corners([Edge|Edges], Search, Corners, Unary) :-
    (   Edge = unary(Inner)
    ->  Unary = [Inner|Others],
        corners(Edges, Search, Corners, Others)
    ;   corner(Edge, Search, Corner)
    ->  Corners = [Corner|Others],
        corners(Edges, Search, Others, Unary)
    ;   corners(Edges, Search, Corners, Unary)
    ).

corner(edge(Own, Extra, Source, Slots), Search, Guess-unread(Source, Sides, Extra, Slots)) :-
    Search = search(Chart, _, _, settings(_, Junction, _, _, _)),
    sides(Slots, Chart, Junction, Sides, Own, Guess).
corner(join(Own, Left, Right), Search, Corner) :-
    glue_corner(Own, [1, 2], r(-1, 0, [-1, -2], [], 0, none), Left, 6, Right, Search, Corner).
corner(swap(Own, Left, Right), Search, Corner) :-
    glue_corner(Own, [2, 1], r(-2, 0, [-2, -1], [], 0, none), Left, 5, Right, Search, Corner).

glue_corner(Own, Parts, Entry, Left, Which, Right, Search, Guess-Cube) :-
    Search = search(Chart, _, _, settings(_, Junction, _, _, _)),
    arg(Left, Chart, cell(_, _, _, _, Lefts, _)),
    arg(Right, Chart, RightCell),
    arg(Which, RightCell, Rights),
    Lefts = [item(LeftCost, _, _, _, _)|_],
    Rights = [item(RightCost, _, _, _, _)|_],
    Guess is Own + LeftCost + RightCost + Junction,
    Cube = cube([rule(Own, 0, Parts, Entry)], [Lefts, Rights], 1, 0, []).

sides([], _, _, [], Cost, Cost).
sides([Span|Slots], Chart, Junction, [Items|Sides], Cost0, Cost) :-
    arg(Span, Chart, cell(_, _, _, _, Items, _)),
    Items = [item(Best, _, _, _, _)|_],
    Cost1 is Cost0 + Best + Junction,
    sides(Slots, Chart, Junction, Sides, Cost1, Cost).

unary_corners([edge(Own, Extra, Source, _)|Edges], Span, Items, Search, [Corner|Corners]) :-
    Items = [item(Best, _, _, _, _)|_],
    !,
    Guess is Own + Best,
    Corner = Guess-unread(Source, [Items], Extra, [Span]),
    unary_corners(Edges, Span, Items, Search, Corners).
unary_corners(_, _, _, _, []).

best_steps(Corners, Pops, Room, Span, Search, Steps0, Steps) :-
    keysort(Corners, Queue),
    pop(Queue, Pops, 0xffffffffff, Room, Span, Search, Steps0, Steps).

pop([Guess-Corner|Queue0], Pops, Limit0, Room, Span, Search, Steps0, Steps) :-
    Pops > 0,
    Guess =< Limit0,
    !,
    (   read_cube(Corner, Search, Cube)
    ->  score(Cube, Span, Search, Cost, Scored),
        Limit is min(Limit0, Cost + Room),
        Left is Pops - 1,
        neighbours(Cube, Cost, Limit, Queue0, Queue),
        pop(Queue, Left, Limit, Room, Span, Search, [Cost-Scored|Steps0], Steps)
    ;   pop(Queue0, Pops, Limit0, Room, Span, Search, Steps0, Steps)
    ).
pop(_, _, _, _, _, _, Steps, Steps).

read_cube(Cube, _, Cube) :-
    Cube = cube(_, _, _, _, _),
    !.
read_cube(unread(Source, Sides, Extra, Slots), search(_, Index, _, _),
          cube(Rules, Sides, 0, Extra, Slots)) :-
    edge_rules(Source, Index, Rules),
    Rules \== [].

score(cube([rule(Own, Inner, [Part|Parts], Entry)|_], Sides, _, Extra, Slots), Span,
      search(_, _, Ngrams, Settings), Cost, key(Ends, Gives)-Step) :-
    heads(Sides, Items, Own, Base),
    part_ends(Part, Items, First),
    join_parts(Parts, Items, Ngrams, First, Ends, 0, Joining),
    Entry = r(_, _, _, _, _, Types),
    (   Types == none
    ->  Gives = [],
        Mismatches = 0,
        Cost is Base + Extra + Joining
    ;   Types = types(Gives, Wants),
        Settings = settings(_, _, Penalty, Categories, _),
        mismatches(Wants, Slots, Items, Categories, 0, Mismatches),
        Cost is Base + Extra + Joining + Mismatches * Penalty
    ),
    Fluency is Inner + Joining,
    Step = step(Cost, Entry, Span, Fluency, Mismatches, Items).

heads([], [], Cost, Cost).
heads([[Item|_]|Sides], [Item|Items], Cost0, Cost) :-
    Item = item(Own, _, _, _, _),
    Cost1 is Cost0 + Own,
    heads(Sides, Items, Cost1, Cost).

part_ends(Part, Items, Ends) :-
    (   Part == 1
    ->  Items = [item(_, Ends, _, _, _)|_]
    ;   integer(Part)
    ->  Items = [_|Later],
        Next is Part - 1,
        part_ends(Next, Later, Ends)
    ;   Ends = Part
    ).

join_parts([], _, _, Ends, Ends, Cost, Cost).
join_parts([Part|Parts], Items, Ngrams, Left, Ends, Cost0, Cost) :-
    part_ends(Part, Items, Right),
    join_ends(Left, Right, Ngrams, Joined, Cost0, Cost1),
    join_parts(Parts, Items, Ngrams, Joined, Ends, Cost1, Cost).

% A category is met by the filler's own rule or by the span it covers.
% Odd ones are the target's, which only a rule of another one can miss.
mismatches([], _, _, _, Count, Count).
mismatches([Wanted|Wants], [Span|Slots], [item(_, _, Gives, _, _)|Items], Categories,
           Count0, Count) :-
    (   memberchk(Span-Known, Categories)
    ->  true
    ;   Known = []
    ),
    missing(Wanted, Gives, Known, Count0, Count1),
    mismatches(Wants, Slots, Items, Categories, Count1, Count).

missing([], _, _, Count, Count).
missing([Category|Wanted], Gives, Known, Count0, Count) :-
    (   met(Category, Gives, Known)
    ->  Count1 = Count0
    ;   Count1 is Count0 + 1
    ),
    missing(Wanted, Gives, Known, Count1, Count).

met(Category, Gives, _) :-
    memberchk(Category, Gives).
met(Category, _, Known) :-
    memberchk(Category, Known).
met(Category, Gives, _) :-
    Category /\ 1 =:= 1,
    \+ ( member(Given, Gives), Given /\ 1 =:= 1 ).

% The next rule has other words and categories, so what this one paid
% for them says nothing about it; the next item of a slot is much alike.
neighbours(cube(Rules, Sides, From, Extra, Slots), Cost, Limit, Queue0, Queue) :-
    (   From == 0,
        Rules = [_|Later],
        Later = [rule(Next, _, _, _)|_],
        heads(Sides, _, Next, Base),
        Guess is Base + Extra,
        Guess =< Limit
    ->  enqueue(Queue0, Guess, cube(Later, Sides, 0, Extra, Slots), Queue1)
    ;   Queue1 = Queue0
    ),
    moves(Sides, 1, [], move(Rules, From, Extra, Slots, Cost, Limit), Queue1, Queue).

moves([], _, _, _, Queue, Queue).
moves([Side|Sides], Number, Passed, Move, Queue0, Queue) :-
    Move = move(Rules, From, Extra, Slots, Cost, Limit),
    (   Number >= From,
        Side = [item(This, _, _, _, _)|Later],
        Later = [item(Next, _, _, _, _)|_],
        Guess is Cost + Next - This,
        Guess =< Limit
    ->  put_back(Passed, [Later|Sides], Moved),
        enqueue(Queue0, Guess, cube(Rules, Moved, Number, Extra, Slots), Queue1)
    ;   Queue1 = Queue0
    ),
    Following is Number + 1,
    moves(Sides, Following, [Side|Passed], Move, Queue1, Queue).

put_back([], Sides, Sides).
put_back([Side|Passed], Sides0, Sides) :-
    put_back(Passed, [Side|Sides0], Sides).

%!  enqueue(+Queue0, +Cost, +Value, -Queue) is det.
%
%   Queue is the sorted list Queue0 with Cost-Value after its equals. The
%   queues here are so short that a list is faster than a heap.

enqueue([], Cost, Value, [Cost-Value]).
enqueue([First|Queue0], Cost, Value, Queue) :-
    First = Least-_,
    (   Cost < Least
    ->  Queue = [Cost-Value, First|Queue0]
    ;   Queue = [First|Rest],
        enqueue(Queue0, Cost, Value, Rest)
    ).

% Where joins have crowded out every piece, any item may follow a join.
items(Steps, Items, Pieces) :-
    keysort(Steps, ByCost),
    values(ByCost, Keyed),
    keysort(Keyed, ByKey),
    merge_steps(ByKey, Unsorted),
    sort(1, @=<, Unsorted, Items),
    pieces(Items, Found),
    (   Found == []
    ->  Pieces = Items
    ;   Pieces = Found
    ).

values([], []).
values([_-Value|Pairs], [Value|Values]) :-
    values(Pairs, Values).

merge_steps([], []).
merge_steps([Key-Step|Keyed0], [item(Cost, Ends, Gives, [Step|Steps], _)|Items]) :-
    Key = key(Ends, Gives),
    Step = step(Cost, _, _, _, _, _),
    same_key(Keyed0, Key, Steps, Keyed),
    merge_steps(Keyed, Items).

same_key([Next-Step|Keyed0], Key, [Step|Steps], Keyed) :-
    Next == Key,
    !,
    same_key(Keyed0, Key, Steps, Keyed).
same_key(Keyed, _, [], Keyed).

pieces([], []).
pieces([Item|Items], Pieces) :-
    Item = item(_, _, _, Steps, _),
    (   only_joins(Steps)
    ->  Pieces = Rest
    ;   Pieces = [Item|Rest]
    ),
    pieces(Items, Rest).

only_joins([]).
only_joins([step(_, r(-1, _, _, _, _, _), _, _, _, _)|Steps]) :-
    only_joins(Steps).
