:- encoding(utf8).
:- module(ebmt_facts,
          [ word_classes/1,             % -Classes
            readings/3,                 % +Language, +Token, -Readings
            ending_readings/3,          % +Language, +Token, -Readings
            main_readings/3,            % +Language, +Token, -Readings
            word_class/3,               % +Language, +Token, -Class
            word_trait/3,               % +Language, +Token, ?Trait
            agreement_classes/3,        % +Language, +Token, -Classes
            word_forms/3,               % +Language, +Token, -Forms
            look/2                      % +Token, -Class
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [last/2, list_to_set/2, member/2]).
:- use_module(library(unicode), [unicode_map/3]).
:- use_module(macros).
:- use_module(store, [stored/6]).
:- use_module(tokens, [folded/2, is_sign/1, literal_kind/2]).

/** <module> What a model's facts say of a word, as in methods/grammar/words.py

A reading is a list of a class and then features. A trait is a class, a
feature, begins_with(Sound) or ends_with(Sound).
*/

:- table (readings/3, word_forms/3) as shared.

%!  word_classes(-Classes) is det.
%
%   Classes are in the order of the rows of tagger.json. The first seven are open.

word_classes([ noun, verb, participle, gerund, adjective, adverb, name,
               article, determiner, preposition, copula, particle,
               infinitive, auxiliary, pronoun, conjunction, negation,
               number, placeholder, hyphen, stop, sign
             ]).

%!  readings(+Language, +Token, -Readings) is det.
%!  ending_readings(+Language, +Token, -Readings) is det.
%!  main_readings(+Language, +Token, -Readings) is det.
%
%   Readings come likeliest first. A word that has no fact gets those of its
%   look, or else of its longest ending. The main ones have its likeliest class.

readings(Language, Token, Readings) :-
    (   listed(word, Language, Token, Listed)
    ->  Readings = Listed
    ;   look(Token, Class)
    ->  Readings = [[Class]]
    ;   ending_readings(Language, Token, Readings)
    ).

ending_readings(Language, Token, Readings) :-
    (   sub_atom(Token, Before, Length, 0, Ending),
        ( Before >= 2 ; Length == 0 ),
        listed(ending, Language, Ending, Listed)
    ->  Readings = Listed
    ;   Readings = []
    ).

main_readings(Language, Token, Main) :-
    readings(Language, Token, Readings),
    findall([Class|Features], (Readings = [[Class|_]|_], member([Class|Features], Readings)), Main).

% A person's facts on a word replace the learned ones.
listed(Name, Language, Token, Readings) :-
    member(Owner, [user, model]),
    findall(Features, fact(Name, Language, Token, _, Owner, Features), Found),
    Found \== [],
    !,
    (   Owner == user
    ->  maplist(own_reading(Language), Found, Readings)
    ;   Readings = Found
    ).

% Case is part of a name such as PDF.
fact(Name, Model-Side, Token, Lemma, Owner, Features) :-
    folded(Token, Key),
    Kind =.. [Name, Side],
    stored(Kind, Key, Lemma, Model, Features-Text, written{owner: Owner}),
    (   Text == Token
    ->  true
    ;   \+ look(Token, _),
        \+ look(Text, _)
    ).

% A person's as_une means the classes of `une`, whatever those are named.
own_reading(Language, Typed, Reading) :-
    findall(Feature, (member(Name, Typed), own_feature(Language, Name, Feature)), Reading).

own_feature(Language, Name, Feature) :-
    (   atom_concat(as_, Word, Name),
        findall(Class, learned_class(Language, Word, Class), Classes),
        Classes \== [],
        \+ memberchk(Name, Classes)
    ->  member(Feature, Classes)
    ;   Feature = Name
    ).

learned_class(Language, Word, Class) :-
    once(fact(word, Language, Word, _, model, [Main|_])),
    fact(word, Language, Word, _, model, [Main|Features]),
    member(Class, Features),
    atom_concat(as_, _, Class).

%!  word_class(+Language, +Token, -Class) is det.
%!  word_trait(+Language, +Token, ?Trait) is nondet.
%!  agreement_classes(+Language, +Token, -Classes) is det.

word_class(Language, Token, Class) :-
    (   readings(Language, Token, Readings),
        Readings = [[Likeliest|_]|_]
    ->  Class = Likeliest
    ;   Class = none
    ).

word_trait(Language, Token, Trait) :-
    main_readings(Language, Token, Readings),
    member(Reading, Readings),
    member(Trait, Reading).
word_trait(Language, Token, minor) :-
    word_class(Language, Token, Class),
    memberchk(Class, [adjective, participle, adverb, name, number, placeholder, sign, negation]).
word_trait(_, Token, Trait) :-
    \+ (look(Token, Class), memberchk(Class, [placeholder, sign])),
    unicode_map(Token, Plain, [casefold, decompose, stripmark]),
    findall(Char, (sub_atom(Plain, _, 1, _, Char), \+ is_sign(Char)), Letters),
    (   Letters = [Letter|_],
        Trait = begins_with(Sound)
    ;   last(Letters, Letter),
        Trait = ends_with(Sound)
    ),
    \+ char_type(Letter, digit),
    (   Sound = Letter
    ;   is_vowel(Letter)
    ->  Sound = vowel
    ;   Sound = consonant
    ).

is_vowel(Letter) :-
    (   sub_atom('aeiouyæœøıаеиоуыэюяіїєъαεηιουω', _, 1, _, Letter)
    ->  true
    ;   char_code(Letter, Code),
        between(0x1160, 0x11A7, Code)   % Korean
    ).

agreement_classes(Language, Token, Classes) :-
    main_readings(Language, Token, Readings),
    findall(Name, (member(Own, Readings), member(Name, Own), atom_concat(as_, _, Name)), Classes).

%!  word_forms(+Language, +Token, -Forms) is det.
%
%   Forms are all those of Token in its likeliest class, or [] if it has no other.

word_forms(Language, Token, Forms) :-
    Language = Model-Side,
    (   paradigm(Language, Token, Lemma, Class),
        findall(Form, ( stored(word(Side), _, Lemma, Model, _-Form, _),
                        paradigm(Language, Form, Lemma, Class)
                      ), Found),
        list_to_set(Found, [First, Second|Others])
    ->  Forms = [First, Second|Others]
    ;   Forms = []
    ).

% A person's fact that names no lemma keeps the learned one.
paradigm(Language, Token, Lemma, Class) :-
    word_class(Language, Token, Class),
    folded(Token, Key),
    findall(Own, (member(Owner, [user, model]), fact(word, Language, Token, Own, Owner, [Class|_])),
            Lemmas),
    (   fact(word, Language, Token, Key, user, [Class|_]),
        Lemmas = [Key, Learned|_]
    ->  Lemma = Learned
    ;   Lemmas = [Lemma|_]
    ).

%!  look(+Token, -Class) is semidet.
%
%   Token is no ordinary word, and has Class by its look.

look(Token, Class) :-
    (   literal_kind(Token, Kind)
    ->  (   Kind == tag
        ->  Class = sign
        ;   Class = Kind
        )
    ;   is_sign(Token)
    ->  (   Token == (-)
        ->  Class = hyphen
        ;   ( Token == '...' ; sub_atom('.,:;!?…()。、，：；！？（）', _, 1, _, Token) )
        ->  Class = stop
        ;   Class = sign
        )
    ;   atom_length(Token, Length),
        Length > 1,
        \+ folded(Token, Token),
        upcase_atom(Token, Token),
        Class = name
    ).
