"""Choosing one language pair for many files, and the direction of each file and of its pairs."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

from ebmt_prolog.formats.bitext import Bitext
from ebmt_prolog.formats.file_names import catalog_language
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.identification import SAMPLE, is_english_instead
from ebmt_prolog.text.language_codes import (
    Sides,
    base_language,
    closeness,
    language_name,
    parse_code,
    same_variety,
    serves,
)
from ebmt_prolog.text.sides import LEAST_WITNESSES, Frequency, looks_swapped, words_of

JUDGED_PAIRS = 5_000
"""How many pairs of a file are judged for swapped sides."""
SURE_WITNESSES = 4
"""For one pair among many. With fewer, "Offline" and its Dutch "Off line" look swapped."""


def orient(
    bitexts: Sequence[Bitext], named: Collection[Path], reading: ReadContext
) -> tuple[tuple[str, str], list[tuple[Bitext, bool]]]:
    """The pair, and the bitexts in it, each with whether it must be turned round.

    A file in other languages is an error if the user named it, and is skipped if a folder held it.
    """
    pair = _settle_pair(bitexts, reading)
    fitting = [
        (bitext, turned)
        for bitext in bitexts
        if (turned := is_turned(bitext.languages, pair)) is not None
    ]
    fitting = _drop_source_catalogs(fitting, pair)
    related = {bitext.path for bitext, _ in fitting}
    for bitext in bitexts:
        if bitext.path not in related and (bitext.path in named or not fitting):
            found = _listed(bitexts if bitext.path not in named else [bitext])
            raise LanguageError(f"is not in {pair[0]} and {pair[1]}; it has: {found}", bitext.path)
    for side in (0, 1):
        fitting = _keep_one_variety(fitting, side, pair[side], named, reading)
    if len(fitting) < len(bitexts):
        reading.skipped["files in other languages"] += len(bitexts) - len(fitting)
    return pair, _unless_english(fitting, pair)


def _unless_english(
    fitting: list[tuple[Bitext, bool]], pair: tuple[str, str]
) -> list[tuple[Bitext, bool]]:
    """Refuse to take a catalog's English msgids for the language that the user named."""
    result = []
    sample: list[str] = []
    for bitext, turned in fitting:
        is_assumed = bitext.languages[1] and not (bitext.languages[0] or bitext.trees)
        if is_assumed and base_language(pair[turned]) != "en" and len(sample) < SAMPLE:
            examples = iter(bitext.examples)
            first = list(islice(examples, SAMPLE))
            sample += (found.example.source for found in first)
            path, language = bitext.path, pair[turned]
            bitext = bitext._replace(examples=chain(first, examples))
        result.append((bitext, turned))
    if sample and is_english_instead(sample, language):
        raise LanguageError(
            f"has its sources in English, not in {language_name(language)}. "
            f"Give --from en, or add the catalogs in {language} to join them by their sources",
            path,
        )
    return result


def overrule_names(
    bitexts: Sequence[Bitext], named: Collection[Path], reading: ReadContext
) -> list[Bitext]:
    """Disregard a language that only a file's name suggests, where it contradicts the flags.

    Only for files that the user named, and not if another name fits, as in `po/*.po`.
    """
    wanted = reading.wanted
    fits = [is_turned(bitext.languages, wanted) is not None for bitext in bitexts]
    if any(
        fit and any(b.from_name) and b.languages[1] for fit, b in zip(fits, bitexts, strict=True)
    ):
        return list(bitexts)
    result = []
    for bitext, fit in zip(bitexts, fits, strict=True):
        wrong = [
            code
            for code, is_guess in zip(bitext.languages, bitext.from_name, strict=True)
            if code and is_guess and not any(flag and closeness(code, flag) for flag in wanted)
        ]
        if wrong and not fit and bitext.path in named:
            suggested = " and ".join(wrong)
            reading.progress.note(f"{bitext.path}: the options outrank {suggested} in its name.")
            source, target = (None if code in wrong else code for code in bitext.languages)
            bitext = bitext._replace(languages=(source, target))
        result.append(bitext)
    return result


def is_turned(languages: Sides, pair: Sides) -> bool | None:
    """Whether `languages` are `pair` the other way round; None if they are another pair."""
    straight, crossed = _agreement(languages, pair), _agreement(languages, pair[::-1])
    return None if max(straight, crossed) < 0 else crossed > straight


def other_variety(sides: Sides, language: str, asked: Collection[Path]) -> str | None:
    """The variety of `language` that a file is in, if that will not do.

    The user asks for one by giving a path that is named for it, such as `locale/pt_BR`.
    """
    near = [code for code in sides if code and closeness(code, language)]
    names = {
        code for path in asked for code in (parse_code(path.name), catalog_language(path, sides))
    }
    is_welcome = any(serves(code, language) or code in names for code in near)
    return near[-1] if near and not is_welcome else None


def _agreement(languages: Sequence[str | None], pair: Sequence[str | None]) -> int:
    scores = [closeness(a, b) for a, b in zip(languages, pair, strict=True) if a and b]
    return sum(scores) if all(scores) else -1


def _listed(bitexts: Sequence[Bitext]) -> str:
    return ", ".join(sorted({code for bitext in bitexts for code in bitext.languages if code}))


def _settle_pair(bitexts: Sequence[Bitext], reading: ReadContext) -> tuple[str, str]:
    source, target = reading.wanted
    if source and target:
        return source, target
    # A catalog names only its target. Its source is English unless the user says otherwise.
    stated = [bitext.languages for bitext in bitexts if any(bitext.languages)]
    pairs = [(first or "en", second) for first, second in stated if first or second != "en"]
    if source and not any(code and closeness(source, code) for pair in pairs for code in pair):
        pairs = [(first or source, second) for first, second in stated]
    candidates: list[tuple[str, str]] = []
    for pair in pairs:
        turned = is_turned(pair, reading.wanted)
        first, second = pair[::-1] if turned else pair
        first, second = source or first, target or second
        is_new = all(is_turned((first, second), known) is None for known in candidates)
        if turned is not None and first and second and first != second and is_new:
            candidates.append((first, second))
    if len(candidates) == 1:
        if not any(first for first, _ in stated) and not source:
            reading.progress.note("Took the source language as English. If not, give --from.")
        return candidates[0]
    if not stated:
        raise LanguageError("does not name its languages; give --from and --to", bitexts[0].path)
    raise LanguageError(
        f"the files have the languages {_listed(bitexts)}; name the pair with --from and --to",
        bitexts[0].path if len(bitexts) == 1 else None,
    )


def _drop_source_catalogs(
    fitting: list[tuple[Bitext, bool]], pair: tuple[str, str]
) -> list[tuple[Bitext, bool]]:
    """Of catalogs into both languages, those into the language of the msgids teach nothing."""
    ways = {turned for bitext, turned in fitting if bitext.languages[1] and not bitext.languages[0]}
    if len(ways) < 2:
        return fitting
    right = base_language(pair[1]) == "en"
    return [
        (bitext, turned)
        for bitext, turned in fitting
        if bitext.languages[0] or not bitext.languages[1] or turned == right
    ]


def _keep_one_variety(
    fitting: list[tuple[Bitext, bool]],
    side: int,
    wanted: str,
    named: Collection[Path],
    reading: ReadContext,
) -> list[tuple[Bitext, bool]]:
    """Keep pt apart from pt-BR: take the variety that was asked for, or else ask."""
    codes = [bitext.languages[side != turned] for bitext, turned in fitting]
    found = sorted({code for code in codes if code})
    if not found:
        return fitting
    best = max(closeness(wanted, code) for code in found)
    asked = [code for code in found if closeness(wanted, code) == best]
    if wanted in found:
        asked = [code for code in found if same_variety(wanted, code)]
    rivals = asked if reading.wanted[side] else found
    if not all(same_variety(rivals[0], code) for code in rivals):
        option = ("--from", "--to")[side]
        raise LanguageError(f"the files mix {' and '.join(found)}; name one with {option}")
    # A folder that lacks the variety does not show that the user means another in its place.
    is_chosen = any(bitext.path in named for bitext, _ in fitting) or base_language(wanted) == "en"
    if side and "-" in wanted and not is_chosen and other_variety((None, asked[0]), wanted, named):
        raise LanguageError(
            f"the files have {asked[0]}, but no {wanted}. Give --to {asked[0]}; "
            f"that model fills {wanted} files with pretranslate --to {wanted}"
        )
    for code in asked:
        if code != wanted and (len(found) > 1 or not same_variety(wanted, code)):
            reading.progress.note(f"Read {code} as {wanted}.")
    kept = []
    for (bitext, turned), stated in zip(fitting, codes, strict=True):
        if stated is None or stated in asked:
            kept.append((bitext, turned))
        elif bitext.path in named:
            reading.progress.note(f"Left out {bitext.path}: it is in {stated}, not {wanted}.")
    return kept


def without_swapped(files: Mapping[Path, Sequence[Example]], reading: ReadContext) -> list[Example]:
    """The examples of all the files, less the swapped ones. A file that has many is refused.

    A file is judged by the others if they are as large, and else each pair by all the rest.
    """
    if reading.options.columns:  # The user has named the sides.
        return [example for examples in files.values() for example in examples]
    samples = {path: own[:: len(own) // JUDGED_PAIRS + 1] for path, own in files.items()}
    counts = {path: _counts(sample) for path, sample in samples.items()}
    totals = _counts([example for sample in samples.values() for example in sample])
    size = sum(map(len, samples.values()))

    def is_swapped(path: Path, example: Example, witnesses: int) -> bool:
        own = counts[path] if 2 * len(samples[path]) <= size else _counts([example])
        return looks_swapped(example, _less(totals, own), witnesses)

    kept: list[Example] = []
    for path, examples in files.items():
        suspects = [e for e in samples[path] if is_swapped(path, e, LEAST_WITNESSES)]
        if 2 * len(suspects) > len(samples[path]):
            advice = "Swap them in the file, or name a table's sides with --columns, such as 2,1"
            raise CorpusError(f"{_warning(suspects)} {advice}", path)
        swapped = dict.fromkeys(
            e for e in examples if suspects and is_swapped(path, e, SURE_WITNESSES)
        )
        if swapped:
            reading.progress.note(f"{path}: {_warning(list(swapped))} Such pairs are left out.")
        kept += [example for example in examples if example not in swapped]
    return kept


def _warning(swapped: Sequence[Example]) -> str:
    pairs = "1 pair" if len(swapped) == 1 else f"{len(swapped):,} pairs"
    return f"source and target look swapped in {pairs}, such as {swapped[0].source[:60]!r}."


def _less(totals: Sequence[Counter[str]], part: Sequence[Counter[str]]) -> Frequency:
    return lambda side, word: max(totals[side][word] - part[side][word], 0)


def _counts(examples: Sequence[Example]) -> list[Counter[str]]:
    words = list(map(words_of, examples))
    return [Counter(word for sides in words for word in sides[side]) for side in (0, 1)]
