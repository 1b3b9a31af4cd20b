:- encoding(utf8).
:- module(ebmt_index,
          [ open_index/4,               % +ArcFile, +RuleFile, +Ngrams, -Index
            close_index/1,              % +Index
            rules_to_index/2,           % +Rules, -Index
            block_rules/2,              % +Index, +Ids
            index_arcs/2,               % +Index, -Arcs
            index_ngrams/2,             % +Index, -Ngrams
            node_rules/3,               % +Index, +Node, -Rules
            prepare_rules/3             % +Entries, +Ngrams, -Rules
          ]).
:- use_module(ngrams, [run_ends/4]).
:- use_module(tables, [read_table/2]).
:- set_prolog_flag(optimise, true).

/** <module> One direction's rules, by their source side

The source sides form a trie. Its arcs are a table from the key of Node and Word
to Cost<<34 \/ Crossing<<33 \/ Leaf<<32 \/ Next, where word 0 is a
variable and node 0 the root. Leaf says that rules end at Next, Cost is
the best one's, and Crossing that some may have crossings.

A node's number is the place of its rules in a file. They are read when
a search first wants them, so a large model opens at once. An entry is

    r(Id, Cost, Target, Crossings, Rigid, Types)

  - Target holds words, and -N for variable N.
  - Crossings are sets of variables, as bits. The rule would reorder
    placeholders if every variable of one set held some.
  - Rigid has a bit for each source symbol that matches only itself.
  - Types is `none` or types(Gives, Wants): the rule's categories, and a
    list of those wanted for each variable.

Prepared for the search, it is rule(Cost, Fluency, Parts, Entry). Parts
are variable numbers and the ends of the runs between them. Fluency is
the n-gram cost of those runs, and is included in Cost.
*/

%!  open_index(+ArcFile, +RuleFile, +Ngrams, -Index) is det.

open_index(ArcFile, RuleFile, Ngrams, index(Arcs, Leaves, In, Ngrams, Blocked)) :-
    read_table(ArcFile, Arcs),
    trie_new(Leaves),
    trie_new(Blocked),
    open(RuleFile, read, In, [encoding(octet), eof_action(reset)]).

%!  close_index(+Index) is det.

close_index(index(Arcs, Leaves, In, _, Blocked)) :-
    trie_destroy(Arcs),
    trie_destroy(Leaves),
    trie_destroy(Blocked),
    close(In).

%!  rules_to_index(+Rules, -Index) is det.
%
%   Index holds Rules in memory, without an n-gram model. Each rule is
%   Source-Entry, where Source is a list of words and zeros.

rules_to_index(Rules, index(Arcs, Leaves, none, none, none)) :-
    trie_new(Arcs),
    trie_new(Leaves),
    keysort(Rules, Sorted),
    add_sources(Sorted, Arcs, Leaves, 1).

add_sources([], _, _, _).
add_sources([Source-Entry|Rules0], Arcs, Leaves, Free0) :-
    same_source(Rules0, Source, Entries, Rules),
    prepare_rules([Entry|Entries], none, Prepared),
    Prepared = [rule(Best, _, _, _)|_],
    add_path(Source, 0, Best, Arcs, Leaf, Free0, Free),
    trie_insert(Leaves, Leaf, Prepared),
    add_sources(Rules, Arcs, Leaves, Free).

same_source([Next-Entry|Rules0], Source, [Entry|Entries], Rules) :-
    Next == Source,
    !,
    same_source(Rules0, Source, Entries, Rules).
same_source(Rules, _, [], Rules).

% Sorting puts a source before those it begins, so its last arc is new.
add_path([], Leaf, _, _, Leaf, Free, Free).
add_path([Word|Words], Node, Best, Arcs, Leaf, Free0, Free) :-
    Key is Node * 11400715 + Word,
    (   trie_lookup(Arcs, Key, Value)
    ->  Next is Value /\ 0xffffffff,
        Free1 = Free0
    ;   Next = Free0,
        Free1 is Free0 + 1,
        (   Words == []
        ->  Value is Best << 34 \/ 3 << 32 \/ Next
        ;   Value = Next
        ),
        trie_insert(Arcs, Key, Value)
    ),
    add_path(Words, Next, Best, Arcs, Leaf, Free1, Free).

%!  block_rules(+Index, +Ids) is det.
%
%   From now on the rules with these Ids, and no others, are left out.

block_rules(index(_, Leaves, _, _, Blocked), Ids) :-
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

index_arcs(index(Arcs, _, _, _, _), Arcs).

index_ngrams(index(_, _, _, Ngrams, _), Ngrams).

%!  node_rules(+Index, +Node, -Rules) is det.
%
%   Rules are the prepared rules that end at Node, cheapest first.

node_rules(index(_, Leaves, In, Ngrams, Blocked), Node, Rules) :-
    (   trie_lookup(Leaves, Node, Known)
    ->  Rules = Known
    ;   seek(In, Node, bof, _),
        read_term(In, Entries, []),
        unblocked(Entries, Blocked, Allowed),
        prepare_rules(Allowed, Ngrams, Rules),
        trie_insert(Leaves, Node, Rules)
    ).

unblocked([], _, []).
unblocked([Entry|Entries], Blocked, Allowed) :-
    arg(1, Entry, Id),
    (   trie_lookup(Blocked, Id, _)
    ->  Allowed = Rest
    ;   Allowed = [Entry|Rest]
    ),
    unblocked(Entries, Blocked, Rest).

%!  prepare_rules(+Entries, +Ngrams, -Rules) is det.
%
%   Rules are Entries made ready for the search, cheapest first.

prepare_rules(Entries, Ngrams, Rules) :-
    prepare_each(Entries, Ngrams, Unsorted),
    sort(1, @=<, Unsorted, Rules).

prepare_each([], _, []).
prepare_each([Entry|Entries], Ngrams, [rule(Cost, Fluency, Parts, Entry)|Rules]) :-
    Entry = r(_, Own, Target, _, _, _),
    parts(Target, Ngrams, Parts, 0, Fluency),
    Cost is Own + Fluency,
    prepare_each(Entries, Ngrams, Rules).

parts([], _, [], Cost, Cost).
parts([Symbol|Symbols], Ngrams, [Part|Parts], Cost0, Cost) :-
    (   Symbol < 0
    ->  Part is -Symbol,
        parts(Symbols, Ngrams, Parts, Cost0, Cost)
    ;   words(Symbols, Words, Rest),
        run_ends([Symbol|Words], Ngrams, Part, RunCost),
        Cost1 is Cost0 + RunCost,
        parts(Rest, Ngrams, Parts, Cost1, Cost)
    ).

words([Word|Symbols], [Word|Words], Rest) :-
    Word > 0,
    !,
    words(Symbols, Words, Rest).
words(Rest, [], Rest).
