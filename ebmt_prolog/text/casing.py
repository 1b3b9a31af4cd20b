"""Truecasing and recasing, learned from the corpus."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from unicodedata import normalize

from ebmt_prolog.text.placeholders import OPENING_TAG, literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.sentences import USUAL_ABBREVIATIONS, learn_abbreviations
from ebmt_prolog.text.tokens import gaps_between, is_suffix, tokenise

_ENDINGS = frozenset(".!?。！？")
_QUOTES = frozenset("\"'“”„‘‚«»‹")
_DOTTED_I = frozenset({"tr", "tur", "az", "aze", "crh", "gag"})
_DIGRAPH_IJ = frozenset({"nl", "nld", "dut"})
_GREEK_WORD = re.compile("[Α-Ω][Α-Ω\u0300-\u036f]+")
_GREEK_ACCENTS = re.compile("[\u0300\u0301\u0313\u0314\u0342]")
_GREEK_HIATUS = re.compile("(?<=[ΑΕΟΥ])\u0301(Ι)(?!\u0308)|(?<=[ΑΕΗΟ])\u0301(Υ)(?!\u0308)")
"""An accent that keeps two vowels apart. In capitals, a diaeresis does that."""
_IRISH_MUTATION = re.compile(
    r"bh(?=[fF])|m(?=[bB])|g(?=[cC])|n(?=[dgDG])|b(?=[pP])|d(?=[tT])|t(?=[sS])|[hnt](?=[AEIOUÁÉÍÓÚ])"
)
# Where translators are divided, the lower-case starts are more likely the lapses.
_CAPITAL_VOTE = 2
_HABIT_SAMPLE = 10_000
"""So many sentences are enough to show the habits."""

CAPITALISING = frozenset({"de", "deu", "ger", "gsw", "lb", "ltz"})
"""The languages that write every noun with a capital."""
_NOUN_SUFFIXES = ("ung", "heit", "keit", "schaft", "tion", "tät")
_INFINITIVE = ("en", "ern", "eln")
_AUXILIARIES = frozenset({"ist", "sind", "war", "wird", "wurde", "hat", "kann", "konnte", "muss"})
_SMALL_WORDS = frozenset(
    word
    for line in (
        "ich du er sie es wir ihr man der die das dies diese dieser dieses wer was wo wie wann",
        "warum alle alles nichts etwas jeder jede jedes keine keiner keines eine einer eines",
        "ja nein bitte danke hier dort da dann jetzt heute gestern immer nie niemals nicht nur",
        "auch noch schon so sonst also aber doch und oder leider vielleicht dabei daher damit",
        "an am auf aus ein ab zu zum zur im in mit von bis vor nach weiter zurück links rechts",
        "neu erneut mehr weniger sehr gut später",
    )
    for word in line.split()
)


@dataclass
class Casing:
    """How one language's text uses capitals."""

    language: str = ""
    names: set[str] = field(default_factory=set)
    """Words that keep their capital at the start of a sentence."""
    abbreviations: set[str] = field(default_factory=set)
    """Words whose full stop ends no sentence."""
    shared: set[str] = field(default_factory=set)
    """Lower-case words of both languages, which are not mere copies when they reach the output."""
    habits: dict[str, bool] = field(default_factory=dict)
    """Whether the corpus capitalises, for each kind of source that it has."""

    def lower(self, word: str) -> str:
        if self.language in _DOTTED_I:
            word = word.replace("I", "ı")
        return word.replace("İ", "i").lower()

    def upper(self, word: str) -> str:
        if self.language in _DOTTED_I and not self._is_foreign(word):
            word = word.replace("i", "İ")
        elif self.language == "lt":
            word = re.sub("(?<=[ijį])\u0307", "", word)
        elif self.language == "hy":
            word = word.replace("և", "եվ")
        elif self.language == "ga" and (mutation := _IRISH_MUTATION.match(word)):
            return mutation[0] + word[mutation.end() :].upper()
        word = (word.replace("ß", "ẞ") if self.habits.get("ẞ") else word).upper()
        if self.language == "el" and not self.habits.get("accents") and word != "Ή":
            word = _GREEK_HIATUS.sub("\\1\\2\u0308", normalize("NFD", word))
            word = _GREEK_WORD.sub(lambda found: _GREEK_ACCENTS.sub("", found[0]), word)
        return normalize("NFC", word)

    def _is_foreign(self, word: str) -> bool:
        """The Turkish alphabet has no w, and its x and q are Azerbaijani's."""
        return "w" in word.lower() or (self.language == "tr" and bool({*word.lower()} & {*"qx"}))

    def _in_capitals(self, word: str, source: Sentence) -> str:
        """A name keeps its own language's capitals: FIREFOX, and not the Turkish FİREFOX."""
        copy = word.upper().replace("İ", "I")
        is_native = copy[0] == "I" and f"İ{self.lower(word[1:])}" in self.names  # İstanbul
        if is_native or copy not in source.tokens:
            return self.upper(word)
        return self.upper(copy.lower()) if copy.lower() in self.shared else copy

    def is_noun(self, word: str) -> bool:
        """Whether a word owes its capital to the language's spelling of nouns, not to style."""
        return self.language in CAPITALISING and word in self.names

    def capitalises_labels(self) -> bool:
        """Whether a capital inside quotes or tags, as of a button's name, is kept."""
        return self.habits.get("enclosed", self.habits.get("upper", True))

    def capitalise(self, word: str) -> str:
        if self.language in _DIGRAPH_IJ and word.startswith("ij"):
            return "IJ" + word[2:]
        first = self.upper(word[0]) if word[0] == "i" else word[0].title()
        return first + word[1:]

    def starts(self, tokens: Sequence[str], gaps: Sequence[str]) -> list[int]:
        """Where each sentence has its first token other than punctuation and tags."""
        found: list[int] = []
        ended = waiting = True
        for k, token in enumerate(tokens):
            waiting |= ended and bool(gaps[k - 1] or token.isspace()) if k else True
            if token in _ENDINGS:
                before = tokens[k - 1].lower() if k else ""
                initial = len(before) == 1 and before.isalpha()
                is_listed = before in self.abbreviations or before in USUAL_ABBREVIATIONS
                ended = token != "." or not (initial or is_listed)
            elif (ended or waiting) and _is_content(token):
                found += [k] if waiting else []
                ended = waiting = False
        return found

    def first_words(self, sentence: Sentence) -> list[int]:
        """`starts`, for a sentence whose tokens know their spans."""
        return self.starts(sentence.tokens, gaps_between(sentence))

    def truecase(self, words: Sentence) -> Sentence:
        """Fold the first word of each sentence, unless it is a name."""
        tokens = list(words.tokens)
        for k in self.first_words(words):
            if _is_capitalised(tokens[k]) and tokens[k] not in self.names:
                tokens[k] = self.lower(tokens[k])
        return words._replace(tokens=tuple(tokens))

    def restore(
        self,
        words: Sequence[str],
        gaps: Sequence[str],
        source: Sentence,
        stressed: Container[int] = (),
        cognates: Container[str] = (),
    ) -> list[str]:
        """Give `words` the capitals that the corpus's translators would, for this source.

        `stressed` are the places of those that translate an ordinary word written in capitals.
        `cognates` may be spelt as in the source, but are no copies and do not take its capitals.
        """
        written = self._with_initials(words, gaps, source, cognates)
        if not self.habits.get("capitals", self.habits.get("upper", True)):
            return written
        is_whole = _is_all_capitals(source, 1 if stressed else 2)
        for k, word in enumerate(words):
            if (is_whole or k in stressed) and not literal_class(word):
                written[k] = self._in_capitals(word, source)
        return written

    def _with_initials(
        self, words: Sequence[str], gaps: Sequence[str], source: Sentence, cognates: Container[str]
    ) -> list[str]:
        written = list(words)
        if self.habits.get("upper", True):
            copies = {
                token: surface
                for token, (start, end) in zip(source.tokens, source.spans, strict=False)
                if (surface := source.text[start:end]) != token and surface.lower() == token
                if token not in cognates
            }
            written = [word if word in self.shared else copies.get(word, word) for word in words]
        starts = self.starts(words, gaps)
        for k, (kind, detail) in zip(starts, _situations(source, len(starts)), strict=True):
            if words[k][0].islower() and not literal_class(words[k]):
                usual = kind == "upper" or (kind == "other" and self.habits.get("any", False))
                if self.habits.get(detail, self.habits.get(kind, usual)):
                    written[k] = self.capitalise(words[k])
        if self.capitalises_labels():
            for k in _labels(words, gaps, source):
                if words[k].islower() and not literal_class(words[k]):
                    written[k] = self.capitalise(words[k])
        return written


def learn_casing(
    code: str,
    own: Sequence[Sentence],
    other: Sequence[Sentence],
    terms: Sequence[tuple[str, str]] = (),
) -> Casing:
    """Learn from tokenised segments of one language and their translations, as written.

    `terms` are the entries of the user's word lists, each with this language's side first.
    """
    casing = Casing(code.replace("_", "-").split("-")[0].lower())
    casing.abbreviations = learn_abbreviations(sentence.text for sentence in own)
    inside: Counter[str] = Counter()
    initial: Counter[str] = Counter()
    alike = set()
    for sentence, translation in zip(own, other, strict=True):
        first = [sentence.tokens[k] for k in casing.first_words(sentence)]
        inside.update(sentence.tokens)
        initial.update(first)
        alike.update(set(first).intersection(translation.tokens))
    vocabulary = {word for word in inside if word.islower()}
    inside -= initial
    for word in filter(_is_capitalised, {*inside, *initial}):
        plain = casing.lower(word)
        if inside[word] > inside[plain] or (word in alike and plain not in vocabulary):
            casing.names.add(word)
    # Where the corpus never has a word in lower case, weaker signs may decide.
    likely = {*_listed_names(casing, terms), *_opening_nouns(casing, own)}
    casing.names |= {w for w in likely if _is_capitalised(w) and casing.lower(w) not in vocabulary}
    theirs = {token for sentence in other for token in sentence.tokens}
    openers = {
        casing.lower(word) for word in initial.keys() - casing.names if _is_capitalised(word)
    }
    casing.shared = (vocabulary & {token.lower() for token in theirs}) | (openers & theirs)
    step = len(own) // _HABIT_SAMPLE + 1
    casing.habits = _habits(casing, own[::step], other[::step])
    return casing


def _listed_names(casing: Casing, terms: Sequence[tuple[str, str]]) -> list[str]:
    """The first words of the entries whose case is meant, and not just the style of the list."""
    entries = [(tokenise(normalize("NFC", own)).tokens, other) for own, other in terms]
    entries = [(tokens, other) for tokens, other in entries if tokens]
    lower_case = {tokens[0] for tokens, _ in entries if tokens[0].islower()}
    has_nouns = casing.language in CAPITALISING
    names = []
    for tokens, other in entries:
        if other[:1].isupper():  # Both sides may be written as labels: "Save", "Speichern".
            is_meant = has_nouns and _opens_with_noun(tokens)
        else:
            is_meant = has_nouns or bool(lower_case)
        if is_meant and casing.lower(tokens[0]) not in lower_case:
            names.append(tokens[0])
    return names


def _opening_nouns(casing: Casing, sentences: Sequence[Sentence]) -> list[str]:
    nouns = []
    for sentence in sentences if casing.language in CAPITALISING else ():
        for start, end in pairwise([*casing.first_words(sentence), len(sentence.tokens)]):
            if _opens_with_noun(sentence.tokens[start:end]):
                nouns.append(sentence.tokens[start])
    return nouns


def _opens_with_noun(tokens: Sequence[str]) -> bool:
    """A guess for German, where the capital of a sentence's first word tells nothing.

    A small corpus shows many nouns nowhere else, so they must be known by their form and place.
    """
    first, *rest = [token for token in tokens if token[0].isalnum()] or [""]
    word = first.lower()
    if not word.isalpha() or word in _SMALL_WORDS:
        return False
    if word.removesuffix("en").endswith(_NOUN_SUFFIXES) and word.removesuffix("en") != "jung":
        return True
    if word.endswith(_INFINITIVE):
        return False
    # A label, the subject of "Datei wurde gelöscht", or the object of "Datei löschen".
    is_object = len(rest) == 1 and rest[0].islower() and rest[0].endswith(_INFINITIVE)
    return not rest or rest[0] in _AUXILIARIES or is_object


def _habits(casing: Casing, own: Sequence[Sentence], other: Sequence[Sentence]) -> dict[str, bool]:
    votes: Counter[str] = Counter()
    for sentence, source in zip(own, other, strict=True):
        if _is_all_capitals(source):
            votes["capitals"] += 1 if _is_all_capitals(sentence, 1) else -1
            votes["ẞ"] += "ẞ" in sentence.text
            if casing.language == "el" and sentence.text.isupper():
                votes["accents"] += 1 if "\u0301" in normalize("NFD", sentence.text) else -1
            continue
        starts = casing.first_words(sentence)
        for k, situation in zip(starts, _situations(source, len(starts)), strict=True):
            word = sentence.tokens[k]
            if word in casing.names or literal_class(word):
                continue
            if word.islower() or _is_capitalised(word):
                for key in ("any", *situation):
                    votes[key] += -1 if word.islower() else _CAPITAL_VOTE
        for k in _labels(sentence.tokens, gaps_between(sentence), source):
            votes["enclosed"] += _is_capitalised(sentence.tokens[k]) - sentence.tokens[k].islower()
    return {key: vote > 0 for key, vote in votes.items() if vote}


def _labels(words: Sequence[str], gaps: Sequence[str], source: Sentence) -> list[int]:
    """The words that open quotes or tags where, inside a sentence, the source's has a capital."""
    here = _enclosed(words, gaps)
    there = _enclosed(source.tokens, gaps_between(source)) if here else []
    if not here or len(here) != len(there):
        return []
    starts, places = Casing().first_words(source), zip(here, there, strict=True)
    return [k for k, j in places if j not in starts and _is_capitalised(source.written(j))]


def _enclosed(tokens: Sequence[str], gaps: Sequence[str]) -> list[int]:
    """Where a word follows an opening tag or quote. Only French sets a space after the quote."""

    def opens(k: int) -> bool:
        if tokens[k] not in _QUOTES:
            return tokens[k][0] == "<" and OPENING_TAG.fullmatch(tokens[k]) is not None
        is_apart = not k or bool(gaps[k - 1]) or tokens[k - 1] in ("(", "[")
        return is_apart and (tokens[k] == "«" or not gaps[k])

    return [k + 1 for k in range(len(tokens) - 1) if opens(k) and _is_content(tokens[k + 1])]


def _situations(source: Sentence, count: int) -> list[tuple[str, str]]:
    """What the source shows about each of `count` output sentences, roughly and in detail."""
    starts = Casing().first_words(source)
    stop = "stop" if source.tokens and source.tokens[-1] in _ENDINGS else "open"
    situations = []
    for number in range(count):
        word = source.written(starts[number]) if number < len(starts) else ""
        kind = "upper" if _is_capitalised(word) else "other"
        kind = "lower" if word.islower() and not literal_class(word) else kind
        kind = "added" if number and not word else kind
        situations.append((kind, f"{kind} {'later' if number else stop}"))
    return situations


def _is_content(token: str) -> bool:
    return token[0].isalnum() or (literal_class(token) not in ("", "tag") and not token.isspace())


def _is_capitalised(word: str) -> bool:
    return word[:1].istitle() and word[1:] == word[1:].lower() and not literal_class(word)


def _is_all_capitals(sentence: Sentence, least: int = 2) -> bool:
    count = 0
    for k, token in enumerate(sentence.tokens):
        if is_suffix(token) or literal_class(token):
            continue
        word = sentence.written(k)
        if word.isupper():
            count += len(word) > 1
        elif word[:1].isalpha():
            return False
    return count >= least
