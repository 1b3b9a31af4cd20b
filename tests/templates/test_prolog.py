import json
import os
import subprocess
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.clause import format_clause
from ebmt_prolog.methods.templates.prolog import DIRECTIVES, format_rule, parse_rule, parse_rules
from ebmt_prolog.methods.templates.syntax import format_template, parse_template
from ebmt_prolog.methods.templates.template import USER, Side, Status, Template, Use
from ebmt_prolog.support.errors import NotationError

AWKWARD = [
    "a).halt.", "X1", "Y1", "X1[NP]", "<->", "if", "#", "'", "''", '"', "\\", "[", "]", "[]", "{}",
    "[a]", "[a\\", "[\\", "b]", ",", ", ", "|", ".", ". ", "], [", "])", ".  %: id=1", "%", "/*",
    "*/", "_", "007", "1.5", "0'a", "is", "dynamic", "-", "\n", "\r", "\0", "\x85", "\u2028", " ",
    "\\x41\\", "é", "É", "ǅ", "e\u0301", "😀", "水", "\ufeff", "end_of_file",
]  # fmt: skip
WORDS = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4)
CATEGORIES = st.just("") | WORDS
SHARES = st.floats(0, 1).map(lambda x: float(f"{x:.3g}"))
USES = st.builds(Use, SHARES, SHARES, st.sampled_from(get_args(Status)), st.booleans())

DRINK = parse_template("i will 'drink' X1 <-> Y1 iç +FUT +1SG")._replace(
    links=((2, 1),),
    methods=("similarity", "coupling"),
    count=2,
    examples=(1, 2),
    forward=Use(0.83, 0.41, "general"),
    backward=Use(0.5, 0.2, enabled=False),
)


@st.composite
def templates(draw):
    arity = draw(st.integers(0, 3))
    sides = []
    for order in (range(1, arity + 1), draw(st.permutations(range(1, arity + 1)))):
        words = draw(st.lists(WORDS, min_size=0 if arity else 1, max_size=4))
        numbers = iter(order)
        symbols = tuple(s or next(numbers) for s in draw(st.permutations(words + [0] * arity)))
        slots = tuple(draw(CATEGORIES) for _ in order)
        exact = [i for i, s in enumerate(symbols) if isinstance(s, str) and draw(st.booleans())]
        sides.append(Side(symbols, draw(CATEGORIES), slots if any(slots) else (), tuple(exact)))
    return Template(*sides, methods=(USER,))


@settings(max_examples=200)
@given(templates(), USES, USES)
def test_any_template_survives_text_and_prolog(template, forward, backward):
    text = format_template(template)
    assert parse_template(text) == template
    template = template._replace(forward=forward, backward=backward)
    line = format_rule(template)
    assert len(line.splitlines()) == len(text.splitlines()) == 1
    assert parse_rule(line) == template
    # The extra space takes the line through the grammar.
    assert parse_rules(f"{line}\n{line.replace('(', '( ', 1)}\n") == [template, template]


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_swi_prolog_reads_the_same_atoms(tmp_path, locale):
    codes = [*range(0xD800), *range(0xE000, 0x10800), *range(0x1D400, 0x1D800), 0x20000, 0x10FFFF]
    characters = [chr(code) for code in codes if not 0x3500 < code < 0xD700 or code % 97 == 0]
    words = [*AWKWARD, *characters, *(f"a{c}" for c in characters)]
    rules = tmp_path / "rules.pl"
    clause = format_clause(Template(Side(tuple(words)), Side(("a",))))
    rules.write_text(f"{DIRECTIVES[0]}\n{clause}\n", encoding="utf-8")
    goal = "trans(Ws, _), maplist(atom, Ws), maplist(atom_codes, Ws, Cs), write(Cs)"
    codes = json.loads(swipl(goal, rules, locale=locale))
    assert ["".join(map(chr, word)) for word in codes] == words


def test_every_operator_of_swi_prolog_is_quoted():
    operators = swipl("forall(current_op(_, _, Name), writeln(Name))").split()
    assert "dynamic" in operators
    for name in operators:
        assert format_clause(Template(Side((name,)), Side(("a",)))).startswith("trans(['")


def swipl(goal, *files, locale="C"):
    command = ["swipl", "-f", "none", "--on-error=status", "-g", goal, "-t", "halt", *files]
    done = subprocess.run(command, env=os.environ | {"LC_ALL": locale}, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


def test_the_line_and_the_id_are_fixed():
    assert format_rule(DRINK) == (
        "trans([i, will, drink, X1], [Y1, iç, '+FUT', '+1SG']) :- trans(X1, Y1).  %: "
        "id=d9689f7c1620 count=2 by=similarity,coupling from=1,2 links=2-1 "
        "forward=0.83,0.41,general backward=0.5,0.2,neutral,off source_exact=2"
    )
    assert parse_rule(format_rule(DRINK)) == DRINK


def test_the_id_depends_on_words_and_categories_but_not_on_marks():
    assert rule_id(parse_template("i will drink X1 <-> Y1 iç +FUT +1SG")) == rule_id(DRINK)
    texts = ["a X1 <-> Y1", 'a "X1" <-> "Y1"', "[N] a X1 <-> Y1", "a X1 <-> [N] Y1"]
    texts += ["a X1[N] <-> Y1", "a X1 <-> Y1[N]"]
    assert len({rule_id(parse_template(text)) for text in texts}) == len(texts)


def test_an_edited_clause_becomes_the_users_and_stays_off():
    edited = parse_rule(format_rule(DRINK).replace("i, will, ", ""))
    expected = parse_template("drink X1 <-> Y1 iç +FUT +1SG")
    assert (edited.key, edited.methods[-1], edited.examples) == (expected.key, "user", ())
    assert (edited.count, edited.forward) == (DRINK.count, Use(0.83, 0.41))
    assert not edited.backward.enabled


def test_an_edit_keeps_the_categories_that_still_fit():
    line = format_rule(parse_template("[VP] play X1[NP] <-> Y1 oyna"))
    assert parse_rule(line.replace("play", "do")) == parse_template("[VP] do X1[NP] <-> Y1 oyna")
    flat = "trans([play], [oyna]).  %: " + line.partition("%: ")[2]
    assert parse_rule(flat) == parse_template("[VP] play <-> oyna")


def test_an_edited_comment_takes_effect():
    edited = parse_rule(format_rule(DRINK).replace("0.83,0.41,general", "0.1,0.41,off"))
    assert edited == DRINK._replace(forward=Use(0.1, 0.41, enabled=False))
    assert parse_rule("trans([a], [b]). %: source_exact=0") == parse_template("'a' <-> b")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_reasonable_layout_is_read(ending):
    text = ending.join([
        "\ufeff% A header.", *DIRECTIVES, "/* set aside:", format_rule(DRINK), "*/",
        f"% {format_rule(DRINK)}",
        "trans( [Who, has, 2, _What, ?],  % it's. a note",
        "       [Ne, 'it''s', 'a\\x41\\\\n', /* . */ Kim, -1.5, हिन्दी] ) :-",
        "    trans(_What, Ne),", "    trans(Who, Kim).",
        "trans([a],[b]). trans([X1], [Y1]) :- trans(X1, Y1).% cyclic",
    ])  # fmt: skip
    assert parse_rules(text, "rules.pl") == [
        parse_template('X1 has 2 X2 ? <-> Y2 it\'s "aA\\n" Y1 -1.5 हिन्दी'),
        parse_template("a <-> b"),
        parse_template("X1 <-> Y1"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (":- initialization(halt).", "no directive"),
        ("other(a).", "unexpected 'other"),
        ("trans([a], [b]) :- halt.", "unexpected 'halt"),
        ("trans([a], [b])", "ends too soon"),
        ("trans([a, [b]).", "unexpected"),
        ("trans(['a], [b]).", "unexpected"),
        ('trans(["a"], [b]).', "unexpected"),
        ("/* never closed", "unexpected"),
        ("trans([], [b]).", "empty"),
        ("trans([''], [b]).", "empty"),
        ("trans([London], [b]).", "write 'London'"),
        ("trans([X], [X]).", "occurs twice"),
        ("trans([X1, X1], [Y1, Y1]) :- trans(X1, Y1), trans(X2, Y2).", "occurs twice"),
        ("trans([X1], [Y1]) :- trans(Y1, X1).", "not a variable of the first"),
        ("trans([X1], [Y1]) :- trans(X1, Y1), trans(X1, Y1).", "two goals"),
        ("trans(['\\q'], [b]).", "unknown escape"),
        ("trans(['\\x110000\\'], [b]).", "no character"),
        (format_rule(DRINK).partition(" backward")[0], "'backward' is missing"),
        (format_rule(DRINK).replace("count=2", "count=two"), "whole number"),
        (format_rule(DRINK).replace("count=2", "count 2"), "name=value"),
        (format_rule(DRINK).replace("from", "form"), "no field 'form'"),
        (format_rule(DRINK) + " count=3", "twice"),
        (format_rule(DRINK).replace("0.83", "nan"), "confidence,lexical"),
        (format_rule(DRINK).replace("0.83", "8.3"), "above 1"),
        (format_rule(DRINK).replace("2-1", "2-9"), "past the end"),
        (format_rule(DRINK).replace("exact=2", "exact=3"), "no word at"),
        ("trans([a], [b]).  %: source_slots=NP", "as many as"),
    ],
)
def test_a_fault_is_reported_with_its_line(text, cause):
    with pytest.raises(NotationError, match=cause) as caught:
        parse_rules(f"{DIRECTIVES[0]}\n{format_rule(DRINK)}\n\n{text}\n", "rules.pl")
    assert (caught.value.path, caught.value.line) == ("rules.pl", 4)


def test_a_fault_inside_a_long_clause_has_its_own_line_and_column():
    with pytest.raises(NotationError) as caught:
        parse_rules("% note\n  trans([a],\n   [b c]).", "rules.pl")
    assert (caught.value.line, caught.value.column) == (3, 7)


def test_one_rule_means_one():
    with pytest.raises(NotationError, match="found 2"):
        parse_rule("trans([a], [b]). trans([c], [d]).")
