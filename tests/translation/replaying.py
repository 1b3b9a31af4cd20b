"""Checking a proof as a reader could, from its JSON form and the documented meaning of that."""

import re
import unicodedata

from ebmt_prolog.methods.templates.syntax import parse_template
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.alignment import run_pairs


def steps(proof):
    yield proof
    for child in proof["children"]:
        yield from steps(child)


def squeezed(pieces):
    """Spaces are set last, for the whole translation, so no step answers for them."""
    return "".join(unicodedata.normalize("NFC", "".join(pieces)).split())


def rule_sides(step):
    numbers = list(range(1, len(step["children"]) + 1))
    if step["rule"] in ("glue", "swap"):
        return numbers, numbers[:: -1 if step["rule"] == "swap" else 1]
    if step["rule"] == "unknown":
        return [step["source"]], [step["source"]]
    rule = parse_template(step["rule"])
    return list(rule.source.symbols), list(rule.target.symbols)


def replayed(step, text_of):
    """Both sides as the rule, the differences and the children give them."""
    source, target = rule_sides(step)
    read = list(source)
    for change in step["differences"]:
        if change["kind"] == "adapted":
            continue
        if (place := change["source_place"]) is not None:
            assert source[place] == change["old"]
            read[place] = change["new"]
        if (place := change["target_place"]) is not None:
            assert target[place] == change["replaced"]
            target[place] = change["translation"]
    children = step["children"]
    return [
        squeezed(text_of(children[s - 1], name) if isinstance(s, int) else s for s in side)
        for name, side in (("source", read), ("target", target))
    ]


def is_within(text, whole):
    letters = iter(whole)
    return all(letter in letters for letter in text)


def keeps_structure(step):
    """Its children stand at their spans with what their masks hide, and the rest is copied."""
    if surface := next((c for c in step["differences"] if c["kind"] == "surface"), None):
        (child,) = step["children"]
        outer = [squeezed(surface[name]) for name in ("new", "translation", "old", "replaced")]
        return outer == [squeezed(each[n]) for each in (step, child) for n in ("source", "target")]
    masks = {change["old"]: change["new"] for change in step["differences"]}
    pattern = "|".join(map(re.escape, masks)) or "(?!)"
    rests = []
    for name in ("source", "target"):
        start, _ = step[f"{name}_span"]
        rest = list(step[name])
        for child in step["children"]:
            first, last = (place - start for place in child[f"{name}_span"])
            unmasked = re.sub(pattern, lambda found: masks[found[0]], child[name])
            if not is_within(squeezed(unmasked).lower(), squeezed(step[name][first:last]).lower()):
                return False
            rest[first:last] = [""] * (last - first)
        rests.append(squeezed(rest))
    return is_within(rests[1], squeezed(step["source"]))


def replays_as_tokens(step):
    if step["rule"] == "structure":
        return keeps_structure(step)
    tokens = [squeezed(step[f"{name}_tokens"]) for name in ("source", "target")]
    return replayed(step, lambda child, name: "".join(child[f"{name}_tokens"])) == tokens


def replays_as_text(step):
    """This cannot hold where an analyser cuts words into morphemes and joins them again."""
    if step["rule"] == "structure":
        return keeps_structure(step)
    return replayed(step, dict.get) == [squeezed(step[name]) for name in ("source", "target")]


def undone(step):
    """The rule's sides with the example's words put back. A variable that stays is None."""
    sides = []
    fields = [("source_place", "old", "new"), ("target_place", "replaced", "translation")]
    for symbols, (where, theirs, ours) in zip(rule_sides(step), fields, strict=True):
        before = [[] for _ in symbols]
        own = [[None if isinstance(symbol, int) else symbol] for symbol in symbols]
        for change in step["differences"]:
            if change["kind"] == "adapted" and change[where] is not None:
                (own if change[ours] else before)[change[where]] = [change[theirs]]
        sides.append([piece for a, b in zip(before, own, strict=True) for piece in a + b])
    return sides


def holds(tokens, pieces):
    pattern = "".join(".+ " if p is None else re.escape(f"{p} ") for p in pieces if p != "")
    return re.search(f" {pattern}", f" {' '.join(tokens)} ", re.DOTALL) is not None


def false_citations(step, languages):
    """The examples that lack the rule, once its adaptations are undone."""
    conventions = [language.conventions for language in languages]

    def has_rule(run):
        sides = list(zip(languages, run[:2], undone(step), strict=True))
        if parse_template(step["rule"]).source.conditions:  # Its target's forms are open.
            del sides[1]
        return all(holds(language.read(text).tokens, side) for language, text, side in sides)

    def runs(example):
        whole = Example(example["source"], example["target"])
        return [whole, *(run.example for run in run_pairs(whole, conventions))]

    return [example for example in step["examples"] if not any(map(has_rule, runs(example)))]
