"""TMX 1.1 to 1.4, read; TMX 1.4, written."""

import re
from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.bitext import Bitext, Located
from ebmt_prolog.formats.inline import flatten
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.formats.xml import XML, Element, XmlFile, child, children, legal
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.replacing import Origin
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.language_codes import choose_pair, closeness, normalise_language, same_variety
from ebmt_prolog.text.placeholders import INLINE_CODE

_CONTEXT, _PLURAL, _CONFIDENCE = "x-context", "x-plural-counts", "x-ebmt-prolog-confidence"
_OURS = re.compile(rb'<\?xml[^>]*>\n<tmx version="1.4">\n  <header creationtool="ebmt-prolog" ')
_SEAL = re.compile(rb"<!-- ebmt-prolog checksum ([0-9a-f]+) -->\n\Z")
MAX_LANGUAGES = 10_000
_NO_DIGIT = re.compile(r"\D")
_MACHINE_AUTHOR = re.compile(r"(?i)mt!.*|machine[ _-]?translation")
"""A bare MT may be a person's initials."""
_MACHINE_ORIGIN = re.compile(r"(?i)n?mt\b|(?:adaptive)?(?:machine|auto(?:matic)?)[ _-]?translat")


class Unit(NamedTuple):
    """An example to write. One with a confidence is a draft, and is not learned from."""

    example: Example
    confidence: float | None = None
    notes: Sequence[str] = ()


def read_tmx(path: Path, reading: ReadContext) -> Iterator[Bitext]:
    file = XmlFile(path, reading)
    spellings, source = _find_languages(file)
    codes = list(dict.fromkeys(spellings.values()))
    if len(codes) < 2:
        reading.skipped["untranslated"] += sum(1 for _ in file.stream("tu"))
        return
    codes.sort(key=lambda code: -closeness(code, source) if source else 0)
    first, second = (codes[k] for k in choose_pair(codes, reading.wanted, path))
    others = [code for code in codes if code not in (first, second)]
    sides = [_with_fallback(code, others, path, reading) for code in (first, second)]
    yield Bitext(path, (first, second), _examples(file, spellings, sides, reading))


def _find_languages(file: XmlFile) -> tuple[dict[str, str], str | None]:
    """Each spelling of a language with its code, and the declared source, by a first pass."""
    spellings: dict[str, str] = {}
    source = None
    for element in file.stream("header", "tu"):
        source = source or element.get("srclang")
        for spelling in filter(None, map(_spelling, children(element, "tuv"))):
            if spelling not in spellings:
                spellings[spelling] = normalise_language(spelling)
        if len(spellings) > MAX_LANGUAGES:
            raise CorpusError(
                f"names more than the limit of {MAX_LANGUAGES:,} languages", file.path
            )
    return spellings, source


def _spelling(variant: Element) -> str:
    return variant.get(XML + "lang") or variant.get("lang") or ""


def _with_fallback(code: str, others: Sequence[str], path: Path, reading: ReadContext) -> list[str]:
    """Merged memories call one language both en and en-US."""
    same = [other for other in others if same_variety(code, other)]
    for other in same:
        reading.progress.note(f"{path}: read {other} as {code} in units that have no {code}.")
    return [code, *same]


def _examples(
    file: XmlFile, spellings: dict[str, str], sides: Sequence[Sequence[str]], reading: ReadContext
) -> Iterator[Located]:
    for unit in file.stream("tu"):
        properties = {prop.get("type"): prop.text or "" for prop in children(unit, "prop")}
        segments: dict[str | None, list[Element]] = {}
        for variant in children(unit, "tuv"):
            code = spellings.get(_spelling(variant))
            if (segment := child(variant, "seg")) is not None:
                segments.setdefault(code, []).append(segment)
        sources, targets = (next(filter(None, map(segments.get, side)), []) for side in sides)
        if _CONFIDENCE in properties:
            reading.skipped["awaiting review"] += 1
        elif not sources or not targets:
            reading.skipped["without both languages"] += 1
        else:
            context = properties.get(_CONTEXT, "")
            plural = tuple(map(int, re.findall(r"\d{1,9}", properties.get(_PLURAL, ""))))
            pairs = [(sources[0], target) for target in targets]
            for pair in pairs + [(source, targets[0]) for source in sources[1:]]:
                variants = [segment.getparent() for segment in pair]
                if reason := _why_untrusted(unit, variants):
                    reading.skipped[reason] += 1
                    continue
                source, target, _ = flatten(*pair)
                date = _NO_DIGIT.sub("", max(map(_date, variants)) or _date(unit))
                example = Example(source, target, context, plural)
                yield Located(example, file.path, f"line {unit.sourceline}", date=date)


def _date(element: Element) -> str:
    return str(element.get("changedate") or element.get("creationdate") or "")


def _why_untrusted(unit: Element, variants: Sequence[Element]) -> str | None:
    """Why a pair is not a person's finished translation, by the properties that CAT tools write."""
    states, origins = [], []
    for prop in unit.iter("{*}prop"):
        if prop.getparent() not in (unit, *variants):
            continue
        name, value = prop.get("type", "").lower(), (prop.text or "").strip().lower()
        if name.endswith(("confirmationlevel", "status", "state")):
            states.append(value)
        elif name.endswith("origin"):
            origins.append(value)
    if any(state.startswith("rejected") for state in states):
        return "rejected"
    if "draft" in states:
        return "awaiting review"
    if any(state.startswith(("translated", "approved")) for state in states):
        return None
    # Whoever changed it last has made it theirs.
    authors = list(filter(None, map(_author, variants))) or [_author(unit)]
    if any(map(_MACHINE_AUTHOR.fullmatch, authors)) or any(map(_MACHINE_ORIGIN.match, origins)):
        return "made by a machine"
    return None


def _author(element: Element) -> str:
    return str(element.get("changeid") or element.get("creationid") or "").strip()


def write_tmx(units: Iterable[Unit], languages: tuple[str, str]) -> Iterator[bytes]:
    """A last comment holds a checksum, by which `origin_of` knows that nobody has edited it."""
    digest = sha256()
    for chunk in _chunks(units, languages):
        digest.update(chunk)
        yield chunk
    yield f"<!-- ebmt-prolog checksum {digest.hexdigest()} -->\n".encode()


def origin_of(content: bytes) -> Origin:
    content = content.replace(b"\r\n", b"\n")  # Version control may have changed these.
    if not _OURS.match(content):
        return Origin.THEIRS
    if seal := _SEAL.search(content, max(len(content) - 200, 0)):
        is_intact = sha256(content[: seal.start()]).hexdigest() == seal[1].decode()
        return Origin.OURS if is_intact else Origin.THEIRS
    return Origin.UNSURE


def holds_only_drafts(content: bytes) -> bool:
    """Whether every unit of a file that `write_tmx` wrote is a draft."""
    return len(re.findall(rb"<tu[\s>]", content)) == content.count(f'"{_CONFIDENCE}">'.encode())


def is_between(content: bytes, languages: tuple[str, str]) -> bool:
    """Whether a file that `write_tmx` wrote has no other languages than these."""
    stated = set(re.findall(rb"<tuv xml:lang=(\S+?)>", content))
    return stated <= {_quoted(language).encode() for language in languages}


def _chunks(units: Iterable[Unit], languages: tuple[str, str]) -> Iterator[bytes]:
    # Poedit compares srclang with each unit's language letter for letter.
    from importlib.metadata import version

    source, target = map(_quoted, languages)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'  <header creationtool="ebmt-prolog" creationtoolversion="{version("ebmt-prolog")}"'
        f' segtype="sentence" o-tmf="ebmt-prolog" adminlang="en" srclang={source}'
        ' datatype="plaintext"/>\n  <body>\n'
    ).encode()
    for example, confidence, notes in units:
        properties = {
            _CONTEXT: example.context,
            _PLURAL: " ".join(map(str, example.plural)),
            _CONFIDENCE: "" if confidence is None else f"{confidence:.2f}",
        }
        lines = [f"<note>{_escape(note)}</note>" for note in notes]
        lines += [f'<prop type="{k}">{_escape(v)}</prop>' for k, v in properties.items() if v]
        for language, text in ((source, example.source), (target, example.target)):
            lines.append(f"<tuv xml:lang={language}><seg>{_segment(text)}</seg></tuv>")
        yield "".join(
            ["    <tu>\n", *(f"      {line}\n" for line in lines), "    </tu>\n"]
        ).encode()
    yield b"  </body>\n</tmx>\n"


def _escape(text: str) -> str:
    return escape(legal(text), quote=False).replace("\r", "&#13;")


def _quoted(text: str) -> str:
    return f'"{escape(text)}"'


def _segment(text: str) -> str:
    """The text with its tags as inline codes. A tag without a partner stays text."""
    parts, done = [], 0
    opened: list[tuple[int, str]] = []
    for found in INLINE_CODE.finditer(text):
        tag = _escape(found[0])
        parts += [_escape(text[done : found.start()]), tag]
        done = found.end()
        if found[1]:
            opened.append((len(parts) - 1, found[1]))
        elif found[2]:
            parts[-1] = f'<ph x="{found[2]}">{tag}</ph>'
        elif opened:
            start, number = opened.pop()
            parts[start] = f'<bpt i="{start // 2 + 1}" x="{number}">{parts[start]}</bpt>'
            parts[-1] = f'<ept i="{start // 2 + 1}">{tag}</ept>'
    return "".join([*parts, _escape(text[done:])])
