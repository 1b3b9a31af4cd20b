:- encoding(utf8).
:- module(ebmt_journal,
          [ read_journal/1,             % +Folder
            correction/3,               % ?Number, ?Source, ?Target
            is_withdrawn/1,             % +Fields
            lines/3                     % +Folder, +Name, -Lines
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- autoload(library(http/json), [atom_json_dict/3]).

/** <module> A model's journal, for rules.pl in SWI-Prolog alone

The journal lists, one JSON record a line, what `add` and `forget` have
done to the model. Replaying it gives the corrections that stand, the
learned examples that are forgotten and the rules that are blocked.

A record's `add`, `forget` and `restore` list examples, and its `block` and
`unblock` name a rule by its id. An example is known by its key,
example(Source, Target, Context, Plural). Corrections are numbered from 0
in the order of adding. A learned example's id is its line in
examples.jsonl.
*/

:- dynamic
    added/4,                            % Number, Key, Source, Target
    withdrawal/2,                       % Key, Number or learned; latest first
    blocked/2,                          % Id, Numbers of the corrections it binds
    forgotten/1.                        % the Id of a learned example, as text

%!  read_journal(+Folder) is det.
%
%   Replay the journal of the model in Folder, if it has one.

read_journal(Folder) :-
    maplist(retractall, [added(_, _, _, _), withdrawal(_, _), blocked(_, _), forgotten(_)]),
    flag(ebmt_corrections, _, 0),
    lines(Folder, 'journal.jsonl', Lines),
    forall((member(Line, Lines), record(Line, Record)), replay(Record)),
    (   withdrawal(_, learned)
    ->  include(is_forgetting, Lines, Forgetting),
        lines(Folder, 'examples.jsonl', Examples),
        forall((nth1(Id, Examples, Example), is_forgotten(Example, Forgetting)), forget(Id))
    ;   true
    ).

%!  lines(+Folder, +Name, -Lines) is det.
%
%   Lines are the strings of one of the model's files, if it has that file.

lines(Folder, Name, Lines) :-
    directory_file_path(Folder, Name, File),
    (   exists_file(File)
    ->  read_file_to_string(File, Text, [encoding(utf8)]),
        split_string(Text, "\n", "", Lines)
    ;   Lines = []
    ).

% A line that a kill cut short is no record.
record(Line, Record) :-
    Line \== "",
    catch(atom_json_dict(Line, Record, []), error(syntax_error(_), _), fail).

replay(Record) :-
    forall(row(Record, add, Row), add(Row)),
    forall(row(Record, forget, Row), withdraw(Row)),
    forall(row(Record, restore, Row), restore(Row)),
    forall(get_dict(unblock, Record, Id), retractall(blocked(Id, _))),
    forall(get_dict(block, Record, Id), block(Id, Record)).

row(Record, Change, Row) :-
    get_dict(Change, Record, Rows),
    member(Row, Rows).

key(Row, example(Source, Target, Context, Plural)) :-
    put_dict(Row, _{context: "", plural: []}, Full),
    _{source: Source, target: Target, context: Context, plural: Plural} :< Full.

add(Row) :-
    key(Row, Key),
    get_dict(tokens, Row, Sides),
    maplist(maplist(atom_string), [Source, Target], Sides),
    flag(ebmt_corrections, Number, Number + 1),
    assertz(added(Number, Key, Source, Target)).

% Forgetting takes the latest correction that stands, or else the learned example.
withdraw(Row) :-
    key(Row, Key),
    (   aggregate_all(max(N), (added(N, Key, _, _), \+ withdrawal(Key, N)), Latest)
    ->  asserta(withdrawal(Key, Latest))
    ;   asserta(withdrawal(Key, learned))
    ).

restore(Row) :-
    key(Row, Key),
    ignore(retract(withdrawal(Key, _))).

% Blocking a rule also blocks the corrections so far that say the same.
block(Id, Record) :-
    get_dict(rule, Record, Text),
    term_string(Clause, Text),
    findall(Number, (Clause = trans(Source, Target), added(Number, _, Source, Target)), Numbers),
    assertz(blocked(Id, Numbers)).

is_forgetting(Line) :-
    sub_string(Line, _, _, _, "\"forget\"").

% Both files write an example alike, so only the lines that a record holds need parsing.
is_forgotten(Example, Forgetting) :-
    member(Line, Forgetting),
    sub_string(Line, _, _, _, Example),
    !,
    record(Example, Row),
    key(Row, Key),
    once(withdrawal(Key, learned)).

forget(Id) :-
    number_string(Id, Text),
    assertz(forgotten(Text)).

%!  correction(?Number, ?Source, ?Target) is nondet.
%
%   An added example that stands, as tokens. A later one has a higher Number.

correction(Number, Source, Target) :-
    added(Number, Key, Source, Target),
    \+ withdrawal(Key, Number),
    \+ (blocked(_, Numbers), memberchk(Number, Numbers)).

%!  is_withdrawn(+Fields) is semidet.
%
%   The rule whose comment has these Fields, each a list of strings, is
%   blocked, or all the examples that it names are forgotten.

is_withdrawn(Fields) :-
    memberchk(["id", Id], Fields),
    blocked(Id, _),
    !.
is_withdrawn(Fields) :-
    memberchk(["from"|Examples], Fields),
    maplist(forgotten, Examples),
    memberchk(["by"|Methods], Fields),
    \+ memberchk("user", Methods),
    \+ memberchk("dictionary", Methods),
    !.
