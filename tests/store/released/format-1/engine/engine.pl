:- encoding(utf8).
:- module(ebmt_engine,
          [ answer/2,                   % :Goal, -Text
            done/2,                     % :Goal, -Answer
            load_ngrams/4,              % +Name, +File, +Start, +Stop
            load_rules/3,               % +Name, +ArcFile, +RuleFile
            block/2,                    % +Name, +Ids
            unload/1,                   % +Name
            translate/3,                % +Name, +Request, -Nodes
            derive/3                    % +Index, +Request, -Goal
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(estimate, [promising_spans/6]).
:- use_module(forest, [matches/4, offered/4]).
:- use_module(index, [open_index/4, close_index/1, block_rules/2]).
:- use_module(kbest, [best_derivations/3]).
:- use_module(search, [search/5]).
:- use_module(tables, [read_table/2]).
:- set_prolog_flag(optimise, true).

/** <module> The chart engine

One call translates one segment: forest.pl matches the rules,
estimate.pl adds glue and prunes, search.pl applies the n-gram model and
kbest.pl lists the results. Words, rules and categories are numbers.
Costs are integers, lower is better, so ties break alike on every run.

A request is request(Segment, Offers, Glue, Categories, Effort), where
Categories is categories(Mismatch, SpanCategories) and Effort is
effort(Width, Beam, Junction, Pops, Count, Budget). The other modules
explain these; Count is the number of results, and Budget of inferences.
*/

:- meta_predicate
    answer(1, -),
    done(0, -).
:- dynamic
    ngrams/2,                           % Name, Model
    index/2.                            % Name, Index

%!  answer(:Goal, -Text) is semidet.
%!  done(:Goal, -Answer) is semidet.
%
%   Text is what Goal gives as its last argument, written out, or "!" and
%   the error that it throws. Pyswip converts one string quickly and
%   safely. done/2 is for a goal that has nothing to give.

answer(Goal, Text) :-
    catch(call(Goal, Answer), error(Error, _), true),
    !,
    (   var(Error)
    ->  format(string(Text), "~w", [Answer])
    ;   format(string(Text), "!~q", [Error])
    ).

done(Goal, true) :-
    call(Goal).

%!  load_ngrams(+Name, +File, +Start, +Stop) is det.
%!  load_rules(+Name, +ArcFile, +RuleFile) is det.
%
%   Give the direction Name its n-gram model, and then its rules. Rules
%   loaded again replace the earlier ones.

load_ngrams(Name, File, Start, Stop) :-
    read_table(File, Table),
    assertz(ngrams(Name, ngrams(Table, Start, Stop))).

load_rules(Name, ArcFile, RuleFile) :-
    ngrams(Name, Ngrams),
    open_index(ArcFile, RuleFile, Ngrams, Index),
    unload_rules(Name),
    assertz(index(Name, Index)).

%!  block(+Name, +Ids) is det.

block(Name, Ids) :-
    index(Name, Index),
    block_rules(Index, Ids).

%!  unload(+Name) is det.

unload(Name) :-
    unload_rules(Name),
    forall(retract(ngrams(Name, ngrams(Table, _, _))), trie_destroy(Table)).

unload_rules(Name) :-
    forall(retract(index(Name, Index)), close_index(Index)).

%!  translate(+Name, +Request, -Nodes) is semidet.
%
%   Nodes are the proof trees of the best distinct translations, with
%   shared subtrees listed once, children first. A node is [Rule, Span,
%   Fluency, Mismatches|Children], and a child is a place in Nodes. Rule
%   is -1 for a join, -2 for a swap and -3 for the root of each tree.
%   If listing them costs more than the budget, only the best is given.

translate(Name, Request, Nodes) :-
    index(Name, Index),
    derive(Index, Request, Goal),
    Request = request(_, _, _, _, effort(_, _, _, _, Count, Budget)),
    call_with_inference_limit(best_derivations(Goal, Count, All), Budget, Result),
    (   Result == inference_limit_exceeded
    ->  best_derivations(Goal, 1, Derivations)
    ;   Derivations = All
    ),
    nodes(Derivations, _, 0, _, Nodes, []).

nodes([], [], Free, Free, Nodes, Nodes).
nodes([Derivation|Derivations], [Number|Numbers], Free0, Free, Nodes0, Nodes) :-
    Derivation = derivation(_, _, Step, Children, Number),
    (   nonvar(Number)
    ->  nodes(Derivations, Numbers, Free0, Free, Nodes0, Nodes)
    ;   Step = step(_, r(Rule, _, _, _, _, _), Span, Fluency, Mismatches, _),
        nodes(Children, Places, Free0, Number, Nodes0,
              [[Rule, Span, Fluency, Mismatches|Places]|Nodes1]),
        Free1 is Number + 1,
        nodes(Derivations, Numbers, Free1, Free, Nodes1, Nodes)
    ).

%!  derive(+Index, +Request, -Goal) is semidet.
%
%   Goal is the item that holds every derivation found for the segment.
%   When half the budget is gone before the rules are matched, only
%   rules with at most one variable are used. When all of it is gone,
%   each span that is left takes its likeliest edge.

derive(Index, request(Segment, Offers, Glue, categories(Mismatch, Known), Effort), Goal) :-
    Effort = effort(Width, Beam, Junction, Pops, _, Budget),
    statistics(inferences, Spent),
    Deadline is Spent + Budget,
    affordable_matches(Index, Segment, Width, Budget, Found),
    offered(Offers, Index, Segment, Offered),
    append(Offered, Found, Matches),
    % The first pass does not know which rules are blocked, so all that it
    % lets through may come to nothing.
    (   Wide = Beam
    ;   Beam < 0xffffffff,
        Wide = 0xffffffff
    ),
    promising_spans(Matches, Segment, Glue, beam(Wide, Junction), Chart, Spans),
    Settings = settings(Pops/Wide, Junction, Mismatch, Known, Deadline),
    search(Spans, Chart, Index, Settings, Goal),
    !.

affordable_matches(Index, Segment, Width, Budget, Matches) :-
    Segment = segment(Size, _, _),
    Half is Budget // 2 + 1,
    call_with_inference_limit(matches(Index, Segment, reach(Width, Size), All), Half, Result),
    (   Result == inference_limit_exceeded
    ->  matches(Index, Segment, reach(Width, 1), Matches)
    ;   Matches = All
    ).
