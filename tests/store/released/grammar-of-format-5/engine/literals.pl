:- encoding(utf8).
:- module(ebmt_literals,
          [ opened/4,                   % +Source, +Target, -Pattern, -OpenTarget
            fits/5                      % ?Pattern, +Spellings, -Start, -End, -Slots
          ]).
:- use_module(library(apply), [foldl/5, include/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(tokens, [literal_kind/2]).

/** <module> Letting placeholders and numbers through, for rules.pl in SWI-Prolog alone

A rule that copies `3` or `%s` would copy `73` or `%d` as well. So its
source side is opened into a pattern, which is a list of

  - word(Word), which matches itself;
  - literal(Kind, Token), which matches any Token of its Kind;
  - slot, which matches one token or more.
*/

%!  opened(+Source, +Target, -Pattern, -OpenTarget) is semidet.
%
%   The sides are lists of atoms and of variable(Number). OpenTarget has
%   the Pattern's unbound Token where Target has the copy of a literal.
%   Fails if the rule copies none.

opened(Source, Target, Pattern, OpenTarget) :-
    foldl(open_symbol(Source, Target), Source, Pattern, Target, OpenTarget),
    OpenTarget \== Target.

open_symbol(Source, Target, Symbol, Item, Open0, Open) :-
    (   Symbol = variable(_)
    ->  Item = slot,
        Open = Open0
    ;   memberchk(Symbol, Target),
        literal_kind(Symbol, Kind),
        include(==(Symbol), Source, Originals),
        include(==(Symbol), Target, Copies),
        same_length(Originals, Copies)
    ->  Item = literal(Kind, Token),
        replace_first(Open0, Symbol, Token, Open)
    ;   Item = word(Symbol),
        Open = Open0
    ).

replace_first([Symbol|Symbols], Old, New, Replaced) :-
    (   Symbol == Old
    ->  Replaced = [New|Symbols]
    ;   Replaced = [Symbol|Rest],
        replace_first(Symbols, Old, New, Rest)
    ).

%!  fits(?Pattern, +Spellings, -Start, -End, -Slots) is nondet.
%
%   Pattern matches from position Start to position End, which binds its
%   tokens. Spellings lists, for each token, the words that it may be taken
%   for, itself first. Slots has Start-End for each slot, the last first.

fits(Pattern, Spellings, Start, End, Slots) :-
    append(Before, Rest, Spellings),
    length(Before, Start),
    fit(Pattern, Rest, Start, End, [], Slots).

fit([], _, End, End, Slots, Slots).
fit([Item|Items], Spellings, At, End, Slots0, Slots) :-
    Taken = [_|_],
    takes(Item, Taken, Spellings, Rest),
    length(Taken, Length),
    Next is At + Length,
    (   Item == slot
    ->  Slots1 = [At-Next|Slots0]
    ;   Slots1 = Slots0
    ),
    fit(Items, Rest, Next, End, Slots1, Slots).

takes(word(Word), [Words], [Words|Rest], Rest) :-
    member(Word, Words).
takes(literal(Kind, Token), [[Token|Words]], [[Token|Words]|Rest], Rest) :-
    literal_kind(Token, Kind).
takes(slot, Taken, Spellings, Rest) :-
    append(Taken, Rest, Spellings).
