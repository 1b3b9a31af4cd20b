"""The steps from aligned pairs to each language's facts and joints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ebmt_prolog.methods.grammar import features
from ebmt_prolog.methods.grammar.agreement import agreement_joints, case_joints
from ebmt_prolog.methods.grammar.classes import Classed, learn_classes
from ebmt_prolog.methods.grammar.features import Features, Text, Token
from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.grammar.hints import Hints, hints_for
from ebmt_prolog.methods.grammar.joints import JointLearner, expansions
from ebmt_prolog.methods.grammar.paradigms import roots, unseen_forms
from ebmt_prolog.methods.grammar.words import (
    ADJECTIVE,
    ARTICLE,
    AS,
    CLASSES,
    DETERMINER,
    INFINITIVE,
    LONGEST_ENDING,
    MODIFIERS,
    NAME,
    NOUN,
    OPEN,
    PARTICIPLE,
    PLURAL,
    PREPOSITION,
    SINGULAR,
    Words,
)
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, Lexicon, fold, folded
from ebmt_prolog.methods.lexicon.pair import LARGE_CORPUS, Pair
from ebmt_prolog.methods.lexicon.word_pairs import Array
from ebmt_prolog.methods.templates.facts import WordFact
from ebmt_prolog.text.word_list import WordList, word_list

LISTED_SHARE = 0.15
"""A word's facts name each class that it has so often."""
LEAST_WORDS = 3
"""So many words must share an ending for it to get a fact."""
MOST_UNSEEN = 12
"""How many forms that the memory lacks are weighed for one word."""


def learn_grammars(
    pairs: Sequence[Pair], codes: tuple[str, str], lexicon: Lexicon
) -> tuple[Grammar, Grammar]:
    if hints_for(codes[1]).words and not hints_for(codes[0]).words:
        turned = learn_grammars([p.reversed() for p in pairs], codes[::-1], lexicon.reversed())
        return turned[1], turned[0]
    hints = hints_for(codes[0])
    lists = [word_list(code) if len(pairs) >= LARGE_CORPUS else None for code in codes]
    texts = [[folded(pair.side(side).tokens) for pair in pairs] for side in (0, 1)]
    counts = [Counter(word for sentence in text for word in sentence) for text in texts]
    families = [
        roots([w for w, _ in counts[n].most_common()], lexicon[n], lists[n]) for n in (0, 1)
    ]
    classed = learn_classes(pairs, hints, families)
    learners = [
        _Learner(codes[n], classed[n], families[n], counts[n], lists[n], lexicon[n]) for n in (0, 1)
    ]
    learners[0].add_hints(hints)
    ours = [learners[0].tokens(pair.source.tokens) for pair in pairs]
    ours = [list(_numbered(tokens, families[0], hints)) for tokens in ours]
    theirs = [learners[1].tokens(pair.target.tokens) for pair in pairs]
    order = 0
    for pair, source, target in zip(pairs, ours, theirs, strict=True):
        nouns = {
            i: j for i, j in pair.links if source[i].word_class == NOUN == target[j].word_class
        }
        order += sum(nouns[i + 1] - j > 0 or -1 for i, j in nouns.items() if i + 1 in nouns)
        for i, j in nouns.items():
            target[j] = target[j]._replace(number=source[i].number, marker=_marker(source, i))
    first = learners[0].grammar(ours, learners[1].plain)
    return first, learners[1].grammar(theirs, learners[0].plain)._replace(is_head_last=order >= 0)


def _marker(tokens: Sequence[Token], place: int) -> str:
    """The preposition before a noun's group, if there is one and the noun is its head."""
    before = (t for t in reversed(tokens[:place]) if t.word_class not in (NOUN, NAME, *MODIFIERS))
    first = next(before, None)
    is_preposition = first and first.word_class in (PREPOSITION, INFINITIVE)
    return first.word if first and is_preposition and tokens[place].number else ""


def _numbered(tokens: Sequence[Token], roots: Mapping[str, str], hints: Hints) -> Iterator[Token]:
    """Without hints, any form but the lemma is a plural. In `file name`, `file` has no number."""
    for place, (word, word_class, *_) in enumerate(tokens):
        is_attribute = [token.word_class for token in tokens[place + 1 : place + 2]] == [NOUN]
        is_plural = roots[word] != word and word.endswith(hints.plural_endings or "")
        has_number = word_class == NOUN and not is_attribute
        yield Token(word, word_class, (PLURAL if is_plural else SINGULAR) if has_number else "")


class _Learner:
    def __init__(
        self,
        code: str,
        classed: Classed,
        families: Mapping[str, str],
        counts: Counter[str],
        listed: WordList | None,
        dictionary: Dictionary,
    ) -> None:
        self._code, self._affinities, self._roots = code, classed.affinities, families
        self._counts, self._listed, self._dictionary = counts, listed, dictionary
        self._classes = {word: _commonest(own) for word, own in classed.counts.items()}
        self._hints: list[WordFact] = []
        self.plain = Words.of(list(self._facts({}, {})))

    def add_hints(self, hints: Hints) -> None:
        """A word keeps the classes that the hints give it, though the memory may show only one."""
        for word, own in self._classes.items():
            own += [name for name in hints.words.get(word, ()) if name not in own]
        for is_ending, table in ((False, hints.words), (True, hints.endings)):
            self._hints += [
                WordFact(self._code, text, (name,), "", is_ending)
                for text, own in table.items()
                for name in own
                if is_ending or text not in self._classes
            ]

    def tokens(self, sentence: Sequence[str]) -> list[Token]:
        return [Token(fold(token), self.plain.word_class(token)) for token in sentence]

    def grammar(self, text: Text, theirs: Words) -> Grammar:
        code, written = self._code, [[token.word for token in sentence] for sentence in text]
        learner = JointLearner(code, written, self.plain, self._dictionary)
        spelling = learner.joints(self._roots, theirs)
        parts = expansions(spelling)
        text = [[t for token in sentence for t in self._undone(token, parts)] for sentence in text]
        joined = {word for word, own in parts.items() if len(own) > 1 or not word[-1].isalpha()}
        nouns, modifiers = self._paradigms([NOUN], joined), self._paradigms(MODIFIERS, joined)
        found = features.cases(text, nouns, self._roots)
        lone = (w for w, own in self._classes.items() if own[0] == NOUN and w not in found)
        found = {**found, **{word: {"": []} for word in lone}}
        of_modifiers, of_nouns = features.agreement(text, modifiers, found, self._roots)
        for word, numbers in of_nouns.items():
            found[word] = {number: own + found[word][number] for number, own in numbers.items()}
        facts = list(self._facts(of_modifiers | found, modifiers | nouns))
        seen = [fact for fact in facts if fact.text in self._classes]
        hinted = {fact.text for fact in self._hints if fact.is_ending}
        facts += [fact for fact in _endings(code, seen) if fact.text not in hinted] + self._hints
        words = Words.of(facts)
        joints = [*case_joints(code, text, words), *agreement_joints(code, text, words), *spelling]
        return Grammar(facts, joints, self._affinities)

    def _undone(self, token: Token, parts: Mapping[str, Sequence[str]]) -> list[Token]:
        """`au` as `à le`. An elided word stays, since `l'` may stand for `le` or for `la`."""
        own = parts.get(token.word, ())
        return self.tokens(own) if len(own) > 1 else [token]

    def _paradigms(self, classes: Sequence[str], left_out: set[str]) -> dict[str, list[str]]:
        """For each word of these classes that has other forms, all its forms."""
        found: dict[str, list[str]] = {}
        for name in classes:
            groups: defaultdict[str, list[str]] = defaultdict(list)
            for word, own in self._classes.items():
                if own[0] == name and word not in left_out:
                    groups[self._family(word, name)].append(word)
            if name != ARTICLE:
                for root, forms in groups.items() if name in (NOUN, ADJECTIVE) else ():
                    if (
                        root not in self._classes
                        and root.isalpha()
                        and self._is_of_class(root, name)
                    ):
                        forms.append(root)
                # A word list puts some forms of a participle under its verb, and some apart.
                kindred = (ADJECTIVE, PARTICIPLE) if name in (ADJECTIVE, PARTICIPLE) else ()
                taken = [word for word, own in self._classes.items() if own[0] not in kindred]
                made = unseen_forms(groups, taken, self._listed, is_strict=not kindred)
                for root, forms in made.items():
                    groups[root] += [f for f in forms if f not in groups[root]][:MOST_UNSEEN]
            for forms in groups.values():
                forms = [form for form in forms if form not in found]
                found |= dict.fromkeys(forms, forms) if len(forms) > 1 else {}
        return found

    def _is_of_class(self, root: str, name: str) -> bool:
        """A lemma that the memory lacks is of its forms' class, unless it ends as verbs do."""
        return self._by_ending.word_class(root) in (name, NOUN, ADJECTIVE)

    @cached_property
    def _by_ending(self) -> Words:
        return Words.of(list(_endings(self._code, list(self._facts({}, {})))))

    def _family(self, word: str, name: str) -> str:
        """`de` and `het` are forms of one word, since they translate one."""
        root = self._roots[word]
        usual = root if self._classes.get(root, [""])[0] == name else word
        translation = next(iter(self._dictionary.entry(usual).translations), "")
        if name == ARTICLE and translation:
            return translation
        # A word list may make one lemma of `my` and `your`, or of `good` and `better`.
        is_stranger = name in (DETERMINER, ADJECTIVE) and root[0] != word[0]
        return f"{root} {word[0]}" if is_stranger else root

    def _facts(self, found: Features, paradigms: features.Paradigms) -> Iterator[WordFact]:
        """Each word's forms stand together. One that the memory lacks needs a feature to stay."""
        for word in dict.fromkeys(w for seen in self._classes for w in paradigms.get(seen, [seen])):
            seen = [form for form in paradigms.get(word, ()) if form in self._classes]
            main = self._classes[seen[0] if seen else word][0]
            others = [name for name in self._classes.get(word, ()) if name != main]
            lemma = self._roots[seen[0]] if seen else ""
            if seen and (lemma not in paradigms[word] or main != NOUN):
                lemma = min(seen, key=len)
            readings = found.get(word, {"": []})
            if word in self._classes or any(readings.values()):
                for number, own in readings.items():
                    yield WordFact(self._code, word, (main, *filter(None, [number]), *own), lemma)
                yield from (WordFact(self._code, word, (name,)) for name in others)


def _commonest(counts: Array) -> list[str]:
    columns = (-counts).argsort(kind="stable")[:3].tolist()
    return [
        CLASSES[k] for k in columns if counts[k] >= LISTED_SHARE * counts.sum() or k == columns[0]
    ]


def _endings(code: str, facts: Sequence[WordFact]) -> Iterator[WordFact]:
    """What most words with an ending have, wherever that differs from the shorter ending."""
    firsts = {fact.text: fact for fact in reversed(facts) if fact.features[0] in OPEN}
    groups: defaultdict[str, list[WordFact]] = defaultdict(list)
    for word, fact in sorted(firsts.items()):
        for size in range(min(LONGEST_ENDING, len(word) - 2) + 1):
            groups[word[len(word) - size :]].append(fact)
    said: dict[str, list[tuple[str, ...]]] = {}
    for ending in sorted(groups, key=len):
        group, shorter = groups[ending], said.get(ending[1:])
        said[ending] = shorter or []
        if len(group) >= LEAST_WORDS + (len(ending) > 2) or not ending:
            classes = Counter(fact.features[0] for fact in group).most_common(3)
            said[ending] = [_shared(group, name) for name, n in classes if n >= 0.2 * len(group)]
        if said[ending] != shorter:
            yield from (WordFact(code, ending, own, "", True) for own in said[ending])


def _shared(facts: Sequence[WordFact], name: str) -> tuple[str, ...]:
    """The class, with the number and agreement classes that a fair share of its nouns have."""
    nouns = [fact.features for fact in facts if fact.features[0] == name == NOUN]
    counts = Counter(f for own in nouns for f in own if f in (SINGULAR, PLURAL) or f.startswith(AS))
    return name, *sorted(f for f, count in counts.items() if count >= 0.25 * len(nouns))
