:- encoding(utf8).
:- module(ebmt_library,
          [ trans/2,                    % :Source, ?Target
            trans/3,                    % :Source, ?Target, -Proof
            print_proof/1,              % +Proof
            uncovered/3,                % :Source, ?Target, -Gaps
            model_clause/1,             % :Clause
            model_clause/2,             % :Clause, -Properties
            add_clause/1,               % :Clause
            remove_clause/1,            % :Clause
            load_model/1                % :Path
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [existence_error/2, instantiation_error/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [distinct/2]).
:- use_module(macros).
:- use_module(journal, [example/3, is_withdrawn/3]).
:- use_module(query, [given_tokens/3, translation/4]).
:- use_module(store, [add_written/3, model_file/2, read_model/2, stored/6, written_fields/3]).
:- use_module(templates, [other_language/2]).
:- use_module(tokens, [folded/2]).

/** <module> A translation model as a Prolog library

Loading a model's rules.pl into a module gives it these predicates:

    ?- load_files(fr:'fr/rules.pl', []).
    ?- fr:trans("Open the file", French).
    ?- fr:trans(English, [ouvrir, le, fichier], Proof), fr:print_proof(Proof).

Run as they stand, the clauses would loop on left recursion, and a variable
would match one token instead of a run. So they are read as data, and run by
the chart engine of the command.
*/

:- meta_predicate
    trans(:, ?),
    trans(:, ?, -),
    uncovered(:, ?, -),
    model_clause(:),
    model_clause(:, -),
    add_clause(:),
    remove_clause(:),
    load_model(:).

%!  trans(:Source, ?Target) is nondet.
%
%   Target translates Source. One must be given whole, as a string or a list of
%   tokens. Answers are lists of tokens. They come best first, each once, and end
%   after about a hundred. Fails if no clause covers some word: see uncovered/3.

trans(Module:Source, Target) :-
    proved(Module, Source, Target, _, _).

%!  trans(:Source, ?Target, -Proof) is nondet.
%
%   As trans/2. Proof is proof(Answer, Step, Changes), where
%
%     - Step is step(Given, Translation, Rule, Steps), with the tokens of a span,
%       what Rule made of them, and a step for each of its variables or pieces.
%     - Changes has change(Word, Words, Rules) for each word that Rules then changed.
%
%   A Rule is clause(Clause, Properties), as model_clause/2 gives them; or `join`,
%   `swap` or `copy`; or, in a change, `conditions`: those of the word's own clause.

trans(Module:Source, Target, proof(Answer, Step, Changes)) :-
    proved(Module, Source, Target, Model, proof(Answer, Inner, Changed)),
    described_step(Model, Inner, Step),
    maplist(described_change(Model), Changed, Changes).

proved(Module, Source, Target, Model, Proof) :-
    asked(Module, Source, Target, Language, Tokens, Wanted),
    Language = Model-_,
    Proof = proof(Answer, _, _),
    (   ground(Wanted)
    ->  other_language(Language, Other),
        given_tokens(Other, Wanted, Expected),
        maplist(folded, Expected, Keys),
        once((translation(Language, Tokens, fail, Proof), maplist(folded, Answer, Keys)))
    ;   distinct(Answer, translation(Language, Tokens, fail, Proof)),
        Wanted = Answer
    ).

asked(Module, Source, Target, Model-Side, Tokens, Wanted) :-
    module_model(Module, Model),
    (   member(Side-Given-Wanted, [0-Source-Target, 1-Target-Source]),
        ground(Given)
    ->  given_tokens(Model-Side, Given, Tokens)
    ;   instantiation_error(Source)
    ).

% A module without a model has that of `user`, as it has its predicates.
module_model(Module, Model) :-
    (   default_module(Module, Model),
        model_file(Model, _)
    ->  true
    ;   existence_error(model_in_module, Module)
    ).

described_change(Model, change(Old, New, Own), change(Old, New, Rules)) :-
    maplist(described_rule(Model), Own, Rules).

described_step(Model, step(Given, Made, Own, Inner), step(Given, Made, Rule, Steps)) :-
    described_rule(Model, Own, Rule),
    maplist(described_step(Model), Inner, Steps).

described_rule(Model, Own, Rule) :-
    (   Own = written{clause: Clause}
    ->  properties(Model, Own, Properties),
        Rule = clause(Clause, Properties)
    ;   Rule = Own
    ).

properties(Model, Written, [text(Text), by(Methods), examples(Examples)|Ids]) :-
    Written = written{text: Text},
    written_fields(Model, Written, Fields),
    once(( memberchk(by-Methods, Fields) ; Methods = [] )),
    findall(Example, (memberchk(from-Own, Fields), member(Id, Own), example(Model, Id, Example)),
            Examples),
    findall(id(Id), (Written = written{owner: model}, memberchk(id-[Id], Fields)), Ids).

%!  print_proof(+Proof) is det.
%
%   Print a proof of trans/3 as a tree, with each clause and its shortest example.

print_proof(proof(Answer, Step, Changes)) :-
    print_step(0, Step),
    forall(member(change(Word, Words, Rules), Changes),
           ( print_pair(0, [Word], Words), maplist(print_rule(4), Rules) )),
    Step = step(Given, Plain, _, _),
    forall(Plain \== Answer, print_pair(0, Given, Answer)).

print_pair(Indent, Given, Translation) :-
    atomic_list_concat(Given, ' ', From),
    atomic_list_concat(Translation, ' ', To),
    format("~*c~w -> ~w~n", [Indent, 0'\s, From, To]).

print_step(Indent, step(Given, Translation, Rule, Steps)) :-
    print_pair(Indent, Given, Translation),
    Inner is Indent + 4,
    print_rule(Inner, Rule),
    maplist(print_step(Inner), Steps).

print_rule(Indent, Rule) :-
    (   Rule = clause(_, Properties)
    ->  memberchk(text(Text), Properties),
        format("~*c% ~w~n", [Indent, 0'\s, Text]),
        memberchk(examples(Examples), Properties),
        forall(aggregate_all(min(Length, One-Other),
                             (member(One-Other, Examples), string_length(One, Length)),
                             min(_, Left-Right)),
               format("~*c% from ~q, ~q~n", [Indent, 0'\s, Left, Right]))
    ;   format("~*c% ~w~n", [Indent, 0'\s, Rule])
    ).

%!  uncovered(:Source, ?Target, -Gaps) is det.
%
%   Gaps says why trans/2 has no answer. It has gap(Start, Tokens) for each run of
%   the given side's tokens that no clause covers there, counting from 0.

uncovered(Module:Source, Target, Gaps) :-
    asked(Module, Source, Target, Language, Tokens, _),
    (   \+ translation(Language, Tokens, fail, _),
        translation(Language, Tokens, copy, proof(_, Step, _))
    ->  findall(Start-Word, substep(Step, step([Word], _, unknown(Start), _)), Words),
        gaps(Words, Gaps)
    ;   Gaps = []
    ).

substep(Step, Step).
substep(step(_, _, _, Steps), Inner) :-
    member(Step, Steps),
    substep(Step, Inner).

gaps([], []).
gaps([Start-Word|Words], [gap(Start, [Word|Rest])|Gaps]) :-
    gaps(Words, Later),
    (   succ(Start, Next),
        Later = [gap(Next, Rest)|Gaps]
    ->  true
    ;   Rest-Gaps = []-Later
    ).

%!  model_clause(:Clause) is nondet.
%!  model_clause(:Clause, -Properties) is nondet.
%
%   Clause is one of trans/2, joint/3, word/3 or ending/3 that the model has: a
%   fact, or Head :- Body. Properties are text(String) as it is written, by(Methods),
%   examples(Pairs) of strings, and for a learned one id(Id).

model_clause(Module:Clause) :-
    standing(Module, Clause, _, _).

model_clause(Module:Clause, Properties) :-
    standing(Module, Clause, stored(_, _, _, Model, _, Written), _),
    properties(Model, Written, Properties).

% A word in Clause finds no clause that has a variable in its place.
standing(Module, Clause, stored(Kind, Left, Right, Model, Meaning, Written), Reference) :-
    module_model(Module, Model),
    Written = written{clause: Own},
    clause(stored(Kind, Left, Right, Model, Meaning, Written), true, Reference),
    subsumes_term(Clause, Own),
    Clause = Own,
    written_fields(Model, Written, Fields),
    \+ is_withdrawn(Model, Meaning, Fields).

%!  add_clause(:Clause) is det.
%!  remove_clause(:Clause) is nondet.
%
%   Add a clause as your own, or remove one that model_clause/1 finds. The next
%   query follows the change. The model's files stay as they are.
%
%   @error domain_error(model_clause, Clause) if rules.pl could not hold Clause.

add_clause(Module:Clause) :-
    module_model(Module, Model),
    add_written(Model, Clause, ""),
    after_change(Clause).

remove_clause(Module:Clause) :-
    standing(Module, Clause, _, Reference),
    erase(Reference),
    after_change(Clause).

% What has been compiled depends on all clauses but the plain ones.
after_change(Clause) :-
    (   subsumes_term(trans(_, _), Clause)
    ->  true
    ;   maplist(abolish_module_tables, [ebmt_facts, ebmt_phrases, ebmt_traits, ebmt_templates])
    ).

%!  load_model(:Path) is det.
%
%   Load a model's folder or rule file into a module, which gets these predicates.
%   Unlike load_files/2, this runs nothing in the folder, and gives a model of an
%   earlier release today's engine.
%
%   @error permission_error(load, model, Path) if the module has another model.

load_model(Module:Path) :-
    (   exists_directory(Path)
    ->  directory_file_path(Path, 'rules.pl', Named)
    ;   Named = Path
    ),
    absolute_file_name(Named, File, [access(read)]),
    (   model_file(Module, Other),
        \+ same_file(Other, File)
    ->  format(string(Advice), "module ~q has ~w; give each model its own", [Module, Other]),
        throw(error(permission_error(load, model, File), context(_, Advice)))
    ;   true
    ),
    (   source_file(Module:trans(_, _), File)  % A clause stands above the header.
    ->  abolish(Module:trans/2)
    ;   true
    ),
    module_property(ebmt_library, exports(Predicates)),
    forall(member(Predicate, Predicates), Module:import(ebmt_library:Predicate)),
    read_model(Module, File),
    after_change(all).

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:Spec, _) :-
    Spec == engine/standalone,
    prolog_load_context(source, File),
    prolog_load_context(directory, Folder),
    directory_file_path(Folder, 'engine/kbest.pl', Sign),  % It is ours, and no namesake.
    exists_file(Sign),
    take_over(Module, File).

% File is being loaded, and the compiler must not see the rest of it.
take_over(Module, File) :-
    ignore(( stream_property(In, file_name(File)),
             stream_property(In, input),
             read_string(In, _, _)
           )),
    load_model(Module:File).
