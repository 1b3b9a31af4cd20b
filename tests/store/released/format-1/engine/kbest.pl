:- encoding(utf8).
:- module(ebmt_kbest,
          [ derivation/2,               % +Item, -Derivation
            best_derivations/3          % +Item, +Count, -Derivations
          ]).
:- use_module(search, [enqueue/4]).
:- set_prolog_flag(optimise, true).

/** <module> An item's derivations, best first, each with different words

This is the lazy algorithm of Huang and Chiang, "Better k-best Parsing".
Many derivations spell the same words, so every item drops its own
repeats, and they do not multiply on the way up.

An item's derivations are a stream: `end`, or more(Derivation, Tail,
Rest), where Tail is bound the first time it is needed. A derivation is
derivation(Cost, Words, Step, Children, Number), and so its own proof
tree. Number is left unbound for whoever writes the tree out.
*/

%!  derivation(+Item, -Derivation) is multi.

derivation(Item, Derivation) :-
    stream(Item, Stream),
    stream_member(Stream, Derivation).

stream_member(Stream, Derivation) :-
    Stream = more(First, _, _),
    (   Derivation = First
    ;   tail(Stream, Tail),
        stream_member(Tail, Derivation)
    ).

%!  best_derivations(+Item, +Count, -Derivations) is det.
%
%   Derivations are the first Count, or all if there are fewer.

best_derivations(Item, Count, Derivations) :-
    stream(Item, Stream),
    take(Stream, Count, Derivations).

take(end, _, []).
take(more(Derivation, Tail, Rest), Count, [Derivation|Derivations]) :-
    (   Count > 1
    ->  tail(more(Derivation, Tail, Rest), _),
        Fewer is Count - 1,
        take(Tail, Fewer, Derivations)
    ;   Derivations = []
    ).

stream(item(_, _, _, Steps, Stream), Stream) :-
    (   nonvar(Stream)
    ->  true
    ;   untried(Steps, Queue),
        next(Queue, [], Stream)
    ).

untried([], []).
untried([Step|Steps], [Cost-untried(Step)|Queue]) :-
    Step = step(Cost, _, _, _, _, _),
    untried(Steps, Queue).

tail(more(derivation(Cost, _, _, _, _), Tail, rest(Choice, Queue0, Seen)), Tail) :-
    (   nonvar(Tail)
    ->  true
    ;   successors(Choice, Cost, Queue0, Queue),
        next(Queue, Seen, Tail)
    ).

next([], _, end).
next([Cost-Queued|Queue0], Seen, Stream) :-
    choice(Queued, Choice),
    Choice = choice(Step, Streams, _),
    Step = step(_, r(_, _, Target, _, _, _), _, _, _, _),
    firsts(Streams, Children),
    spell(Target, Children, Words),
    (   memberchk(Words, Seen)
    ->  successors(Choice, Cost, Queue0, Queue),
        next(Queue, Seen, Stream)
    ;   Stream = more(derivation(Cost, Words, Step, Children, _), _,
                      rest(Choice, Queue0, [Words|Seen]))
    ).

choice(untried(Step), choice(Step, Streams, 1)) :-
    Step = step(_, _, _, _, _, Items),
    streams(Items, Streams).
choice(choice(Step, Streams, From), choice(Step, Streams, From)).

streams([], []).
streams([Item|Items], [Stream|Streams]) :-
    stream(Item, Stream),
    streams(Items, Streams).

firsts([], []).
firsts([more(Derivation, _, _)|Streams], [Derivation|Derivations]) :-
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

child_words(Symbol, [derivation(_, First, _, _, _)|Children], Words) :-
    (   Symbol == -1
    ->  Words = First
    ;   Next is Symbol + 1,
        child_words(Next, Children, Words)
    ).

prepend([], Rest, Rest).
prepend([Word|Words], Rest, [Word|All]) :-
    prepend(Words, Rest, All).

% Only children from the one last moved on may move, so none comes twice.
successors(choice(Step, Streams, From), Cost, Queue0, Queue) :-
    advance(Streams, 1, From, [], Step, Cost, Queue0, Queue).

advance([], _, _, _, _, _, Queue, Queue).
advance([Stream|Streams], Number, From, Passed, Step, Cost, Queue0, Queue) :-
    (   Number >= From
    ->  tail(Stream, Tail)
    ;   Tail = end
    ),
    (   Tail = more(derivation(Next, _, _, _, _), _, _)
    ->  Stream = more(derivation(This, _, _, _, _), _, _),
        Moved is Cost + Next - This,
        prepend(Passed, [Tail|Streams], Advanced),
        enqueue(Queue0, Moved, choice(Step, Advanced, Number), Queue1)
    ;   Queue1 = Queue0
    ),
    Following is Number + 1,
    prepend(Passed, [Stream], Behind),
    advance(Streams, Following, From, Behind, Step, Cost, Queue1, Queue).
