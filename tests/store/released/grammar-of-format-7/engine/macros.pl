:- encoding(utf8).
:- module(ebmt_macros,
          [ term_expansion/2,           % +Term, -Expanded
            goal_expansion/2            % +Goal, -Expanded
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Named fields and named formulas that cost nothing at run time

A module that imports this one may declare records and inline predicates.
Both are expanded while a file loads, so each must be declared above its
first use. Their names are shared by all the modules of the engine.

A record is an ordinary compound term. After

    :- fields(cell(best, piece, edges)).

`cell{edges: Edges}`, anywhere in a clause, stands for `cell(_, _, Edges)`.
It borrows the syntax of a dict, but no dict is left when the clause runs.
Two goals name a field where a built-in wants its position:

  - set_field(cell, edges, Cell, Edges) becomes setarg/3.
  - sort_by_field(cell, best, Cells, Sorted) becomes a stable sort/4.

An inline predicate is an ordinary predicate of one clause, without a cut.
After

    :- inline(double/2).
    double(Number, Twice) :- Twice is 2 * Number.

a call to it is replaced by its body. The arguments of its head must be
distinct variables, unless it is a constant: a fact with one argument. The
body runs in the caller's module, so it must qualify any helper it calls.
*/

:- multifile
    record_fields/2,                    % Name, Fields
    is_inline/2,                        % Name, Arity
    inline_body/2.                      % Head, Body

expand_clause((:- fields(Record)), ebmt_macros:record_fields(Name, Fields)) :-
    !,
    compound_name_arguments(Record, Name, Fields).
expand_clause((:- inline(Name/Arity)), ebmt_macros:is_inline(Name, Arity)) :-
    !.
expand_clause(Clause0, Expanded) :-
    expand_records(Clause0, Clause),
    (   inline_clause(Clause, Head, Body)
    ->  Expanded = [Clause, ebmt_macros:inline_body(Head, Body)]
    ;   Expanded = Clause
    ).

inline_clause((Head :- Body), Head, Body) :-
    !,
    functor(Head, Name, Arity),
    is_inline(Name, Arity).
inline_clause(Fact, Head, Argument = Constant) :-
    Fact =.. [Name, Constant],
    is_inline(Name, 1),
    Head =.. [Name, Argument].

expand_records(Term0, Term) :-
    (   \+ compound(Term0)
    ->  Term = Term0
    ;   is_dict(Term0, Name),
        atom(Name)
    ->  dict_pairs(Term0, Name, Pairs),
        known_fields(Name, Fields),
        length(Fields, Arity),
        functor(Term, Name, Arity),
        fill_fields(Pairs, Name, Term)
    ;   compound_name_arguments(Term0, Name, Arguments0),
        expand_arguments(Arguments0, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ).

expand_arguments([], []).
expand_arguments([Argument0|Arguments0], [Argument|Arguments]) :-
    (   compound(Argument0)
    ->  expand_records(Argument0, Argument)
    ;   Argument = Argument0
    ),
    expand_arguments(Arguments0, Arguments).

fill_fields([], _, _).
fill_fields([Field-Value0|Pairs], Name, Record) :-
    field_position(Name, Field, Position),
    expand_records(Value0, Value),
    arg(Position, Record, Value),
    fill_fields(Pairs, Name, Record).

known_fields(Name, Fields) :-
    (   record_fields(Name, Fields)
    ->  true
    ;   throw(error(existence_error(record, Name), _))
    ).

field_position(Name, Field, Position) :-
    known_fields(Name, Fields),
    Record =.. [Name|Fields],
    (   arg(Position, Record, Field)
    ->  true
    ;   throw(error(existence_error(field, Name:Field), _))
    ).

expand_call(set_field(Name, Field, Record, Value), setarg(Position, Record, Value)) :-
    !,
    field_position(Name, Field, Position).
expand_call(sort_by_field(Name, Field, Records, Sorted), sort(Position, @=<, Records, Sorted)) :-
    !,
    field_position(Name, Field, Position).
expand_call(Goal, Body) :-
    inline_body(Goal, Body).

%!  goal_expansion(+Goal, -Expanded) is semidet.
%!  term_expansion(+Term, -Expanded) is det.
%
%   The compiler's hooks. They are exported, not added to `user`, so that
%   they leave a model's rules and other people's code alone. They come
%   last because they apply to this file as soon as they are defined.

goal_expansion(Goal, Expanded) :-
    expand_call(Goal, Expanded).

term_expansion(Term, Expanded) :-
    expand_clause(Term, Expanded).
