:- encoding(utf8).
:- module(ebmt_standalone,
          [ trans/2                     % ?Source, ?Target
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(engine, [derive/3]).
:- use_module(index, [rules_to_index/2]).
:- use_module(journal, [correction/3, is_withdrawn/1, read_journal/1]).
:- use_module(kbest, [derivation/2]).

/** <module> rules.pl in SWI-Prolog alone

Run as they stand, the trans/2 clauses would loop on left recursion, and
a variable would match one token instead of a run. So a rule file loads
this module, which takes in the clauses as data and answers trans/2 with
the chart engine. A derivation is as good as the product of its rules'
confidence factors, halved for each rule; corrections come first, then hand-written rules and
stored examples. The journal is read once, when this module is loaded.
*/

:- multifile
    rule/4,                             % Source, Target, Forward, Backward
    user:term_expansion/2.
:- dynamic
    rule/4,
    index/3,                            % Direction, Generation, Index
    word/2.                             % Word, Number

:- prolog_load_context(directory, Engine),
   file_directory_name(Engine, Model),
   read_journal(Model).

%!  trans(?Source, ?Target) is nondet.
%
%   Target translates Source. Both are lists of tokens, and at least one
%   must be given whole. Answers come best first, each once.

trans(Source, Target) :-
    (   ground(Source)
    ->  translation(forward, Source, Target)
    ;   ground(Target)
    ->  translation(backward, Target, Source)
    ;   instantiation_error(Source)
    ).

translation(Direction, Tokens, Translation) :-
    must_be(list(atomic), Tokens),
    current_index(Direction, Index),
    maplist(choices, Tokens, Choices),
    Words =.. [words|Choices],
    length(Tokens, Size),
    findall(0, between(0, Size, _), Zeros),
    Ordered =.. [ordered|Zeros],
    Effort = effort(Size, 0xffffffff, 0, 10_000, _, 1_000_000_000),
    derive(Index, request(segment(Size, Words, Ordered), [], none, categories(0, []), Effort),
           Goal),
    derivation(Goal, derivation(_, Numbers, _, _, _)),
    maplist(word_of, Numbers, Translation).

choices(Token, [w(Number, 0, 0)]) :-
    token_atom(Token, Word),
    word(Word, Number),
    !.

word_of(Number, Word) :-
    word(Word, Number),
    !.

token_atom(Token, Word) :-
    atom_string(Token, Text),
    atom_string(Word, Text).

% An index is made on first use, and again after the file is reloaded.
current_index(Direction, Index) :-
    predicate_property(rule(_, _, _, _), last_modified_generation(Generation)),
    (   index(Direction, Generation, Known)
    ->  Index = Known
    ;   findall(Rule, directed_rule(Direction, Rule), Rules),
        rules_to_index(Rules, Index),
        retractall(index(Direction, _, _)),
        assertz(index(Direction, Generation, Index))
    ).

directed_rule(Direction, Path-r(0, Cost, Symbols, [], 0, none)) :-
    (   Direction == forward
    ->  any_rule(Source, Target, Cost, _)
    ;   any_rule(Target, Source, _, Cost)
    ),
    Cost \== off,
    term_variables(Source, Variables),
    maplist(source_number, Source, Path),
    number_variables(Variables, -1),
    maplist(target_number, Target, Symbols).

any_rule(Source, Target, Cost, Cost) :-
    correction(Number, Source, Target),
    Source \== [],
    Target \== [],
    bonus(["user"], Bonus),
    Cost is -2 * Bonus - Number.
any_rule(Source, Target, Forward, Backward) :-
    rule(Source, Target, Forward, Backward).

source_number(Symbol, Number) :-
    (   var(Symbol)
    ->  Number = 0
    ;   word_number(Symbol, Number)
    ).

target_number(Symbol, Number) :-
    (   Symbol = variable(Number)
    ->  true
    ;   word_number(Symbol, Number)
    ).

number_variables([], _).
number_variables([variable(Number)|Variables], Number) :-
    Next is Number - 1,
    number_variables(Variables, Next).

word_number(Token, Number) :-
    token_atom(Token, Word),
    (   word(Word, Known)
    ->  Number = Known
    ;   flag(ebmt_words, Last, Last + 1),
        Number is Last + 1,
        assertz(word(Word, Number))
    ).

clause_rule(trans(Source, Target), rule(Source, Target, Forward, Backward)) :-
    term_variables(Source, Variables),
    (   is_side(Source, Variables),
        is_side(Target, Variables)
    ->  true
    ;   throw(error(domain_error(template, trans(Source, Target)), _))
    ),
    note(Fields),
    (   is_withdrawn(Fields)
    ->  Forward = off,
        Backward = off
    ;   cost(Fields, "forward", Forward),
        cost(Fields, "backward", Backward)
    ).

is_side(Side, Variables) :-
    is_list(Side),
    Side \== [],
    findall(Place, (member(Symbol, Side), \+ atomic(Symbol), place(Symbol, Variables, Place)),
            Places),
    findall(Place, nth1(Place, Variables, _), Expected),
    msort(Places, Expected).

place(Symbol, Variables, Place) :-
    (   nth1(Place, Variables, Variable),
        Variable == Symbol
    ->  true
    ;   Place = none
    ).

bind((First, Second)) :-
    bind(First),
    bind(Second).
bind(trans(Variable, Variable)).

% The reader has stopped after the full stop, just before the comment.
note(Fields) :-
    prolog_load_context(stream, In),
    peek_string(In, 400, Ahead),
    split_string(Ahead, "\n", " \t\r", [Line|_]),
    (   string_concat("%: ", Note, Line)
    ->  split_string(Note, " ", "", Parts),
        maplist(field, Parts, Fields)
    ;   Fields = []
    ).

field(Text, Field) :-
    split_string(Text, "=,", "", Field).

cost(Fields, Direction, Cost) :-
    (   memberchk([Direction, Confidence|Marks], Fields),
        number_string(Factor, Confidence)
    ->  (   memberchk("off", Marks)
        ->  Cost = off
        ;   memberchk(["by"|Methods], Fields),
            bonus(Methods, Bonus)
        ->  Cost is round(-100 * log(max(Factor, 1.0e-9))) - Bonus
        ;   Cost is round(-100 * log(max(Factor, 1.0e-9))) + 70
        )
    ;   bonus(["user"], Bonus),
        Cost is -Bonus
    ).

bonus(Methods, 5000) :-
    memberchk("user", Methods),
    !.
bonus(Methods, 2000) :-
    memberchk("example", Methods).

user:term_expansion(trans(Source, Target), ebmt_standalone:Rule) :-
    clause_rule(trans(Source, Target), Rule).
user:term_expansion((trans(Source, Target) :- Body), ebmt_standalone:Rule) :-
    bind(Body),
    clause_rule(trans(Source, Target), Rule).
