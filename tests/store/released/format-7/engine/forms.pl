:- encoding(utf8).
:- module(ebmt_forms,
          [ new_token/5,                % +Word, +Origin, +Piece, +Lexicon, -Token
            changed_token/4,            % +Token0, +Word, +Lexicon, -Token
            with_demand/3,              % +Token0, +Demand, -Token
            token_has/2,                % +Token, +Traits
            agreeing_form/4,            % +Token, +Noun, +Context, -Form
            inflected_form/4            % +Token, +Features, +Context, -Form
          ]).
:- use_module(macros).
:- use_module(lexicon, [word_record/3]).
:- set_prolog_flag(optimise, true).

/** <module> The words of a translation, and choosing their forms

A `token` has

  - word, record: its number, and what lexicon.pl knows of it.
  - heard: the word that the language model scores. That is the rule's own
    where the rule has a stand-in.
  - origin: the position of the source token that it translates, or -1.
  - piece: a number that it shares with the other words of its rule, or
    `open` if it was chosen apart from them.
  - demand: `none`, `settled` once it agrees with a noun, or what its rule
    asks: agrees(Origin) with the noun of that origin, inflects(Features),
    or `joins`, to be written as one word with the next.
  - place: its place in the translation before any joint applied.

A `context` has the lexicon, the language model, and `numbers`: a term with
the grammatical number of each source token, or 0.
*/

:- fields(token(word, record, heard, origin, piece, demand, place)).
:- fields(context(lexicon, ngrams, numbers)).

%!  new_token(+Word, +Origin, +Piece, +Lexicon, -Token) is det.
%!  changed_token(+Token0, +Word, +Lexicon, -Token) is det.
%!  with_demand(+Token0, +Demand, -Token) is det.

new_token(Word, Origin, Piece, Lexicon, Token) :-
    word_record(Lexicon, Word, Record),
    Token = token{word: Word, record: Record, heard: Word, origin: Origin, piece: Piece,
                  demand: none}.

changed_token(token{origin: Origin, demand: Demand, place: Place}, Word, Lexicon, Token) :-
    word_record(Lexicon, Word, Record),
    Token = token{word: Word, record: Record, heard: Word, origin: Origin, piece: open,
                  demand: Demand, place: Place}.

with_demand(token{word: Word, record: Record, heard: Heard, origin: Origin, piece: Piece,
                  place: Place},
            Demand,
            token{word: Word, record: Record, heard: Heard, origin: Origin, piece: Piece,
                  demand: Demand, place: Place}).

%!  token_has(+Token, +Traits) is semidet.

:- inline(token_has/2).
token_has(Token, Traits) :-
    Token = token{record: word{traits: Own}},
    Own /\ Traits =:= Traits.

%!  agreeing_form(+Token, +Noun, +Context, -Form) is det.
%
%   Form is the form of Token that shares the most features with Noun: Token's
%   own if no other shares more, or if it has none. It is `none` where no form
%   agrees.

agreeing_form(token{word: Word, record: word{traits: Traits, forms: Forms}}, Noun, Context, Form) :-
    Context = context{lexicon: Lexicon},
    Lexicon = lexicon{language: language{concord: Concord}},
    noun_features(Noun, Context, Features),
    Wanted is Features /\ Concord,
    (   (   Wanted =:= 0
        ;   Traits /\ Concord =:= 0
        )
    ->  Form = Word
    ;   Shared is popcount(Traits /\ Wanted),
        most_shared(Forms, Wanted, Lexicon, Shared-Word, Most-Best),
        (   Most =:= 0
        ->  Form = none
        ;   Form = Best
        )
    ).

most_shared([], _, _, Best, Best).
most_shared([Form|Forms], Wanted, Lexicon, Most0-Best0, Best) :-
    word_record(Lexicon, Form, word{traits: Traits}),
    Shared is popcount(Traits /\ Wanted),
    (   Shared > Most0
    ->  most_shared(Forms, Wanted, Lexicon, Shared-Form, Best)
    ;   most_shared(Forms, Wanted, Lexicon, Most0-Best0, Best)
    ).

% Those of the reading that has the source's number, or else of all its readings.
noun_features(Noun, Context, Features) :-
    Noun = token{record: word{traits: Traits, readings: Readings}},
    source_number(Noun, Context, Number),
    (   Number =\= 0,
        reading_with(Readings, Number, Reading)
    ->  Features = Reading
    ;   Features = Traits
    ).

source_number(token{origin: Origin}, context{numbers: Numbers}, Number) :-
    Argument is Origin + 1,
    (   arg(Argument, Numbers, Known)
    ->  Number = Known
    ;   Number = 0
    ).

reading_with([Reading|Readings], Features, Found) :-
    (   Reading /\ Features =:= Features
    ->  Found = Reading
    ;   reading_with(Readings, Features, Found)
    ).

%!  inflected_form(+Token, +Features, +Context, -Form) is det.
%
%   Form is the first form of Token with these Features and the source's
%   number, or else with its own number. It is Token's own if that has them,
%   or if no form has.

inflected_form(Token, Features, Context, Form) :-
    Token = token{word: Word, record: word{readings: Readings, forms: Forms}},
    Context = context{lexicon: Lexicon},
    Lexicon = lexicon{language: language{numbers: Numbers}},
    source_number(Token, Context, Number),
    (   Features /\ Numbers =\= 0
    ->  Kept = Features,
        Wanted = Features
    ;   Number =:= 0,
        Readings = [Likeliest|_]
    ->  Kept = Features,
        Wanted is Features \/ (Likeliest /\ Numbers)
    ;   Wanted is Features \/ Number,
        Kept = Wanted
    ),
    (   \+ reading_with(Readings, Kept, _),
        form_with(Forms, Wanted, Lexicon, Found)
    ->  Form = Found
    ;   Form = Word
    ).

form_with([Form|Forms], Features, Lexicon, Found) :-
    word_record(Lexicon, Form, word{readings: Readings}),
    (   reading_with(Readings, Features, _)
    ->  Found = Form
    ;   form_with(Forms, Features, Lexicon, Found)
    ).
