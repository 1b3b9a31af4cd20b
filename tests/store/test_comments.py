"""A person's comments in rules.pl outlast `learn`, wherever they stand."""

import pytest

import ebmt_prolog
from tests.running import run

WATER = "trans([water], [su])"
WAYS = {"afresh": [], "continued": ["--continue"], "turned round": ["--from", "tr"]}
each_way = pytest.mark.parametrize("options", WAYS.values(), ids=WAYS)


def rules(folder):
    return (folder / "rules.pl").read_text("utf-8")


def replace(folder, old, new):
    assert rules(folder).count(old) == 1
    (folder / "rules.pl").write_text(rules(folder).replace(old, new), "utf-8")


def line_of(folder, clause):
    return next(line for line in rules(folder).split("\n") if line.startswith(clause))


def words(folder):
    return {(*r.source.symbols, *r.target.symbols) for r in ebmt_prolog.load(folder).rules("en")}


@each_way
@pytest.mark.parametrize(
    ("edit", "kept", "is_in_force"),
    [
        ("% wrong here: {line}", "% wrong here: {line}", False),
        ("/* not now\n\n{line}\n*/", "/* not now\n\n{line}\n*/", False),
        ("{clause} /* checked */{rest}", "{clause} /* checked */", True),
        ("{clause} % checked\n{rest}", "{clause} % checked", True),
        ("{clause} /* mine */.", "/* mine */", True),
    ],
)
def test_a_comment_at_a_clause_stays(folder, corpus, options, edit, kept, is_in_force):
    line = line_of(folder, WATER)
    parts = {"line": line, "clause": WATER, "rest": line.removeprefix(WATER)}
    replace(folder, line, edit.format(**parts))
    for _ in range(2):
        run("learn", corpus, "-o", folder, *options)
        assert rules(folder).count(kept.format(**parts)) == 1
        assert (("water", "su") in words(folder)) == is_in_force
    assert not list(folder.glob("*.orig"))


@each_way
def test_a_changed_clause_stays_when_it_is_commented_out(folder, corpus, options):
    replace(folder, WATER, "trans([water], [suyu])")
    run("learn", corpus, "-o", folder)
    line = line_of(folder, "trans([water], [suyu])")
    replace(folder, line, f"% {line}")
    run("learn", corpus, "-o", folder, *options)
    assert f"\n% {line}\n" in rules(folder) and ("water", "suyu") not in words(folder)


@pytest.mark.parametrize("is_changed", [False, True])
def test_a_clause_can_be_commented_in_again(folder, corpus, is_changed):
    line = line_of(folder, WATER)
    replace(folder, line, f"% {line}")
    run("learn", corpus, "-o", folder)
    replace(folder, f"% {line}", line + ",off" * is_changed)
    run("learn", corpus, "-o", folder)
    assert rules(folder).count(WATER) == 1 and ("water", "su") in words(folder)
    assert (folder / "rules.pl.orig").exists() == is_changed


def test_words_added_to_the_header_stay(folder, corpus):
    replace(folder, "most useful first.", "most useful first. Checked in May.")
    run("learn", corpus, "-o", folder)
    assert rules(folder).count("Checked in May.") == 1
