:- encoding(utf8).
:- module(ebmt_phrases,
          [ token_classes/3,            % +Language, +Tokens, -Classes
            span_class/5,               % +Language, +Classes, -Start, -End, -Class
            head_place/3,               % +Language, +Classes, -Place
            head_side/2                 % +Language, -Side
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, maplist/5]).
:- use_module(library(lists), [append/3, last/2, list_to_set/2, member/2, nth0/3, reverse/2]).
:- use_module(facts, [ending_readings/3, look/2, readings/3, word_class/3, word_classes/1]).
:- use_module(store, [model_json/3, stored/6]).
:- use_module(tokens, [folded/2]).

/** <module> The classes of a segment's words and spans

These are the types of variables. The general rules were learned with
methods/grammar/tagger.py and phrases.py, so a test holds this to their answers.
*/

:- table (tagger/2, affinity/4, class_weights/3) as shared.

tagger(Model-Side, Tagger) :-
    nth0(Side, ['first/tagger.json', 'second/tagger.json'], Name),
    model_json(Model, Name, Dict),
    dict_pairs(Dict, _, Tagger).

%!  head_side(+Language, -Side) is det.
%
%   Side is `first` or `last`: the noun of a compound that is its head.

head_side(Language, Side) :-
    tagger(Language, Tagger),
    (   memberchk(head-first, Tagger)
    ->  Side = first
    ;   Side = last
    ).

%!  token_classes(+Language, +Tokens, -Classes) is det.
%
%   Each token has the class that a hidden Markov model finds likeliest in its place.

token_classes(Language, Tokens, Classes) :-
    maplist(class_weights(Language), Tokens, Weights),
    foldl(sweep(Language, ahead), Weights, Ahead, [edge-1], _),
    reverse(Weights, Turned),
    foldl(sweep(Language, back), Turned, TurnedBack, [edge-1], _),
    reverse(TurnedBack, Back),
    maplist(likeliest, Weights, Ahead, Back, Classes).

% State has the chance of each of a token's classes, given the tokens on one side of it.
sweep(Language, Way, Weights, State, Before, State) :-
    findall(Class-Chance,
            ( member(Class-Weight, Weights),
              aggregate_all(sum(Weight * Share * Affinity),
                            ( member(Other-Share, Before),
                              (   Way == ahead
                              ->  affinity(Language, Other, Class, Affinity)
                              ;   affinity(Language, Class, Other, Affinity)
                              )
                            ), Chance)
            ), Chances),
    aggregate_all(sum(Chance), member(_-Chance, Chances), Total),
    findall(Class-Share, (member(Class-Own, Chances), Share is Own / max(Total, 1e-99)), State).

likeliest(Weights, Ahead, Back, Class) :-
    aggregate_all(max(Chance, Name),
                  ( member(Name-Weight, Weights),
                    memberchk(Name-One, Ahead),
                    memberchk(Name-Other, Back),
                    Chance is One * Other / Weight
                  ),
                  max(_, Class)).

affinity(Language, First, Second, Affinity) :-
    word_classes(Classes),
    append(Classes, [edge], Names),
    tagger(Language, Tagger),
    (   memberchk(affinities-Rows, Tagger),
        nth0(Row, Names, First),
        nth0(Row, Rows, Numbers),
        nth0(Column, Names, Second)
    ->  nth0(Column, Numbers, Affinity)
    ;   Affinity = 1
    ).

class_weights(Language, Token, Weights) :-
    word_classes(Classes),
    findall(Class-Part, class_weight(Language, Token, Class, Part), Parts),
    findall(Class-Weight,
            ( member(Class, Classes),
              aggregate_all(sum(Part), member(Class-Part, Parts), Weight),
              Weight > 0
            ), Found),
    (   Found == []
    ->  Weights = [name-1]
    ;   Weights = Found
    ).

% The memory may have had a lower-case word only in a name.
class_weight(Language, Token, Class, Weight) :-
    stem_weight(Language, Token, Own, Plain),
    (   Own == name,
        folded(Token, Token),
        \+ look(Token, _)
    ->  member(Class-Weight, [noun-Plain, name-(0.03 * Plain)])
    ;   Class-Weight = Own-Plain
    ).
class_weight(Language, Token, name, 2 * Most) :-
    \+ folded(Token, Token),
    \+ look(Token, _),
    \+ has_fact(Language, Token),
    aggregate_all(max(Plain), stem_weight(Language, Token, _, Plain), Most).

% An unseen word that is a known one and a letter keeps to that one's classes.
stem_weight(Language, Token, Class, Weight) :-
    listed_weight(Language, Token, Class, Plain),
    (   \+ has_fact(Language, Token),
        sub_atom(Token, 0, Length, 1, Stem),
        Length > 2,
        has_fact(Language, Stem)
    ->  readings(Language, Stem, Readings),
        once(( rank_weight(Readings, Class, Shared) ; Shared = 0 )),
        Weight is Plain * (Shared + 0.03)
    ;   Weight is Plain
    ).

listed_weight(Language, Token, Class, Weight) :-
    readings(Language, Token, Readings),
    rank_weight(Readings, Class, Weight).
listed_weight(Language, Token, Class, 0.03 * Weight) :-
    word_class(Language, Token, Own),
    memberchk(Own, [noun, verb, participle, gerund, adjective, adverb, name]),
    \+ look(Token, name),
    ending_readings(Language, Token, Readings),
    rank_weight(Readings, Class, Weight).

has_fact(Model-Side, Token) :-
    folded(Token, Key),
    once(stored(word(Side), Key, _, Model, _, _)).

rank_weight(Readings, Class, 0.3 ** Rank) :-
    findall(Own, member([Own|_], Readings), Listed),
    list_to_set(Listed, Ranked),
    nth0(Rank, Ranked, Class).

%!  span_class(+Language, +Classes, -Start, -End, -Class) is nondet.
%
%   The span from position Start to End has Class, where the tokens have Classes.

span_class(Language, Classes0, Start, End, Class) :-
    head_side(Language, Heads),
    closed(Classes0, Classes),
    append(Before, Rest, Classes),
    Rest = [_, _|_],
    length(Before, Start),
    last([start|Before], Previous),
    opening(Rest, Previous, Heads, Length, Class),
    End is Start + Length.

% With a last stop. A gerund without an object is a noun: `enable indexing`.
closed([Class], [Class, stop]) :-
    !.
closed([Class, Next0|Classes0], [Class|Classes]) :-
    (   Next0 == gerund,
        \+ (Classes0 = [After|_], After \== stop)
    ->  Next = noun
    ;   Next = Next0
    ),
    closed([Next|Classes0], Classes).

% The first Length of these classes make a phrase.
opening([First|_], _, _, 1, First) :-
    First \== noun.
opening([First, Next|_], Previous, _, 1, noun_phrase) :-
    memberchk(First, [name, placeholder]),
    \+ is_nominal(Previous),
    \+ memberchk(Next, [noun, name]).
opening(Classes, _, Heads, Length, Class) :-
    nouns(Classes, Heads, Length, Class).
opening(Classes, Previous, Heads, Length, Class) :-
    \+ is_nominal(Previous),
    noun_group(Classes, Heads, Length),
    once(( nth0(Place, Classes, Following), Place >= Length, Following \== adverb )),
    (   Class = noun_group
    ;   memberchk(Previous, [start, stop, conjunction]),
        memberchk(Following, [verb, copula, auxiliary])
    ->  Class = subject
    ;   Previous == start,
        Classes = [First|_],
        \+ memberchk(First, [number, placeholder]),  % a count picks the case
        Class = label
    ).
opening([First|Classes], _, Heads, Length, noun_phrase) :-
    memberchk(First, [article, determiner]),
    noun_group(Classes, Heads, Inner),
    \+ nth0(Inner, Classes, stop),
    Length is Inner + 1.
opening(Classes, Previous, Heads, Length, Class) :-
    once(append([First|Others], [stop|_], Classes)),
    length([First|Others], Length),
    between(2, 9, Length),
    \+ (noun_group(Classes, Heads, Inner), Inner == Length),
    (   First == verb
    ->  Class = verb_phrase
    ;   member(Verbal, [First|Others]),
        memberchk(Verbal, [verb, copula, auxiliary, conjunction])
    ->  fail
    ;   First == preposition
    ->  Class = prepositional_phrase
    ;   (   memberchk(First, [article, determiner])
        ;   \+ is_nominal(Previous),
            noun_group(Classes, Heads, _)
        )
    ->  Class = noun_phrase
    ).

nouns(Classes, Heads, Length, Class) :-
    between(1, 5, Length),
    length(Run, Length),
    append(Run, [Next|_], Classes),
    maplist(is_nominal, Run),
    Run = [First|_],
    First \== hyphen,
    last(Run, Last),
    once((   Last == noun
         ;   memberchk(Last, [name, placeholder]), memberchk(noun, Run)
         ;   Heads-First == first-noun, Last \== hyphen
         )),
    (   Heads == last,
        memberchk(Next, [noun, hyphen])
    ->  Class = attribute
    ;   Class = noun
    ).

noun_group(Classes, Heads, Length) :-
    aggregate_all(max(Own), (nouns(Classes, Heads, Own, Class), Class == noun), Length).

is_nominal(Class) :-
    memberchk(Class, [noun, adjective, participle, name, number, placeholder, hyphen]).

%!  head_place(+Language, +Classes, -Place) is semidet.
%
%   A run of words with these Classes has the features of the one at Place, from 0.

head_place(_, [_], 0) :-
    !.
head_place(Language, [First|Others], Place) :-
    last(Others, Last),
    maplist(is_nominal, [First, Last]),
    findall(Noun, nth0(Noun, [First|Others], noun), Nouns),
    (   head_side(Language, first)
    ->  Nouns = [Place|_]
    ;   last(Nouns, Place)
    ).
