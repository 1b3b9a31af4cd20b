:- encoding(utf8).
:- module(ebmt_search,
          [ search/5,                   % +Spans, +Chart, +Index, +Settings, -Goal
            enqueue/4                   % +Queue0, +Cost, +Value, -Queue
          ]).
:- use_module(macros).
:- use_module(categories, [mismatches/6]).
:- use_module(conditions, [step_traits/4]).
:- use_module(entries, [join_entry/1, root_entry/1, swap_entry/1]).
:- use_module(estimate, [infinite_cost/1]).
:- use_module(forest, [edge_rules/3]).
:- use_module(index, [index_ngrams/2]).
:- use_module(items, [steps_to_items/3]).
:- use_module(ngrams, [join_ends/6, sentence_cost/3]).
:- set_prolog_flag(optimise, true).

/** <module> The best items of each span, by cube pruning

An edge's rules and the items of its slots are sorted lists, and so the
sides of a cube with the best combination near one corner. The search
scores the likeliest corner of all a span's cubes, queues its neighbours,
and goes on for a fixed number of such pops.

Every span is filled once, from shorter ones, so the search always ends.
A rule whose source is a lone variable applies at most once to a span.

The queue is a sorted list of Guess-Cube. A `cube` has

  - rules: the rules from its corner on.
  - sides: for each variable, the items from its corner on.
  - from: the first side along which the corner may move, so that none is
    queued twice. The rules are side 0.
  - edge: the edge itself.

Most edges are never popped, so until then a cube is `unread`, and has no
rules.

The `settings` of a search are

  - pops: the pops for a span with all the beam left. Others get fewer.
  - beam, junction: as they were in the first pass.
  - mismatch: the cost of a missing category.
  - categories: those of the segment, as categories.pl describes them.
  - roles: as conditions.pl describes them.
  - deadline: the count of inferences after which a span gets one pop.
*/

:- fields(cube(rules, sides, from, edge)).
:- fields(unread(sides, edge)).
:- fields(settings(pops, beam, junction, mismatch, categories, roles, deadline)).
:- fields(search(chart, index, ngrams, settings)).

%!  search(+Spans, +Chart, +Index, +Settings, -Goal) is semidet.
%
%   Goal is the item of the whole segment as a sentence. Spans and Chart
%   come from promising_spans/7. Fails if blocked rules leave no derivation.

search(Spans, Chart, Index, Settings, item{steps: Steps}) :-
    index_ngrams(Index, Ngrams),
    Search = search{chart: Chart, index: Index, ngrams: Ngrams, settings: Settings},
    fill_spans(Spans, Search, Whole, Items),
    Items \== [],
    root_steps(Items, Whole, Ngrams, Unsorted),
    sort_by_field(step, cost, Unsorted, Steps).

root_steps([], _, _, []).
root_steps([Item|Items], Span, Ngrams, [Step|Steps]) :-
    Item = item{cost: Inner, ends: Ends},
    sentence_cost(Ends, Ngrams, LmCost),
    Cost is Inner + LmCost,
    root_entry(Root),
    Step = step{cost: Cost, entry: Root, span: Span, mismatches: 0, taken: [], items: [Item]},
    root_steps(Items, Span, Ngrams, Steps).

% Pops fall with the square of the share of the beam that is left. The whole
% segment, which no Later span follows, gets double.
:- inline(span_pops/4).
span_pops(Settings, Room, Later, Pops) :-
    Settings = settings{pops: Allowed, beam: Beam, deadline: Deadline},
    statistics(inferences, Spent),
    (   Spent > Deadline
    ->  Pops = 1
    ;   Later == []
    ->  Pops is 2 * Allowed
    ;   Pops is 2 + Allowed * Room // Beam * Room // Beam
    ).

% Bind the items and pieces of each span's cell. Whole is the last span.
fill_spans([span{cell: Cell, number: Span, room: Room, edges: Edges}|Later], Search,
           Whole, WholeItems) :-
    Search = search{settings: Settings},
    span_pops(Settings, Room, Later, Pops),
    corners(Edges, Search, Corners, Unary),
    best_steps(Corners, Pops, Room, Span, Search, [], Steps0),
    (   Unary == []
    ->  Steps = Steps0
    ;   steps_to_items(Steps0, Inner, _),
        unary_corners(Unary, Inner, UnaryCorners),
        best_steps(UnaryCorners, Pops, Room, Span, Search, Steps0, Steps)
    ),
    steps_to_items(Steps, Items, Pieces),
    Cell = cell{items: Items, pieces: Pieces},
    (   Later == []
    ->  Whole = Span,
        WholeItems = Items
    ;   fill_spans(Later, Search, Whole, WholeItems)
    ).

% Unary edges wait until the span has items. An edge with an empty slot goes.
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

corner(Edge, Search, Guess-Cube) :-
    Edge = edge{cost: Own, slots: Slots},
    !,
    Search = search{chart: Chart, settings: settings{junction: Junction}},
    sides(Slots, Chart, Junction, Sides, Own, Guess),
    Cube = unread{sides: Sides, edge: Edge}.
corner(join{cost: Own, left: Left, right: Right}, Search, Corner) :-
    Search = search{chart: Chart},
    arg(Right, Chart, RightCell),
    RightCell = cell{pieces: Rights},
    join_entry(Join),
    Rule = rule{cost: Own, parts: [1, 2], entry: Join},
    glue_corner(Rule, Left, Rights, Search, Corner).
corner(swap{cost: Own, left: Left, right: Right}, Search, Corner) :-
    Search = search{chart: Chart},
    arg(Right, Chart, RightCell),
    RightCell = cell{items: Rights},
    swap_entry(Swap),
    Rule = rule{cost: Own, parts: [2, 1], entry: Swap},
    glue_corner(Rule, Left, Rights, Search, Corner).

glue_corner(Rule, Left, Rights, Search, Guess-Cube) :-
    Rule = rule{cost: Own},
    Search = search{chart: Chart, settings: settings{junction: Junction}},
    arg(Left, Chart, cell{items: Lefts}),
    Lefts = [item{cost: LeftCost}|_],
    Rights = [item{cost: RightCost}|_],
    Guess is Own + LeftCost + RightCost + Junction,
    Cube = cube{rules: [Rule], sides: [Lefts, Rights], from: 1, edge: edge{extra: 0, taken: []}}.

sides([], _, _, [], Cost, Cost).
sides([Span|Slots], Chart, Junction, [Items|Sides], Cost0, Cost) :-
    arg(Span, Chart, cell{items: Items}),
    Items = [item{cost: Best}|_],
    Cost1 is Cost0 + Best + Junction,
    sides(Slots, Chart, Junction, Sides, Cost1, Cost).

unary_corners([Edge|Edges], Items, [Guess-unread{sides: [Items], edge: Edge}|Corners]) :-
    Edge = edge{cost: Own},
    Items = [item{cost: Best}|_],
    !,
    Guess is Own + Best,
    unary_corners(Edges, Items, Corners).
unary_corners(_, _, []).

best_steps(Corners, Pops, Room, Span, Search, Steps0, Steps) :-
    keysort(Corners, Queue),
    infinite_cost(Limit),
    pop(Queue, Pops, Limit, Room, Span, Search, Steps0, Steps).

% Score corners until the pops run out or a guess is over Limit, which is
% Room above the best cost so far.
pop([Guess-Corner|Queue0], Pops, Limit0, Room, Span, Search, Steps0, Steps) :-
    Pops > 0,
    Guess =< Limit0,
    !,
    (   read_cube(Corner, Search, Cube)
    ->  (   score(Cube, Span, Search, Cost, Signed)
        ->  Limit is min(Limit0, Cost + Room),
            Fewer is Pops - 1,
            neighbours(Cube, Cost, Limit, Queue0, Queue),
            pop(Queue, Fewer, Limit, Room, Span, Search, [Cost-Signed|Steps0], Steps)
        ;   % Fillers that miss a condition spend only a little, so those that fit are reached.
            Fewer is Pops - 0.125,
            neighbours(Cube, Guess, Limit0, Queue0, Queue),
            pop(Queue, Fewer, Limit0, Room, Span, Search, Steps0, Steps)
        )
    ;   pop(Queue0, Pops, Limit0, Room, Span, Search, Steps0, Steps)
    ).
pop(_, _, _, _, _, _, Steps, Steps).

% Fails if all the edge's rules are blocked.
read_cube(Cube, _, Cube) :-
    Cube = cube{},
    !.
read_cube(unread{sides: Sides, edge: Edge}, search{index: Index},
          cube{rules: Rules, sides: Sides, from: 0, edge: Edge}) :-
    Edge = edge{source: Source},
    edge_rules(Source, Index, Rules),
    Rules \== [].

% Step applies the first rule of a cube to the first item of each side.
% Fails if one of them misses a condition.
score(cube{rules: [Rule|_], sides: Sides, edge: Edge}, Span,
      search{ngrams: Ngrams, settings: Settings}, Cost,
      signature{ends: Ends, gives: Gives, traits: Traits}-Step) :-
    Edge = edge{extra: Extra, taken: Taken, slots: Slots},
    Rule = rule{cost: Own, parts: [Part|Parts], entry: Entry},
    first_items(Sides, Items, Own, Base),
    Settings = settings{roles: Roles},
    step_traits(Entry, Items, Roles, Traits),
    part_ends(Part, Items, First),
    join_parts(Parts, Items, Ngrams, First, Ends, 0, Joining),
    Entry = entry{types: Types},
    (   Types == none
    ->  Gives = [],
        Mismatches = 0,
        Cost is Base + Extra + Joining
    ;   Types = types{gives: Gives, wants: Wants},
        Settings = settings{mismatch: Penalty, categories: Categories},
        mismatches(Wants, Slots, Items, Categories, 0, Mismatches),
        Cost is Base + Extra + Joining + Mismatches * Penalty
    ),
    Step = step{cost: Cost, entry: Entry, span: Span, mismatches: Mismatches, taken: Taken,
                items: Items}.

first_items([], [], Cost, Cost).
first_items([[Item|_]|Sides], [Item|Items], Cost0, Cost) :-
    Item = item{cost: Own},
    Cost1 is Cost0 + Own,
    first_items(Sides, Items, Cost1, Cost).

% A part is the number of a variable, or already the ends of a run of words.
part_ends(Part, Items, Ends) :-
    (   Part == 1
    ->  Items = [item{ends: Ends}|_]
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

% The next rule has other words and categories, so what this one paid
% for them says nothing about it; the next item of a slot is much alike.
neighbours(Cube, Cost, Limit, Queue0, Queue) :-
    Cube = cube{rules: Rules, sides: Sides, from: From, edge: Edge},
    (   From == 0,
        Rules = [_|Later],
        Later = [rule{cost: Next}|_],
        first_items(Sides, _, Next, Base),
        Edge = edge{extra: Extra},
        Guess is Base + Extra,
        Guess =< Limit
    ->  Moved = cube{rules: Later, sides: Sides, from: 0, edge: Edge},
        enqueue(Queue0, Guess, Moved, Queue1)
    ;   Queue1 = Queue0
    ),
    moves(Sides, 1, [], Cube, Cost, Limit, Queue1, Queue).

% Queue Cube moved on by one item along each side in turn. Number is that of
% the side at hand, and Passed has those before it, the last one first.
moves([], _, _, _, _, _, Queue, Queue).
moves([Side|Sides], Number, Passed, Cube, Cost, Limit, Queue0, Queue) :-
    Cube = cube{rules: Rules, from: From, edge: Edge},
    (   Number >= From,
        Side = [item{cost: This}|Later],
        Later = [item{cost: Next}|_],
        Guess is Cost + Next - This,
        Guess =< Limit
    ->  put_back(Passed, [Later|Sides], MovedSides),
        Moved = cube{rules: Rules, sides: MovedSides, from: Number, edge: Edge},
        enqueue(Queue0, Guess, Moved, Queue1)
    ;   Queue1 = Queue0
    ),
    Following is Number + 1,
    moves(Sides, Following, [Side|Passed], Cube, Cost, Limit, Queue1, Queue).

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
