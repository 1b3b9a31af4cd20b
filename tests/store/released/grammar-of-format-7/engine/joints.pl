:- encoding(utf8).
:- module(ebmt_joints,
          [ joined/4                    % +Tokens0, +Context, -Tokens, -Uses
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(macros).
:- use_module(forms,
              [agreeing_form/4, changed_token/4, inflected_form/4, token_has/2, with_demand/3]).
:- use_module(ngrams, [is_attested/2]).
:- set_prolog_flag(optimise, true).

/** <module> Applying joints to a complete translation

There are four passes. The first gives nouns their case, and the second
makes modifiers agree. The third undoes elisions and contractions where
pieces meet, so that `au` is `à le` and can agree too. The last spells
neighbours. Each goes from right to left, so `de le index` has become
`de l' index` before `de le` can become `du`. At each word, the first joint
that fits applies. A `joint` has

  - id: its number.
  - owner: `user` or `model`. A learned joint leaves alone what a person
    wrote: the words of one rule, and forms that the memory has side by side.
  - start: `first` if it holds only at the start, otherwise `any`.
  - tests: for each word, word(Number) or has(Traits).
  - action: agrees(Place, NounPlace), inflects(Place, Features), or
    writes(Symbols), where -N stands for the Nth word. Places count from 1.
*/

:- fields(joint(id, owner, start, tests, action)).

%!  joined(+Tokens0, +Context, -Tokens, -Uses) is det.
%
%   Uses has [Id, Place] for each word that a joint changed. Id is 0 where
%   a word's own rule asked for the change, -1 for a word that should agree
%   and has no such form, and -2 for the first part of a compound.

joined(Tokens0, Context, Tokens, Uses) :-
    passes(passes{case: Case, agreement: Agreement, undoing: Undoing, spelling: Spelling}),
    demands(Tokens0, inflects, Tokens0, Context, Tokens1, Uses, Uses1),
    pass(Tokens1, Case, first, Context, Tokens2, Uses1, Uses2),
    demands(Tokens2, agrees, Tokens2, Context, Tokens3, Uses2, Uses3),
    pass(Tokens3, Agreement, first, Context, Tokens4, Uses3, Uses4),
    pass(Tokens4, Undoing, first, Context, Tokens5, Undone, Uses5),
    (   Undone == Uses5
    ->  Tokens6 = Tokens5,
        Uses6 = Uses5
    ;   pass(Tokens5, Agreement, first, Context, Tokens6, Uses5, Uses6)
    ),
    Uses4 = Undone,
    pass(Tokens6, Spelling, first, Context, Tokens, Uses6, []).

% Each pass by the place of its field.
passes(passes(1, 2, 3, 4)).

% Meet the demands of one kind that the rules have left on their words.
demands([], _, _, _, [], Uses, Uses).
demands([Token0|Tokens0], Kind, All, Context, [Token|Tokens], Uses0, Uses) :-
    Token0 = token{demand: Demand},
    (   compound(Demand),
        demanded_form(Demand, Kind, Token0, All, Context, Form)
    ->  with_form(Token0, Form, 0, Context, Token1, Uses0, Uses1),
        with_demand(Token1, settled, Token)
    ;   Demand == joins
    ->  with_demand(Token0, settled, Token),
        Token0 = token{place: Place},
        Uses0 = [[-2, Place]|Uses1]
    ;   Token = Token0,
        Uses1 = Uses0
    ),
    demands(Tokens0, Kind, All, Context, Tokens, Uses1, Uses).

demanded_form(inflects(Features), inflects, Token, _, Context, Form) :-
    inflected_form(Token, Features, Context, Form).
demanded_form(agrees(Origin), agrees, Token, All, Context, Form) :-
    Context = context{lexicon: lexicon{language: language{nouns: Nouns}}},
    member(Noun, All),
    Noun = token{origin: Origin},
    token_has(Noun, Nouns),
    agreeing_form(Token, Noun, Context, Form).

with_form(Token0, Form, Id, context{lexicon: Lexicon}, Token, Uses0, Uses) :-
    Token0 = token{word: Word, place: Place},
    (   Form == Word
    ->  Token = Token0,
        Uses0 = Uses
    ;   Form == none
    ->  Token = Token0,
        Uses0 = [[-1, Place]|Uses]
    ;   changed_token(Token0, Form, Lexicon, Token),
        Uses0 = [[Id, Place]|Uses]
    ).

% Pass is the place of its joints in a `passes` record.
pass([], _, _, _, [], Uses, Uses).
pass([Token|Later0], Pass, Start, Context, Tokens, Uses0, Uses) :-
    pass(Later0, Pass, any, Context, Later, Uses0, Uses1),
    Token = token{record: word{joints: Passes}},
    arg(Pass, Passes, Numbers),
    (   Numbers \== [],
        Context = context{lexicon: lexicon{joints: Joints}},
        fitting(Numbers, Joints, Start, Later, Joint, Following, Rest)
    ->  Window = [Token|Following],
        (   is_persons(Joint, Pass, Window, Context)
        ->  left_alone(Joint, Window, Written),
            Uses1 = Uses
        ;   Joint = joint{id: Id, action: Action},
            act(Action, Id, Window, Context, Written, Uses1, Uses)
        ),
        append(Written, Rest, Tokens)
    ;   Tokens = [Token|Later],
        Uses1 = Uses
    ).

% Joint is the first that fits a word and those Following it, with which Later begins.
% The word's record lists only the joints whose first test it passes.
fitting([Number|Numbers], Joints, Start, Later, Joint, Following, Rest) :-
    arg(Number, Joints, Next),
    Next = joint{start: Where, tests: [_|Tests]},
    (   window(Tests, Later, Following, Rest),
        (   Where == any
        ->  true
        ;   Start == first
        )
    ->  Joint = Next
    ;   fitting(Numbers, Joints, Start, Later, Joint, Following, Rest)
    ).

window([], Rest, [], Rest).
window([Test|Tests], [Token|Tokens], [Token|Window], Rest) :-
    (   Test = has(Traits)
    ->  token_has(Token, Traits)
    ;   Test = word(Word),
        Token = token{word: Word}
    ),
    window(Tests, Tokens, Window, Rest).

% A memory may have `de le` for another reason, so spelling asks only for one piece.
is_persons(joint{owner: Owner, start: Start}, Pass, Window, context{ngrams: Ngrams}) :-
    Owner == model,
    (   Window = [token{piece: Piece}, _|_],
        Piece \== open,
        of_piece(Window, Piece)
    ->  true
    ;   \+ passes(passes{spelling: Pass}),
        window_words(Window, Words),
        (   Start == first
        ->  is_attested([start|Words], Ngrams)
        ;   is_attested(Words, Ngrams)
        )
    ).

of_piece([], _).
of_piece([token{piece: Piece}|Tokens], Piece) :-
    of_piece(Tokens, Piece).

window_words([], []).
window_words([token{word: Word}|Tokens], [Word|Words]) :-
    window_words(Tokens, Words).

left_alone(joint{action: Action}, Window, Written) :-
    (   Action = agrees(Place, _)
    ->  replaced(Place, Window, Token0, Token, Written),
        with_demand(Token0, settled, Token)
    ;   Written = Window
    ).

% A modifier between two nouns belongs to the one that it agrees with already.
act(agrees(Place, NounPlace), Id, Window, Context, Written, Uses0, Uses) :-
    replaced(Place, Window, Token0, Token, Written),
    replaced(NounPlace, Window, Noun, _, _),
    Token0 = token{word: Word, demand: Demand, record: word{forms: Forms}},
    (   (   Demand == settled
        ;   Forms == []
        )
    ->  Token = Token0,
        Uses0 = Uses
    ;   agreeing_form(Token0, Noun, Context, Form),
        (   Form == Word
        ->  with_demand(Token0, settled, Token),
            Uses0 = Uses
        ;   with_form(Token0, Form, Id, Context, Token, Uses0, Uses)
        )
    ).
act(inflects(Place, Features), Id, Window, Context, Written, Uses0, Uses) :-
    replaced(Place, Window, Token0, Token, Written),
    (   Token0 = token{demand: settled}
    ->  Token = Token0,
        Uses0 = Uses
    ;   inflected_form(Token0, Features, Context, Form),
        with_form(Token0, Form, Id, Context, Token, Uses0, Uses)
    ).
act(writes(Symbols), Id, Window, context{lexicon: Lexicon}, Written, Uses0, Uses) :-
    (   first_replaced(Window, 1, Symbols, Old)
    ->  Old = token{place: Place},
        Uses0 = [[Id, Place]|Uses]
    ;   Window = [Old|_],
        Uses0 = Uses
    ),
    with_demand(Old, none, Model),
    written(Symbols, Window, Model, Lexicon, Written).

% Written is Window with New at Place, where Window has Old.
replaced(Place, [Token|Tokens], Old, New, Written) :-
    (   Place =:= 1
    ->  Old = Token,
        Written = [New|Tokens]
    ;   Next is Place - 1,
        Written = [Token|Rest],
        replaced(Next, Tokens, Old, New, Rest)
    ).

% New words take the origin and the place of the first word that goes.
first_replaced([Token|Tokens], Place, Symbols, Old) :-
    Symbol is -Place,
    (   memberchk(Symbol, Symbols)
    ->  Next is Place + 1,
        first_replaced(Tokens, Next, Symbols, Old)
    ;   Old = Token
    ).

written([], _, _, _, []).
written([Symbol|Symbols], Window, Old, Lexicon, [Token|Tokens]) :-
    (   Symbol < 0
    ->  Place is -Symbol,
        replaced(Place, Window, Token, _, _)
    ;   changed_token(Old, Symbol, Lexicon, Token)
    ),
    written(Symbols, Window, Old, Lexicon, Tokens).
