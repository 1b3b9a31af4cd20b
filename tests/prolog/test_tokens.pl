:- encoding(utf8).
:- module(test_tokens, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/tokens').

known(Word) :-
    memberchk(Word, ['l\'', '--force', cat, '+FUT', '水', '飲む']).

cut(Text, Tokens) :-
    text_tokens(Text, known, Tokens).

:- begin_tests(tokens).

test(words_and_signs, Tokens == ['Çay', ',', cats, '!', '\n', x_1]) :-
    cut("Çay,  cats!\nx_1", Tokens).

test(the_rules_words_stay_whole, Tokens == ['l\'', eau, '--force', iç, '+FUT']) :-
    cut("l'eau --force iç+FUT", Tokens).

test(no_spaces, Tokens == ['水', 'を', '飲む']) :-
    cut("水を飲む", Tokens).

test(literals, Tokens == ['"', '%-5lu', '"', '1,000.5', '.', '<a b="c">', '{{ n }}', '50', '%']) :-
    cut("\"%-5lu\" 1,000.5.<a b=\"c\">{{ n }} 50%", Tokens).

test(kinds, forall(member(Token, ['%s', '%m', '%2$d', '%(n)s', '%1', '%{n}', '{}', '$1']))) :-
    literal_kind(Token, placeholder).

test(names, Kinds == [name, name]) :-
    cut("max_size https://a.org/b?c=d.", [Identifier, Address, '.']),
    maplist(literal_kind, [Identifier, Address], Kinds).

test(no_literals, forall(member(Token, ['%', '<', a1, '1a', '{', tea]))) :-
    \+ literal_kind(Token, _).

:- end_tests(tokens).
