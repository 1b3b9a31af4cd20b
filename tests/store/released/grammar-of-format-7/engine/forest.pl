:- encoding(utf8).
:- module(ebmt_forest,
          [ matches/5,                  % +Index, +Segment, +Width, +Arity, -Matches
            pair_matches/4,             % +Index, +Segment, +Glue, -Matches
            sentence_matches/4,         % +SentenceRules, +Index, +Segment, -Matches
            edge_rules/3                % +Source, +Index, -Rules
          ]).
:- use_module(macros).
:- use_module(entries, [entry_allows/3]).
:- use_module(index,
              [ arc_cost/2, arc_has_rules/1, arc_may_cross/1, arc_next/2, index_arcs/2,
                index_ngrams/2, node_rules/3, prepare_rules/3
              ]).
:- use_module(segment, [ordered_before/3, span_number/4]).
:- use_module(tables, [table_key/3]).
:- set_prolog_flag(optimise, true).

/** <module> Where the rules match a segment

A match is Span-Edge. An `edge` stands for all the rules of one source side
that fit the span in one way. It has

  - cost: the cost of the best of them, plus extra.
  - extra: the cost of taking tokens for other words.
  - taken: Position-Reading for each of those tokens.
  - source: where edge_rules/3 finds the rules. That is a node of the index,
    a `restricted` node, of which only the rules that entry_allows/3 count,
    or the list of rules itself.
  - slots: the span of each variable.

Matches are found by walking the trie of source sides from each position.
A `walk` holds what stays the same on the way, and a `path` how far it is:

  - arc: the last arc taken.
  - end: the position reached.
  - spare: how many more tokens the variables may cover.
  - arity: how many more variables there may be.
  - bit: the next source symbol, as a set of one.
  - extra, taken: as in an edge.
  - stretched: the set of source symbols that only stand in for their token.
  - slots: Start-End for each variable, the last one first.

A `sentence_rules` record holds rules that were made for this segment alone
and share a start, an end and slots. Its slots are as in a path, and its
entries are Cost-Entry.
*/

:- fields(edge(cost, extra, taken, source, slots)).
:- fields(restricted(node, stretched, holding)).
:- fields(walk(arcs, readings, typed, size, width, start)).
:- fields(path(arc, end, spare, arity, bit, extra, taken, stretched, slots)).
:- fields(sentence_rules(start, end, slots, entries)).
:- fields(glue(width, zones, join_after, swap_after, swap_from, swap_to)).  % see estimate.pl

%!  matches(+Index, +Segment, +Width, +Arity, -Matches) is det.
%
%   Matches are all the ways in which a source side fits a span. A match
%   has at most Arity variables, and they cover at most Width tokens unless
%   it starts or ends the segment.

matches(Index, Segment, Width, Arity, Matches) :-
    findall(Match, match(Index, Segment, Width, Arity, Match), Matches).

% The arc already has the best rule's cost, so the rules need not be read
% unless this match may rule some of them out.
:- inline(best_of_node/6).
best_of_node(Arc, Stretched, Holding, Index, Source, Best) :-
    arc_next(Arc, Node),
    (   Stretched == 0,
        (   Holding == 0
        ->  true
        ;   \+ arc_may_cross(Arc)
        )
    ->  Source = Node,
        arc_cost(Arc, Best)
    ;   Source = restricted{node: Node, stretched: Stretched, holding: Holding},
        edge_rules(Source, Index, [rule{cost: Best}|_])
    ).

match(Index, Segment, Width, Arity, Span-Edge) :-
    Segment = segment{size: Size, readings: Readings, typed: Typed, ordered: Ordered},
    index_arcs(Index, Arcs),
    Last is Size - 1,
    between(0, Last, Start),
    Walk = walk{arcs: Arcs, readings: Readings, typed: Typed, size: Size, width: Width,
                start: Start},
    Root = path{arc: 0, end: Start, spare: Width, arity: Arity, bit: 1, extra: 0, taken: [],
                stretched: 0, slots: []},
    walk(Root, Walk, Path),
    Path = path{arc: Arc, end: End, extra: Extra, taken: Taken, stretched: Stretched,
                slots: Reversed},
    span_number(Start, End, Size, Span),
    slot_spans(Reversed, Size, Ordered, [], Slots, 0, Holding),
    best_of_node(Arc, Stretched, Holding, Index, Source, Best),
    Cost is Best + Extra,
    Edge = edge{cost: Cost, extra: Extra, taken: Taken, source: Source, slots: Slots}.

% Path takes one or more arcs beyond Path0, and stops where rules end. Each
% arc reads either the next token as a word, or some tokens as a variable.
walk(Path0, Walk, Path) :-
    Path0 = path{arc: Arc0, end: At, spare: Spare0, arity: Arity0, bit: Bit, extra: Extra0,
                 taken: Taken0, stretched: Stretched0, slots: Slots0},
    Walk = walk{arcs: Arcs, readings: Readings, typed: Typed, size: Size, width: Width,
                start: Start},
    arc_next(Arc0, Node),
    Token is At + 1,
    (   arg(Token, Readings, Choices),
        choice(Choices, Reading),
        Reading = reading{word: Word, cost: Cost, stretched: IsStretched, change: Change},
        table_key(Node, Word, Key),
        trie_lookup(Arcs, Key, Arc),
        End = Token,
        Extra is Extra0 + Cost,
        (   Change == none
        ->  Taken = Taken0
        ;   Taken = [At-Reading|Taken0]
        ),
        Stretched is Stretched0 + IsStretched * Bit,
        Spare = Spare0,
        Arity = Arity0,
        Slots = Slots0
    ;   Arity0 > 0,
        (   table_key(Node, 0, Key),
            trie_lookup(Arcs, Key, Arc),
            slot_end(At, Token, Size, Width, End)
        ;   table_key(Node, 1, Key),
            trie_lookup(Arcs, Key, Gate),
            typed_slot(Gate, At, Typed, Arcs, End, Arc)
        ),
        Extra = Extra0,
        Taken = Taken0,
        Stretched = Stretched0,
        Spare is Spare0 - (End - At),
        Arity is Arity0 - 1,
        Slots = [At-End|Slots0]
    ),
    NextBit is Bit << 1,
    Path1 = path{arc: Arc, end: End, spare: Spare, arity: Arity, bit: NextBit, extra: Extra,
                 taken: Taken, stretched: Stretched, slots: Slots},
    (   arc_has_rules(Arc),
        (   Spare >= 0
        ->  true
        ;   Start == 0
        ->  true
        ;   End == Size
        ),
        Path = Path1
    ;   End < Size,
        walk(Path1, Walk, Path)
    ).

% A span from position At to End has the type of an Arc that follows Arc0.
typed_slot(Arc0, At, Typed, Arcs, End, Arc) :-
    Token is At + 1,
    arg(Token, Typed, Spans),
    arc_next(Arc0, Node),
    choice(Spans, End-Type),
    table_key(Node, Type, Key),
    trie_lookup(Arcs, Key, Arc).

%!  pair_matches(+Index, +Segment, +Glue, -Matches) is det.
%
%   Matches are those of the clauses that have two typed variables and no
%   source word. Each also pays what glue would, to join or swap its spans.

pair_matches(Index, Segment, Glue, Matches) :-
    findall(Match, pair_match(Index, Segment, Glue, Match), Matches).

pair_match(Index, Segment, Glue, Span-Edge) :-
    Segment = segment{size: Size, typed: Typed, ordered: Ordered, exceptional: Exceptional},
    index_arcs(Index, Arcs),
    choice([2, 3], Order),
    table_key(0, Order, Key),
    trie_lookup(Arcs, Key, Gate),
    between(0, Size, Start),
    typed_slot(Gate, Start, Typed, Arcs, Middle, Between),
    typed_slot(Between, Middle, Typed, Arcs, End, Arc),
    span_number(Start, End, Size, Span),
    slot_spans([Middle-End, Start-Middle], Size, Ordered, [], Slots, 0, Holding),
    \+ ( choice([Span|Slots], Marked),
         memberchk(Marked, Exceptional)
       ),
    glue_cost(Order, Glue, Start, Middle, End, Extra),
    best_of_node(Arc, 0, Holding, Index, Source, Best),
    Cost is Best + Extra,
    Edge = edge{cost: Cost, extra: Extra, taken: [], source: Source, slots: Slots}.

glue_cost(2, glue{join_after: Joins}, _, Middle, _, Cost) :-
    arg(Middle, Joins, Cost).
glue_cost(3, glue{swap_after: Swaps, swap_from: Froms, swap_to: Tos}, Start, Middle, End, Cost) :-
    First is Start + 1,
    arg(First, Froms, Opening),
    arg(Middle, Swaps, Turning),
    arg(End, Tos, Closing),
    Cost is Opening + Turning + Closing.

% As member/2, and quickest for a token with one reading, as most have.
choice([First|Others], Choice) :-
    (   Others == []
    ->  Choice = First
    ;   (   Choice = First
        ;   choice(Others, Choice)
        )
    ).

% A variable that begins at position At ends at Nearest or later. It is
% wider than Width only if it starts or ends the segment.
slot_end(At, Nearest, Size, Width, End) :-
    (   At > 0,
        At + Width < Size
    ->  Furthest is At + Width,
        (   between(Nearest, Furthest, End)
        ;   End = Size
        )
    ;   between(Nearest, Size, End)
    ).

% Holding is the set of variables with ordered placeholders in them.
slot_spans([], _, _, Slots, Slots, Holding, Holding).
slot_spans([Start-End|Reversed], Size, Ordered, Slots0, Slots, Holding0, Holding) :-
    span_number(Start, End, Size, Span),
    ordered_before(Start, Ordered, Before),
    ordered_before(End, Ordered, Through),
    Holding1 is (Holding0 << 1) + sign(Through - Before),
    slot_spans(Reversed, Size, Ordered, [Span|Slots0], Slots, Holding1, Holding).

%!  sentence_matches(+SentenceRules, +Index, +Segment, -Matches) is det.
%
%   Matches has one match for each record in SentenceRules, unless all its
%   rules would reorder placeholders.

sentence_matches([], _, _, []).
sentence_matches([Group|Groups], Index, Segment, Matches) :-
    Group = sentence_rules{start: Start, end: End, slots: Reversed, entries: Entries},
    Segment = segment{size: Size, ordered: Ordered},
    slot_spans(Reversed, Size, Ordered, [], Slots, 0, Holding),
    index_ngrams(Index, Ngrams),
    prepare_rules(Entries, Ngrams, Prepared),
    allowed(Prepared, 0, Holding, Rules),
    (   Rules = [rule{cost: Cost}|_]
    ->  span_number(Start, End, Size, Span),
        Matches = [Span-edge{cost: Cost, extra: 0, taken: [], source: Rules, slots: Slots}|Rest]
    ;   Matches = Rest
    ),
    sentence_matches(Groups, Index, Segment, Rest).

%!  edge_rules(+Source, +Index, -Rules) is det.
%
%   Rules are those that an edge with this Source may use, cheapest first.

edge_rules(Source, Index, Rules) :-
    (   integer(Source)
    ->  node_rules(Index, Source, Rules)
    ;   Source = restricted{node: Node, stretched: Stretched, holding: Holding}
    ->  node_rules(Index, Node, All),
        allowed(All, Stretched, Holding, Rules)
    ;   Rules = Source
    ).

allowed([], _, _, []).
allowed([Rule|Rules], Stretched, Holding, Allowed) :-
    Rule = rule{entry: Entry},
    (   entry_allows(Entry, Stretched, Holding)
    ->  Allowed = [Rule|Rest]
    ;   Allowed = Rest
    ),
    allowed(Rules, Stretched, Holding, Rest).
