:- encoding(utf8).
:- module(ebmt_clauses,
          [ clause_meaning/2            % +Clause, -Meaning
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/4, maplist/5,
                               partition/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> What a clause of rules.pl or words.pl says

The command reads the same clauses, in methods/templates/clause.py, and a
test holds the two to the same verdicts. A meaning is one of

  - template(Left, Right)
  - joint(Language, Pattern, Result)
  - fact(word or ending, Language, Text, Features, Lemma)

A side or a pattern is a list of Symbol-Conditions, and a result a list of
symbols. A symbol is a word, or slot(N) for a variable, where N is unbound.
Its conditions lack their subject: is_a(noun), agrees(slot(N)), joins.
*/

%!  clause_meaning(+Clause, -Meaning) is det.
%
%   @error domain_error(model_clause, Clause), with the cause, if a model cannot hold Clause.

clause_meaning(Clause, Meaning) :-
    copy_term(Clause, Copy),
    (   subsumes_term((_ :- _), Copy),
        Copy = (Head :- Body),
        nonvar(Body)
    ->  comma_list(Body, Goals)
    ;   Head = Copy,
        Goals = []
    ),
    catch(require((nonvar(Head), meaning(Head, Goals, Meaning)),
                  "a model holds only clauses of trans/2, joint/3, word/3 and ending/3"),
          refused(Cause),
          throw(error(domain_error(model_clause, Clause), context(_, Cause)))).

require(Goal, Cause) :-
    (   call(Goal)
    ->  true
    ;   throw(refused(Cause))
    ).

meaning(trans(Left0, Right0), Goals, template(Left, Right)) :-
    check_sides([Left0, Right0]),
    partition(subsumes_term(trans(_, _)), Goals, Transfers, Others),
    maplist(condition, Others, Asked0, Forms0),
    require(\+ memberchk(_-first, Asked0), "only a joint can have the condition first"),
    maplist(open_word, Asked0, Forms0, Asked, Forms),
    marked([Right0, Left0], Asked, [Right, Left]),
    require(\+ (member(Word-[_|_], Left), atom(Word)), "a word that agrees must be on the right"),
    require(( maplist(bind_form, Forms),
              maplist(bind_slot(Left0, Right0), Transfers),
              maplist(nonvar, Left0),
              maplist(nonvar, Right0)
            ),
            "each variable needs one goal trans(X, Y); quote a word that has a capital").
meaning(joint(Language, Pattern0, Result), Goals, joint(Language, Pattern, Result)) :-
    check_sides([Pattern0]),
    check_sides([Result]),
    maplist(condition, Goals, Asked, Forms),
    require(\+ memberchk(_-joins, Asked), "only a template can have the condition joins"),
    marked([Pattern0], Asked, [Pattern]),
    require(\+ (Pattern = [_|Later], member(_-Own, Later), memberchk(first, Own)),
            "only a joint's first word can be first"),
    term_variables(Pattern0, Variables),
    maplist(new_slot, Variables),
    require((atom(Language), maplist(bind_form, Forms), maplist(nonvar, Result)),
            "a variable of the second list must stand in the first"),
    include(chooses_form, Asked, Changes),
    require((Changes == [] ; Changes = [_], Result == Pattern0),
            "a joint that chooses a form changes that one word, and nothing else").
meaning(Head, [], fact(Kind, Language, Text, Features, Lemma)) :-
    Head =.. [Kind, Language, Text, Listed],
    memberchk(Kind, [word, ending]),
    require(( ground(Head),
              (   select(form_of(Lemma), Listed, Features)
              ;   Features = Listed,
                  Lemma = Text
              ),
              maplist(atom, [Language, Text, Lemma|Features])
            ),
            "a fact reads word(fr, vue, [noun, singular])").

check_sides(Sides) :-
    require(maplist(is_side, Sides), "each side is a list of words and variables, and not empty"),
    foldl(append, Sides, [], Symbols),
    include(var, Symbols, Occurrences),
    term_variables(Symbols, Variables),
    require(same_length(Occurrences, Variables), "a variable occurs twice").

is_side(Side) :-
    is_list(Side),
    Side \== [],
    maplist(is_symbol, Side).

is_symbol(Symbol) :-
    (   var(Symbol)
    ->  true
    ;   atom(Symbol),
        Symbol \== ''
    ).

% Form is New-Subject if the goal has a variable for its subject's new form, and otherwise none.
condition(Goal, Subject-Condition, Form) :-
    require(( compound(Goal),
              Goal =.. [Name, Subject|Arguments],
              is_symbol(Subject),
              (   Arguments = [Argument, New],
                  var(New)
              ->  Condition =.. [Name, Argument],
                  chooses_form(Subject-Condition),
                  Form = New-Subject
              ;   Condition =.. [Name|Arguments],
                  Form = none
              ),
              is_condition(Condition, Subject)
            ),
            "the conditions are is_a(X, feature), begins_with(X, vowel), ends_with(X, consonant), \c
             agrees(word, X), inflects(X, feature), joins(X) and first(X)").

is_condition(is_a(Feature), Subject) :- var(Subject), atom(Feature).
is_condition(begins_with(Sound), Subject) :- var(Subject), is_sound(Sound).
is_condition(ends_with(Sound), Subject) :- var(Subject), is_sound(Sound).
is_condition(agrees(Noun), Subject) :- var(Noun), Noun \== Subject.
is_condition(inflects(Feature), _) :- atom(Feature).
is_condition(joins, Subject) :- var(Subject).
is_condition(first, _).

is_sound(Sound) :-
    atom(Sound),
    (   memberchk(Sound, [vowel, consonant])
    ->  true
    ;   atom_length(Sound, 1)
    ).

chooses_form(_-agrees(_)).
chooses_form(_-inflects(_)).

% In agrees(aucun, Y1, W1), the condition is on W1, which stands for that word.
open_word(Asked, none, Asked, none) :-
    !.
open_word(Word-Condition, New-Word, New-Condition, New-Word) :-
    require(atom(Word), "only a word has a new form; write agrees(Y1, Y2) for a variable").

% Each condition goes to the first symbol that is its subject.
marked(Sides, Asked, Marked) :-
    require(foldl(marked_side, Sides, Marked, Asked, []),
            "a condition's words and variables must stand on one side").

marked_side(Side, Marked, Asked0, Asked) :-
    foldl(marked_symbol(Side), Side, Marked, Asked0, Asked).

marked_symbol(_, Symbol, Symbol-[], [], []) :-
    !.
marked_symbol(Side, Symbol, Symbol-Conditions, Asked0, Asked) :-
    partition(is_about(Symbol), Asked0, Own, Asked),
    pairs_values(Own, Conditions),
    forall(member(agrees(Noun), Conditions), stands_in(Noun, Side)).

is_about(Symbol, Subject-_) :-
    Subject == Symbol.

stands_in(Variable, Side) :-
    member(Symbol, Side),
    Symbol == Variable,
    !.

bind_form(none).
bind_form(New-Subject) :-
    var(New),
    New = Subject.

bind_slot(Left, Right, trans(X, Y)) :-
    var(X),
    var(Y),
    stands_in(X, Left),
    stands_in(Y, Right),
    new_slot(X),
    Y = X.

new_slot(slot(_)).
