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
          read_journal(model, Folder)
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
    findall(Source, correction(model, [Source], _), Sources).

:- begin_tests(corrections).

test(in_order, all(Target == [[çay], [süt]])) :-
    replay([add_tea, add_milk]),
    correction(model, _, Target).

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
    is_withdrawn(model, template([tea-[]], [çay-[]]), []).

test(a_longer_phrase_that_links_the_pair, all(Link == ['1-0'])) :-
    replay([block_tea]),
    member(Link, ['0-0', '1-0']),
    is_withdrawn(model, template([drink-[], 'Tea'-[]], [çay-[], iç-[]]), [links-[Link]]).

test(unblocked, fail) :-
    replay([block_tea, unblock_tea]),
    is_withdrawn(model, template([tea-[]], [çay-[]]), []).

test(all_that_it_names_are_forgotten) :-
    replay([forget_water]),
    is_withdrawn(model, template([a-[]], [b-[]]), [by-[blocks], from-['2']]).

test(something_else_supports_it,
     [ forall(member(Fields, [[from-['1', '2']], [by-[dictionary], from-['2']]])),
       fail
     ]) :-
    replay([forget_water]),
    is_withdrawn(model, template([a-[]], [b-[]]), Fields).

test(a_forgotten_example_is_not_shown, all(Example == ["coffee"-"kahve"])) :-
    replay([forget_water]),
    member(Id, ['1', '2']),
    example(model, Id, Example).

:- end_tests(withdrawn_rules).
