:- encoding(utf8).
:- module(ebmt_tokens,
          [ text_tokens/3,              % +Text, :IsWord, -Tokens
            literal_kind/2,             % +Token, -Kind
            is_ordered/1,               % +Token
            is_sign/1,                  % +Token
            is_bound/1,                 % +Token
            folded/2                    % +Word, -Folded
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(unicode), [unicode_map/3]).

/** <module> Cutting a string into tokens, for rules.pl in SWI-Prolog alone

The product's tokeniser is in Python. This one knows the usual form of each
placeholder in the table of text/placeholders.py, as a test checks, and
leaves the rest to the rules' vocabulary: at each place it takes the
longest word that the rules have. That also serves for elisions, options,
suffixes and scripts without spaces.
*/

:- meta_predicate text_tokens(+, 1, -).
:- table token_kind/2 as shared.

%!  text_tokens(+Text, :IsWord, -Tokens) is det.
%
%   Tokens are the atoms of Text. IsWord tells whether the rules have one.

text_tokens(Text, IsWord, Tokens) :-
    unicode_map(Text, Composed, [compose]),
    atom_chars(Composed, Chars),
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
%   or name, which is an address, or a word with an underscore or a capital inside.

literal_kind(Token, Kind) :-
    token_kind(Token, Own),
    Own \== word,
    Kind = Own.

token_kind(Token, Kind) :-
    atom_chars(Token, Chars),
    (   phrase(literal(Found), Chars)
    ->  Kind = Found
    ;   Chars = [_|Inner],
        member(Char, Inner),
        char_type(Char, prolog_var_start),
        member(Other, Chars),
        char_type(Other, prolog_atom_start),
        maplist(letter, Chars)
    ->  Kind = name
    ;   Kind = word
    ).

%!  is_ordered(+Token) is semidet.
%!  is_sign(+Token) is semidet.
%!  is_bound(+Token) is semidet.
%
%   Token is a tag or a placeholder that is known only by its place; has no letter
%   or digit; or is a token only beside another word, as `+FUT` and `l'` are.

is_ordered(Token) :-
    atom(Token),
    literal_kind(Token, Kind),
    atom_chars(Token, Chars),
    (   Kind == tag
    ;   Token == '{}'
    ;   Chars = ['%', Next|_],
        \+ among('%({', Next),
        \+ memberchk($, Chars),
        last(Chars, Last),
        among('diouxXeEfFgGscpm@<>', Last),
        \+ (capital(Next), Next \== Last)
    ),
    !.

is_sign(Token) :-
    \+ (sub_atom(Token, _, 1, _, Char), Char \== '_', char_type(Char, prolog_identifier_continue)).

is_bound(Token) :-
    (   sub_atom(Token, 0, 1, _, Edge)
    ;   sub_atom(Token, _, 1, 0, Edge)
    ),
    among('+\'’', Edge),
    \+ sub_atom(Token, _, _, _, ' '),
    !.

%!  folded(+Word, -Folded) is det.
%
%   Folded is Word without capitals, whatever the locale.

folded(Word, Folded) :-
    unicode_map(Word, Plain, [casefold]),
    (   sub_atom_icasechk(Plain, _, '\x307\')  % The Turkish İ has become an i and a dot.
    ->  atomic_list_concat(Parts, '\x307\', Plain),
        atomic_list_concat(Parts, Folded)
    ;   Folded = Plain
    ).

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
