:- encoding(utf8).
:- module(ebmt_items,
          [ steps_to_items/3            % +Scored, -Items, -Pieces
          ]).
:- use_module(macros).
:- use_module(entries, [join_entry/1]).
:- set_prolog_flag(optimise, true).

/** <module> The derivations of a span, packed into items

A `step` is a rule applied to a span. It has

  - cost: that of the best derivation that ends with this step.
  - entry, span: the rule and the span's number.
  - mismatches: how many of the categories that the rule wants are missing.
  - taken: as in an edge of forest.pl.
  - items: the item that fills each variable.

An `item` stands for all the derivations that the rest of the search cannot
tell apart: those with the same ends, categories and traits. It has

  - cost: that of its best step.
  - ends: as ngrams.pl describes them.
  - gives: its categories.
  - traits: as conditions.pl describes them.
  - steps: cheapest first.
  - stream: left for kbest.pl to bind.
*/

:- fields(step(cost, entry, span, mismatches, taken, items)).
:- fields(item(cost, ends, gives, traits, steps, stream)).
:- fields(signature(ends, gives, traits)).

%!  steps_to_items(+Scored, -Items, -Pieces) is det.
%
%   Scored is a list of Cost-(Signature-Step). Items, cheapest first, has an
%   item for each signature. Pieces are the items that may follow in a join:
%   those with a step that is no join, or all if joins crowded those out.

steps_to_items(Scored, Items, Pieces) :-
    keysort(Scored, ByCost),
    values(ByCost, Signed),
    keysort(Signed, BySignature),
    merge_steps(BySignature, Unsorted),
    sort_by_field(item, cost, Unsorted, Items),
    pieces(Items, Found),
    (   Found == []
    ->  Pieces = Items
    ;   Pieces = Found
    ).

values([], []).
values([_-Value|Pairs], [Value|Values]) :-
    values(Pairs, Values).

merge_steps([], []).
merge_steps([Signature-Step|Signed0], [Item|Items]) :-
    Signature = signature{ends: Ends, gives: Gives, traits: Traits},
    Step = step{cost: Cost},
    Item = item{cost: Cost, ends: Ends, gives: Gives, traits: Traits, steps: [Step|Steps]},
    same_signature(Signed0, Signature, Steps, Signed),
    merge_steps(Signed, Items).

same_signature([Next-Step|Signed0], Signature, [Step|Steps], Signed) :-
    Next == Signature,
    !,
    same_signature(Signed0, Signature, Steps, Signed).
same_signature(Signed, _, [], Signed).

pieces([], []).
pieces([Item|Items], Pieces) :-
    Item = item{steps: Steps},
    (   only_joins(Steps)
    ->  Pieces = Rest
    ;   Pieces = [Item|Rest]
    ),
    pieces(Items, Rest).

only_joins([]).
only_joins([step{entry: Entry}|Steps]) :-
    join_entry(Entry),
    only_joins(Steps).
