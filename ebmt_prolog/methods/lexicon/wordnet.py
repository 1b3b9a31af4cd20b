"""A thesaurus of English nouns and verbs, from the database files of WordNet 3."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.thesaurus import Thesaurus
from ebmt_prolog.support.errors import CorpusError

FOLDER = "/usr/share/wordnet"
LARGEST = 400
"""A category is a sense's highest hypernym that has at most this many synsets under it."""
SMALLEST = 5
"""With fewer synsets than this, it gives way to the next hypernym, however large."""
SENSES = 2
"""How many of a word's commonest senses count, as a noun and as a verb."""


class _Synset(NamedTuple):
    name: str
    hypernym: str | None
    marked: bool
    """Whether WordNet restricts its usage, as for slang and slurs."""


class _Lemma(NamedTuple):
    attested: int
    """How many of its senses occur in WordNet's tagged texts."""
    synsets: list[str]


def read_wordnet() -> Thesaurus:
    """Read the folder that WordNet's own variable WNSEARCHDIR names, or else Debian's."""
    folder = Path(os.environ.get("WNSEARCHDIR") or FOLDER)
    senses: list[tuple[int, str, str]] = []
    for part in ("noun", "verb"):
        try:
            senses += _senses(folder, part)
        except OSError as error:
            raise CorpusError(
                f"WordNet cannot be read ({error.strerror}); install the package wordnet-base, "
                "or set WNSEARCHDIR to the folder of its database files",
                error.filename,
            ) from error
        except (ValueError, LookupError) as error:
            raise CorpusError(
                f"WordNet's {part} files are damaged; reinstall the package wordnet-base", folder
            ) from error
    senses.sort(key=lambda sense: -sense[0])
    return Thesaurus((word, category, None) for _, word, category in senses)


def _senses(folder: Path, part: str) -> Iterator[tuple[int, str, str]]:
    """Each word form with each of its categories, and how well its lemma is attested."""
    synsets = _synsets(folder / f"data.{part}")
    categories = _categories(synsets, "" if part == "noun" else "to_")
    lemmas = {
        fields[0]: _Lemma(int(fields[-int(fields[2]) - 1]), fields[-int(fields[2]) :])
        for fields in _records(folder / f"index.{part}")
        # The shortest nouns are symbols that look like function words: "a", "in", "at".
        if fields[0].isalpha() and (len(fields[0]) > 2 or part == "verb")
    }
    irregular = [(fields[0], fields[1]) for fields in _records(folder / f"{part}.exc")]
    regular = [(form, lemma) for lemma in lemmas for form in _forms(lemma, part)]
    for form, lemma in regular + irregular:
        if lemma in lemmas and form.isalpha():
            for synset in [s for s in lemmas[lemma].synsets if not synsets[s].marked][:SENSES]:
                yield lemmas[lemma].attested, form, categories[synset]


def _records(path: Path) -> Iterator[list[str]]:
    """The fields of each line, without glosses or the indented licence."""
    with path.open(encoding="utf-8") as lines:
        yield from (line.partition("|")[0].split() for line in lines if not line[0].isspace())


def _synsets(path: Path) -> dict[str, _Synset]:
    synsets = {}
    for fields in _records(path):
        pointers = range(5 + 2 * int(fields[3], 16), len(fields), 4)
        hypernym = next((fields[k + 1] for k in pointers if fields[k] in ("@", "@i")), None)
        synsets[fields[0]] = _Synset(fields[4].lower(), hypernym, ";u" in fields)
    return synsets


def _categories(synsets: dict[str, _Synset], prefix: str) -> dict[str, str]:
    """Each synset's category, named after its first word and numbered where names repeat."""
    paths = {offset: _path(offset, synsets) for offset in synsets}
    sizes = Counter(offset for path in paths.values() for offset in path)
    tops = {}
    for offset, path in paths.items():
        level = max(0, sum(sizes[step] <= LARGEST for step in path) - 1)
        tops[offset] = path[level + (sizes[path[level]] < SMALLEST and level + 1 < len(path))]
    names, uses = {}, Counter[str]()
    for top in sorted(set(tops.values()), key=lambda top: (-sizes[top], top)):
        name = prefix + synsets[top].name
        uses[name] += 1
        names[top] = name if uses[name] == 1 else f"{name}.{uses[name]}"
    return {offset: names[top] for offset, top in tops.items()}


def _path(offset: str, synsets: dict[str, _Synset]) -> list[str]:
    """A synset and its hypernyms. WordNet 3.0 has a cycle among its verbs."""
    path = [offset]
    while (hypernym := synsets[path[-1]].hypernym) and hypernym not in path:
        path.append(hypernym)
    return path


def _forms(lemma: str, part: str) -> tuple[str, ...]:
    """A lemma and its regular inflections."""
    if lemma.endswith("y") and not lemma.endswith(("ay", "ey", "oy", "uy")):
        plural, past = lemma[:-1] + "ies", lemma[:-1] + "ied"
    else:
        plural = lemma + ("es" if lemma.endswith(("s", "x", "z", "ch", "sh")) else "s")
        past = lemma.removesuffix("e") + "ed"
    if part == "noun":
        return lemma, plural
    stem = lemma if lemma.endswith("ee") or len(lemma) < 3 else lemma.removesuffix("e")
    return lemma, plural, past, stem + "ing"
