:- encoding(utf8).
:- module(ebmt_ngrams,
          [ run_ends/4,                 % +Words, +Model, -Ends, -Cost
            join_ends/6,                % +Left, +Right, +Model, -Ends, +Cost0, -Cost
            sentence_cost/3,            % +Ends, +Model, -Cost
            is_attested/2               % +Words, +Model
          ]).
:- use_module(macros).
:- use_module(tables, [table_key/3]).
:- set_prolog_flag(optimise, true).

/** <module> The n-gram language model of the target language

A model is `none` or an `ngrams` record, which has

  - table: the arcs of an automaton.
  - start: its state at the start of a sentence.
  - stop: the word that ends one.

A state is the longest history that the model knows. State 0 is the empty
one, and a state's low three bits are its history's length. An arc's value
has the next state in its low 32 bits, and the cost above them. The arc
for word 0 is the back-off, or in state 0 the cost of an unknown word.

All that the model needs to know of a run of words is its `ends`:

  - open: the first words, whose cost may still change when something is
    put before them. An `open_word` has the word, its cost so far and the
    state that it leads to.
  - state: the state after the last word.
  - depth: the length of the run if all of it is open, otherwise -1.
*/

:- fields(ngrams(table, start, stop)).
:- fields(ends(open, state, depth)).
:- fields(open_word(word, cost, state)).

:- inline(follow_arc/4).
follow_arc(Arc, Cost0, Cost, Next) :-
    Cost is Cost0 + (Arc >> 32),
    Next is Arc /\ 0xffffffff.

% The history of State reaches back past the Depth words before the last.
:- inline(remembers_all/2).
remembers_all(State, Depth) :-
    State /\ 7 > Depth.

:- inline(no_ends/1).
no_ends(ends{open: [], state: 0, depth: -1}).

%!  run_ends(+Words, +Model, -Ends, -Cost) is det.
%
%   Words cost Cost when nothing is known of what comes before them.

run_ends(_, none, Ends, Cost) :-
    !,
    no_ends(Ends),
    Cost = 0.
run_ends(Words, ngrams{table: Table}, ends{open: Open, state: State, depth: Depth}, Cost) :-
    run(Words, Table, 0, State, 0, Depth, Open, 0, Cost).

run([], _, State, State, Depth, Depth, [], Cost, Cost).
run([Word|Words], Table, State0, State, Depth0, Depth, Open, Cost0, Cost) :-
    step(State0, Word, Table, 0, WordCost, State1),
    Cost1 is Cost0 + WordCost,
    (   Depth0 < 0
    ->  Open = Rest,
        Depth1 = -1
    ;   Open = [open_word{word: Word, cost: WordCost, state: State1}|Rest],
        (   remembers_all(State1, Depth0)
        ->  Depth1 is Depth0 + 1
        ;   Depth1 = -1
        )
    ),
    run(Words, Table, State1, State, Depth1, Depth, Rest, Cost1, Cost).

%!  join_ends(+Left, +Right, +Model, -Ends, +Cost0, -Cost) is det.
%
%   Ends are those of two runs in a row. Cost - Cost0 corrects the first
%   words on the right for what now comes before them.

join_ends(ends{open: LeftOpen, state: LeftState, depth: LeftDepth},
          ends{open: RightOpen, state: RightState},
          Model, Ends, Cost0, Cost) :-
    (   Model = ngrams{table: Table}
    ->  Ends = ends{open: Open, state: State, depth: Depth},
        (   LeftDepth < 0
        ->  Open = LeftOpen,
            Depth = -1,
            rescore(RightOpen, Table, LeftState, RightState, State, Cost0, Cost)
        ;   reopen(LeftOpen, Open, Rest),
            extend(RightOpen, Table, LeftState, RightState, State, LeftDepth, Depth, Rest,
                   Cost0, Cost)
        )
    ;   no_ends(Ends),
        Cost = Cost0
    ).

reopen([], Rest, Rest).
reopen([Word|Words], [Word|Open], Rest) :-
    reopen(Words, Open, Rest).

% Score a run's open words again, from State0. Last is the state in which
% the run ended alone. Once a word leads to the state that it had alone,
% nothing after it changes.
rescore([], _, State, _, State, Cost, Cost).
rescore([open_word{word: Word, cost: Old, state: Alone}|Words], Table, State0, Last, State,
        Cost0, Cost) :-
    step(State0, Word, Table, Cost0, New, State1),
    Cost1 is New - Old,
    (   State1 == Alone
    ->  State = Last,
        Cost = Cost1
    ;   rescore(Words, Table, State1, Last, State, Cost1, Cost)
    ).

% As rescore/7, while the words still belong to the open end.
extend([], _, State, _, State, Depth, Depth, [], Cost, Cost).
extend([open_word{word: Word, cost: Old, state: Alone}|Words], Table, State0, Last, State,
       Depth0, Depth, [open_word{word: Word, cost: New, state: State1}|Open], Cost0, Cost) :-
    step(State0, Word, Table, 0, New, State1),
    Cost1 is Cost0 + New - Old,
    (   remembers_all(State1, Depth0)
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

sentence_cost(ends{open: Open, state: Last}, Model, Cost) :-
    (   Model = ngrams{table: Table, start: Start, stop: Stop}
    ->  rescore(Open, Table, Start, Last, State, 0, Cost0),
        step(State, Stop, Table, Cost0, Cost, _)
    ;   Cost = 0
    ).

%!  is_attested(+Words, +Model) is semidet.
%
%   The model's text has these Words in a row. The first may be `start`.

is_attested([Word|Words], ngrams{table: Table, start: Start}) :-
    (   Word == start
    ->  attested(Words, Start, Table)
    ;   attested([Word|Words], 0, Table)
    ).

attested([], _, _).
attested([Word|Words], State, Table) :-
    table_key(State, Word, Key),
    trie_lookup(Table, Key, Arc),
    follow_arc(Arc, 0, _, Next),
    attested(Words, Next, Table).

% Read Word in State, backing off to shorter histories until one has it.
step(State, Word, Table, Cost0, Cost, Next) :-
    table_key(State, Word, Key),
    (   trie_lookup(Table, Key, Arc)
    ->  follow_arc(Arc, Cost0, Cost, Next)
    ;   table_key(State, 0, BackOffKey),
        trie_lookup(Table, BackOffKey, BackOff),
        follow_arc(BackOff, Cost0, Cost1, Shorter),
        (   State == 0
        ->  Cost = Cost1,
            Next = 0
        ;   step(Shorter, Word, Table, Cost1, Cost, Next)
        )
    ).
