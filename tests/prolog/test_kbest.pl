:- encoding(utf8).
:- module(test_kbest, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/kbest').

% An item with a step for each Cost-Words.
leaf(Translations, item{steps: Steps}) :-
    findall(step{cost: Cost, entry: entry{target: Words}, items: []},
            member(Cost-Words, Translations),
            Steps).

% Two words with two translations each, swapped round word 19.
swapped(item{steps: [Step]}) :-
    leaf([1-[11], 2-[12]], First),
    leaf([10-[13], 15-[14]], Second),
    Step = step{cost: 11, entry: entry{target: [-2, 19, -1]}, items: [First, Second]}.

:- begin_tests(kbest).

test(every_combination_once_and_best_first,
     all(Cost-Words == [11-[13, 19, 11], 12-[13, 19, 12], 16-[14, 19, 11], 17-[14, 19, 12]])) :-
    swapped(Item),
    derivation(Item, derivation{cost: Cost, words: Words}).

test(repeated_words_are_dropped, all(Cost == [1, 3])) :-
    leaf([1-[11], 2-[11], 3-[12]], Item),
    derivation(Item, derivation{cost: Cost}).

test(the_first_few, Best = [derivation{cost: 11}, derivation{cost: 12}]) :-
    swapped(Item),
    best_derivations(Item, 2, 1000, Best).

test(all_if_there_are_fewer, Count == 4) :-
    swapped(Item),
    best_derivations(Item, 9, 1000, Best),
    length(Best, Count).

test(none_that_is_too_far_behind, Best = [derivation{cost: 11}, derivation{cost: 12}]) :-
    swapped(Item),
    best_derivations(Item, 9, 1, Best).

:- end_tests(kbest).
