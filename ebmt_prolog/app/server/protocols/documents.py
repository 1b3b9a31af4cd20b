"""Translate the plain or HTML texts of a LibreTranslate or APY request."""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html.parser import HTMLParser
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple, TypeAlias

from starlette.concurrency import run_in_threadpool

from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.app.workflows.json_records import offered
from ebmt_prolog.support.result import Alternative, Threshold, Translation
from ebmt_prolog.text.masks import unmasked
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.structure.elements import INLINE, is_kept

_Kind: TypeAlias = Literal["text", "inline", "block"]

_SPACE = " \t\n\r\f"
_LIKE_MARKUP = re.compile(r"<(?=[/\w])|&(?=#?\w+;)")


class Answer(NamedTuple):
    text: str
    """Empty if it is under the server's threshold, or known to be unsound."""
    confidence: float
    alternatives: list[str]


async def translate_texts(
    service: Service,
    texts: Sequence[tuple[Route, str]],
    *,
    is_html: bool,
    nbest: int = 1,
    finish: Callable[[Translation], Translation] = lambda result: result,
) -> list[Answer]:
    """`finish` may change each segment's translation before it is put in its place."""
    threshold = service.settings.threshold
    if not is_html:
        results = map(finish, await service.translate(texts, nbest))
        return [_plain(result, threshold) for result in results]
    documents = await run_in_threadpool(lambda: [split_html(text) for _, text in texts])
    segments = [
        (route, part.text)
        for (route, _), parts in zip(texts, documents, strict=True)
        for part in parts
        if isinstance(part, HtmlSegment)
    ]
    results = map(finish, await service.translate(segments))
    answers = []
    for parts in documents:
        written, confidences = "", []
        for part in parts:
            if isinstance(part, HtmlSegment):
                answer = _plain(next(results), threshold)
                confidences.append(answer.confidence)
                part = part.render(answer.text or part.text)
            written += part
        answers.append(Answer(written, round(fmean(confidences or [1.0]), 3), []))
    return answers


def offered_unwarned(result: Translation, threshold: Threshold) -> list[Alternative]:
    """These protocols cannot carry a warning, so what is broken or may be reversed is withheld."""
    return [] if result.fault or result.negation_in_doubt else offered(result, threshold)


def _plain(result: Translation, threshold: Threshold) -> Answer:
    best, *others = [each.text for each in offered_unwarned(result, threshold)] or [""]
    return Answer(best, result.confidence, others)


class HtmlSegment(NamedTuple):
    """A run of text and inline tags."""

    text: str
    markup: dict[str, str]
    """What each tag of `text` stands for."""

    def render(self, translation: str) -> str:
        """Whatever the memory adds is text, even if it looks like a tag."""
        return unmasked(translation, self.markup.items(), partial(html.escape, quote=False))


class _Piece(NamedTuple):
    kind: _Kind
    raw: str


def split_html(document: str) -> list[str | HtmlSegment]:
    """The segments to translate, and the markup around them."""
    parts: list[str | HtmlSegment] = []
    run: list[_Piece] = []
    for piece in [*_Scanner(document).pieces(), _Piece("block", "")]:
        if piece.kind == "block":
            parts += [*_segment(run), piece.raw]
            run = []
        else:
            run.append(piece)
    return parts


def _segment(run: list[_Piece]) -> Iterator[str | HtmlSegment]:
    raw = "".join(piece.raw for piece in run)
    if not any(html.unescape(piece.raw).strip() for piece in run if piece.kind == "text"):
        yield raw
        return
    text, markup = "", {"&lt;": "&lt;", "&amp;": "&amp;"}
    for kind, written in run:
        if kind == "text":
            words = re.sub(f"[{_SPACE}]+", " ", html.unescape(written))
            text += _LIKE_MARKUP.sub(lambda found: html.escape(found[0]), words)
        else:
            tag = written if literal_class(written) == "tag" else f"<{len(markup)}/>"
            markup[tag] = written
            text += tag
    yield raw[: len(raw) - len(raw.lstrip(_SPACE))]
    yield HtmlSegment(text.strip(" "), markup)
    yield raw[len(raw.rstrip(_SPACE)) :]


class _Scanner(HTMLParser):
    """Notes where each piece begins. An element that is not to be translated is one piece."""

    def __init__(self, document: str) -> None:
        super().__init__()
        self._document = document
        self._lines = [0, *(found.end() for found in re.finditer("\n", document))]
        self._starts: list[tuple[_Kind, int]] = [("block", 0)]
        self._kept: list[str] = []

    def pieces(self) -> list[_Piece]:
        self.feed(self._document)
        self.close()
        self._starts.append(("block", len(self._document)))
        return [
            _Piece(kind, self._document[start:end])
            for (kind, start), (_, end) in pairwise(self._starts)
        ]

    def _begin(self, kind: _Kind) -> None:
        line, column = self.getpos()
        continued = kind == self._starts[-1][0] == "text"
        if not self._kept and not continued:
            self._starts.append((kind, self._lines[line - 1] + column))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_startendtag(tag, attrs)
        if tag in self._kept if self._kept else is_kept(tag, dict(attrs)):
            self._kept.append(tag)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._begin("inline" if tag in INLINE else "block")

    def handle_endtag(self, tag: str) -> None:
        self._begin("inline" if tag in INLINE else "block")
        if tag in self._kept:
            self._kept.pop()

    def handle_data(self, data: str) -> None:
        self._begin("text")

    def handle_comment(self, data: str) -> None:
        self._begin("block")

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """As browsers do. The library's own reading of `<![` gives up on what it does not know."""
        return self.parse_bogus_comment(i)

    def handle_decl(self, decl: str) -> None:
        self._begin("block")

    handle_pi = handle_comment
