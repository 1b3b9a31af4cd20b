:- encoding(utf8).
:- module(ebmt_categories,
          [ mismatches/6                % +Wants, +Slots, +Items, +Categories, +Count0, -Count
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(macros).
:- use_module(items, []).
:- set_prolog_flag(optimise, true).

/** <module> Whether the fillers of a rule have the categories that it wants

A category is a number: even for the source language, odd for the target.
The categories of a segment are a list of Span-Known, where Known lists
those that an analysis of the source gives to the span.
*/

:- inline(is_target_category/1).
is_target_category(Category) :-
    Category /\ 1 =:= 1.

%!  mismatches(+Wants, +Slots, +Items, +Categories, +Count0, -Count) is det.
%
%   Count - Count0 categories are wanted and not met. Wants, Slots and Items
%   have, for each variable, the categories wanted, the span and its filler.

mismatches([], _, _, _, Count, Count).
mismatches([Wanted|Wants], [Span|Slots], [item{gives: Gives}|Items], Categories,
           Count0, Count) :-
    (   memberchk(Span-Known, Categories)
    ->  true
    ;   Known = []
    ),
    missing(Wanted, Gives, Known, Count0, Count1),
    mismatches(Wants, Slots, Items, Categories, Count1, Count).

missing([], _, _, Count, Count).
missing([Category|Wanted], Gives, Known, Count0, Count) :-
    (   met(Category, Gives, Known)
    ->  Count1 = Count0
    ;   Count1 is Count0 + 1
    ),
    missing(Wanted, Gives, Known, Count1, Count).

% A category is met by the filler's own rule or by the span that it covers.
% The target is never analysed, so only a rule that gives another of the
% target's categories misses one.
met(Category, Gives, _) :-
    memberchk(Category, Gives).
met(Category, _, Known) :-
    memberchk(Category, Known).
met(Category, Gives, _) :-
    is_target_category(Category),
    \+ ( member(Given, Gives),
         is_target_category(Given)
       ).
