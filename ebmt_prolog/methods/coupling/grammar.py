"""A user's ambiguous lark grammar, run as a chart that keeps every phrase of every parse.

Lark reads the notation. Its parsers give only parses of a whole input, whereas Kaji's table holds
every phrase, also in a sentence that the grammar does not cover.
"""

from collections.abc import Iterator
from functools import lru_cache
from os import PathLike
from typing import TypeAlias

import regex

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.text.sentence import Sentence

TERMINAL_WORDS = 4
"""The most tokens that one terminal can match."""

Span: TypeAlias = tuple[int, int]
Table: TypeAlias = dict[Span, tuple[str, ...]]
"""An analysis table: the categories of each phrase, innermost first."""
_Chart: TypeAlias = list[dict[str, list[int]]]
"""For each start, where each symbol can end."""

_OWN_IMPORT = regex.compile(r"^[ \t]*%import(?![ \t]+(common|unicode)\b)", regex.MULTILINE)


def check_grammar(text: str, path: str | PathLike[str] | None = None) -> None:
    """Raise a NotationError that names the file and line, unless the grammar can be used."""
    try:
        load_grammar(text)
    except NotationError as error:
        raise NotationError(error.message, path, error.line, error.column) from error


class Grammar:
    """Rules name categories. A terminal matches words, or if only declared, a part of speech."""

    def __init__(self, rules: list[tuple[str, tuple[str, ...]]], terminals: dict[str, str]) -> None:
        self._terminals = [(name, regex.compile(pattern)) for name, pattern in terminals.items()]
        self._categories = {
            name: name.upper() for name, _ in rules if name != "start" and name[0] != "_"
        }
        self._optional: set[str] = set()
        while more := {n for n, body in rules if self._optional >= set(body)} - self._optional:
            self._optional |= more
        self._begun_by: dict[str, list[tuple[str, tuple[str, ...]]]] = {}
        for name, body in rules:
            for place, symbol in enumerate(body):
                self._begun_by.setdefault(symbol, []).append((name, body[place + 1 :]))
                if symbol not in self._optional:
                    break
        self._matches = lru_cache(maxsize=1 << 16)(self._matching_terminals)

    def table(self, sentence: Sentence) -> Table:
        chart: _Chart = [{} for _ in range(len(sentence.tokens) + 1)]
        table: Table = {}
        for start in reversed(range(len(sentence.tokens))):
            agenda = list(self._words(sentence, start))
            for symbol, end in agenda:
                ends = chart[start].setdefault(symbol, [])
                if end in ends:
                    continue
                ends.append(end)
                if symbol in self._categories:
                    table[start, end] = (*table.get((start, end), ()), self._categories[symbol])
                for name, rest in self._begun_by.get(symbol, ()):
                    agenda += [(name, last) for last in self._ends(rest, end, chart)]
        return table

    def _words(self, sentence: Sentence, start: int) -> Iterator[tuple[str, int]]:
        if sentence.tags and sentence.tags[start].isupper():
            yield sentence.tags[start], start + 1
        for end in range(start + 1, min(start + TERMINAL_WORDS, len(sentence.tokens)) + 1):
            yield from ((name, end) for name in self._matches(" ".join(sentence.tokens[start:end])))

    def _matching_terminals(self, text: str) -> list[str]:
        folded = fold(text)
        return [name for name, p in self._terminals if p.fullmatch(text) or p.fullmatch(folded)]

    def _ends(self, symbols: tuple[str, ...], start: int, chart: _Chart) -> list[int]:
        places = {start}
        for symbol in symbols:
            reached = {end for place in places for end in chart[place].get(symbol, ())}
            places = reached | places if symbol in self._optional else reached
        return sorted(places)


@lru_cache(maxsize=8)
def load_grammar(text: str) -> Grammar:
    from lark import Lark
    from lark.exceptions import LarkError

    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if found := _OWN_IMPORT.search(text):
        message = "a grammar is kept in the model, so it can import only from common and unicode"
        raise NotationError(message, line=text.count("\n", 0, found.start()) + 1)
    try:
        lark = Lark(text, parser="earley", lexer="dynamic", regex=True)
        rules = [(str(r.origin.name), tuple(str(s.name) for s in r.expansion)) for r in lark.rules]
        return Grammar(rules, {str(t.name): t.pattern.to_regexp() for t in lark.terminals})
    except regex.error as error:
        place = text.find(str(error.pattern))
        line = text.count("\n", 0, place) + 1 if place >= 0 else None
        raise NotationError(f"bad regexp {error.pattern}: {error.msg}", line=line) from error
    except (LarkError, ValueError, AssertionError, OSError, RecursionError) as error:
        raise _located(str(error), text) from error


def _located(message: str, text: str) -> NotationError:
    """Lark gives a position for faults of syntax, and for others only the symbol at fault."""
    if "NonTerminal('start')" in message:
        return NotationError("the grammar has no rule named start", line=1)
    summary = "bad grammar: " + message.strip().partition("\n")[0]
    if place := regex.search(r",? at line (\d+),? col(?:umn)? (\d+)", message):
        summary = summary.replace(place[0], "").rstrip(": ").removesuffix(" in <string>")
        return NotationError(summary, line=int(place[1]), column=int(place[2]))
    lines = [line.partition("//")[0] for line in text.split("\n")]
    numbers = []
    if named := regex.search(r"'(\w+)'|: (\S+)", message):
        symbol = regex.escape(named[1] or named[2])
        pattern = (
            rf"^\W*{symbol}\b.*:" if "more than once" in message else rf"(?<!\w){symbol}(?!\w)"
        )
        numbers = [n for n, line in enumerate(lines, 1) if regex.search(pattern, line)]
    return NotationError(summary, line=numbers[-1] if numbers else None)
