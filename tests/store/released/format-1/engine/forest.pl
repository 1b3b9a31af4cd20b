:- encoding(utf8).
:- module(ebmt_forest,
          [ matches/4,                  % +Index, +Segment, +Reach, -Matches
            offered/4,                  % +Offers, +Index, +Segment, -Matches
            edge_rules/3                % +Source, +Index, -Rules
          ]).
:- use_module(index, [index_arcs/2, index_ngrams/2, node_rules/3, prepare_rules/3]).
:- set_prolog_flag(optimise, true).

/** <module> Where the rules match a segment

A segment is segment(Size, Words, Ordered).

  - Argument I of Words lists what token I may match, each as
    w(Word, Cost, Stretched). Stretched is 1 if Word only stands in for
    the token, and otherwise 0.
  - Argument I+1 of Ordered counts the placeholders before position I
    that must keep their order.

The span from I to J has the number (J-I-1)*Size + I + 1, so that every
span comes after those inside it. A match is Span-edge(Cost, Extra,
Source, Slots): the best rule's cost, the part of that due to inexact
words, where to find the rules, and the span of each variable.
*/

%!  matches(+Index, +Segment, +Reach, -Matches) is det.
%
%   Matches are all the ways in which a source side fits a span. With
%   Reach = reach(Width, Arity), a match has at most Arity variables,
%   and they cover at most Width tokens unless it starts or ends the
%   segment.

matches(Index, Segment, Reach, Matches) :-
    findall(Match, match(Index, Segment, Reach, Match), Matches).

match(Index, segment(Size, Words, Ordered), reach(Width, Arity), Match) :-
    index_arcs(Index, Arcs),
    Last is Size - 1,
    between(0, Last, Start),
    walk(0, Start, walk(Arcs, Words, Size, Width, Start), Width, Arity, 1, 0, 0, [],
         found(End, Value, Extra, Stretched, Reversed)),
    Span is (End - Start - 1) * Size + Start + 1,
    slots(Reversed, Size, Ordered, [], Slots, 0, Holding),
    Node is Value /\ 0xffffffff,
    (   Stretched == 0,
        (   Holding == 0
        ->  true
        ;   Value /\ 0x200000000 =:= 0
        )
    ->  Cost is Value >> 34 + Extra,
        Match = Span-edge(Cost, Extra, Node, Slots)
    ;   Source = allowed(Node, Stretched, Holding),
        edge_rules(Source, Index, [rule(Best, _, _, _)|_]),
        Cost is Best + Extra,
        Match = Span-edge(Cost, Extra, Source, Slots)
    ).

walk(Node, At, Walk, Room0, Arity0, Bit, Extra0, Stretched0, Slots0, Found) :-
    Walk = walk(Arcs, Words, Size, Width, Start),
    After is At + 1,
    (   arg(After, Words, Choices),
        choice(Choices, w(Word, Cost, Stretch)),
        Key is Node * 11400715 + Word,
        trie_lookup(Arcs, Key, Value),
        End = After,
        Room = Room0,
        Arity = Arity0,
        Extra is Extra0 + Cost,
        Stretched is Stretched0 + Stretch * Bit,
        Slots = Slots0
    ;   Arity0 > 0,
        Key is Node * 11400715,
        trie_lookup(Arcs, Key, Value),
        slot_end(At, After, Size, Width, End),
        Room is Room0 - (End - At),
        Arity is Arity0 - 1,
        Extra = Extra0,
        Stretched = Stretched0,
        Slots = [At-End|Slots0]
    ),
    (   Value /\ 0x100000000 =\= 0,
        (   Room >= 0
        ->  true
        ;   Start == 0
        ->  true
        ;   End == Size
        ),
        Found = found(End, Value, Extra, Stretched, Slots)
    ;   End < Size,
        Next is Value /\ 0xffffffff,
        NextBit is Bit << 1,
        walk(Next, End, Walk, Room, Arity, NextBit, Extra, Stretched, Slots, Found)
    ).

choice([First|Others], Choice) :-
    (   Others == []
    ->  Choice = First
    ;   (   Choice = First
        ;   choice(Others, Choice)
        )
    ).

slot_end(At, After, Size, Width, End) :-
    (   At > 0,
        At + Width < Size
    ->  Furthest is At + Width,
        (   between(After, Furthest, End)
        ;   End = Size
        )
    ;   between(After, Size, End)
    ).

% Holding has a bit for each variable with ordered placeholders in it.
slots([], _, _, Slots, Slots, Holding, Holding).
slots([Start-End|Reversed], Size, Ordered, Slots0, Slots, Holding0, Holding) :-
    Span is (End - Start - 1) * Size + Start + 1,
    From is Start + 1,
    To is End + 1,
    arg(From, Ordered, Before),
    arg(To, Ordered, Through),
    Holding1 is Holding0 << 1 + sign(Through - Before),
    slots(Reversed, Size, Ordered, [Span|Slots0], Slots, Holding1, Holding).

%!  offered(+Offers, +Index, +Segment, -Matches) is det.
%
%   Matches are those of templates made for this segment alone. An offer
%   is offer(Start, End, Slots, Entries), with its slots as Start-End,
%   the last one first.

offered([], _, _, []).
offered([offer(Start, End, Reversed, Entries)|Offers], Index, Segment, Matches) :-
    Segment = segment(Size, _, Ordered),
    slots(Reversed, Size, Ordered, [], Slots, 0, Holding),
    index_ngrams(Index, Ngrams),
    prepare_rules(Entries, Ngrams, Prepared),
    allowed(Prepared, 0, Holding, Rules),
    (   Rules = [rule(Cost, _, _, _)|_]
    ->  Span is (End - Start - 1) * Size + Start + 1,
        Matches = [Span-edge(Cost, 0, Rules, Slots)|Rest]
    ;   Matches = Rest
    ),
    offered(Offers, Index, Segment, Rest).

%!  edge_rules(+Source, +Index, -Rules) is det.
%
%   Rules are those that an edge may use, cheapest first.

edge_rules(Source, Index, Rules) :-
    (   integer(Source)
    ->  node_rules(Index, Source, Rules)
    ;   Source = allowed(Node, Stretched, Holding)
    ->  node_rules(Index, Node, All),
        allowed(All, Stretched, Holding, Rules)
    ;   Rules = Source
    ).

allowed([], _, _, []).
allowed([Rule|Rules], Stretched, Holding, Allowed) :-
    Rule = rule(_, _, _, r(_, _, _, Crossings, Rigid, _)),
    (   Stretched /\ Rigid =:= 0,
        keeps_order(Crossings, Holding)
    ->  Allowed = [Rule|Rest]
    ;   Allowed = Rest
    ),
    allowed(Rules, Stretched, Holding, Rest).

keeps_order([], _).
keeps_order([Crossing|Crossings], Holding) :-
    Crossing /\ Holding =\= Crossing,
    keeps_order(Crossings, Holding).
