"""A model's grammar in its files: the facts of words.pl, the joints of rules.pl, and the tagger."""

import json
from collections.abc import Sequence

import numpy as np

from ebmt_prolog.methods.grammar.grammar import Grammar
from ebmt_prolog.methods.templates.clause import format_fact
from ebmt_prolog.methods.templates.facts import Joint, WordFact
from ebmt_prolog.methods.templates.prolog import DIRECTIVES, Clause, clauses_with_grammar
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.model.store.contents import RULES, TAGGER, WORDS, Contents, of
from ebmt_prolog.support.errors import LanguageError, ModelError
from ebmt_prolog.text.language_codes import match_language

_HEADER = """\
% What is known of each word: its class, and then its features. A word may have several lines,
% the likeliest first. One that has no line gets those of its longest ending.
% A modifier agrees with a noun if they share a feature: as_la is that of the nouns which take "la".
% A case is named after a word that governs it. Forms of one word have the same form_of.
% Correct a line here, or write your own in rules.pl. The next learn moves yours there.
"""


def grammar_files(grammars: Sequence[Grammar]) -> dict[str, bytes]:
    """All but the joints, which stand in the rule file."""
    facts = sorted((fact for each in grammars for fact in each.facts), key=lambda f: f.is_ending)
    lines = "".join(f"{format_fact(fact)}\n" for fact in facts)
    files = {WORDS: f"{DIRECTIVES[0]}\n{_HEADER}\n{lines}".encode()}
    for side, grammar in enumerate(grammars):
        rows = None if grammar.affinities is None else grammar.affinities.round(3).tolist()
        record = {"head": "last" if grammar.is_head_last else "first", "affinities": rows}
        files[of(side, TAGGER)] = json.dumps(record).encode()
    return files


def read_grammars(contents: Contents) -> tuple[list[Grammar], list[Template]]:
    """Each language's, with what a person has changed; and the templates with conditions."""
    own, learned = (_clauses(contents, name) for name in (RULES, WORDS))
    if not all(isinstance(clause, WordFact) for clause, _ in learned):
        message = f"this file holds only facts; move its other clauses to {RULES}"
        raise ModelError(message, contents.files.path / WORDS)
    grammars = []
    for side in (0, 1):
        with contents.reading(of(side, TAGGER)):
            record = json.loads(contents.text(of(side, TAGGER)) or "{}")
        joints = [each for each, n in own if n == side and isinstance(each, Joint)]
        grammars.append(
            Grammar(
                [each for each, n in learned if n == side and isinstance(each, WordFact)],
                sorted(joints, key=lambda joint: joint.is_learned),
                np.array(record["affinities"]) if record.get("affinities") else None,
                record.get("head") != "first",
                [each for each, n in own if n == side and isinstance(each, WordFact)],
            )
        )
    return grammars, [each for each, _ in own if isinstance(each, Template)]


def _clauses(contents: Contents, name: str) -> list[tuple[Clause, int]]:
    """Each with the side of its language."""
    sides = {code: side for side, code in enumerate(contents.codes)}
    found, path = [], contents.files.path / name
    for clause in clauses_with_grammar(contents.text(name), path):
        code = contents.codes[0] if isinstance(clause, Template) else clause.language
        if code not in sides:
            try:
                sides[code] = match_language(code, contents.codes)
            except LanguageError as error:
                raise ModelError(f"a clause names a language: {error}", path) from None
        found.append((clause, sides[code]))
    return found
