:- encoding(utf8).
:- module(test_index, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/index').
:- use_module('../../prolog/tables', [table_key/3]).
:- use_module(fixtures, [plain_entry/2, plain_index/2, terms_file/2]).

arc(Index, Node, Word, Arc) :-
    index_arcs(Index, Arcs),
    table_key(Node, Word, Key),
    trie_lookup(Arcs, Key, Arc).

% Rules 1 and 2 stand at the start of the file, so at node 0.
open_two_rules(Index) :-
    terms_file([], ArcFile),
    Rules = [ 9-entry{id: 1, target: [11], crossings: [], rigid: 0, types: none, grammar: none},
              4-entry{id: 2, target: [12], crossings: [], rigid: 0, types: none, grammar: none}
            ],
    terms_file([Rules], RuleFile),
    open_index(ArcFile, RuleFile, none, Index).

rule_ids(Index, Ids) :-
    node_rules(Index, 0, Rules),
    findall(Id, member(rule{entry: entry{id: Id}}, Rules), Ids).

:- begin_tests(in_memory).

test(rules_end_at_the_last_arc, Best-Costs == -3-[-3, 5]) :-
    plain_index([[1, 2]-[11]-5, [1, 2]-[12]-(-3)], Index),
    arc(Index, 0, 1, First),
    \+ arc_has_rules(First),
    arc_next(First, Middle),
    arc(Index, Middle, 2, Last),
    arc_has_rules(Last),
    arc_cost(Last, Best),
    arc_next(Last, Leaf),
    node_rules(Index, Leaf, Rules),
    findall(Cost, member(rule{cost: Cost}, Rules), Costs).

test(a_source_may_begin_another) :-
    plain_index([[1, 2]-[11]-5, [1]-[12]-1], Index),
    arc(Index, 0, 1, Arc),
    arc_has_rules(Arc).

test(parts_are_variables_and_runs, Parts = [2, ends{}, 1]) :-
    plain_entry([-2, 11, 12, -1], Entry),
    prepare_rules([0-Entry], none, [rule{parts: Parts}]).

:- end_tests(in_memory).

:- begin_tests(on_disk).

test(cheapest_first, [setup(open_two_rules(Index)), cleanup(close_index(Index)), Ids == [2, 1]]) :-
    rule_ids(Index, Ids).

test(each_block_replaces_the_last,
     [setup(open_two_rules(Index)), cleanup(close_index(Index)), Left == [[1], [2], [2, 1]]]) :-
    findall(Ids,
            ( member(Blocked, [[2], [1], []]),
              block_rules(Index, Blocked),
              rule_ids(Index, Ids)
            ),
            Left).

:- end_tests(on_disk).
