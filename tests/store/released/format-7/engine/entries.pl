:- encoding(utf8).
:- module(ebmt_entries,
          [ join_entry/1,               % ?Entry
            swap_entry/1,               % ?Entry
            root_entry/1,               % ?Entry
            entry_allows/3              % +Entry, +Stretched, +Holding
          ]).
:- use_module(macros).
:- set_prolog_flag(optimise, true).

/** <module> What the engine knows of a rule, apart from its source and cost

An `entry` has

  - id: the rule's number. The engine's own three rules have negative ones.
  - target: a list of words, with -N for variable N.
  - origins: for each of those, the place of the source symbol that it is
    aligned with, from 0, or -1. Only those of words are read.
  - crossings: a list of sets of variables. The rule would reorder
    placeholders if every variable of one set held some.
  - rigid: the set of source symbols that match only themselves.
  - types: `none`, or a `types` record. There `gives` lists the rule's own
    categories, and `wants` has a list of categories for each variable.
  - traits, roles: its own traits, and each variable's role; see conditions.pl.
  - grammar: `none`, or a `grammar` record for a clause with conditions.

A `grammar` record has

  - wants: the traits that each variable's filler must have.
  - demands: Place-Demand for the symbols of the target whose form is open.
    A demand is agrees(-N), with variable N, inflects(Features), or `joins`.
  - heard: the target as joints may write it, for the language model.

A set is an integer. Its lowest bit is the first variable, or the first
symbol of the source side.
*/

:- fields(entry(id, target, origins, crossings, rigid, types, traits, roles, grammar)).
:- fields(grammar(wants, demands, heard)).
:- fields(types(gives, wants)).

%!  join_entry(?Entry) is semidet.
%!  swap_entry(?Entry) is semidet.
%!  root_entry(?Entry) is semidet.
%
%   Entry is the rule that puts two neighbouring spans in order, the one
%   that swaps them, or the one that makes a sentence of the whole segment.

:- inline(join_entry/1).
join_entry(entry{id: -1, target: [-1, -2], origins: [0, 1], crossings: [], rigid: 0, types: none,
                 traits: 0, roles: [1, 2], grammar: none}).

:- inline(swap_entry/1).
swap_entry(entry{id: -2, target: [-2, -1], origins: [1, 0], crossings: [], rigid: 0, types: none,
                 traits: 0, roles: [2, 1], grammar: none}).

:- inline(root_entry/1).
root_entry(entry{id: -3, target: [-1], origins: [0], crossings: [], rigid: 0, types: none,
                 traits: 0, roles: [], grammar: none}).

%!  entry_allows(+Entry, +Stretched, +Holding) is semidet.
%
%   Entry may be used where the source symbols in the set Stretched match
%   other words, and the variables in the set Holding hold placeholders
%   that must keep their order.

:- inline(entry_allows/3).
entry_allows(Entry, Stretched, Holding) :-
    Entry = entry{crossings: Crossings, rigid: Rigid},
    Stretched /\ Rigid =:= 0,
    ebmt_entries:keeps_order(Crossings, Holding).

keeps_order([], _).
keeps_order([Crossing|Crossings], Holding) :-
    Crossing /\ Holding =\= Crossing,
    keeps_order(Crossings, Holding).
