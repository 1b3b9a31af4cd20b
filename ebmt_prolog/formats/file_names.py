"""What a file's name says about its format and languages."""

import re
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from ebmt_prolog.text.language_codes import Sides, closeness, parse_code, parse_name

_PLAIN = (".txt", ".text", ".conllu")
# These are also the codes of real languages, but in a file's name they are not meant so.
_NOT_LANGUAGES = {"src", "tgt", "trg", "dev", "tok", "raw", "all", "new", "old", "ref", "val"}
_TAG = re.compile(r"(?i)[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?")
_JOINT = re.compile(r"(?i)[-_]to[-_]|[-_.2]")


def bare(path: Path) -> Path:
    """The path without `.gz`."""
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def suffix(path: Path) -> str:
    return bare(path).suffix.lower()


def language_in_name(path: Path, wanted: Sides) -> tuple[str | None, str]:
    """The language of `train.en` or `train_en.txt`, and the rest, which its partner shares."""
    name = bare(path).stem if suffix(path) in _PLAIN else bare(path).name
    pieces = name.split(".")
    for k in reversed(range(len(pieces) > 1, len(pieces))):
        piece = pieces[k]
        for start in (0, *(gap.end() for gap in re.finditer("[-_ ]", piece))):
            if code := _language(piece[start:], wanted, whole=start == 0 and k > 0):
                rest = ".".join([*pieces[:k], piece[:start], *pieces[k + 1 :]])
                return code, str(path.parent / rest).lower()
    if code := _language(path.parent.name, wanted, whole=False):
        return code, str(path.parent.parent / name).lower()
    return None, str(path.parent / pieces[0]).lower()


def catalog_language(path: Path, wanted: Sides) -> str | None:
    """The language of `de.po`, `app.de.po`, `de/app.po` or `de/LC_MESSAGES/app.mo`."""
    if path.parent.name.upper() == "LC_MESSAGES":
        return parse_code(path.parent.parent.name)
    return language_in_name(bare(path).with_suffix(".txt"), wanted)[0]


def pair_in_name(path: Path, wanted: Sides) -> Sides:
    """The languages of `corpus.en-tr.tsv`, `tm_en_US-de_DE.csv` or `en2tr.xlsx`."""
    readings = []
    for tags in _adjacent_tags(bare(path).stem):
        first, second = (_language(tag, wanted, whole=False) for tag in tags)
        is_region = tags[0].isalpha() and tags[0].islower() and tags[1].isupper()
        if first and second and first != second and not is_region:
            asked = sum(any(w and closeness(w, code) for w in wanted) for code in (first, second))
            readings.append(((asked, all(map(_is_likely, tags))), (first, second)))
    return max(readings, key=itemgetter(0))[1] if readings else (None, None)


def _adjacent_tags(stem: str) -> Iterator[tuple[str, str]]:
    """Each way to read two tags that end the name or stand before a dot, the longest first."""
    for start in (0, *(gap.end() for gap in re.finditer("[-_. ]", stem))):
        for joint in _JOINT.finditer(stem, start):
            first, second = stem[start : joint.start()], stem[joint.end() :].partition(".")[0]
            if _TAG.fullmatch(first) and _TAG.fullmatch(second):
                yield first, second


def _is_likely(tag: str) -> bool:
    """Whether it has no region, or one that speaks the language. In `so.en-de`, `de` is German."""
    from babel.languages import get_official_languages

    parts = re.split("[-_]", tag)
    language, region = parts[0], parts[-1]
    if len(parts) == 1 or len(region) != 2 or (region.isupper() and language.islower()):
        return True
    spoken = get_official_languages(region.upper(), regional=False, de_facto=True)
    return language.lower() in (code.partition("_")[0] for code in spoken)


def _language(text: str, wanted: Sides, *, whole: bool) -> str | None:
    """Most three-letter words are some language's code, so those need a reason to be one."""
    asked = [code for code in wanted if code]
    if text.lower() in asked:
        return text.lower()
    if text.lower() in _NOT_LANGUAGES:
        return None
    code = parse_code(text)
    if code and (whole or len(re.split("[-_@]", text)[0]) == 2):
        return code
    if not code and len(text) > 4 and text.isalpha() and text.lower() not in ("train", "valid"):
        code = parse_name(text)
        if code and len(code) == 2:
            return code
    return code if code and any(closeness(code, other) for other in asked) else None
