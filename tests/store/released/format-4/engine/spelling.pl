:- encoding(utf8).
:- module(ebmt_spelling,
          [ spell_out/4                 % +Derivations, +Size, -Steps, -Translations
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(macros).
:- use_module(kbest, []).
:- use_module(segment, [span_bounds/4]).
:- set_prolog_flag(optimise, true).

/** <module> The words of finished derivations, each with its origin

A word's origin is the position of the source token that it translates,
from 0, or -1 if it translates none. Where a rule took a token for another
word, the token's own translation is put in here, after the language model
has scored the rule's.

Derivations share their parts, so each part is spelled once. Its `node` has

  - place: its place among the steps, from 0.
  - start, end: its span.
  - words: a list of [Word, Origin].
*/

:- fields(node(place, start, end, words)).

%!  spell_out(+Derivations, +Size, -Steps, -Translations) is det.
%
%   Derivations are those of a segment of Size tokens. Translations has
%   [Place, Words] for each, where Place is that of its last step. Steps
%   has the steps of them all, children first, each as a list of
%
%     - its rule's id, its start and its end;
%     - what the language model adds, and the count of missing categories;
%     - the place of each variable's step;
%     - how many words each symbol of the rule's target became;
%     - [Position, Word] for each token that was taken for another word.

spell_out(Derivations, Size, Steps, Translations) :-
    nodes(Derivations, Size, Nodes, 0, _, Steps, []),
    translations(Nodes, Translations).

translations([], []).
translations([node{place: Place, words: Words}|Nodes], [[Place, Words]|Translations]) :-
    translations(Nodes, Translations).

% Free is the next place in Steps.
nodes([], _, [], Free, Free, Steps, Steps).
nodes([Derivation|Derivations], Size, [Node|Nodes], Free0, Free, Steps0, Steps) :-
    Derivation = derivation{step: Step, children: Children, node: Node},
    (   nonvar(Node)
    ->  nodes(Derivations, Size, Nodes, Free0, Free, Steps0, Steps)
    ;   nodes(Children, Size, Parts, Free0, Place, Steps0, [Listed|Steps1]),
        node(Step, Parts, Size, Place, Node, Listed),
        Free1 is Place + 1,
        nodes(Derivations, Size, Nodes, Free1, Free, Steps1, Steps)
    ).

node(Step, Parts, Size, Place, Node, Listed) :-
    Listed = [Rule, Start, End, LmCost, Mismatches, Places, Widths, Read],
    Step = step{entry: entry{id: Rule, target: Target, origins: Origins}, span: Span,
                lm_cost: LmCost, mismatches: Mismatches, taken: Taken},
    span_bounds(Span, Size, Start, End),
    Node = node{place: Place, start: Start, end: End, words: Words},
    places(Parts, Places),
    words_read(Taken, Read),
    spell(Target, Origins, Start, Parts, Taken, [], Words, Widths).

places([], []).
places([node{place: Place}|Nodes], [Place|Places]) :-
    places(Nodes, Places).

words_read([], []).
words_read([Position-reading{word: Word}|Taken], [[Position, Word]|Read]) :-
    words_read(Taken, Read).

% Replaced has the positions of the tokens whose replacement has been written.
spell([], [], _, _, _, _, [], []).
spell([Symbol|Symbols], [Aligned|Origins], Start, Parts, Taken, Replaced0, Words, [Width|Widths]) :-
    (   Symbol < 0
    ->  part_words(Symbol, Parts, Own),
        Replaced = Replaced0
    ;   origin(Aligned, Start, Parts, Origin),
        written(Symbol, Origin, Taken, Replaced0, Replaced, Own)
    ),
    length(Own, Width),
    (   Symbols == []
    ->  Words = Own,
        Widths = []
    ;   append(Own, Rest, Words),
        spell(Symbols, Origins, Start, Parts, Taken, Replaced, Rest, Widths)
    ).

% Symbol is -N for the Nth part.
part_words(Symbol, [node{words: First}|Parts], Words) :-
    (   Symbol == -1
    ->  Words = First
    ;   Next is Symbol + 1,
        part_words(Next, Parts, Words)
    ).

% Origin is the position of the token that met the source symbol at place Aligned.
origin(Aligned, Start, Parts, Origin) :-
    (   Aligned < 0
    ->  Origin = -1
    ;   Position is Start + Aligned,
        past_variables(Parts, Position, Origin)
    ).

% A variable is one symbol, but may cover more tokens.
past_variables([node{start: Start, end: End}|Parts], Position0, Position) :-
    Start < Position0,
    !,
    Position1 is Position0 + End - Start - 1,
    past_variables(Parts, Position1, Position).
past_variables(_, Position, Position).

% One replacement stands for all the words that are aligned with its token.
written(Word, Origin, Taken, Replaced0, Replaced, Words) :-
    (   Taken \== [],
        memberchk(Origin-reading{change: change{old: Old, new: New}}, Taken),
        New \== [],
        (   Old == any
        ;   Old == Word
        )
    ->  (   memberchk(Origin, Replaced0)
        ->  Words = []
        ;   with_origin(New, Origin, Words)
        ),
        Replaced = [Origin|Replaced0]
    ;   Words = [[Word, Origin]],
        Replaced = Replaced0
    ).

with_origin([], _, []).
with_origin([Word|Words], Origin, [[Word, Origin]|Rest]) :-
    with_origin(Words, Origin, Rest).
