:- encoding(utf8).
:- module(ebmt_index,
          [ arc_next/2,                 % +Arc, -Node
            arc_has_rules/1,            % +Arc
            arc_may_cross/1,            % +Arc
            arc_cost/2,                 % +Arc, -Cost
            open_index/4,               % +ArcFile, +RuleFile, +Ngrams, -Index
            close_index/1,              % +Index
            rules_to_index/3,           % +Rules, +Ngrams, -Index
            block_rules/2,              % +Index, +Ids
            index_arcs/2,               % +Index, -Arcs
            index_ngrams/2,             % +Index, -Ngrams
            node_rules/3,               % +Index, +Node, -Rules
            prepare_rules/3             % +Entries, +Ngrams, -Rules
          ]).
:- use_module(macros).
:- use_module(entries, []).
:- use_module(ngrams, [run_ends/4]).
:- use_module(tables, [read_table/2, table_key/3]).
:- set_prolog_flag(optimise, true).

/** <module> One direction's rules, by their source side

The source sides form a trie, in which node 0 is the root and word 0 is a
variable. A typed variable is two arcs: word 1, and then its type. Two typed
variables and no word are three: word 2 if their order stays or word 3 if it
turns, and then their types. An arc is one integer:

  | Bits    | Meaning                                   |
  | 0 to 31 | the node that it leads to                 |
  | 32      | rules end at that node                    |
  | 33      | some of those rules may have crossings    |
  | from 34 | the cost of the best of them, with a sign |

A node's number is the place in a file where its rules stand, as a list of
Cost-Entry. They are read when a search first wants them, so a large model
opens at once. An `index` has

  - arcs: the table of arcs.
  - leaves: a trie from each node that has been read to its rules.
  - stream: the file of rules.
  - ngrams: the language model.
  - blocked: a trie whose keys are the ids of rules to leave out.

A `rule` is an entry prepared for the search. It has

  - cost: its own, plus the language model's for the runs of words in its target.
  - parts: its target, as the numbers of variables and the ends of runs.
  - entry: as entries.pl describes it.
*/

:- fields(index(arcs, leaves, stream, ngrams, blocked)).
:- fields(rule(cost, parts, entry)).

%!  arc_next(+Arc, -Node) is det.
%!  arc_has_rules(+Arc) is semidet.
%!  arc_may_cross(+Arc) is semidet.
%!  arc_cost(+Arc, -Cost) is det.
%
%   The four parts of an arc.

:- inline(arc_next/2).
arc_next(Arc, Node) :-
    Node is Arc /\ 0xffffffff.

:- inline(arc_has_rules/1).
arc_has_rules(Arc) :-
    Arc /\ 0x100000000 =\= 0.

:- inline(arc_may_cross/1).
arc_may_cross(Arc) :-
    Arc /\ 0x200000000 =\= 0.

:- inline(arc_cost/2).
arc_cost(Arc, Cost) :-
    Cost is Arc >> 34.

% An arc to a node that has rules, any of which may have crossings.
arc_to_rules(Node, Cost, Arc) :-
    Arc is (Cost << 34) \/ (0b11 << 32) \/ Node.

%!  open_index(+ArcFile, +RuleFile, +Ngrams, -Index) is det.
%
%   Index keeps RuleFile open until close_index/1.

open_index(ArcFile, RuleFile, Ngrams, Index) :-
    read_table(ArcFile, Arcs),
    trie_new(Leaves),
    trie_new(Blocked),
    open(RuleFile, read, In, [encoding(octet), eof_action(reset)]),
    Index = index{arcs: Arcs, leaves: Leaves, stream: In, ngrams: Ngrams, blocked: Blocked}.

%!  close_index(+Index) is det.
%
%   Free all that open_index/4 made. The language model stays.

close_index(index{arcs: Arcs, leaves: Leaves, stream: In, blocked: Blocked}) :-
    trie_destroy(Arcs),
    trie_destroy(Leaves),
    trie_destroy(Blocked),
    close(In).

%!  rules_to_index(+Rules, +Ngrams, -Index) is det.
%
%   Index holds Rules in memory. Ngrams may be `none`. Each rule is
%   Source-(Cost-Entry), where Source is a list of words and zeros.

rules_to_index(Rules, Ngrams, Index) :-
    trie_new(Arcs),
    trie_new(Leaves),
    keysort(Rules, Sorted),
    add_sources(Sorted, Ngrams, Arcs, Leaves, 1),
    Index = index{arcs: Arcs, leaves: Leaves, stream: none, ngrams: Ngrams, blocked: none}.

% Free is the first number that no node has yet.
add_sources([], _, _, _, _).
add_sources([Source-Entry|Rules0], Ngrams, Arcs, Leaves, Free0) :-
    same_source(Rules0, Source, Entries, Rules),
    prepare_rules([Entry|Entries], Ngrams, Prepared),
    Prepared = [rule{cost: Best}|_],
    add_path(Source, 0, Best, Arcs, Leaf, Free0, Free),
    trie_insert(Leaves, Leaf, Prepared),
    add_sources(Rules, Ngrams, Arcs, Leaves, Free).

same_source([Next-Entry|Rules0], Source, [Entry|Entries], Rules) :-
    Next == Source,
    !,
    same_source(Rules0, Source, Entries, Rules).
same_source(Rules, _, [], Rules).

% Sorting puts a source before those it begins, so its last arc is new.
add_path([], Leaf, _, _, Leaf, Free, Free).
add_path([Word|Words], Node, Best, Arcs, Leaf, Free0, Free) :-
    table_key(Node, Word, Key),
    (   trie_lookup(Arcs, Key, Arc)
    ->  arc_next(Arc, Next),
        Free1 = Free0
    ;   Next = Free0,
        Free1 is Free0 + 1,
        (   Words == []
        ->  arc_to_rules(Next, Best, Arc)
        ;   Arc = Next
        ),
        trie_insert(Arcs, Key, Arc)
    ),
    add_path(Words, Next, Best, Arcs, Leaf, Free1, Free).

%!  block_rules(+Index, +Ids) is det.
%
%   From now on the rules with these Ids, and no others, are left out.
%   Index must come from open_index/4.

block_rules(index{leaves: Leaves, blocked: Blocked}, Ids) :-
    clear_trie(Leaves),
    clear_trie(Blocked),
    block_ids(Ids, Blocked).

% In SWI-Prolog 9.0, trie_gen/2 crashes on a trie that deletions have emptied.
clear_trie(Trie) :-
    trie_property(Trie, value_count(0)),
    !.
clear_trie(Trie) :-
    findall(Key, trie_gen(Trie, Key), Keys),
    delete_keys(Keys, Trie).

delete_keys([], _).
delete_keys([Key|Keys], Trie) :-
    trie_delete(Trie, Key, _),
    delete_keys(Keys, Trie).

block_ids([], _).
block_ids([Id|Ids], Blocked) :-
    trie_update(Blocked, Id, 1),
    block_ids(Ids, Blocked).

%!  index_arcs(+Index, -Arcs) is det.
%!  index_ngrams(+Index, -Ngrams) is det.
%
%   The two fields of an index that other modules read.

index_arcs(index{arcs: Arcs}, Arcs).

index_ngrams(index{ngrams: Ngrams}, Ngrams).

%!  node_rules(+Index, +Node, -Rules) is det.
%
%   Rules are the prepared rules that end at Node, cheapest first.

node_rules(index{leaves: Leaves, stream: In, ngrams: Ngrams, blocked: Blocked}, Node, Rules) :-
    (   trie_lookup(Leaves, Node, Known)
    ->  Rules = Known
    ;   seek(In, Node, bof, _),
        read_term(In, Entries, []),
        unblocked(Entries, Blocked, Allowed),
        prepare_rules(Allowed, Ngrams, Rules),
        trie_insert(Leaves, Node, Rules)
    ).

unblocked([], _, []).
unblocked([Costed|Entries], Blocked, Allowed) :-
    Costed = _-entry{id: Id},
    (   trie_lookup(Blocked, Id, _)
    ->  Allowed = Rest
    ;   Allowed = [Costed|Rest]
    ),
    unblocked(Entries, Blocked, Rest).

%!  prepare_rules(+Entries, +Ngrams, -Rules) is det.
%
%   Rules are Entries, each Cost-Entry, made ready for the search and
%   sorted, cheapest first.

prepare_rules(Entries, Ngrams, Rules) :-
    prepare_each(Entries, Ngrams, Unsorted),
    sort_by_field(rule, cost, Unsorted, Rules).

prepare_each([], _, []).
prepare_each([Own-Entry|Entries], Ngrams, [Rule|Rules]) :-
    Entry = entry{target: Target, grammar: Grammar},
    (   Grammar = grammar{heard: Heard}
    ->  true
    ;   Heard = Target
    ),
    parts(Heard, Ngrams, Parts, Own, Cost),
    Rule = rule{cost: Cost, parts: Parts, entry: Entry},
    prepare_each(Entries, Ngrams, Rules).

parts([], _, [], Cost, Cost).
parts([Symbol|Symbols], Ngrams, [Part|Parts], Cost0, Cost) :-
    (   Symbol < 0
    ->  Part is -Symbol,
        parts(Symbols, Ngrams, Parts, Cost0, Cost)
    ;   leading_words(Symbols, Words, Rest),
        run_ends([Symbol|Words], Ngrams, Part, RunCost),
        Cost1 is Cost0 + RunCost,
        parts(Rest, Ngrams, Parts, Cost1, Cost)
    ).

leading_words([Word|Symbols], [Word|Words], Rest) :-
    Word > 0,
    !,
    leading_words(Symbols, Words, Rest).
leading_words(Rest, [], Rest).
