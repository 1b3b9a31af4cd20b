"""Finding the proper names in a sentence, so that they are copied and never guessed at."""

from collections.abc import Collection, Sequence
from functools import cached_property

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.proposal import Proposal
from ebmt_prolog.text.casing import CAPITALISING
from ebmt_prolog.text.placeholders import literal_class
from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.structure.brackets import SIGNS
from ebmt_prolog.text.structure.conventions import WITNESSES
from ebmt_prolog.text.words import is_sign, is_word
from ebmt_prolog.translation.decoder.memory import Memory
from ebmt_prolog.translation.decoder.proposer import Proposals
from ebmt_prolog.translation.decoder.resources import Resources
from ebmt_prolog.translation.differences import written_tokens

MINOR_WORD = 4
"""Title Case may leave a word of up to so many letters in lower case: `of`, `the`, `from`."""
TITLE_CASE_SHARE = 0.02
"""A project writes its labels in Title Case if this share of its texts of several words has it."""
LONGEST_ACRONYM = 3
_LIST_SIGNS = (",", "/", "&", "+")


class Names:
    """A name is a word that has no translation, and a capital that nothing else explains."""

    def __init__(self, resources: Resources) -> None:
        self._resources = resources
        self._casing = resources.languages[0].casing

    def find(self, sentence: Sentence) -> set[str]:
        """The tokens that are names, acronyms or identifiers."""
        tokens, words = sentence.tokens, written_tokens(sentence)
        found = {token for token in tokens if literal_class(token) in ("name", "identifier")}
        if not sentence.text.isupper():
            acronyms = (token for token in tokens if len(token) > 1 and token.isupper())
            found.update(token for token in acronyms if not self._is_translated(token))
        places = [k for k in _inner_capitals(words) if not self._is_translated(tokens[k])]
        if not places or self._casing.language in CAPITALISING:
            return found
        if self._has_title_case(words) or (_may_be_title(words) and self._uses_title_case):
            return found
        # The word before may start both the sentence and the name.
        firsts = [k - 1 for k in places if words[k - 1].istitle()]
        return found | {tokens[k] for k in places + firsts if not self._is_translated(tokens[k])}

    def new_signs(self, sentence: Sentence, corrected: Memory) -> set[str]:
        """The punctuation that no rule, example or background has, apart from paired signs."""
        known = self._resources.table.sources
        return {
            token
            for token in set(filter(is_sign, sentence.tokens)) - SIGNS
            if not (token in known or corrected.occurrences([token]) or self._translations(token))
        }

    def stressed(self, sentence: Sentence) -> set[int]:
        """Where an ordinary word is in capitals, as CANCEL is. An acronym such as MB is none."""
        tokens = enumerate(sentence.tokens)
        return {
            k for k, token in tokens if token[1:] and token.isupper() and self._is_ordinary(token)
        }

    def _is_ordinary(self, word: str) -> bool:
        known = self._resources.table.sources
        if literal_class(word) or (word in known and len(word) <= LONGEST_ACRONYM):
            return False
        if self._casing.lower(word) in known or word.title() in known:
            return True
        return word not in known and len(word) > LONGEST_ACRONYM and self._is_translated(word)

    def protected(self, proposals: Proposals, part: Sentence, names: Collection[str]) -> Proposals:
        """Without the guesses at a name, and those that would write some other name."""

        def is_barred(rule: Proposal) -> bool:
            if not rule.template.is_guess:
                return False
            return part.tokens[rule.start] in names or any(
                word in self._casing.names or literal_class(word) == "name"
                for word in rule.template.target.words
            )

        readings = [
            {word: r for word, r in own.items() if token not in names or r.feature != "stretch"}
            for token, own in zip(part.tokens, proposals.readings, strict=True)
        ]
        rules = [rule for rule in proposals.rules if not is_barred(rule)]
        return proposals._replace(rules=rules, readings=readings)

    def _is_translated(self, word: str) -> bool:
        """Whether the memory or its background usually writes something else for the word."""
        return next(iter(self._translations(word)), None) not in (None, fold(word))

    def _translations(self, word: str) -> Collection[str]:
        return self._resources.judge.accountant.lexical.lexicon.forward.entry(word).translations

    def _has_title_case(self, words: Sequence[str]) -> bool:
        """Whether an ordinary word has a capital only because the text is a title."""
        capitalised = (words[k] for k in _inner_capitals(words))
        return _may_be_title(words) and any(map(self._is_translated, capitalised))

    @cached_property
    def _uses_title_case(self) -> bool:
        texts = (pair.source.tokens for pair in self._resources.memory.teaching)
        verdicts = [self._has_title_case(text) for text in texts if sum(map(is_word, text)) > 1]
        return sum(verdicts) >= max(WITNESSES, TITLE_CASE_SHARE * len(verdicts))


def _inner_capitals(words: Sequence[str]) -> list[int]:
    """The capitalised words that open no sentence, clause, bracket or quotation."""
    return [
        k
        for k in range(1, len(words))
        if words[k].istitle() and words[k].isalpha() and _continues(words[k - 1])
    ]


def _continues(token: str) -> bool:
    return is_word(token) or token in _LIST_SIGNS or literal_class(token) == "placeholder"


def _may_be_title(words: Sequence[str]) -> bool:
    """The first word is not asked, since reading may have folded it."""
    return not any(w.isalpha() and w.islower() and len(w) > MINOR_WORD for w in words[1:])
