:- encoding(utf8).
:- module(ebmt_ngrams,
          [ run_ends/4,                 % +Words, +Model, -Ends, -Cost
            join_ends/6,                % +Left, +Right, +Model, -Ends, +Cost0, -Cost
            sentence_cost/3             % +Ends, +Model, -Cost
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The n-gram model of the target language

A model is `none` or ngrams(Table, Start, Stop): an automaton, its state
at the start of a sentence, and the word that ends one. A state is the
longest known history; its low three bits are that history's length.
The table maps the key of State and Word to Cost<<32 \/ Next. Word 0 holds the
back-off, and in state 0 the cost of an unknown word.

All that the model needs to know of a run of words is its ends:
ends(Open, State, Depth). Open lists the first words, whose cost may
still change when something is put before them, as w(Word, Cost, State).
Depth is the length of the run if all of it is open, and otherwise -1.
*/

%!  run_ends(+Words, +Model, -Ends, -Cost) is det.
%
%   Words cost Cost when nothing is known of what comes before them.

run_ends(_, none, Ends, Cost) :-
    !,
    Ends = ends([], 0, -1),
    Cost = 0.
run_ends(Words, ngrams(Table, _, _), ends(Open, State, Depth), Cost) :-
    run(Words, Table, 0, State, 0, Depth, Open, 0, Cost).

run([], _, State, State, Depth, Depth, [], Cost, Cost).
run([Word|Words], Table, State0, State, Depth0, Depth, Open, Cost0, Cost) :-
    step(State0, Word, Table, 0, WordCost, State1),
    Cost1 is Cost0 + WordCost,
    (   Depth0 < 0
    ->  Open = Rest,
        Depth1 = -1
    ;   Open = [w(Word, WordCost, State1)|Rest],
        (   State1 /\ 7 > Depth0
        ->  Depth1 is Depth0 + 1
        ;   Depth1 = -1
        )
    ),
    run(Words, Table, State1, State, Depth1, Depth, Rest, Cost1, Cost).

%!  join_ends(+Left, +Right, +Model, -Ends, +Cost0, -Cost) is det.
%
%   Ends are those of two runs in a row. Cost - Cost0 corrects the first
%   words on the right for what now comes before them.

join_ends(ends(Open0, State0, Depth0), ends(Words, Last, _), Model,
          ends(Open, State, Depth), Cost0, Cost) :-
    (   Model = ngrams(Table, _, _)
    ->  (   Depth0 < 0
        ->  Open = Open0,
            Depth = -1,
            rescore(Words, Table, State0, Last, State, Cost0, Cost)
        ;   reopen(Open0, Open, Rest),
            extend(Words, Table, State0, Last, State, Depth0, Depth, Rest,
                   Cost0, Cost)
        )
    ;   ends(Open, State, Depth) = ends([], 0, -1),
        Cost = Cost0
    ).

reopen([], Rest, Rest).
reopen([Word|Words], [Word|Open], Rest) :-
    reopen(Words, Open, Rest).

% Once a word leads to the state it had alone, nothing after it changes.
rescore([], _, State, _, State, Cost, Cost).
rescore([w(Word, Old, Alone)|Words], Table, State0, Last, State, Cost0, Cost) :-
    step(State0, Word, Table, Cost0, New, State1),
    Cost1 is New - Old,
    (   State1 == Alone
    ->  State = Last,
        Cost = Cost1
    ;   rescore(Words, Table, State1, Last, State, Cost1, Cost)
    ).

% As rescore/7, while the words still belong to the open end.
extend([], _, State, _, State, Depth, Depth, [], Cost, Cost).
extend([w(Word, Old, Alone)|Words], Table, State0, Last, State, Depth0, Depth,
       [w(Word, New, State1)|Open], Cost0, Cost) :-
    step(State0, Word, Table, 0, New, State1),
    Cost1 is Cost0 + New - Old,
    (   State1 /\ 7 > Depth0
    ->  Depth1 is Depth0 + 1,
        extend(Words, Table, State1, Last, State, Depth1, Depth, Open, Cost1, Cost)
    ;   Open = [],
        Depth = -1,
        (   State1 == Alone
        ->  State = Last,
            Cost = Cost1
        ;   rescore(Words, Table, State1, Last, State, Cost1, Cost)
        )
    ).

%!  sentence_cost(+Ends, +Model, -Cost) is det.
%
%   Cost is what it adds to a run to be a whole sentence.

sentence_cost(ends(Open, Last, _), Model, Cost) :-
    (   Model = ngrams(Table, Start, Stop)
    ->  rescore(Open, Table, Start, Last, State, 0, Cost0),
        step(State, Stop, Table, Cost0, Cost, _)
    ;   Cost = 0
    ).

step(State, Word, Table, Cost0, Cost, Next) :-
    Key is State * 11400715 + Word,
    (   trie_lookup(Table, Key, Value)
    ->  Cost is Cost0 + Value >> 32,
        Next is Value /\ 0xffffffff
    ;   BackOff is State * 11400715,
        trie_lookup(Table, BackOff, Value),
        Cost1 is Cost0 + Value >> 32,
        (   State == 0
        ->  Cost = Cost1,
            Next = 0
        ;   Shorter is Value /\ 0xffffffff,
            step(Shorter, Word, Table, Cost1, Cost, Next)
        )
    ).
