:- encoding(utf8).
:- module(test_spelling, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/spelling').
:- use_module('../../prolog/segment', [span_number/4]).
:- use_module(fixtures).

% Each word is [Word, Origin].
spelled(Derivations, Steps, Words) :-
    plain_lexicon(Lexicon),
    Context = context{lexicon: Lexicon, ngrams: none, numbers: numbers()},
    spell_out(Derivations, 4, Context, Steps, [[_, _, Placed, []]|_]),
    findall([Word, Origin], member([Word, Origin, _], Placed), Words).

% A rule applied from Start to End, in a segment of four tokens.
applied(Start-End, Target, Origins, Taken, Children, derivation{step: Step, children: Children}) :-
    span_number(Start, End, 4, Span),
    Step = step{entry: entry{id: 7, target: Target, origins: Origins, grammar: none}, span: Span,
                mismatches: 0, taken: Taken}.

% A rule that writes 11 and 12 for its second word, which met another token.
changed(Change, Words, Widths) :-
    applied(0-2, [11, 13, 12], [1, 0, 1], [1-reading{word: 5, change: Change}], [], Whole),
    spelled([Whole], [[7, 0, 2, 0, [], Widths, [[1, 5]]]], Words).

:- begin_tests(spelling).

test(origins_pass_over_a_variable, Words == [[14, 3], [15, -1], [12, 2], [11, 1], [13, 0]]) :-
    applied(1-3, [12, 11], [1, 0], [], [], Inner),
    applied(0-4, [14, 15, -1, 13], [2, -1, 1, 0], [], [Inner], Whole),
    spelled([Whole], _, Words).

test(a_shared_step_is_listed_once, Steps = [_, [_, _, _, _, [0]|_], [_, _, _, _, [0]|_]]) :-
    applied(0-1, [11], [0], [], [], Inner),
    applied(0-2, [-1, 12], [0, 1], [], [Inner], First),
    applied(0-2, [13, -1], [1, 0], [], [Inner], Second),
    spelled([First, Second], Steps, _).

test(a_replacement_comes_once, Words-Widths == [[18, 1], [19, 1], [13, 0]]-[2, 1, 0]) :-
    changed(change{old: any, new: [18, 19]}, Words, Widths).

test(a_stand_in_replaces_only_its_copy, Words == [[11, 1], [13, 0], [19, 1]]) :-
    changed(change{old: 12, new: [19]}, Words, _).

test(without_a_replacement_the_words_stay, Words == [[11, 1], [13, 0], [12, 1]]) :-
    changed(change{old: any, new: []}, Words, _).

:- end_tests(spelling).
