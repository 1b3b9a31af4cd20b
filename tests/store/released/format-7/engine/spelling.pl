:- encoding(utf8).
:- module(ebmt_spelling,
          [ spell_out/5                 % +Derivations, +Size, +Context, -Steps, -Translations
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [append/3, last/2, nth1/3]).
:- use_module(macros).
:- use_module(forms, [new_token/5, with_demand/3]).
:- use_module(joints, [joined/4]).
:- use_module(kbest, []).
:- use_module(ngrams, [run_ends/4, sentence_cost/3]).
:- use_module(segment, [span_bounds/4]).
:- set_prolog_flag(optimise, true).

/** <module> The words of finished derivations, each with its origin

Where a rule took a token for another word, the token's own translation is
put in here. Then joints.pl chooses forms and spellings, and the language
model scores the result.

Derivations share their parts, so each part is spelled once. Its `node` has

  - place: its place among the steps, from 0.
  - start, end: its span.
  - words: a list of the tokens of forms.pl.
*/

:- fields(node(place, start, end, words)).
:- fields(speller(start, parts, taken, piece, demands, lexicon)).

%!  spell_out(+Derivations, +Size, +Context, -Steps, -Translations) is det.
%
%   Derivations are those of a segment of Size tokens. Translations has a
%   list for each:
%
%     - the place of its last step, and its cost by the language model;
%     - [Word, Origin, Place] for each word, with its place before the joints;
%     - the uses of joints, as joined/4 gives them.
%
%   Steps has the steps of them all, children first, each as a list of
%
%     - its rule's id, its start, its end, and the count of missing categories;
%     - the place of each variable's step;
%     - how many words each symbol of the rule's target became;
%     - [Position, Word] for each token that was taken for another word.

spell_out(Derivations, Size, Context, Steps, Translations) :-
    Context = context{lexicon: Lexicon},
    nodes(Derivations, Size, Lexicon, Nodes, 0, _, Steps, []),
    translations(Nodes, Context, Translations).

translations([], _, []).
translations([node{place: Place, words: Spelled}|Nodes], Context,
             [[Place, LmCost, Words, Uses]|Translations]) :-
    placed(Spelled, 0, Placed),
    joined(Placed, Context, Tokens, Uses),
    listed(Tokens, Words, Heard),
    Context = context{ngrams: Ngrams},
    run_ends(Heard, Ngrams, Ends, Inside),
    sentence_cost(Ends, Ngrams, Around),
    LmCost is Inside + Around,
    translations(Nodes, Context, Translations).

placed([], _, []).
placed([Token0|Tokens0], Place, [Token|Tokens]) :-
    Token0 = token{word: Word, record: Record, heard: Heard, origin: Origin, piece: Piece,
                   demand: Demand},
    Token = token{word: Word, record: Record, heard: Heard, origin: Origin, piece: Piece,
                  demand: Demand, place: Place},
    Next is Place + 1,
    placed(Tokens0, Next, Tokens).

listed([], [], []).
listed([token{word: Word, heard: Heard, origin: Origin, place: Place}|Tokens],
       [[Word, Origin, Place]|Words], [Heard|Others]) :-
    listed(Tokens, Words, Others).

% Free is the next place in Steps.
nodes([], _, _, [], Free, Free, Steps, Steps).
nodes([Derivation|Derivations], Size, Lexicon, [Node|Nodes], Free0, Free, Steps0, Steps) :-
    Derivation = derivation{step: Step, children: Children, node: Node},
    (   nonvar(Node)
    ->  nodes(Derivations, Size, Lexicon, Nodes, Free0, Free, Steps0, Steps)
    ;   nodes(Children, Size, Lexicon, Parts, Free0, Place, Steps0, [Listed|Steps1]),
        node(Step, Parts, Size, Lexicon, Place, Node, Listed),
        Free1 is Place + 1,
        nodes(Derivations, Size, Lexicon, Nodes, Free1, Free, Steps1, Steps)
    ).

node(Step, Parts, Size, Lexicon, Place, Node, Listed) :-
    Listed = [Rule, Start, End, Mismatches, Places, Widths, Read],
    Step = step{entry: entry{id: Rule, target: Target, origins: Origins, grammar: Grammar},
                span: Span, mismatches: Mismatches, taken: Taken},
    span_bounds(Span, Size, Start, End),
    Node = node{place: Place, start: Start, end: End, words: Words},
    places(Parts, Places),
    words_read(Taken, Read),
    % A clause with conditions has its words before any joint, so they are no person's wording.
    (   Grammar = grammar{demands: Demands}
    ->  Piece = open
    ;   Piece = Place,
        Demands = []
    ),
    Speller = speller{start: Start, parts: Parts, taken: Taken, piece: Piece, demands: Demands,
                      lexicon: Lexicon},
    spell(Target, Origins, 0, Speller, [], Words, Widths).

places([], []).
places([node{place: Place}|Nodes], [Place|Places]) :-
    places(Nodes, Places).

words_read([], []).
words_read([Position-reading{word: Word}|Taken], [[Position, Word]|Read]) :-
    words_read(Taken, Read).

% At is the symbol's place in the target. Replaced has the positions of the tokens whose
% replacement has been written.
spell([], [], _, _, _, [], []).
spell([Symbol|Symbols], [Aligned|Origins], At, Speller, Replaced0, Words, [Width|Widths]) :-
    Speller = speller{start: Start, parts: Parts, demands: Demands},
    (   Symbol < 0
    ->  part_words(Symbol, Parts, Plain),
        Replaced = Replaced0
    ;   origin(Aligned, Start, Parts, Origin),
        written(Symbol, Origin, Speller, Replaced0, Replaced, Plain)
    ),
    (   Demands \== [],
        memberchk(At-Demand, Demands),
        demanding(Demand, Plain, Speller, Demanding)
    ->  Own = Demanding
    ;   Own = Plain
    ),
    length(Own, Width),
    (   Symbols == []
    ->  Words = Own,
        Widths = []
    ;   append(Own, Rest, Words),
        Next is At + 1,
        spell(Symbols, Origins, Next, Speller, Replaced, Rest, Widths)
    ).

% Symbol is -N for the Nth part.
part_words(Symbol, Parts, Words) :-
    Number is -Symbol,
    nth1(Number, Parts, node{words: Words}).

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
written(Word, Origin, speller{taken: Taken, piece: Piece, lexicon: Lexicon}, Replaced0, Replaced,
        Tokens) :-
    (   Taken \== [],
        memberchk(Origin-reading{change: change{old: Old, new: New}}, Taken),
        New \== [],
        (   Old == any
        ;   Old == Word
        )
    ->  (   memberchk(Origin, Replaced0)
        ->  Tokens = []
        ;   replacing(New, Word, Origin, Lexicon, Tokens)
        ),
        Replaced = [Origin|Replaced0]
    ;   new_token(Word, Origin, Piece, Lexicon, Token),
        Tokens = [Token],
        Replaced = Replaced0
    ).

replacing([], _, _, _, []).
replacing([Word|Words], Heard, Origin, Lexicon, [Token|Tokens]) :-
    new_token(Word, Origin, open, Lexicon, token{record: Record}),
    Token = token{word: Word, record: Record, heard: Heard, origin: Origin, piece: open,
                  demand: none},
    replacing(Words, Heard, Origin, Lexicon, Tokens).

% A symbol's words, with its clause's demand on the one that it concerns. Fails if there is none.
demanding(agrees(Variable), Tokens0, speller{parts: Parts, lexicon: Lexicon}, Tokens) :-
    Lexicon = lexicon{language: Language},
    part_words(Variable, Parts, Filler),
    head_noun(Filler, Language, token{origin: Origin}),
    Language = language{modifiers: Modifiers},
    include(has_any(Modifiers), Tokens0, Found),
    last(Found, Modifier),
    demand_on(Tokens0, Modifier, agrees(Origin), Tokens).
demanding(inflects(Features), Tokens0, speller{lexicon: lexicon{language: Language}}, Tokens) :-
    (   Tokens0 = [Head]
    ->  true
    ;   head_noun(Tokens0, Language, Head)
    ),
    demand_on(Tokens0, Head, inflects(Features), Tokens).
demanding(joins, Tokens0, _, Tokens) :-
    last(Tokens0, Last),
    demand_on(Tokens0, Last, joins, Tokens).

head_noun(Tokens, language{nouns: Nouns, heads: Side}, Head) :-
    include(has_any(Nouns), Tokens, Found),
    (   Side == first
    ->  Found = [Head|_]
    ;   last(Found, Head)
    ).

has_any(Traits, token{record: word{traits: Own}}) :-
    Own /\ Traits =\= 0.

demand_on([Token0|Tokens0], Wanted, Demand, [Token|Tokens]) :-
    (   same_term(Token0, Wanted)
    ->  with_demand(Token0, Demand, Token),
        Tokens = Tokens0
    ;   Token = Token0,
        demand_on(Tokens0, Wanted, Demand, Tokens)
    ).
