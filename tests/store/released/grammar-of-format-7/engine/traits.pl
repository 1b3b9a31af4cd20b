:- encoding(utf8).
:- module(ebmt_traits,
          [ trait_set/3,                % +Language, +Traits, -Set
            asked_set/3,                % +Language, +Conditions, -Set
            condition_trait/2,          % +Condition, -Trait
            word_set/3,                 % +Language, +Word, -Set
            role_sets/2,                % +Language, -Roles
            lexicon_with/3,             % +Language, +Words, -Lexicon
            written_as/3                % +Language, +Symbols, -Written
          ]).
:- use_module(library(apply), [convlist/3, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3, nth1/3, subtract/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(macros).
:- use_module(arpa, [word_number/2]).
:- use_module(facts, [main_readings/3, word_classes/1, word_forms/3, word_trait/3]).
:- use_module(joints, []).
:- use_module(lexicon, [add_words/2]).
:- use_module(phrases, [head_side/2]).
:- use_module(store, [is_known/2, stored/6]).
:- use_module(tokens, [folded/2]).

/** <module> A language's facts and joints, as the records of lexicon.pl and joints.pl
*/

:- table (traits/2, trait_bit/3, word_set/3, role_sets/2, language_records/3, word_record/3,
          contractions/2) as shared.

% Each has the bit of its place.
traits(Language, Traits) :-
    word_classes(Classes),
    findall(Trait, ( member(Trait, [minor|Classes])
                   ; asked_trait(_, Language, Trait)
                   ; fact_feature(Language, _, Trait)
                   ), Found),
    sort(Found, Traits).

asked_trait(Kind, Model-Side, Trait) :-
    (   Kind = conditional,
        stored(Kind, _, _, Model, template(Left, Right), _),
        nth0(Side, [Left, Right], Symbols)
    ;   Kind = joint,
        stored(Kind, Side, _, Model, joint(_, Symbols, _), _)
    ),
    member(_-Conditions, Symbols),
    member(Condition, Conditions),
    condition_trait(Condition, Trait).

fact_feature(Model-Side, Class, Feature) :-
    member(Kind, [word(Side), ending(Side)]),
    stored(Kind, _, _, Model, [Class|Features]-_, _),
    member(Feature, Features).

%!  condition_trait(+Condition, -Trait) is semidet.

condition_trait(is_a(Trait), Trait).
condition_trait(begins_with(Sound), begins_with(Sound)).
condition_trait(ends_with(Sound), ends_with(Sound)).

%!  trait_set(+Language, +Traits, -Set) is det.
%!  asked_set(+Language, +Conditions, -Set) is det.
%!  word_set(+Language, +Word, -Set) is det.
%
%   Set has the bits of Traits, of those that Conditions ask of a translation, or of Word's.

trait_set(_, [], 0) :-
    !.
trait_set(Language, [Trait|Traits], Set) :-
    trait_bit(Language, Trait, Bit),
    trait_set(Language, Traits, Others),
    Set is Bit \/ Others.

trait_bit(Language, Trait, Bit) :-
    traits(Language, Traits),
    (   nth0(Place, Traits, Trait)
    ->  Bit is 1 << Place
    ;   Bit = 0
    ).

asked_set(Language, Conditions, Set) :-
    convlist(condition_trait, Conditions, Asked),
    subtract(Asked, [attribute, noun_group, subject, label, noun_phrase, verb_phrase,
                     prepositional_phrase], Own),
    trait_set(Language, Own, Set).

word_set(Language, Word, Set) :-
    findall(Trait, word_trait(Language, Word, Trait), Traits),
    trait_set(Language, Traits, Set).

%!  role_sets(+Language, -Roles) is det.
%
%   Roles are as conditions.pl describes them.

role_sets(Language, Roles) :-
    findall(Trait, asked_trait(conditional, Language, Trait), Asked),
    sort(Asked, Wanted),
    findall(Set, ( between(0, 7, Role),
                   include(is_kept_by(Role), Wanted, Kept),
                   trait_set(Language, Kept, Set)
                 ), Sets),
    Roles =.. [roles|Sets].

is_kept_by(Role, Trait) :-
    once(member(Trait-Bit, [begins_with(_)-1, ends_with(_)-2, _-4])),
    Role /\ Bit =\= 0.

%!  lexicon_with(+Language, +Words, -Lexicon) is det.
%
%   Lexicon has the joints, and the records of these numbers, of the joints'
%   words and of all their forms. It needs no file.

lexicon_with(Language, Words, Lexicon) :-
    language_records(Language, Record, Joints),
    trie_new(Known),
    pairs_values(Joints, Listed),
    compound_name_arguments(Numbered, joints, Listed),
    Lexicon = lexicon{language: Record, joints: Numbered, known: Known},
    forall((   member(Word, Words)
           ;   member(_-joint{action: writes(Symbols)}, Joints),
               member(Word, Symbols)
           ),
           add_word(Language, Lexicon, Word)).

add_word(Language, Lexicon, Word) :-
    Lexicon = lexicon{known: Known},
    (   ( Word < 0 ; trie_lookup(Known, Word, _) )
    ->  true
    ;   word_record(Language, Word, Record),
        add_words([Word-Record], Lexicon),
        Record = word{forms: Forms},
        maplist(add_word(Language, Lexicon), Forms)
    ).

word_record(Language, Number, Record) :-
    Record = word{traits: Set, readings: Readings, forms: Forms, joints: Passes},
    word_number(Word, Number),
    word_set(Language, Word, Set),
    main_readings(Language, Word, Main),
    maplist(trait_set(Language), Main, Readings),
    word_forms(Language, Word, Plain),
    convlist(cased_like(Language, Word), Plain, Spelled),
    maplist(word_number, Spelled, Forms),
    language_records(Language, _, Joints),
    findall(Pass-Place, ( nth1(Place, Joints, Pass-joint{tests: [Test|_]}),
                          ( Test = has(Asked) -> Set /\ Asked =:= Asked ; Test = word(Number) )
                        ), Fitting),
    Passes = passes{case: Case, agreement: Agreement, undoing: Undoing, spelling: Spelling},
    maplist(of_pass(Fitting), [case-Case, agreement-Agreement, undoing-Undoing, spelling-Spelling]).

of_pass(Fitting, Pass-Places) :-
    findall(Place, member(Pass-Place, Fitting), Places).

% German nouns have a capital in every form, but `Le` is just a word in another case.
cased_like(Language, Word, Form, Spelled) :-
    sub_atom(Word, 0, 1, _, Initial),
    (   folded(Initial, Initial)
    ->  Spelled = Form
    ;   folded(Word, Lower),
        \+ is_known(Language, Lower),
        sub_atom(Form, 0, 1, _, Own),
        ( folded(Initial, Own) -> Capital = Initial ; upcase_atom(Own, Capital) ),
        sub_atom(Form, 1, _, 0, Rest),
        atom_concat(Capital, Rest, Spelled)
    ).

% Joints is a list of Pass-Joint. A joint's id is its `written` record.
language_records(Language, Record, Joints) :-
    Modifying = [article, determiner, adjective, participle],
    findall(Feature, (member(Class, Modifying), fact_feature(Language, Class, Feature)), Found),
    sort(Found, Shared),
    maplist(trait_set(Language), [[noun], Modifying, [singular, plural], Shared],
            [Nouns, Modifiers, Numbers, Concord]),
    head_side(Language, Heads),
    Record = language{nouns: Nouns, modifiers: Modifiers, numbers: Numbers, concord: Concord,
                      heads: Heads},
    findall(Joint, engine_joint(Language, Joint), Joints).

engine_joint(Language, Pass-Joint) :-
    member(Owner, [user, model]),
    language_joint(Language, Owner, Pattern, Result, Written),
    pairs_keys(Pattern, Symbols),
    (   nth1(Place, Pattern, _-Own),
        memberchk(agrees(Noun), Own)
    ->  nth1(NounPlace, Symbols, Noun),
        Pass-Action = agreement-agrees(Place, NounPlace)
    ;   nth1(Place, Pattern, _-Own),
        memberchk(inflects(Feature), Own)
    ->  trait_set(Language, [Feature], Set),
        Pass-Action = case-inflects(Place, Set)
    ;   Pass = spelling,
        writing(Symbols, Result, Action)
    ),
    joint_record(Language, Written, Owner, Pattern, Action, Joint).
% `au` is undone only if it and the next word were chosen apart. A person's joint may be for `la`
% alone, and the learned ones know that `l'` is mostly `le`.
engine_joint(Language, undoing-Joint) :-
    member(Owner, [model, user]),
    reversible_joint(Language, Owner, Symbols, Result, Written),
    (   Result = [_]
    ->  After = [slot(next)]
    ;   After = []
    ),
    maplist(append_to(After), [Result, Symbols], [Old, New]),
    findall(Symbol-[], member(Symbol, Old), Pattern),
    writing(Old, New, Action),
    joint_record(Language, Written, model, Pattern, Action, Joint).

append_to(Tail, List, Whole) :-
    append(List, Tail, Whole).

language_joint(Model-Side, Owner, Pattern, Result, Written) :-
    Written = written{owner: Owner},
    stored(joint, Side, _, Model, joint(_, Pattern, Result), Written),
    numbervars(Pattern, 0, _).

% It writes a word, such as `au`, from which its pattern can be told.
reversible_joint(Language, Owner, Symbols, Result, Written) :-
    language_joint(Language, Owner, Pattern, Result, Written),
    pairs_keys(Pattern, Symbols),
    subtract(Symbols, Result, Gone),
    maplist(atom, Gone),
    \+ subtract(Result, Symbols, []).

joint_record(Language, Written, Owner, Pattern, Action, Joint) :-
    Joint = joint{id: Written, owner: Owner, start: Start, tests: Tests, action: Action},
    maplist(word_test(Language), Pattern, Tests),
    (   Pattern = [_-Conditions|_],
        memberchk(first, Conditions)
    ->  Start = first
    ;   Start = any
    ).

word_test(Language, Symbol-Conditions, Test) :-
    (   atom(Symbol)
    ->  word_number(Symbol, Number),
        Test = word(Number)
    ;   asked_set(Language, Conditions, Set),
        Test = has(Set)
    ).

% A word that stays is named by its place, and so keeps its origin.
writing(Old, New, writes(Numbers)) :-
    findall(Number, ( member(Symbol, New),
                      ( nth1(Place, Old, Symbol) -> Number is -Place ; word_number(Symbol, Number) )
                    ), Numbers).

%!  written_as(+Language, +Symbols, -Written) is multi.
%
%   Joints may write Symbols so: `du` for `de le`. Symbols themselves come first.

written_as(_, [], []).
written_as(Language, [First|Symbols], [Symbol|Written]) :-
    (   Symbol = First,
        Rest = Symbols
    ;   contractions(Language, Contractions),
        member(Symbol-Words, Contractions),
        append(Words, Rest, [First|Symbols])
    ),
    written_as(Language, Rest, Written).

contractions(Language, Contractions) :-
    findall(Word-[Old|Others],
            ( member(Owner, [user, model]),
              reversible_joint(Language, Owner, Symbols, Result, _),
              subtract(Result, Symbols, [Word]),
              subtract(Symbols, Result, [Old|Others])
            ), Found),
    sort(1, @<, Found, Contractions).
