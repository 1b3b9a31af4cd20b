"""Writes the target language's words and joints for `prolog/lexicon.pl` and `joints.pl`."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.methods.templates.facts import Joint
from ebmt_prolog.methods.templates.template import AGREES, FIRST, Symbol
from ebmt_prolog.translation.engine.terms import Term, atom, compound, list_of, pair
from ebmt_prolog.translation.engine.traits import Traits

CASE, AGREEMENT, UNDOING, SPELLING = range(4)
_ROW = "{:9}\n"
"""A word's row in the table of places."""


class EngineJoint(NamedTuple):
    """A joint as one of Prolog's passes applies it."""

    stage: int
    first: str | int
    """The word that it begins with, or the traits that this must have."""
    term: Term


def engine_joints(
    joints: Sequence[Joint], traits: Traits, number: Callable[[str], int]
) -> list[EngineJoint]:
    """A joint's id is its place among these, from 1."""

    def compiled(id: int, joint: Joint, stage: int, action: Term, *after: int) -> EngineJoint:
        asked = (traits.asked(joint.conditions, place) for place in range(len(joint.pattern)))
        items = [
            s if isinstance(s, str) else own for s, own in zip(joint.pattern, asked, strict=True)
        ]
        tests = [
            compound("word", number(item)) if isinstance(item, str) else compound("has", item)
            for item in (*items, *after)
        ]
        owner = atom("model" if joint.is_learned else "user")
        start = atom("first" if any(c.name == FIRST for c in joint.conditions) else "any")
        term = compound("joint", id, owner, start, list_of(tests), action)
        return EngineJoint(stage, items[0], term)

    def writes(old: Sequence[Symbol], new: Sequence[Symbol], *after: int) -> Term:
        """A word that stays is named by its place, and so keeps its origin."""
        places = {symbol: -place for place, symbol in enumerate(old, 1)}
        symbols = [places.get(symbol) or number(str(symbol)) for symbol in new]
        return compound("writes", list_of([*symbols, *[-len(old) - 1] * len(after)]))

    found, undoing = [], []
    for id, joint in enumerate(joints, 1):
        if (change := joint.change) and change.name == AGREES:
            action = compound("agrees", change.place + 1, int(change.argument) + 1)
            found.append(compiled(id, joint, AGREEMENT, action))
        elif change:
            action = compound("inflects", change.place + 1, traits.mask([str(change.argument)]))
            found.append(compiled(id, joint, CASE, action))
        else:
            found.append(compiled(id, joint, SPELLING, writes(joint.pattern, joint.result)))
        if joint.is_reversible:
            # `au` is undone only if it and the next word were chosen apart.
            after = [0] * (len(joint.result) == 1)
            turned = Joint(joint.language, joint.result, joint.pattern)
            action = writes(joint.result, joint.pattern, *after)
            undoing.append((not joint.is_learned, compiled(id, turned, UNDOING, action, *after)))
    # A person's joint may be for `la` alone, and the learned ones know that `l'` is mostly `le`.
    return found + [each for _, each in sorted(undoing, key=lambda both: both[0])]


class Records:
    """Makes the `word` record of any word."""

    def __init__(self, traits: Traits, firsts: Sequence[Sequence[str | int]]) -> None:
        """`firsts` has each joint's stage and what it begins with."""
        self._traits = traits
        self._by_word: dict[str, list[tuple[int, int]]] = {}
        self._by_traits: list[tuple[int, int, int]] = []
        for place, (stage, first) in enumerate(firsts, 1):
            if isinstance(first, str):
                self._by_word.setdefault(first, []).append((place, int(stage)))
            else:
                self._by_traits.append((place, int(stage), first))
        self._usual: dict[int, list[tuple[int, int]]] = {}

    def record(self, word: str, forms: Sequence[int] = ()) -> Term:
        traits = self._traits.of_word(word)
        if traits not in self._usual:
            self._usual[traits] = [(n, stage) for n, stage, t in self._by_traits if traits & t == t]
        joints = sorted(self._usual[traits] + self._by_word.get(word, []))
        passes = (list_of(n for n, own in joints if own == stage) for stage in range(SPELLING + 1))
        readings = list_of(map(self._traits.mask, self._traits.words.main_readings(word)))
        return compound("word", traits, readings, list_of(forms), compound("passes", *passes))


def write_lexicon(
    path: Path,
    traits: Traits,
    joints: Sequence[EngineJoint],
    targets: Mapping[str, int],
    number: Callable[[str], int],
) -> None:
    """`targets` are the words so far, with their numbers. `number` adds one: an unseen form."""
    records = Records(traits, [joint[:2] for joint in joints])
    lines: dict[int, str] = {}
    while new := [word for word, own in targets.items() if own not in lines]:
        for word in new:
            # German nouns have a capital in every form, but `Le` is just a word in another case.
            is_usual = word == fold(word) or (word.istitle() and fold(word) not in targets)
            forms = traits.words.forms(word) if is_usual else []
            spelled = [form if word == fold(word) else form.capitalize() for form in forms]
            lines[targets[word]] = f"{records.record(word, list(map(number, spelled)))}\n"
    rows = [lines.get(own, "") for own in range(max(lines, default=0) + 1)]
    places = accumulate(map(len, rows[:-1]), initial=len(rows) * len(_ROW.format(0)))
    numbered = compound("joints", *(joint.term for joint in joints))
    header = f"{pair(traits.language_term(), numbered)}\n"
    path.write_bytes("".join([header, *map(_ROW.format, places), *rows]).encode())
