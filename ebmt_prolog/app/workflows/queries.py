"""Finding rules and alignments in a model, for the command line and the server."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from ebmt_prolog.methods.blocks.diagonal import Alignment
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.proposal import Borrowed
from ebmt_prolog.methods.templates.syntax import format_template
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.errors import ModelError, SegmentError
from ebmt_prolog.text.integrity import named_placeholders
from ebmt_prolog.translation.corrections.rules import current_rules
from ebmt_prolog.translation.direction import Direction
from ebmt_prolog.translation.model import Model

MOST_TOKENS = 500

_LETTERS = re.compile(r"[^\W\d_]{2,}")


def find_rules(
    model: Model, source: str | None, grep: str | None, status: str | None
) -> Iterator[Template]:
    wanted = _Wanted(model, source, grep or "", status)
    return filter(wanted.matches, current_rules(model.direction(source).overlay, wanted.sieve))


def find_background_rules(
    model: Model, source: str | None, grep: str | None, status: str | None
) -> Iterator[Borrowed]:
    """Those that are not blocked."""
    direction = model.direction(source)
    if (background := direction.resources.background) is None:
        raise ModelError("the model has no background; `learn --background` gives it one")
    wanted = _Wanted(model, source, grep or "", status)
    blocks = direction.corrections.journal.blocks
    for rule in background.rules.rules(wanted.sieve):
        if wanted.matches(rule.template) and model.rule_id(rule.template, source) not in blocks:
            yield rule


class _Wanted:
    """Whatever the case, and whether `text` is typed as the rule shows it or as a sentence is."""

    def __init__(self, model: Model, source: str | None, text: str, status: str | None) -> None:
        self._model, self._source, self._text, self._status = model, source, text, status
        self._shown = fold(unicodedata.normalize("NFC", text))
        self._as_read = [
            fold(" ".join(language.read(named_placeholders(text)[0]).tokens)) or self._shown
            for language in model.direction(source).languages
        ]
        self.sieve = _sieve({self._shown, *self._as_read}, status)

    def matches(self, rule: Template) -> bool:
        text = self._text
        may_be_id = text.isascii() and text.isalnum()
        sides = (fold(" ".join(_words(side.symbols))) for side in (rule.source, rule.target))
        return self._status in (None, rule.forward.status) and (
            any(wanted in side for wanted, side in zip(self._as_read, sides, strict=True))
            or self._shown in fold(format_template(rule))
            or (may_be_id and self._model.rule_id(rule, self._source) == text)
        )


def _words(symbols: Sequence[str | int]) -> Iterator[str]:
    """The words, with a gap for each variable that no text can span."""
    return (symbol if isinstance(symbol, str) else "\0" for symbol in symbols)


def _sieve(texts: set[str], status: str | None) -> Callable[[str], bool]:
    """Tells from a rule's line whether it can match, at a fraction of the cost of parsing it."""
    mark = "" if status in (None, "neutral") else f",{status}"
    # A line spells escapes in its own way.
    wanted = [[] if "\\" in text else _LETTERS.findall(text.casefold()) for text in texts]

    def may_match(line: str) -> bool:
        line = fold(line).casefold()
        return mark in line and any(all(map(line.__contains__, runs)) for runs in wanted)

    return may_match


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
    if not (tokens := direction.languages[side].read(named).tokens):
        raise SegmentError(f"the {('source', 'target')[side]} is empty")
    if len(tokens) > MOST_TOKENS:
        raise SegmentError(f"a sentence has {len(tokens):,} tokens, and the limit is {MOST_TOKENS}")
    return tokens, tuple(spellings.get(token, token) for token in tokens)
