"""Check that a draft keeps its source's placeholders, markup, layout, brackets and numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import filterfalse

from ebmt_prolog.text.directives import keeps_directives, with_plain_directives
from ebmt_prolog.text.integrity import contrast, same_placeholders
from ebmt_prolog.text.placeholders import (
    METAVARIABLE,
    ascii_digits,
    is_argument,
    is_protected,
    literal_class,
)
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure import pipes
from ebmt_prolog.text.structure.brackets import QUOTE, SIGNS, kind_of, pair_up
from ebmt_prolog.text.structure.branch_pairs import aligned_branches, can_be_spelled_out
from ebmt_prolog.text.structure.branches import Branching, outline, read_branches
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.counts import without_omitted_count
from ebmt_prolog.text.structure.icu import has_doubled_apostrophes
from ebmt_prolog.text.structure.inline import find_markup, holds_ordered
from ebmt_prolog.text.structure.layout import LINE_END, with_layout
from ebmt_prolog.text.structure.markup import Kind, Markup, blanked
from ebmt_prolog.text.structure.patterns import TOO_DEEP, shown
from ebmt_prolog.text.structure.plurals import Counts, plurals_of
from ebmt_prolog.text.structure.values import DOUBTFUL, RANGE, with_values
from ebmt_prolog.text.surface.comparing import as_characters, comparable, digits_of
from ebmt_prolog.text.tokens import tokenise

_SURE = Conventions(copied=dict.fromkeys(DOUBTFUL, False), keeps_numbers=False)
"""Without a model, only what is structure in every project is compared."""
_OTHER_PARTICLE = re.compile(r"(?<=[가-힣])\([가-힣]{1,2}\)")
"""After a placeholder Korean gives both forms of a particle, as `을(를)`. That is no bracket."""
_THOUSANDS = re.compile(r"[.,٬'’\s](?=(?:\d\d,)*\d{3}(?!\d))")
_RANGE = re.compile(RANGE)
_BROKEN_TAG = re.compile(r"</|/>")
_BULLET = re.compile(r"\s*+[-*+>#] ")
_SPACES = dict.fromkeys(Kind, " ")
_OUTSIDE_MARKUP = {Kind.CODE: "X", Kind.PLACEHOLDER: "X", Kind.OPEN: "\u2060", Kind.CLOSE: "\u2060"}


def draft_fault(
    source: str, draft: str, formats: tuple[str, ...] = (), counts: Counts = ()
) -> str | None:
    """Why a derived draft would break its file, or None. `formats` are gettext's flags."""
    source = without_omitted_count(source, draft, counts, formats)
    if not keeps_directives(source, draft, formats):
        return "the format directives differ"
    if formats:  # They have been compared in their own syntax, which may let them move.
        source, draft = (with_plain_directives(text, formats) for text in (source, draft))
    source, draft = (METAVARIABLE.sub("<word>", text) for text in (source, draft))
    return structure_fault(source, draft, (_SURE, _SURE), pairs=False)


def structure_fault(
    source: str,
    draft: str,
    conventions: Sequence[Conventions],
    *,
    pairs: bool = True,
    counts: Counts = (),
) -> str | None:
    """How the draft's structure differs, or None. `pairs` is for brackets, quotes and numbers."""
    own, other = conventions
    whole = without_omitted_count(source, draft, counts)
    plain = (_plain(whole), _plain(draft)) if has_doubled_apostrophes(source) else (whole, draft)
    try:
        ours = read_branches(source, own.language)
        branches = _branches(ours, draft, own, other.language) if ours else [plain]
    except OverflowError:
        return f"it is a message {TOO_DEEP}"
    if branches is None:
        return "the plurals or selects differ"
    faults = (text_fault(first, second, own, pairs=pairs) for first, second in branches)
    return next(filter(None, faults), None)


def _branches(
    source: Branching, draft: str, own: Conventions, language: str
) -> list[tuple[str, str]] | None:
    """Each whole text of the draft with its source, or None if their choices differ."""
    if source.syntax == "pipes":
        forms = [form.strip() for form in draft.split("|")]
        if pipes.has_ranges(source.pattern) and len(forms) != len(source.texts()):
            return None
        # Each form goes beside a form of the source that it agrees with.
        ours = [form.strip() for form in source.written().split("|")]
        return [
            (next((each for each in ours if not text_fault(each, form, own)), ours[-1]), form)
            for form in forms
        ]
    theirs = read_branches(draft, language)
    if theirs is None or outline(theirs.pattern) != outline(source.pattern):
        return None
    if not can_be_spelled_out(source.pattern + theirs.pattern) or language == _SURE.language:
        return []  # Which form goes with which depends on the language.
    aligned = aligned_branches(source.pattern, theirs.pattern, (), plurals_of(language))
    texts = ((_plain(shown(first)), _plain(shown(second)), n) for first, second, n in aligned)
    return [(without_omitted_count(first, second, n), second) for first, second, n in texts]


def _plain(text: str) -> str:
    return text.replace("''", "'")


def text_fault(
    source: str, draft: str, conventions: Conventions, *, pairs: bool = True
) -> str | None:
    """`structure_fault`, for a text without choices."""
    source, draft = comparable(as_characters(source), as_characters(draft))
    ours, theirs = _Reading(source, conventions), _Reading(draft, conventions)
    if not same_placeholders(ours.placeholders, theirs.placeholders):
        return f"the placeholders differ: {contrast(ours.placeholders, theirs.placeholders)}"
    if ours.codes != theirs.codes:
        return f"the markup differs: {contrast(ours.codes, theirs.codes)}"
    if stray := theirs.angles - ours.angles:
        return f"it has a piece of a tag: {min(stray)}"
    if lost := [value for value, n in ours.values.items() if _count(value, draft) < n]:
        return f"{lost[0]} is not copied whole"
    if not _same_layout(ours, theirs):
        return "the lines or columns differ"
    if not pairs:
        return None
    if not _OTHER_PARTICLE.search(source) and _OTHER_PARTICLE.search(draft):
        theirs = _Reading(_OTHER_PARTICLE.sub("", draft), conventions)
    words = ours.words(ours.values), theirs.words(ours.values)
    return token_fault(*words, keeps_numbers=conventions.keeps_numbers)


def markup_fault(source: str, target: str, conventions: Conventions) -> str | None:
    """For a person's translation, which may add markup and translate code, but should lose none."""
    texts = comparable(as_characters(source), as_characters(target))
    ours, theirs = (_Reading(text, conventions) for text in texts)
    links = (code.partition("](")[2] for code in ours.codes)
    has_other_link = any(link not in " ".join(theirs.codes) for link in links)
    lost = len(theirs.codes) < len(ours.codes) or has_other_link
    return f"the markup differs: {contrast(ours.codes, theirs.codes)}" if lost else None


def number_fault(source: str, target: str, conventions: Sequence[Conventions]) -> str | None:
    """How a person's numbers differ. They may write 0 or 1 in words, or a word in digits."""
    texts = comparable(source, target)
    ours, theirs = (_Reading(text, conventions[0]).words(()).tokens for text in texts)
    fault = _number_fault(ours, theirs, conventions[1].keeps_numbers)
    wanted, found = (set(filter(None, map(_number, side))) for side in (ours, theirs))
    lost, added = wanted - found, found - wanted
    is_spelled_out = not (lost and added) and all(number <= "1" for number in lost)
    return None if is_spelled_out and all(len(number) <= 2 for number in lost | added) else fault


class _Reading:
    def __init__(self, text: str, conventions: Conventions) -> None:
        self.text = text
        inline = find_markup(text)
        markup = with_values(text, inline, conventions.copies)
        self.values = Counter(self.at(piece) for piece in markup if piece.kind is Kind.VALUE)
        self.placeholders = list(self._placeholders(inline))
        self.codes = sorted(self._codes(markup))
        self.angles = Counter(_BROKEN_TAG.findall(blanked(text, markup, _SPACES)))
        self._markup, self.layout = markup, with_layout(text, markup)

    def at(self, piece: Markup) -> str:
        return self.text[piece.start : piece.end]

    def _placeholders(self, inline: Sequence[Markup]) -> Iterator[str]:
        """The placeholders, including those inside other markup if their order counts."""
        for piece in inline:
            if is_protected(written := self.at(piece)) and piece.kind is not Kind.CODE:
                yield written
            elif piece.kind is Kind.PLACEHOLDER:
                yield from ["%@"] * piece.is_ordered
            elif holds_ordered(written):
                tokens = filter(is_protected, tokenise(written).tokens)
                yield from (token for token in tokens if token[0] != "<" and token.strip())

    def _codes(self, markup: Sequence[Markup]) -> Iterator[str]:
        """Each code and each pair, inside the pairs that hold it."""
        by_start, around = {piece.start: piece for piece in markup}, list[tuple[str, str]]()
        for piece in markup:
            if piece.kind is Kind.OPEN:
                around.append((self.at(piece), self.at(by_start[piece.partner])))
            elif piece.kind is Kind.VALUE:
                continue
            elif piece.kind is not Kind.LITERAL or around:
                text = "…" if piece.kind is Kind.CLOSE else self.at(piece)
                for opening, closing in reversed(around):
                    text = f"{opening}{text}{closing}"
                yield " ".join(text.split())
                del around[len(around) - (piece.kind is Kind.CLOSE) :]

    def words(self, values: Iterable[str]) -> Sentence:
        """The tokens outside the markup, and outside these values."""
        text = blanked(self.text, self._markup, _OUTSIDE_MARKUP).replace("\u2060", "")
        for value in sorted(filterfalse(_RANGE.fullmatch, values), key=len, reverse=True):
            text = text.replace(value, "X")
        return tokenise(text)


def _count(value: str, text: str) -> int:
    """How often a value stands in a text, and is not part of a longer word."""
    if _RANGE.fullmatch(value):  # Each language writes the numbers in its own way.
        value, text = digits_of(value), digits_of(text)
    before, after = (r"(?<![A-Za-z0-9])", r"(?![A-Za-z0-9])")
    pattern = before * value[0].isalnum() + re.escape(value) + after * value[-1].isalnum()
    return len(re.findall(pattern, text))


def _same_layout(ours: _Reading, theirs: _Reading) -> bool:
    """The source's breaks must come in order. A wrapped paragraph may get other lines."""
    place = 0
    for written in (ours.at(piece) for piece in ours.layout if piece.kind is Kind.BREAK):
        if (place := theirs.text.find(written, place)) < 0:
            return False
        place += len(written)
    if _BULLET.match(theirs.text) and not _BULLET.match(ours.text):
        return False
    is_wrapped = any(piece.kind is Kind.WRAP for piece in ours.layout)
    return is_wrapped or LINE_END.findall(ours.text) == LINE_END.findall(theirs.text)


def token_fault(source: Sentence, target: Sentence, *, keeps_numbers: bool) -> str | None:
    """The part of the check that tokens are enough for: numbers, brackets and quotes."""
    if fault := _number_fault(source.tokens, target.tokens, keeps_numbers):
        return fault
    if SIGNS.isdisjoint(source.tokens) and SIGNS.isdisjoint(target.tokens):
        return None
    (wanted, loose), (found, stray) = _pairs(source), _pairs(target)
    if wanted.items() == found.items() and stray == loose:
        return None
    # Many projects quote a placeholder that the source leaves bare.
    added = [pair for pair in found - wanted if pair[0] != QUOTE or not pair[2]]
    if added or wanted - found or stray != loose:
        return "the brackets or quotes differ"
    return None


@lru_cache(8)  # The source comes again for each candidate.
def _pairs(sentence: Sentence) -> tuple[Counter[tuple[str, str, bool]], list[str]]:
    """Each pair's kind, the placeholders in it, and whether it holds only one; the lone signs."""
    tokens, pairing = sentence.tokens, pair_up(sentence)
    pairs: Counter[tuple[str, str, bool]] = Counter()
    for first, last in pairing.pairs:
        held = sorted(filter(is_argument, tokens[first + 1 : last]))
        if tokens[first] in SIGNS:
            pairs[kind_of(tokens[first]), " ".join(held), len(held) == 1 == last - first - 1] += 1
    return pairs, sorted(kind_of(tokens[place]) for place in pairing.lone)


def _number_fault(source: Sequence[str], target: Sequence[str], keeps_numbers: bool) -> str | None:
    numbers = [*filter(None, map(_number, source))], [*filter(None, map(_number, target))]
    if numbers[0] == numbers[1]:
        return None
    ours, theirs = map(Counter, numbers)
    # `3 D` may become `3D`, and the other way round.
    lost = [number for number in ours - theirs if not _is_in_word(number, target)]
    added = [number for number in theirs - ours if not _is_in_word(number, source)]
    if (lost and added) or (keeps_numbers and (lost or added)):
        return f"the numbers differ: {contrast(sorted(ours), sorted(theirs))}"
    return None


@lru_cache(1 << 16)
def _number(token: str) -> str:
    """A number without what each language writes its own way. Empty for another token."""
    if literal_class(token) != "number":
        return ""
    return re.sub("[,٫]", ".", _THOUSANDS.sub("", ascii_digits(token))).lstrip("-−")


def _is_in_word(number: str, tokens: Sequence[str]) -> bool:
    words = (token for token in tokens if not _number(token) and not is_protected(token))
    return any(number in re.findall(r"\d+", ascii_digits(word)) for word in words)


@lru_cache(1 << 13)
def is_sound_rule(source: tuple[str, ...], target: tuple[str, ...], *, keeps_numbers: bool) -> bool:
    """Whether two sides, with a placeholder for each variable, keep numbers and whole pairs."""
    sides = Sentence(source), Sentence(target)
    return not (token_fault(*sides, keeps_numbers=keeps_numbers) or pair_up(sides[0]).lone)
