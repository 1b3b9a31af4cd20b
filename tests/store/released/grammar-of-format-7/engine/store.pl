:- encoding(utf8).
:- module(ebmt_store,
          [ model_file/2,               % ?Model, ?File
            read_model/2,               % +Model, +File
            add_written/3,              % +Model, +Clause, +Comment
            stored/6,                   % ?Kind, ?LeftKey, ?RightKey, ?Model, ?Meaning, ?Written
            written_fields/3,           % +Model, +Written, -Fields
            is_known/2,                 % +Language, +Token
            model_json/3                % +Model, +Name, -Dict
          ]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(http/json), [atom_json_dict/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(library(zlib), [gzopen/4]).
:- use_module(macros).
:- use_module(clauses, [clause_meaning/2]).
:- use_module(journal, [correction/3, lines/3, read_journal/2, strike_out/2]).
:- use_module(tokens, [folded/2, is_bound/1, literal_kind/2, text_tokens/3]).

/** <module> The clauses of the models that are loaded

A model is known by its module, and a language is Model-Side, where Side is
0 for the left of the clauses and 1 for the right. Each clause is stored
with its meaning (see clauses.pl) and a `written` record:

  - clause, text: the term, and its text as the file has it.
  - comment: what follows `%:`.
  - owner: `model` if it is as it was learned, and otherwise `user`.

Its kind and its two keys say where to look for it:

  | Kind                    | Keys                                        |
  | phrase, conditional     | for each side its longest word, folded      |
  | joint                   | its language's side, and []                 |
  | word(Side), ending(Side)| its text and its lemma, folded              |

A side has the key [] if it may match whatever words a segment has.
*/

:- fields(written(clause, text, comment, owner)).

:- dynamic
    model_file/2,
    stored/6,
    provenance/3,                       % Id, Model, the rest of its line
    vocabulary/3.                       % Word of a learned clause, Model, Side

%!  read_model(+Model, +File) is det.
%
%   Model has the clauses of the rule File, and those of the words.pl and the
%   journal beside it. A faulty clause is left out, with an error message.

read_model(Model, File) :-
    maplist(retractall, [model_file(Model, _), stored(_, _, _, Model, _, _),
                         provenance(_, Model, _), vocabulary(_, Model, _)]),
    assertz(model_file(Model, File)),
    file_directory_name(File, Folder),
    model_languages(Model, Codes),
    learned_texts(File, Learned),
    file_clauses(File, Codes, Learned, Rules),
    directory_file_path(Folder, 'words.pl', WordFile),
    file_clauses(WordFile, Codes, facts, Facts),
    read_journal(Model, Folder),
    forall(( is_trie(Learned), trie_gen(Learned, Text, unread) ), strike_out(Model, Text)),
    forall(( member(template(Left, Right)-written{owner: model}, Rules)
           ; correction(Model, Left, Right)
           ),
           ( learn_words(Left, Model, 0), learn_words(Right, Model, 1) )),
    forall(correction(Model, Source, Target),
           add_written(Model, trans(Source, Target), "by=correction")),
    forall((member(Read, Rules) ; member(Read, Facts)), store(Model, Read, assertz)),
    lines(Folder, 'provenance.txt', Lines),
    forall(( member(Line, Lines), once(sub_string(Line, Before, 1, _, " ")) ),
           ( sub_atom(Line, 0, Before, _, Id), assertz(provenance(Id, Model, Line)) )).

%!  add_written(+Model, +Clause, +Comment) is det.
%
%   Clause is a person's, and comes before all others.

add_written(Model, Clause0, Comment) :-
    copy_term(Clause0, Named),
    numbervars(Named, 0, _),
    format(string(Text), "~W.", [Named, [quoted(true), numbervars(true), spacing(next_argument)]]),
    model_languages(Model, Codes),
    understood(Clause0, Text, Codes, Clause, Meaning),
    Written = written{clause: Clause, text: Text, comment: Comment, owner: user},
    store(Model, Meaning-Written, asserta).

%!  model_json(+Model, +Name, -Dict) is det.
%
%   Dict is the content of one of the model's files, or empty if it lacks that.

model_json(Model, Name, Dict) :-
    model_file(Model, File),
    file_directory_name(File, Folder),
    lines(Folder, Name, Lines),
    (   Lines == []
    ->  dict_pairs(Dict, _, [])
    ;   atomic_list_concat(Lines, Text),
        atom_json_dict(Text, Dict, [value_string_as(atom)])
    ).

model_languages(Model, Codes) :-
    model_json(Model, 'manifest.json', Manifest),
    (   get_dict(languages, Manifest, Codes)
    ->  true
    ;   Codes = []
    ).

% An id is a hash that only the command can check. So a clause counts as changed unless the
% model's saved copy has it, below the person's own section.
learned_texts(File, Learned) :-
    file_directory_name(File, Folder),
    file_base_name(File, Name),
    format(atom(Copy), "~w/saved/~w", [Folder, Name]),
    (   unpacked(Copy, Saved)
    ->  atomic_list_concat([_|Sections], '\n% ==== ', Saved),
        trie_new(Learned),
        forall(( member(Section, Sections),
                 \+ sub_atom(Section, 0, _, _, 'Your own'),
                 split_string(Section, "\n", "", Lines),
                 member(Line, Lines),
                 once(sub_string(Line, Before, _, _, "  %: id=")),
                 sub_atom(Line, 0, Before, _, Text)
               ),
               trie_update(Learned, Text, unread))
    ;   Learned = with_id
    ).

is_learned(facts, _, _) :-
    !.
is_learned(Learned, Text, Comment) :-
    sub_string(Comment, _, _, _, "id="),
    (   Learned == with_id
    ->  true
    ;   atom_string(Key, Text),
        trie_lookup(Learned, Key, _),
        trie_update(Learned, Key, read)
    ).

% Each is Meaning-Written. The stream has the file's name, so that a message gives the line.
file_clauses(File, Codes, Learned, Clauses) :-
    (   file_text(File, Whole)
    ->  setup_call_cleanup(
            open_string(Whole, In),
            ( set_stream(In, file_name(File)),
              findall(Read, stream_clause(In, Whole, Codes, Learned, Read), Clauses)
            ),
            close(In))
    ;   Clauses = []
    ).

% A background's clauses are compressed, beside a file that has only their header.
file_text(File, Text) :-
    file_base_name(File, 'background.pl'),
    unpacked(File, Text),
    !.
file_text(File, Text) :-
    exists_file(File),
    read_file_to_string(File, Text, [encoding(utf8), bom(true)]).

unpacked(File, Text) :-
    file_name_extension(File, gz, Packed),
    exists_file(Packed),
    setup_call_cleanup(gzopen(Packed, read, In, [encoding(utf8)]),
                       read_string(In, _, Text), close(In)).

stream_clause(In, Whole, Codes, Learned, Meaning-Written) :-
    repeat,
    read_term(In, Term, [module(system), syntax_errors(dec10), term_position(Position)]),
    (   Term == end_of_file
    ->  !,
        fail
    ;   \+ is_header(Term),
        stream_position_data(char_count, Position, Start),
        character_count(In, End),
        Length is End - Start,
        sub_string(Whole, Start, Length, _, Text),
        read_comment(In, Comment),
        Error = error(domain_error(_, _), _),
        catch(( understood(Term, Text, Codes, Clause, Meaning),
                once(( Learned \== facts ; functor(Meaning, fact, _) ; domain_error(fact, Term) ))
              ),
              Error, (print_message(error, Error), fail)),
        (   is_learned(Learned, Text, Comment)
        ->  Owner = model
        ;   Owner = user
        ),
        Written = written{clause: Clause, text: Text, comment: Comment, owner: Owner}
    ).

is_header(Term) :-
    ground(Term),
    memberchk(Term, [(:- encoding(utf8)), (:- ensure_loaded(engine/standalone))]).

read_comment(In, Comment) :-
    peek_string(In, 2, Ahead),
    (   Ahead == "%:"
    ->  read_string(In, "\n", "%: \r", _, Comment)
    ;   string_code(1, Ahead, Code),
        memberchk(Code, ` \t`)
    ->  get_code(In, _),
        read_comment(In, Comment)
    ;   Comment = ""
    ).

% In Meaning, a language is named by its side.
understood(Term, Text, Codes, Clause, Meaning) :-
    (   sub_term(Number, Term),
        number(Number)
    ->  term_string(Again, Text, [module(system), subterm_positions(Layout)]),
        as_typed(Text, Again, Layout, Clause)
    ;   Clause = Term
    ),
    clause_meaning(Clause, Named),
    (   Named = joint(Code, Pattern, Result)
    ->  Meaning = joint(Side, Pattern, Result),
        language_side(Code, Codes, Side)
    ;   Named = fact(Kind, Code, Word, Features, Lemma)
    ->  Meaning = fact(Kind, Side, Word, Features, Lemma),
        language_side(Code, Codes, Side)
    ;   Meaning = Named
    ).

% A number is the word that was typed: 007 is not 7.
as_typed(Text, Term0, Layout, Term) :-
    (   number(Term0)
    ->  Layout = From-To,
        Length is To - From,
        sub_atom(Text, From, Length, _, Term)
    ;   Layout = list_position(_, _, Inner, none)
    ->  maplist(as_typed(Text), Term0, Inner, Term)
    ;   Layout = term_position(_, _, _, _, Inner)
    ->  Term0 =.. [Name|Arguments0],
        maplist(as_typed(Text), Arguments0, Inner, Arguments),
        Term =.. [Name|Arguments]
    ;   Term = Term0
    ).

language_side(Code, Codes, Side) :-
    (   (   nth0(Side, Codes, Code)
        ;   nth0(Side, Codes, Own),
            maplist(folded, [Code, Own], [One, Other]),
            split_string(One, "-_", "", [Language|_]),
            split_string(Other, "-_", "", [Language|_])
        )
    ->  true
    ;   domain_error(oneof(Codes), Code)
    ).

learn_words(Symbols, Model, Side) :-
    forall(( member(Symbol, Symbols),
             once(( Symbol = Word-_ ; Symbol = Word )),
             atom(Word),
             \+ vocabulary(Word, Model, Side)
           ),
           assertz(vocabulary(Word, Model, Side))).

%!  is_known(+Language, +Token) is semidet.
%
%   A learned clause has Token, as it is or without its capitals.

is_known(Model-Side, Token) :-
    (   vocabulary(Token, Model, Side)
    ->  true
    ;   folded(Token, Lower),
        vocabulary(Lower, Model, Side)
    ->  true
    ).

store(Model, Meaning0-Written, Assert) :-
    Written = written{owner: Owner},
    filed(Meaning0, Model, Owner, Kind, Keys, Meaning),
    Keys = [LeftKey, RightKey],
    call(Assert, stored(Kind, LeftKey, RightKey, Model, Meaning, Written)).

filed(template(Left0, Right0), Model, Owner, Kind, Keys, template(Left, Right)) :-
    (   Owner == user
    ->  maplist(cut_words, [Model-0, Model-1], [Left0, Right0], [Left, Right])
    ;   Left-Right = Left0-Right0
    ),
    (   ( memberchk(_-[_|_], Left) ; memberchk(_-[_|_], Right) )
    ->  Kind = conditional
    ;   Kind = phrase
    ),
    (   Kind-Owner == conditional-user  % It also matches other forms of its words.
    ->  Keys = [[], []]
    ;   maplist(side_key, [Left, Right], Keys)
    ).
filed(joint(Side, Pattern, Result), _, _, joint, [Side, []], joint(Side, Pattern, Result)).
filed(fact(Name, Side, Text, Features, Lemma), _, _, Kind, Keys, Features-Text) :-
    Kind =.. [Name, Side],
    maplist(folded, [Text, Lemma], Keys).

side_key(Side, Key) :-
    convlist(word_length, Side, Sized),
    sort(1, @>=, Sized, Longest),
    (   member(_-Word, Longest),
        \+ literal_kind(Word, _)
    ->  folded(Word, Key)
    ;   Key = []
    ).

word_length(Word-_, Length-Word) :-
    atom(Word),
    atom_length(Word, Length).

% A person may type 'ice-cream' for three tokens. Its conditions go to the first.
cut_words(Language, Typed, Side) :-
    maplist(cut_word(Language), Typed, Lists),
    append(Lists, Side).

cut_word(Language, Symbol-Conditions, [First-Conditions|Others]) :-
    (   atom(Symbol),
        \+ is_bound(Symbol),
        text_tokens(Symbol, is_known(Language), [First|Tokens])
    ->  findall(Token-[], member(Token, Tokens), Others)
    ;   First-Others = Symbol-[]
    ).

%!  written_fields(+Model, +Written, -Fields) is det.
%
%   Fields are those of a clause's comment and its line of provenance.txt, as
%   Name-Values. A person's clause is by `user`, and has no examples or links.

written_fields(Model, written{comment: Comment, owner: Owner}, Fields) :-
    text_fields(Comment, Own),
    (   memberchk(id-[Id], Own),
        provenance(Id, Model, Line)
    ->  text_fields(Line, Others),
        append(Own, Others, All)
    ;   All = Own
    ),
    (   Owner == model
    ->  Fields = All
    ;   ignore(memberchk(by-Methods, All)),
        ignore(Methods = []),
        Fields = [by-[user|Methods], from-[], links-[]|All]
    ).

text_fields(Text, Fields) :-
    split_string(Text, " ", "", Parts),
    convlist(text_field, Parts, Fields).

text_field(Text, Name-Values) :-
    atomic_list_concat([Name, Listed], =, Text),
    atomic_list_concat(Values, ',', Listed).
