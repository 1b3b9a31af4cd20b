:- encoding(utf8).
:- module(ebmt_segment,
          [ span_number/4,              % +Start, +End, +Size, -Span
            span_bounds/4,              % +Span, +Size, -Start, -End
            ordered_before/3            % +Position, +Ordered, -Count
          ]).
:- use_module(macros).
:- set_prolog_flag(optimise, true).

/** <module> The segment to translate, and its spans

Tokens count from 1. Positions lie between them and count from 0, so
token I runs from position I-1 to position I. A `segment` has

  - size: the number of tokens.
  - readings: a term whose argument I lists the readings of token I.
  - ordered: a term with an argument for each position, which counts the
    placeholders before it that must keep their order.
  - typed: a term whose argument I lists End-Type for each span that begins
    with token I, and each type of variable that it may fill.
  - exceptional: the spans that no clause without words may reorder or cut.
  - numbers: a term with each token's grammatical number; see forms.pl.

A `reading` is a word of the rules that a token may match. It has

  - word: that word's number.
  - cost: what it costs to take the token for this word.
  - stretched: 1 if the word only stands in for the token, otherwise 0.
  - change: `none` if the word is the token itself. Otherwise a `change`:
    the words `new`, if there are any, replace what a rule aligns with the
    word. That is only the target word `old`, or all if that is `any`.
*/

:- fields(segment(size, readings, ordered, typed, exceptional, numbers)).
:- fields(reading(word, cost, stretched, change)).
:- fields(change(old, new)).

%!  span_number(+Start, +End, +Size, -Span) is det.
%
%   Span numbers the tokens from position Start to position End, in a
%   segment of Size tokens. Spans count from 1, by length and then by
%   start, so every span comes after those inside it.

:- inline(span_number/4).
span_number(Start, End, Size, Span) :-
    Span is (End - Start - 1) * Size + Start + 1.

%!  span_bounds(+Span, +Size, -Start, -End) is det.
%
%   The inverse of span_number/4.

:- inline(span_bounds/4).
span_bounds(Span, Size, Start, End) :-
    Start is (Span - 1) mod Size,
    End is Start + 1 + (Span - 1) // Size.

%!  ordered_before(+Position, +Ordered, -Count) is det.
%
%   Count placeholders that must keep their order come before Position.

:- inline(ordered_before/3).
ordered_before(Position, Ordered, Count) :-
    Argument is Position + 1,
    arg(Argument, Ordered, Count).
