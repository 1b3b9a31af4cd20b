:- encoding(utf8).
:- module(test_journal, []).
:- use_module(library(plunit)).
:- use_module(library(filesex), [delete_directory_and_contents/1]).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/journal').

line(add_tea, '{"add":[{"source":"tea","target":"çay","tokens":[["tea"],["çay"]]}]}').
line(add_milk, '{"add":[{"source":"milk","target":"süt","tokens":[["milk"],["süt"]]}]}').
line(forget_tea, '{"forget":[{"source":"tea","target":"çay"}]}').
line(restore_tea, '{"restore":[{"source":"tea","target":"çay"}]}').
line(forget_water, '{"forget":[{"source":"water","target":"su"}]}').
line(block_tea, '{"block":"abc","rule":"trans([tea], [çay])."}').
line(unblock_tea, '{"unblock":"abc"}').
line(cut_short, '{"add":[{"source":"mi').
line(coffee, '{"source":"coffee","target":"kahve"}').
line(water, '{"source":"water","target":"su"}').

% Read a journal of these lines, for a model that learned coffee and water.
replay(Names) :-
    tmp_file(model, Folder),
    setup_call_cleanup(
        make_directory(Folder),
        ( write_lines(Folder, 'journal.jsonl', Names),
          write_lines(Folder, 'examples.jsonl', [coffee, water]),
          read_journal(Folder)
        ),
        delete_directory_and_contents(Folder)).

write_lines(Folder, Base, Names) :-
    directory_file_path(Folder, Base, File),
    setup_call_cleanup(
        open(File, write, Out, [encoding(utf8)]),
        forall((member(Name, Names), line(Name, Line)), writeln(Out, Line)),
        close(Out)).

standing(Names, Sources) :-
    replay(Names),
    findall(Source, correction(_, [Source], _), Sources).

:- begin_tests(corrections).

test(numbered_in_order, all(Number-Target == [0-[çay], 1-[süt]])) :-
    replay([add_tea, add_milk]),
    correction(Number, _, Target).

test(forgotten, Sources == [milk]) :-
    standing([add_tea, add_milk, forget_tea], Sources).

test(restored, Sources == [tea]) :-
    standing([add_tea, forget_tea, restore_tea], Sources).

test(blocked_with_its_rule, Sources == []) :-
    standing([add_tea, block_tea], Sources).

test(added_again_after_a_block, Sources == [tea]) :-
    standing([add_tea, block_tea, add_tea], Sources).

test(a_cut_line_is_no_record, Sources == [tea]) :-
    standing([add_tea, cut_short], Sources).

:- end_tests(corrections).

:- begin_tests(withdrawn_rules).

test(blocked) :-
    replay([block_tea]),
    is_withdrawn([["id", "abc"]]).

test(unblocked, fail) :-
    replay([block_tea, unblock_tea]),
    is_withdrawn([["id", "abc"]]).

test(all_that_it_names_are_forgotten, forall(member(Count, ["1", "7"]))) :-
    replay([forget_water]),
    is_withdrawn([["count", Count], ["by", "blocks"], ["from", "2"]]).

test(something_else_supports_it,
     [ forall(member(Fields, [ [["count", "2"], ["by", "blocks"], ["from", "1", "2"]],
                               [["count", "1"], ["by", "blocks", "user"], ["from", "2"]]
                             ])),
       fail
     ]) :-
    replay([forget_water]),
    is_withdrawn(Fields).

:- end_tests(withdrawn_rules).
