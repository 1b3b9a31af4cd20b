"""Where a sentence pair has two phrases that are known to translate each other."""

from collections.abc import Iterable, Iterator

from ebmt_prolog.methods.lexicon.dictionary import Words, folded


class KnownPhrases:
    """Such as the entries of the user's dictionary. It holds them case-folded."""

    def __init__(self, entries: Iterable[tuple[Words, Words]] = ()) -> None:
        self.entries = list(dict.fromkeys((folded(s), folded(t)) for s, t in entries if s and t))
        self._by_first_word: dict[str, list[tuple[Words, Words]]] = {}
        for entry in self.entries:
            self._by_first_word.setdefault(entry[0][0], []).append(entry)

    def find(self, source: Words, target: Words) -> Iterator[tuple[list[range], list[range]]]:
        """For each entry that the pair may have, the places of its two phrases."""
        if self.entries:
            source, target = folded(source), folded(target)
            for word in dict.fromkeys(source):
                for phrase, translation in self._by_first_word.get(word, ()):
                    yield places(phrase, source), places(translation, target)


def places(phrase: Words, words: Words) -> list[range]:
    size = len(phrase)
    return [range(i, i + size) for i in range(len(words)) if words[i : i + size] == phrase]
