:- encoding(utf8).
:- module(ebmt_journal,
          [ read_journal/2,             % +Model, +Folder
            strike_out/2,               % +Model, +Text
            correction/3,               % +Model, ?Source, ?Target
            is_withdrawn/3,             % +Model, +Meaning, +Fields
            example/3,                  % +Model, +Id, -Example
            lines/3                     % +Folder, +Name, -Lines
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, last/2, member/2, nth0/3, nth1/3]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(library(http/json), [atom_json_dict/3]).
:- use_module(clauses, [clause_meaning/2]).
:- use_module(tokens, [folded/2]).

/** <module> A model's journal, for rules.pl in SWI-Prolog alone

The journal lists, one JSON record a line, what `add` and `forget` have
done to the model. Replaying it gives the corrections that stand, the
learned examples that are forgotten and the rules that are blocked.

A record's `add`, `forget` and `restore` list examples, and its `block` and
`unblock` name a rule by its id. An example is known by its key,
example(Source, Target, Context, Plural). Corrections are numbered
in the order of adding. A learned example's id is its line in
examples.jsonl.
*/

:- dynamic
    added/5,                            % Model, Number, Key, Source, Target
    withdrawal/3,                       % Model, Key, Number or learned; latest first
    blocked/4,                          % Model, Id, Meaning, Numbers of the corrections it binds
    example_line/3.                     % Model, Id, Line

%!  read_journal(+Model, +Folder) is det.
%
%   Replay the journal of the model in Folder, if it has one.

read_journal(Model, Folder) :-
    maplist(retractall, [added(Model, _, _, _, _), withdrawal(Model, _, _), blocked(Model, _, _, _),
                         example_line(Model, _, _)]),
    lines(Folder, 'journal.jsonl', Lines),
    forall((nth1(Number, Lines, Line), record(Line, Record)), replay(Model, Number, Record)),
    lines(Folder, 'edits.jsonl', Edits),
    forall(( member(Line, Edits), record(Line, Edit), _{rule: Text, deleted: true} :< Edit ),
           strike_out(Model, Text)),
    lines(Folder, 'examples.jsonl', Examples),
    forall(nth1(Id, Examples, Example), assertz(example_line(Model, Id, Example))).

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

replay(Model, Line, Record) :-
    forall(row(Record, add, Place, Row), add(Model, Line-Place, Row)),
    forall(row(Record, forget, _, Row), withdraw(Model, Row)),
    forall(row(Record, restore, _, Row), restore(Model, Row)),
    forall(get_dict(unblock, Record, Id), retractall(blocked(Model, Id, _, _))),
    forall(get_dict(block, Record, Id), block(Model, Id, Record)).

row(Record, Change, Place, Row) :-
    get_dict(Change, Record, Rows),
    nth1(Place, Rows, Row).

key(Row, example(Source, Target, Context, Plural)) :-
    put_dict(Row, _{context: "", plural: []}, Full),
    _{source: Source, target: Target, context: Context, plural: Plural} :< Full.

add(Model, Number, Row) :-
    key(Row, Key),
    get_dict(tokens, Row, Sides),
    maplist(maplist(atom_string), [Source, Target], Sides),
    assertz(added(Model, Number, Key, Source, Target)).

% Forgetting takes the latest correction that stands, or else the learned example.
withdraw(Model, Row) :-
    key(Row, Key),
    findall(Number, (added(Model, Number, Key, _, _), \+ withdrawal(Model, Key, Number)), Standing),
    last([learned|Standing], Latest),
    asserta(withdrawal(Model, Key, Latest)).

restore(Model, Row) :-
    key(Row, Key),
    ignore(retract(withdrawal(Model, Key, _))).

% Blocking a rule also blocks the corrections so far that say the same.
block(Model, Id, Record) :-
    get_dict(rule, Record, Text),
    text_meaning(Text, Clause, Meaning),
    findall(Number, (Clause = trans(Left, Right), added(Model, Number, _, Left, Right)), Numbers),
    assertz(blocked(Model, Id, Meaning, Numbers)).

text_meaning(Text, Clause, Meaning) :-
    term_string(Clause, Text, [module(system)]),
    clause_meaning(Clause, Meaning).

%!  strike_out(+Model, +Text) is det.
%
%   A person has deleted or changed this learned clause, which bars the others that hold its pair.
%   A Text that is no clause, such as a comment, bars nothing.

strike_out(Model, Text) :-
    (   catch(text_meaning(Text, _, Meaning), error(_, _), fail)
    ->  assertz(blocked(Model, deleted, Meaning, []))
    ;   true
    ).

%!  correction(+Model, ?Source, ?Target) is nondet.
%
%   An added example that stands, as tokens. The earliest comes first.

correction(Model, Source, Target) :-
    added(Model, Number, Key, Source, Target),
    Source \== [],
    Target \== [],
    \+ withdrawal(Model, Key, Number),
    \+ (blocked(Model, _, _, Numbers), memberchk(Number, Numbers)).

%!  example(+Model, +Id, -Example) is semidet.
%
%   Example is Source-Target for the learned example with this Id, unless it is forgotten.

example(Model, Id, Source-Target) :-
    atom_number(Id, Number),
    once(example_line(Model, Number, Line)),
    record(Line, Row),
    key(Row, Key),
    \+ withdrawal(Model, Key, learned),
    Key = example(Source, Target, _, _).

%!  is_withdrawn(+Model, +Meaning, +Fields) is semidet.
%
%   The clause with this Meaning and these Fields is blocked, or is learned and
%   links the sides of a blocked pair, or all the examples that it names are forgotten.

is_withdrawn(Model, Meaning, Fields) :-
    blocked(Model, Id, Blocked, _),
    Id \== deleted,
    Blocked =@= Meaning,
    \+ memberchk(by-[user, correction], Fields),
    !.
is_withdrawn(Model, template(Left, Right), Fields) :-
    blocked(Model, _, template(Words, Translation), _),
    \+ (memberchk(by-Methods, Fields), memberchk(user, Methods)),
    memberchk(links-Links, Fields),
    place_within(Words, Left, From),
    place_within(Translation, Right, To),
    format(atom(Link), "~d-~d", [From, To]),
    memberchk(Link, Links),
    !.
is_withdrawn(Model, _, Fields) :-
    once(withdrawal(Model, _, learned)),
    memberchk(from-Ids, Fields),
    Ids \== [],
    \+ (member(Id, Ids), example(Model, Id, _)),
    \+ (memberchk(by-Methods, Fields), memberchk(dictionary, Methods)).

% Side has these Words in a row, in any case, and one of them at Place.
place_within(Words, Side, Place) :-
    maplist(folded_word, Words, Keys),
    append([Before, Run, _], Side),
    maplist(folded_word, Run, Keys),
    length(Before, Start),
    nth0(Offset, Run, _),
    Place is Start + Offset.

folded_word(Word-_, Key) :-
    atom(Word),
    folded(Word, Key).
