:- encoding(utf8).
:- module(ebmt_standalone,
          [ trans/2                     % ?Source, ?Target
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(macros).
:- use_module(engine, [derive/3, widest_beam/1]).
:- use_module(index, [rules_to_index/2]).
:- use_module(journal, [correction/3, is_withdrawn/1, read_journal/1]).
:- use_module(kbest, [derivation/2]).

/** <module> rules.pl in SWI-Prolog alone

Run as they stand, the trans/2 clauses would loop on left recursion, and
a variable would match one token instead of a run. So a rule file loads
this module, which takes in the clauses as data and answers trans/2 with
the chart engine. A derivation is as good as the product of its rules'
confidence factors, halved for each rule. Corrections come first, then
hand-written rules and stored examples. The journal is read once, when
this module is loaded.

Each clause becomes a fact rule(Source, Target, Forward, Backward). Its
sides are lists of tokens and share their variables. Forward and Backward
are its cost in each direction, or `off`. They come from the comment after
the clause, which is read as Fields: `by=user,blocks` is the field
["by", "user", "blocks"].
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
    tokens_segment(Tokens, Segment),
    exhaustive_request(Segment, Request),
    derive(Index, Request, Goal),
    derivation(Goal, derivation{words: Numbers}),
    maplist(word_of, Numbers, Translation).

% Fails if no rule has one of the tokens. None counts as a placeholder.
tokens_segment(Tokens, segment{size: Size, readings: Readings, ordered: Ordered}) :-
    maplist(token_readings, Tokens, Lists),
    Readings =.. [readings|Lists],
    length(Tokens, Size),
    findall(0, between(0, Size, _), Zeros),
    Ordered =.. [ordered|Zeros].

% The rules alone, without glue, under limits too wide to matter.
exhaustive_request(Segment, Request) :-
    Segment = segment{size: Size},
    widest_beam(Beam),
    Limits = limits{width: Size, beam: Beam, junction: 0, pops: 10_000, budget: 1_000_000_000},
    Request = request{segment: Segment, sentence_rules: [], glue: none, mismatch: 0,
                      categories: [], limits: Limits}.

token_readings(Token, [reading{word: Number, cost: 0, stretched: 0}]) :-
    token_atom(Token, Word),
    word(Word, Number),
    !.

word_of(Number, Word) :-
    word(Word, Number),
    !.

% The number 7 and the atom '7' are the same word.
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

directed_rule(Direction, Path-(Cost-Entry)) :-
    (   Direction == forward
    ->  any_rule(Source, Target, Cost, _)
    ;   any_rule(Target, Source, _, Cost)
    ),
    Cost \== off,
    term_variables(Source, Variables),
    maplist(source_number, Source, Path),
    number_variables(Variables, -1),
    maplist(target_number, Target, Symbols),
    Entry = entry{id: 0, target: Symbols, crossings: [], rigid: 0, types: none}.

% A correction outranks a hand-written rule, and a later one an earlier.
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
    comment_fields(Fields),
    (   is_withdrawn(Fields)
    ->  Forward = off,
        Backward = off
    ;   cost(Fields, "forward", Forward),
        cost(Fields, "backward", Backward)
    ).

% Side has tokens, each of Variables once, and nothing else.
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

% Make the two variables of each trans/2 goal in a body one.
bind((First, Second)) :-
    bind(First),
    bind(Second).
bind(trans(Variable, Variable)).

% The reader has stopped after the full stop, just before the comment.
comment_fields(Fields) :-
    prolog_load_context(stream, In),
    peek_string(In, 400, Ahead),
    split_string(Ahead, "\n", " \t\r", [Line|_]),
    (   string_concat("%: ", Comment, Line)
    ->  split_string(Comment, " ", "", Parts),
        maplist(field, Parts, Fields)
    ;   Fields = []
    ).

field(Text, Field) :-
    split_string(Text, "=,", "", Field).

% A clause without a confidence was written by hand.
cost(Fields, Direction, Cost) :-
    (   memberchk([Direction, Confidence|Marks], Fields),
        number_string(Factor, Confidence)
    ->  (   memberchk("off", Marks)
        ->  Cost = off
        ;   surcharge(Fields, Surcharge),
            Cost is round(-100 * log(max(Factor, 1.0e-9))) + Surcharge
        )
    ;   bonus(["user"], Bonus),
        Cost is -Bonus
    ).

% Costs are hundredths of a nat, so 70 halves a derivation's worth.
surcharge(Fields, Surcharge) :-
    (   memberchk(["by"|Methods], Fields),
        bonus(Methods, Bonus)
    ->  Surcharge is -Bonus
    ;   Surcharge = 70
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
