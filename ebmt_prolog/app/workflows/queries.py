"""Finding rules and alignments in a model, for the command line and the server."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ebmt_prolog.methods.blocks.diagonal import Alignment
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.errors import ModelError, SegmentError
from ebmt_prolog.text.integrity import named_placeholders
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.tokens import APOSTROPHES
from ebmt_prolog.translation.corrections.rules import current_rules
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.engine.rule_table import RuleTable
from ebmt_prolog.translation.model import Model

MOST_TOKENS = 500

_ONE_APOSTROPHE = str.maketrans(dict.fromkeys(APOSTROPHES, "'"))
_LETTERS = re.compile(r"[^\W\d_]{2,}")


def find_rules(
    model: Model, source: str | None, grep: str | None, status: str | None
) -> Iterator[Template]:
    wanted = _Wanted(model, source, grep or "", status)
    direction = model.direction(source)
    among = wanted.sift(_folded_lines(direction.resources.table)) if grep or status else None
    found = filter(wanted.matches, current_rules(direction.overlay, among))
    return iter(sorted(found, key=wanted.rank)) if grep else found


def find_background_rules(
    model: Model, source: str | None, grep: str | None, status: str | None
) -> Iterator[Borrowed]:
    """Those that are not blocked."""
    direction = model.direction(source)
    if (background := direction.resources.background) is None:
        raise ModelError("the model has no background; `learn --background` gives it one")
    wanted = _Wanted(model, source, grep or "", status)
    blocks = direction.corrections.journal.blocks
    found = (
        rule
        for rule in background.rules.rules(lambda line: bool(wanted.sift([_folded(line)])))
        if wanted.matches(rule.template) and model.rule_id(rule.template, source) not in blocks
    )
    return iter(sorted(found, key=lambda rule: wanted.rank(rule.template))) if grep else found


class _Wanted:
    """Whatever the case and apostrophe, and typed as the rule shows it or as a sentence is."""

    def __init__(self, model: Model, source: str | None, text: str, status: str | None) -> None:
        self._model, self._source, self._text, self._status = model, source, text, status
        named = named_placeholders(text)[0]
        self._shown = _plain(unicodedata.normalize("NFC", named))
        self._as_read = [
            _plain(" ".join(language.read(named).tokens)) or self._shown
            for language in model.direction(source).languages
        ]
        mark = [] if status in (None, "neutral") else [f",{status}"]
        # A line spells escapes in its own way.
        self._pieces = [
            mark + ([] if "\\" in each else _LETTERS.findall(each.casefold()))
            for each in {self._shown, *self._as_read}
        ]

    def sift(self, lines: Sequence[str]) -> set[int]:
        """Which of these folded lines of rules can match, at a fraction of the cost of parsing."""
        found: set[int] = set()
        for pieces in self._pieces:
            numbers: Sequence[int] = range(len(lines))
            for piece in pieces:
                numbers = [number for number in numbers if piece in lines[number]]
            found.update(numbers)
        return found

    def matches(self, rule: Template) -> bool:
        text = self._text
        may_be_id = text.isascii() and text.isalnum()
        return self._status in (None, rule.forward.status) and (
            any(wanted in side for wanted, side in zip(self._as_read, _sides(rule), strict=True))
            or self._shown in _plain(format_template(rule))
            or (may_be_id and self._model.rule_id(rule, self._source) == text)
        )

    def rank(self, rule: Template) -> tuple[int, float]:
        """The text's own rules, likeliest first; then those with it as whole words; the rest."""
        both = list(zip(self._as_read, _sides(rule), strict=True))
        for number, (wanted, side) in enumerate(both):
            if wanted == side:
                return number, -rule.count * rule.forward.confidence * rule.backward.confidence
        return 2 if any(f" {wanted} " in f" {side} " for wanted, side in both) else 3, 0


def _sides(rule: Template) -> Iterator[str]:
    """The words, with a gap for each variable that no text can span."""
    for side in rule[:2]:
        yield _plain(" ".join(s if isinstance(s, str) else "\0" for s in side.symbols))


def _plain(text: str) -> str:
    return fold(text).translate(_ONE_APOSTROPHE)


@lru_cache(2)  # The workbench searches again at each keystroke.
def _folded_lines(table: RuleTable) -> list[str]:
    return [_folded(table.line(number)) for number in range(len(table.arrays["line_ends"]) - 1)]


def _folded(line: str) -> str:
    return fold(line).casefold()


def alignments(direction: Direction, source: str, target: str | None) -> list[Alignment]:
    """Without a target, one for each stored translation of the source."""
    examples = direction.overlay.concordance
    stored = examples.stored(direction.languages[0].read(source.strip()).tokens)
    ours, our_labels = _read(direction, 0, source)
    texts = [pair.target.text for pair in stored] if target is None else [target]
    if not texts:
        raise SegmentError("no stored example has this source; give its translation too")
    return [
        examples.aligner.align(ours, theirs)._replace(source=our_labels, target=their_labels)
        for theirs, their_labels in dict.fromkeys(_read(direction, 1, text) for text in texts)
    ]


def _read(direction: Direction, side: int, text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The tokens as the model has them, and with their placeholders as they are written."""
    named, spellings = named_placeholders(text.strip())
    tokens = tokens_in(("source", "target")[side], named, direction.languages[side])
    if len(tokens) > MOST_TOKENS:
        raise SegmentError(f"a sentence has {len(tokens):,} tokens, and the limit is {MOST_TOKENS}")
    return tokens, tuple(spellings.get(token, token) for token in tokens)


def tokens_in(name: str, text: str, language: Language) -> tuple[str, ...]:
    """As the model would read them in an example. `name` is what an error calls the text."""
    if not (tokens := language.read(text.strip()).tokens):
        raise SegmentError(f"the {name} is empty")
    return tokens
