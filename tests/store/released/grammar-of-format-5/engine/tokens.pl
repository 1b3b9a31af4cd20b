:- encoding(utf8).
:- module(ebmt_tokens,
          [ text_tokens/3,              % +Text, :IsWord, -Tokens
            literal_kind/2              % +Token, -Kind
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [last/2, member/2]).

/** <module> Cutting a string into tokens, for rules.pl in SWI-Prolog alone

The product's tokeniser is in Python. This one knows the usual form of each
placeholder in the table of text/placeholders.py, as a test checks, and
leaves the rest to the rules' vocabulary: at each place it takes the
longest word that the rules have. That also serves for elisions, options,
suffixes and scripts without spaces.
*/

:- meta_predicate text_tokens(+, 1, -).

%!  text_tokens(+Text, :IsWord, -Tokens) is det.
%
%   Tokens are the atoms of Text. IsWord tells whether the rules have one.

text_tokens(Text, IsWord, Tokens) :-
    atom_chars(Text, Chars),
    tokens(Chars, IsWord, Tokens).

tokens([], _, []).
tokens([Char|Chars], IsWord, Tokens) :-
    (   memberchk(Char, [' ', '\xA0\', '\x202F\', '\x3000\'])
    ->  tokens(Chars, IsWord, Tokens)
    ;   aggregate_all(max(Length), token_length([Char|Chars], IsWord, Length), Longest),
        split(Longest, [Char|Chars], Own, Rest),
        atom_chars(Token, Own),
        Tokens = [Token|Others],
        tokens(Rest, IsWord, Others)
    ).

token_length(_, _, 1).
token_length(Chars, _, Length) :-
    (   phrase(literal(_), Chars, Rest)
    ;   phrase(some(letter), Chars, Rest)
    ),
    length(Chars, Before),
    length(Rest, After),
    Length is Before - After.
token_length(Chars, IsWord, Length) :-
    between(2, 60, Length),
    split(Length, Chars, Own, Rest),
    \+ (last(Own, Last), letter(Last), Rest = [Next|_], letter(Next)),
    atom_chars(Word, Own),
    call(IsWord, Word).

split(0, Chars, [], Chars) :-
    !.
split(Length, [Char|Chars], [Char|Own], Rest) :-
    Left is Length - 1,
    split(Left, Chars, Own, Rest).

%!  literal_kind(+Token, -Kind) is semidet.
%
%   Token is copied and not translated. Kind is placeholder, tag, number
%   or name, which is an address or an identifier with an underscore.

literal_kind(Token, Kind) :-
    atom_chars(Token, Chars),
    once(phrase(literal(Kind), Chars)).

literal(number) -->
    some(digit),
    digit_groups.
literal(placeholder) -->
    ['%'],
    directive.
literal(placeholder) -->
    optional(among('$%#')),
    braces.
literal(placeholder) -->
    ['$'],
    some(capital_or_digit).
literal(placeholder) -->
    [Sign],
    { among('%#$', Sign) },
    named,
    [Sign],
    \+ one(letter).                     % %llu%s is two directives
literal(placeholder) -->
    ['$', '('],
    named,
    [')'].
literal(placeholder) -->
    ['[', 'X'],
    some(digit),
    ['X', ']'].
literal(tag) -->
    ['<'],
    optional(among('/')),
    one(letter),
    any(none_of('<>')),
    ['>'].
literal(name) -->
    some(letter),
    [':', '/', '/'],
    address.
literal(name) -->
    one(letter),
    any(letter_before_underscore),
    ['_'],
    some(letter).

% Punctuation at the end belongs to the sentence.
address -->
    any(among('.,;:!?')),
    some(none_of('.,;:!? \n\t"\'<>()')),
    (   address
    ->  []
    ;   []
    ).

digit_groups -->
    (   one(among('.,:')),
        some(digit)
    ->  digit_groups
    ;   []
    ).

% What follows the per cent sign in printf, Python and Qt.
directive -->
    argument,
    any(among('-+#.*0123456789')),
    any(among(hlLjzt)),
    one(among('diouxXeEfFgGscp@')).
directive -->
    one(ascii_alphanumeric).
directive -->
    one(among('%<>')).
directive -->
    one(capital),
    one(capital),
    some(capital_or_digit).

% At least three letters, since a shorter name is more likely a conversion.
named -->
    one(letter),
    one(letter),
    some(letter).

argument -->
    [].
argument -->
    some(digit),
    ['$'].
argument -->
    ['('],
    some(letter),
    [')'].

braces -->
    ['{'],
    (   braces
    ->  []
    ;   any(none_of('{}'))
    ),
    ['}'].

% These take as many characters as pass the test, and give none back.
one(Test) -->
    [Char],
    { call(Test, Char) }.

optional(Test) -->
    (   one(Test)
    ->  []
    ;   []
    ).

some(Test) -->
    one(Test),
    any(Test).

any(Test) -->
    (   one(Test)
    ->  any(Test)
    ;   []
    ).

among(Chars, Char) :-
    once(sub_atom(Chars, _, 1, _, Char)).

none_of(Chars, Char) :-
    \+ among(Chars, Char).

digit(Char) :-
    among('0123456789', Char).

capital(Char) :-
    among('ABCDEFGHIJKLMNOPQRSTUVWXYZ_', Char).

capital_or_digit(Char) :-
    (   capital(Char)
    ->  true
    ;   digit(Char)
    ).

letter_before_underscore(Char) :-
    Char \== '_',
    letter(Char).

ascii_alphanumeric(Char) :-
    Char @=< z,
    char_type(Char, alnum).

% Of a script that spaces its words. Unlike alpha, this class does not depend on the locale.
letter(Char) :-
    char_type(Char, prolog_identifier_continue),
    char_code(Char, Code),
    \+ (member(First-Last, [0x0E00-0x109F, 0x1780-0x17FF, 0x3000-0x9FFF]),
        between(First, Last, Code)).
