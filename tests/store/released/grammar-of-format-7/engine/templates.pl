:- encoding(utf8).
:- module(ebmt_templates,
          [ directed/5,                 % +Language, +Meaning, +Fields, +Written, -Template
            template_entries/3,         % +Language, +Template, -Entries
            other_language/2,           % +Language, -Other
            feature_cost/3              % +Language, +Features, -Cost
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, intersection/3, list_to_set/2, member/2, nth0/3,
                               same_length/2, subtract/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module(macros).
:- use_module(arpa, [word_number/2]).
:- use_module(entries, []).
:- use_module(facts, [agreement_classes/3, word_class/3, word_forms/3]).
:- use_module(phrases, [head_place/3]).
:- use_module(store, [model_json/3]).
:- use_module(tokens, [is_ordered/1, literal_kind/2]).
:- use_module(traits, [asked_set/3, condition_trait/2, role_sets/2, trait_set/3, word_set/3,
                       written_as/3]).

/** <module> A clause of trans/2 in one direction, as the entries of entries.pl

A direction is named by the language that it translates from. A `template` has

  - source, target: its sides, as in clauses.pl, with the slots numbered from 1.
  - links: Source-Target for the places of words that translate each other.
  - methods: those that found it.
  - ahead, back: use(Confidence, Lexical, Marks) for this direction and the other.
  - count: how many examples support it.
  - written: as in store.pl. It is also the id of its entries.
*/

:- fields(template(source, target, links, methods, ahead, back, count, written)).

:- table (template_entries/3, search_weights/2) as shared.

%!  other_language(+Language, -Other) is det.

other_language(Model-Side, Model-Other) :-
    Other is 1 - Side.

%!  directed(+Language, +Meaning, +Fields, +Written, -Template) is semidet.
%
%   Fails if the clause is off in this direction.

directed(_-Side, template(Left, Right), Fields, Written, Template) :-
    Template = template{source: Source, target: Target, links: Links, methods: Methods,
                        ahead: Ahead, back: Back, count: Count, written: Written},
    maplist(field_use(Fields), [forward, backward], [Forward, Backward]),
    maplist(turned(Side), [Left-Right, Forward-Backward], [Source-Target, Ahead-Back]),
    Ahead = use(_, _, Marks),
    \+ memberchk(off, Marks),
    foldl(numbered_slot, Source, 1, _),
    Defaults = [by-[], count-['1'], links-[]],
    append(Fields, Defaults, All),
    maplist(field(All), [by-Methods, count-[Digits], links-Dashed]),
    atom_number(Digits, Count),
    findall(Link, ( member(Text, Dashed),
                    atomic_list_concat(Ends, -, Text),
                    maplist(atom_number, Ends, [I, J]),
                    turned(Side, I-J, Link)
                  ), Links).

field(Fields, Name-Values) :-
    memberchk(Name-Found, Fields),
    Values = Found.

field_use(Fields, Name, use(Confidence, Lexical, Marks)) :-
    (   memberchk(Name-[First, Second|Marks], Fields),
        maplist(atom_number, [First, Second], [Confidence, Lexical])
    ->  true
    ;   use(Confidence, Lexical, Marks) = use(1, 1, [])
    ).

turned(0, Pair, Pair) :-
    !.
turned(1, First-Second, Second-First).

numbered_slot(Symbol-_, Number, Next) :-
    (   Symbol = slot(Number)
    ->  Next is Number + 1
    ;   Next = Number
    ).

%!  template_entries(+Language, +Template, -Entries) is det.
%
%   Entries has Source-(Cost-Entry) for each way to choose and spell the open
%   forms, and none if Template loses a placeholder. Source is a list of words,
%   and of slot(Type) with the traits that a span must have.

template_entries(Language, Template, Entries) :-
    findall(Feature, feature(Template, Feature), Features),
    feature_cost(Language, Features, Cost),
    findall(Source-(Cost-Entry), template_entry(Language, Template, Source, Entry), Entries).

template_entry(Language, Template, Pattern, Entry) :-
    Template = template{source: Source, target: Target, links: Linked, methods: Methods,
                        written: Written},
    other_language(Language, Other),
    maplist(pairs_keys, [Source, Target], [Plain, PlainTarget]),
    (   \+ has_conditions(Template)
    ->  Symbols-Chosen-Grammar = Plain-PlainTarget-none
    ;   (   memberchk(user, Methods)
        ->  variant(Language, Source, _, Symbols)
        ;   Symbols = Plain             % Each spelling of its source was counted on its own.
        ),
        variant(Other, Target, Chosen, Heard),
        grammar(Other, Target, Heard, Grammar)
    ),
    (   same_length(Symbols, Plain)
    ->  Links = Linked
    ;   Links = []
    ),
    maplist(typed(Source), Symbols, Pattern),
    maplist(symbol_number, Chosen, Numbers),
    findall(Origin, origin(Symbols, Chosen, Links, Origin), Origins),
    crossings(Symbols, Chosen, Crossings),
    aggregate_all(sum(1 << Place), is_rigid(Symbols, Chosen, Methods, Place), Rigid),
    traits_and_roles(Other, Template, Chosen, Traits, Roles),
    Entry = entry{id: Written, target: Numbers, origins: Origins, crossings: Crossings,
                  rigid: Rigid, types: none, traits: Traits, roles: Roles, grammar: Grammar}.

has_conditions(template{source: Source, target: Target}) :-
    once(( memberchk(_-[_|_], Source) ; memberchk(_-[_|_], Target) )).

% Forms are a side's symbols with a form for each open word, and joints may write them Written.
variant(Language, Side, Forms, Written) :-
    pairs_keys(Side, Plain),
    limit(24, distinct(Written, ( limit(480, maplist(any_form(Language), Side, Forms)),
                                  ( Forms == Plain -> true ; \+ clashes(Language, Side, Forms) ),
                                  written_as(Language, Forms, Written)
                                ))).

any_form(Language, Symbol-Conditions, Form) :-
    (   atom(Symbol),
        Conditions \== []
    ->  word_forms(Language, Symbol, Others),
        list_to_set([Symbol|Others], Forms),
        member(Form, Forms)
    ;   Form = Symbol
    ).

% Two words that agree with one noun have no class in common.
clashes(Language, Side, Forms) :-
    findall(Noun-Classes, ( nth0(Place, Side, Word-[agrees(Noun)]),
                            atom(Word),
                            nth0(Place, Forms, Form),
                            agreement_classes(Language, Form, Classes),
                            Classes \== []
                          ), Agreeing),
    member(Noun-One, Agreeing),
    member(Noun-Other, Agreeing),
    intersection(One, Other, []).

grammar(Language, Target, Heard, grammar{wants: Wants, demands: Demands, heard: Numbers}) :-
    findall(Number-Set, (member(slot(Number)-Own, Target), asked_set(Language, Own, Set)), Asked),
    keysort(Asked, InOrder),
    findall(Set, member(_-Set, InOrder), Wants),
    findall(Place-Demand, ( nth0(Place, Target, _-Own),
                            member(Condition, Own),
                            demand(Condition, Language, Demand)
                          ), Demands),
    maplist(symbol_number, Heard, Numbers).

demand(agrees(Slot), _, agrees(Number)) :- symbol_number(Slot, Number).
demand(inflects(Feature), Language, inflects(Set)) :- trait_set(Language, [Feature], Set).
demand(joins, _, joins).

symbol_number(Symbol, Number) :-
    (   Symbol = slot(Place)
    ->  Number is -Place
    ;   word_number(Symbol, Number)
    ).

typed(Source, Symbol, Typed) :-
    (   Symbol = slot(_)
    ->  memberchk(Symbol-Conditions, Source),
        findall(Trait, ( member(Own, Conditions),
                         ( condition_trait(Own, Trait) ; Own = inflects(Trait) )
                       ), Traits),
        sort(Traits, Type),
        Typed = slot(Type)
    ;   Typed = Symbol
    ).

% A copy comes from its original whatever the links say, and the nth from the nth.
origin(Source, Target, Links, Origin) :-
    nth0(Place, Target, Word),
    (   copies(Word, Source, Target, Originals, Copies)
    ->  once((nth0(Rank, Copies, Place), nth0(Rank, Originals, Origin)))
    ;   aggregate_all(min(Linked), member(Linked-Place, Links), Origin)
    ->  true
    ;   Origin = -1
    ).

copies(Word, Source, Target, Originals, Copies) :-
    findall(Place, nth0(Place, Source, Word), Originals),
    findall(Place, nth0(Place, Target, Word), Copies),
    same_length(Originals, Copies).

% Only a literal that a learned clause copies may stand in for another.
is_rigid(Source, Target, Methods, Place) :-
    nth0(Place, Source, Word),
    atom(Word),
    \+ (\+ memberchk(user, Methods), copies(Word, Source, Target, _, _)).

% Fails unless both sides have the same placeholders and tags, and the ordered ones in order.
crossings(Source, Target, Crossings) :-
    maplist(include(is_protected), [Source, Target], Protected),
    maplist(msort, Protected, [Same, Same]),
    maplist(include(is_ordered), Protected, [InOrder, InOrder]),
    maplist(movable, [Source, Target], [Before, After]),
    findall(Set, ( append(_, [First|Later], Before),
                   member(Second, Later),
                   append(_, [Second|Rest], After),
                   memberchk(First, Rest),
                   aggregate_all(sum(1 << (N - 1)), member(slot(N), [First, Second]), Set)
                 ), Crossings).

is_protected(Symbol) :-
    atom(Symbol),
    literal_kind(Symbol, Kind),
    memberchk(Kind, [placeholder, tag]).

% The slots, and a count for each ordered placeholder.
movable(Symbols, Movable) :-
    findall(Mark, ( append(Before, [Symbol|_], Symbols),
                    (   Symbol = slot(_)
                    ->  Mark = Symbol
                    ;   is_ordered(Symbol),
                        include(is_ordered, Before, Earlier),
                        length(Earlier, Mark)
                    )
                  ), Movable).

% See conditions.pl.
traits_and_roles(Language, Template, Target, Traits, Roles) :-
    maplist(symbol_class(Language, Template), Target, Classes),
    findall(Role-Symbol, (   Role = 1, Target = [Symbol|_]
                         ;   Role = 2, append(_, [Symbol], Target)
                         ;   Role = 4, head_place(Language, Classes, At), nth0(At, Target, Symbol)
                         ), Holders),
    role_sets(Language, Sets),
    aggregate_all(sum(Own /\ Kept), ( member(Role-Word, Holders),
                                      atom(Word),
                                      word_set(Language, Word, Own),
                                      Argument is Role + 1,
                                      arg(Argument, Sets, Kept)
                                    ), Traits),
    Template = template{source: Source},
    findall(Sum, ( member(slot(N)-_, Source),
                   aggregate_all(sum(Role), member(Role-slot(N), Holders), Sum)
                 ), Roles).

symbol_class(Language, template{source: Source, target: Target}, Symbol, Class) :-
    (   atom(Symbol)
    ->  word_class(Language, Symbol, Class)
    ;   member(Side, [Source, Target]),
        memberchk(Symbol-Conditions, Side),
        memberchk(is_a(Asked), Conditions)
    ->  ( memberchk(Asked, [attribute, noun_group, subject, label]) -> Class = noun ; Class = Asked )
    ;   Class = none
    ).

%!  feature_cost(+Language, +Features, -Cost) is det.
%
%   Features is a list of Name-Expression, which weights.json weighs.

feature_cost(Language, Features, Cost) :-
    search_weights(Language, Weights),
    aggregate_all(sum(Weight * Value),
                  (member(Name-Value, Features), memberchk(Name-Weight, Weights)), Score),
    Cost is round(-100 * Score).

search_weights(Model-Side, Weights) :-
    model_json(Model, 'weights.json', Both),
    nth0(Side, [forward, backward], Direction),
    (   get_dict(Direction, Both, Own),
        get_dict(search, Own, Search)
    ->  dict_pairs(Search, _, Weights)
    ;   Weights = []
    ).

% Those of model/scoring/features.py that the clause alone gives. `carried` and `coherence` need
% the corpus, and are estimated.
feature(Template, Name-Value) :-
    Template = template{source: Source, target: Target, links: Links, methods: Methods,
                        ahead: use(Share, Lexical, _), back: use(BackShare, BackLexical, _),
                        count: Count},
    maplist(side_words, [Source, Target], [SourceWords, TargetWords]),
    maplist(length, [Source, SourceWords, TargetWords], [Size, In, Out]),
    atomic_list_concat(TargetWords, Joined),
    atom_length(Joined, Letters),
    aggregate_all(count, distinct(I, member(I-_, Links)), LinkedIn),
    aggregate_all(count, distinct(J, member(_-J, Links)), LinkedOut),
    ( reorders(Source, Target, Links) -> Reorders = 1 ; Reorders = 0 ),
    maplist(logarithm, [Share, BackShare, Lexical, BackLexical, Count], [P, BackP, L, BackL, C]),
    Shape = [rules-1, variables-(Size - In), reordering-Reorders, unlinked_source-(In - LinkedIn),
             unlinked_target-(Out - LinkedOut)],
    (   member(Name-Value, [words-Out, letters-(Letters / 5), lexical-L, reverse_lexical-BackL,
                            carried-(BackL / 2)])
    ;   has_conditions(Template),
        \+ memberchk(user, Methods)
    ->  Bare is 1 - sign(In),
        member(Name-Value,
               [ general-1, general_frequency-P, general_count-C, general_words-In,
                 general_variables-(Size - In), general_pair-(Bare * sign(Size - 1)),
                 general_swap-(Bare * Reorders),
                 general_reordering-Reorders, general_added-(Out - LinkedOut),
                 general_dropped-(In - LinkedIn)
               ])
    ;   memberchk(cut, Methods),
        intersection(Methods, [example, dictionary, user], [])
    ->  member(Name-Value, [ dynamic-1, dynamic_frequency-P, dynamic_reverse-BackP,
                             dynamic_count-C, dynamic_words-In | Shape ])
    ;   (   member(Name-Value, [ frequency-P, reverse_frequency-BackP, count-C, coherence-P,
                                 seen_once-(1 - sign(Count - 1)) | Shape ])
        ;   member(Name, Methods),
            method_value(Name, Template, In, Value)
        )
    ).

side_words(Side, Words) :-
    findall(Word, (member(Word-_, Side), atom(Word)), Words).

logarithm(Number, log(Number + 1e-30)).

reorders(Source, Target, Links) :-
    findall(I-J, (nth0(I, Source, slot(N)-_), nth0(J, Target, slot(N)-_)), Slots),
    member(I-J, Slots),
    ( member(K-M, Slots) ; member(K-M, Links) ),
    (I - K) * (J - M) < 0,
    !.

% A person's clause counts for each source word. One that was changed counts once, and so does
% one with conditions and no word.
method_value(Name, Template, Words, Value) :-
    Template = template{methods: Methods},
    (   Name \== user
    ->  Value = 1
    ;   memberchk(correction, Methods)
    ->  Value = 0
    ;   Words == 0
    ->  ( has_conditions(Template) -> Value = 1 ; Value = 0 )
    ;   subtract(Methods, [user], [])
    ->  Value = Words
    ;   Value = 1
    ).
