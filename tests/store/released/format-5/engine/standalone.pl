:- encoding(utf8).
:- module(ebmt_standalone,
          [ trans/2                     % ?Source, ?Target
          ]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [append/3, member/2, nth0/3, nth1/3]).
:- use_module(macros).
:- use_module(engine, [derive/3, widest_beam/1]).
:- use_module(estimate, [infinite_cost/1]).
:- use_module(index, [rules_to_index/2]).
:- use_module(journal, [correction/3, is_withdrawn/1, lines/3, read_journal/1]).
:- use_module(kbest, [derivation/2]).
:- use_module(literals, [fits/5, opened/4]).
:- use_module(tokens, [literal_kind/2, text_tokens/3]).

/** <module> rules.pl in SWI-Prolog alone

Run as they stand, the trans/2 clauses would loop on left recursion, and
a variable would match one token instead of a run. So a rule file loads
this module, which takes in the clauses as data and answers trans/2 with
the chart engine. A derivation is as good as the product of its rules'
confidence factors, halved for each rule. Corrections come first, then
hand-written rules and stored examples. The journal is read once, when
this module is loaded.

Each clause becomes a fact rule(Source, Target, Forward, Backward, Owner).
Its sides are lists of tokens and share their variables. Forward and
Backward are its cost in each direction, or `off`, and Owner is `user` or
`model`. They come from the comment after the clause and from its line in
provenance.txt, which are read as Fields: `by=user,blocks` is the field
["by", "user", "blocks"].
*/

:- multifile
    rule/5,                             % Source, Target, Forward, Backward, Owner
    user:term_expansion/2.
:- dynamic
    rule/5,
    provenance/2,                       % Id, the rest of its line
    index/3,                            % Direction, Generation, Index
    open_rule/5,                        % a Word of it or [], Direction, Pattern, Target, Cost
    word/2.                             % Word, Number

read_provenance(Folder) :-
    retractall(provenance(_, _)),
    lines(Folder, 'provenance.txt', Lines),
    forall(( member(Line, Lines),
             once(sub_string(Line, Before, 1, After, " "))
           ),
           ( sub_atom(Line, 0, Before, _, Id),
             sub_string(Line, _, After, 0, Rest),
             assertz(provenance(Id, Rest))
           )).

:- prolog_load_context(directory, Engine),
   file_directory_name(Engine, Model),
   read_journal(Model),
   read_provenance(Model).

%!  trans(?Source, ?Target) is nondet.
%
%   Target translates Source. At least one must be given whole, as a list
%   of tokens or as a string. Answers are lists of tokens, and come best
%   first, each once.

trans(Source, Target) :-
    (   ground(Source)
    ->  translation(forward, Source, Target)
    ;   ground(Target)
    ->  translation(backward, Target, Source)
    ;   instantiation_error(Source)
    ).

translation(Direction, Given, Translation) :-
    current_index(Direction, Index),
    spellings(Given, Spellings),
    findall(Rules, literal_rules(Direction, Spellings, Rules), SentenceRules),
    spellings_segment(Spellings, Segment),
    once(( glue(Segment, Glue),
           exhaustive_request(Segment, SentenceRules, Glue, Request),
           derive(Index, Request, Goal)
         )),
    derivation(Goal, derivation{words: Numbers}),
    maplist(word_of, Numbers, Tokens),
    (   is_text(Translation)
    ->  spellings(Translation, Wanted),
        maplist(memberchk, Tokens, Wanted)
    ;   Translation = Tokens
    ).

is_text(Term) :-
    (   string(Term)
    ->  true
    ;   atom(Term)
    ).

% For each token, the words that it may be taken for, itself first.
spellings(Given, Spellings) :-
    (   is_text(Given)
    ->  text_tokens(Given, is_word, Tokens),
        maplist(in_either_case, Tokens, Spellings)
    ;   must_be(list(atomic), Given),
        findall([Word], (member(Token, Given), token_atom(Token, Word)), Spellings)
    ).

is_word(Token) :-
    in_either_case(Token, Words),
    member(Word, Words),
    word(Word, _),
    !.

% The rules have a sentence's first word without its capital.
in_either_case(Token, Words) :-
    downcase_atom(Token, Lower),
    (   (   Lower == Token
        ;   literal_kind(Token, _)
        )
    ->  Words = [Token]
    ;   Words = [Token, Lower]
    ).

% Fails if no rule has one of the tokens. Placeholders may change places.
spellings_segment(Spellings, segment{size: Size, readings: Readings, ordered: Ordered,
                                     typed: typed(), exceptional: []}) :-
    maplist(readings, Spellings, Lists),
    Readings =.. [readings|Lists],
    length(Spellings, Size),
    Size > 0,
    findall(0, between(0, Size, _), Zeros),
    Ordered =.. [ordered|Zeros].

readings([Token|Others], Readings) :-
    convlist(reading(Token), [Token|Others], Readings),
    Readings \== [].

reading(Token, Word, reading{word: Number, cost: Cost, stretched: 0, change: none}) :-
    once(word(Word, Number)),
    (   Word == Token
    ->  Cost = 0
    ;   Cost = 10
    ).

% First the rules alone. Failing that, pieces are joined in their order, and never swapped.
glue(_, none).
glue(segment{size: Size}, Glue) :-
    infinite_cost(Never),
    maplist(filled(Size), [100, Never, 0], [Joins, Swaps, Zeros]),
    Glue = glue{width: Size, zones: Zeros, join_after: Joins, swap_after: Swaps, swap_from: Zeros,
                swap_to: Zeros}.

filled(Size, Value, Array) :-
    findall(Value, between(0, Size, _), Values),
    Array =.. [array|Values].

% The limits are too wide to matter.
exhaustive_request(Segment, SentenceRules, Glue, Request) :-
    Segment = segment{size: Size},
    widest_beam(Beam),
    Limits = limits{width: Size, beam: Beam, junction: 0, pops: 10_000, budget: 1_000_000_000},
    Request = request{segment: Segment, sentence_rules: SentenceRules, glue: Glue, mismatch: 0,
                      categories: [], roles: none, limits: Limits}.

% A rule for this segment alone, which carries its placeholders or numbers over.
literal_rules(Direction, Spellings, Rules) :-
    literal_rule(Direction, Spellings, Start, End, Slots, Target, Cost),
    target_entry(Target, Entry),
    Rules = sentence_rules{start: Start, end: End, slots: Slots, entries: [Cost-Entry]}.

literal_rule(_, Spellings, Start, End, [], [Token], 140) :-
    nth0(Start, Spellings, [Token]),
    literal_kind(Token, _),
    End is Start + 1.
literal_rule(Direction, Spellings, Start, End, Slots, Target, Cost) :-
    once((member([Token], Spellings), literal_kind(Token, _))),
    setof(Word, Words^(member(Words, [[[]]|Spellings]), member(Word, Words)), Keys),
    member(Key, Keys),
    open_rule(Key, Direction, Pattern, Target, Cost),
    fits(Pattern, Spellings, Start, End, Slots).

word_of(Number, Word) :-
    word(Word, Number),
    !.

% The number 7 and the atom '7' are the same word.
token_atom(Token, Word) :-
    (   (   atom(Token)
        ;   compound(Token)
        )
    ->  Word = Token
    ;   atom_string(Token, Text),
        atom_string(Word, Text)
    ).

% An index is made on first use, and again after the file is reloaded.
current_index(Direction, Index) :-
    predicate_property(rule(_, _, _, _, _), last_modified_generation(Generation)),
    (   index(Direction, Generation, Known)
    ->  Index = Known
    ;   findall(Rule, directed_rule(Direction, Rule), Rules),
        rules_to_index(Rules, Index),
        open_rules(Direction),
        retractall(index(Direction, _, _)),
        assertz(index(Direction, Generation, Index))
    ).

directed_rule(Direction, Path-(Cost-Entry)) :-
    usable_rule(Direction, Source, Target, Cost, _),
    maplist(source_number, Source, Path),
    target_entry(Target, Entry).

% Each is filed under one of its words. With another literal it is worth half, and is no example.
open_rules(Direction) :-
    retractall(open_rule(_, Direction, _, _, _)),
    forall(( usable_rule(Direction, Source, Target, Own, model),
             opened(Source, Target, Pattern, OpenTarget),
             Pattern \= [_]
           ),
           ( (   memberchk(word(Word), Pattern)
             ->  true
             ;   Word = []
             ),
             Cost is max(Own, 70) + 70,
             assertz(open_rule(Word, Direction, Pattern, OpenTarget, Cost))
           )).

% The sides have atoms, and variable(-N) for the Nth variable of the source.
usable_rule(Direction, Source, Target, Cost, Owner) :-
    (   Direction == forward
    ->  any_rule(From, To, Cost, _, Owner)
    ;   any_rule(To, From, _, Cost, Owner)
    ),
    Cost \== off,
    term_variables(From, Variables),
    number_variables(Variables, -1),
    maplist(token_atom, From, Source),
    maplist(token_atom, To, Target).

% A correction outranks a hand-written rule, and a later one an earlier.
any_rule(Source, Target, Cost, Cost, model) :-
    correction(Number, Source, Target),
    Source \== [],
    Target \== [],
    bonus(["user"], Bonus),
    Cost is -2 * Bonus - Number.
any_rule(Source, Target, Forward, Backward, Owner) :-
    rule(Source, Target, Forward, Backward, Owner).

source_number(Symbol, Number) :-
    (   Symbol = variable(_)
    ->  Number = 0
    ;   word_number(Symbol, Number)
    ).

target_entry(Target, entry{id: 0, target: Symbols, crossings: [], rigid: 0, types: none,
                           grammar: none}) :-
    maplist(target_number, Target, Symbols).

target_number(Symbol, Number) :-
    (   Symbol = variable(Number)
    ->  true
    ;   word_number(Symbol, Number)
    ).

number_variables([], _).
number_variables([variable(Number)|Variables], Number) :-
    Next is Number - 1,
    number_variables(Variables, Next).

word_number(Word, Number) :-
    (   word(Word, Known)
    ->  Number = Known
    ;   flag(ebmt_words, Last, Last + 1),
        Number is Last + 4,  % past the words that index.pl keeps for variables
        assertz(word(Word, Number))
    ).

clause_rule(trans(Source, Target), rule(Source, Target, Forward, Backward, Owner)) :-
    term_variables(Source, Variables),
    (   is_side(Source, Variables),
        is_side(Target, Variables)
    ->  true
    ;   throw(error(domain_error(template, trans(Source, Target)), _))
    ),
    comment_fields(Own),
    with_provenance(Own, Fields),
    (   memberchk(["by"|Methods], Fields),
        \+ memberchk("user", Methods)
    ->  Owner = model
    ;   Owner = user
    ),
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
    ->  text_fields(Comment, Fields)
    ;   Fields = []
    ).

with_provenance(Own, Fields) :-
    (   memberchk(["id", Text], Own),
        atom_string(Id, Text),
        provenance(Id, Line)
    ->  text_fields(Line, Others),
        append(Own, Others, Fields)
    ;   Fields = Own
    ).

text_fields(Text, Fields) :-
    split_string(Text, " ", "", Parts),
    maplist(field, Parts, Fields).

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
% Of two rules that are as likely, the one that more methods found comes first.
surcharge(Fields, Surcharge) :-
    (   memberchk(["by"|Methods], Fields)
    ->  (   bonus(Methods, Bonus)
        ->  Surcharge is -Bonus
        ;   length(Methods, Count),
            Surcharge is 71 - Count
        )
    ;   Surcharge = 70
    ).

bonus(Methods, 5000) :-
    memberchk("user", Methods),
    !.
bonus(Methods, 2000) :-
    memberchk("example", Methods).

% Only the command applies these.
is_grammar((trans(_, _) :- _)).
is_grammar((joint(_, _, _) :- _)).
is_grammar(joint(_, _, _)).
is_grammar(word(_, _, _)).
is_grammar(ending(_, _, _)).

user:term_expansion(trans(Source, Target), ebmt_standalone:Rule) :-
    clause_rule(trans(Source, Target), Rule).
user:term_expansion((trans(Source, Target) :- Body), ebmt_standalone:Rule) :-
    bind(Body),
    clause_rule(trans(Source, Target), Rule).
user:term_expansion(Clause, []) :-
    is_grammar(Clause),
    prolog_load_context(source, File),
    file_base_name(File, 'rules.pl').
