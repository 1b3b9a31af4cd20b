:- encoding(utf8).
:- module(ebmt_conditions,
          [ step_traits/4               % +Entry, +Items, +Roles, -Traits
          ]).
:- use_module(macros).
:- use_module(items, []).
:- set_prolog_flag(optimise, true).

/** <module> Whether the fillers of a clause meet its conditions

An item's traits are the classes and features of its head, the sounds that
it begins with and those that it ends with, as a set of lexicon.pl. It has
only those that some clause asks for, so that other items still merge.

A filler may have three roles in a rule: to be its first word (1), its last
(2) and its head (4). `Roles` has, for each sum of those, the traits that
such a filler hands up. It is `none` if no clause asks for any.
*/

%!  step_traits(+Entry, +Items, +Roles, -Traits) is semidet.
%
%   Traits are those of Entry filled with Items. Fails if one of these lacks
%   what the rule wants of it.

:- inline(step_traits/4).
step_traits(Entry, Items, Roles, Traits) :-
    (   Roles == none
    ->  Traits = 0
    ;   Entry = entry{traits: Own, roles: OwnRoles, grammar: Grammar},
        (   Grammar = grammar{wants: Wants}
        ->  ebmt_conditions:all_met(Wants, Items)
        ;   true
        ),
        ebmt_conditions:handed_up(OwnRoles, Items, Roles, Own, Traits)
    ).

all_met([], _).
all_met([Wanted|Wants], [item{traits: Traits}|Items]) :-
    Traits /\ Wanted =:= Wanted,
    all_met(Wants, Items).

handed_up([], _, _, Traits, Traits).
handed_up([Role|Others], [item{traits: Own}|Items], Roles, Traits0, Traits) :-
    Argument is Role + 1,
    arg(Argument, Roles, Kept),
    Traits1 is Traits0 \/ (Own /\ Kept),
    handed_up(Others, Items, Roles, Traits1, Traits).
