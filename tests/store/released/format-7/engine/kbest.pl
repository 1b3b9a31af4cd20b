:- encoding(utf8).
:- module(ebmt_kbest,
          [ derivation/2,               % +Item, -Derivation
            best_derivations/4          % +Item, +Count, +Spread, -Derivations
          ]).
:- use_module(macros).
:- use_module(items, []).
:- use_module(search, [enqueue/4]).
:- set_prolog_flag(optimise, true).

/** <module> An item's derivations, best first, each with different words

This is the lazy algorithm of Huang and Chiang, "Better k-best Parsing".
Many derivations spell the same words, so every item drops its own
repeats, and they do not multiply on the way up.

A `derivation` is its own proof tree. It has

  - cost, words: its cost and its translation.
  - step: its last step, as items.pl describes it.
  - children: the derivation of each variable.
  - node: left for spelling.pl to bind.

An item's derivations are a stream, which is `end` or a `more` record:

  - first: the best derivation that is left.
  - tail: the stream of the others, bound when it is first needed.
  - choice: what made the first.
  - queue: the choices that wait, as Cost-Choice or Cost-untried(Step).
  - seen: the translations so far.

A `choice` applies a step to the first derivation of each of its streams.
Only the streams from number `from` on may move, so that no choice comes
twice.
*/

:- fields(derivation(cost, words, step, children, node)).
:- fields(more(first, tail, choice, queue, seen)).
:- fields(choice(step, streams, from)).

%!  derivation(+Item, -Derivation) is multi.
%
%   Derivation is one of Item's, best first.

derivation(Item, Derivation) :-
    stream(Item, Stream),
    stream_member(Stream, Derivation).

stream_member(Stream, Derivation) :-
    Stream = more{first: First},
    (   Derivation = First
    ;   tail(Stream, Tail),
        stream_member(Tail, Derivation)
    ).

%!  best_derivations(+Item, +Count, +Spread, -Derivations) is det.
%
%   Derivations are the first Count, or all if there are fewer, of those that
%   cost at most Spread more than the best.

best_derivations(Item, Count, Spread, Derivations) :-
    stream(Item, Stream),
    (   Stream = more{first: derivation{cost: Best}}
    ->  Most is Best + Spread,
        take(Stream, Count, Most, Derivations)
    ;   Derivations = []
    ).

take(Stream, Count, Most, Derivations) :-
    (   Stream = more{first: First},
        First = derivation{cost: Cost},
        Cost =< Most
    ->  Derivations = [First|Others],
        (   Count > 1
        ->  tail(Stream, Tail),
            Fewer is Count - 1,
            take(Tail, Fewer, Most, Others)
        ;   Others = []
        )
    ;   Derivations = []
    ).

stream(item{steps: Steps, stream: Stream}, Stream) :-
    (   nonvar(Stream)
    ->  true
    ;   untried(Steps, Queue),
        next(Queue, [], Stream)
    ).

untried([], []).
untried([Step|Steps], [Cost-untried(Step)|Queue]) :-
    Step = step{cost: Cost},
    untried(Steps, Queue).

tail(Stream, Tail) :-
    Stream = more{first: derivation{cost: Cost}, tail: Tail, choice: Choice, queue: Queue0,
                  seen: Seen},
    (   nonvar(Tail)
    ->  true
    ;   successors(Choice, Cost, Queue0, Queue),
        next(Queue, Seen, Tail)
    ).

% Stream starts with the best choice in the queue that spells new words.
next([], _, end).
next([Cost-Queued|Queue0], Seen, Stream) :-
    queued_choice(Queued, Choice),
    Choice = choice{step: Step, streams: Streams},
    Step = step{entry: entry{target: Target}},
    firsts(Streams, Children),
    spell(Target, Children, Words),
    (   memberchk(Words, Seen)
    ->  successors(Choice, Cost, Queue0, Queue),
        next(Queue, Seen, Stream)
    ;   First = derivation{cost: Cost, words: Words, step: Step, children: Children},
        Stream = more{first: First, choice: Choice, queue: Queue0, seen: [Words|Seen]}
    ).

queued_choice(untried(Step), choice{step: Step, streams: Streams, from: 1}) :-
    Step = step{items: Items},
    streams(Items, Streams).
queued_choice(Choice, Choice) :-
    Choice = choice{}.

streams([], []).
streams([Item|Items], [Stream|Streams]) :-
    stream(Item, Stream),
    streams(Items, Streams).

firsts([], []).
firsts([more{first: Derivation}|Streams], [Derivation|Derivations]) :-
    firsts(Streams, Derivations).

spell([], _, []).
spell([Symbol|Symbols], Children, Words) :-
    (   Symbol > 0
    ->  Words = [Symbol|Rest],
        spell(Symbols, Children, Rest)
    ;   child_words(Symbol, Children, Inner),
        (   Symbols == []
        ->  Words = Inner
        ;   prepend(Inner, Rest, Words),
            spell(Symbols, Children, Rest)
        )
    ).

% Symbol is -N for the Nth child.
child_words(Symbol, [derivation{words: First}|Children], Words) :-
    (   Symbol == -1
    ->  Words = First
    ;   Next is Symbol + 1,
        child_words(Next, Children, Words)
    ).

prepend([], Rest, Rest).
prepend([Word|Words], Rest, [Word|All]) :-
    prepend(Words, Rest, All).

% Queue the choices that differ from this one by the next derivation of one child.
successors(choice{step: Step, streams: Streams, from: From}, Cost, Queue0, Queue) :-
    advance(Streams, 1, From, [], Step, Cost, Queue0, Queue).

advance([], _, _, _, _, _, Queue, Queue).
advance([Stream|Streams], Number, From, Passed, Step, Cost, Queue0, Queue) :-
    (   Number >= From
    ->  tail(Stream, Tail)
    ;   Tail = end
    ),
    (   Tail = more{first: derivation{cost: Next}}
    ->  Stream = more{first: derivation{cost: This}},
        Moved is Cost + Next - This,
        prepend(Passed, [Tail|Streams], Advanced),
        enqueue(Queue0, Moved, choice{step: Step, streams: Advanced, from: Number}, Queue1)
    ;   Queue1 = Queue0
    ),
    Following is Number + 1,
    prepend(Passed, [Stream], Behind),
    advance(Streams, Following, From, Behind, Step, Cost, Queue1, Queue).
