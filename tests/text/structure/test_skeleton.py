"""Parsing a message into a skeleton and runs, and writing it back."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.structure.branches import read_branches
from ebmt_prolog.text.structure.conventions import learn_conventions, usual_conventions
from ebmt_prolog.text.structure.markup import MAX_DEPTH
from ebmt_prolog.text.structure.patterns import MAX_NESTING
from ebmt_prolog.text.structure.restoring import Draft, restore_markup
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.structure.verifier import structure_fault
from ebmt_prolog.text.tokens import tokenise
from tests.text.structure import messages

ENGLISH = usual_conventions("en")
ANY = messages.soup | messages.plain | messages.icu | messages.fluent | st.text()


def clean(text, conventions=ENGLISH):
    return [run.masked().text for run in Skeleton(text, conventions).runs]


def assert_round_trip(text):
    skeleton = Skeleton(text, ENGLISH)
    assert skeleton.written([run.written for run in skeleton.runs]).text == text
    edges = [edge for mark in skeleton.markup for edge in mark[:2]]
    assert edges == sorted(edges)
    try:
        branching = read_branches(text, "en")
    except OverflowError:
        return
    assert branching is None or branching.written() == text
    assert structure_fault(text, text, (ENGLISH, usual_conventions("und"))) is None


@given(ANY)
@settings(max_examples=400)
def test_parsing_and_writing_back_is_the_identity(text):
    assert_round_trip(text)


@pytest.mark.parametrize("written", [c for c in messages.COPIED if c not in ("42", "%s", "{name}")])
def test_a_placeholder_or_value_is_one_token_to_the_model(written):
    (run,) = Skeleton(f"Open {written} now", ENGLISH).runs
    masked = run.masked()
    first, middle, last = masked.text.split(" ")
    assert (first, masked.hidden.get(middle, middle), last) == ("Open", written, "now")


@pytest.mark.parametrize(
    ("text", "runs"),
    [
        ("You can *not* edit it", ["You can not edit it"]),
        ("See [the guide](a/b.md) first", ["See the guide first"]),
        ("See :ref:`the guide <intro>`", ["See the guide"]),
        ("Delete it? This is final.", ["Delete it?", "This is final."]),
        ("Ask Dr. Lee, e.g. by mail.", ["Ask Dr. Lee, e.g. by mail."]),
        ("1. Choose\n2. Save", ["Choose", "Save"]),
        ("Name    Value", ["Name", "Value"]),
        ("**Stop. Look.**", ["Stop.", "Look."]),
        ("<p>One</p><p>Two</p>", ["One", "Two"]),
        ("show the help\nlist the files", ["show the help", "list the files"]),
        ("The file that you chose\nis empty.", ["The file that you chose is empty."]),
        ("2 * 3 is six", ["2 * 3 is six"]),
        ("a) or [b", ["or [b"]),
        ("read and/or write", ["read and/or write"]),
    ],
)
def test_the_runs(text, runs):
    assert clean(text) == runs


def test_a_paragraph_is_wrapped_again_at_its_own_margin():
    skeleton = Skeleton("  The file that you chose\n  is empty.", ENGLISH)
    written = skeleton.written(["Die von Ihnen gewählte Datei hat leider keinen Inhalt."]).text
    assert written == "  Die von Ihnen gewählte\n  Datei hat leider keinen\n  Inhalt."


def test_the_translators_decide_what_a_doubtful_syntax_is():
    def conventions(*pairs):
        return learn_conventions(("en", "de"), pairs)[0]

    copying = conventions(*((f"Hi [{w}]", f"Hallo [{w}]") for w in ("user", "host", "day")))
    assert clean("Open [file]") == ["Open [file]"]
    assert clean("Open [file]", copying) == ["Open {file}"]
    translating = conventions(*((f"Hi :{w}", "Hallo :x") for w in ("user", "host", "day")))
    assert clean("Open :file") == ["Open {file}"]
    assert clean("Open :file", translating) == ["Open :file"]


@pytest.mark.parametrize(
    "odd",
    [
        [("Call `f($one, $two, $six)` first", "Zuerst aufrufen")],
        [("Call f with $one, $two and $six", "Mit $eins, $zwei und $sechs aufrufen")] * 3,
        [(f"Call it, as in f({word})", "Aufrufen") for word in ("$one", "$two", "$six")],
    ],
)
def test_one_odd_example_or_omitted_samples_switch_no_protection_off(odd):
    assert clean("Open $price", learn_conventions(("en", "de"), odd)[0]) == ["Open {price}"]


def test_one_odd_example_does_not_outvote_a_project_s_own_placeholders():
    pairs = [(f"Hi [{word}]", f"Hallo [{word}]") for word in ("user", "host", "day", "team")]
    pairs += [("See [one] [two] [six]", "Siehe [eins] [zwei] [sechs]"), ("Bye [file]", "Tschüss")]
    assert clean("Open [file]", learn_conventions(("en", "de"), pairs)[0]) == ["Open {file}"]


def test_depth_has_a_limit():
    assert_round_trip("<b>" * 40 * MAX_DEPTH + "deep" + "</b>" * 40 * MAX_DEPTH)
    nested = "deep"
    for _ in range(MAX_NESTING):
        nested = f"{{g, select, other {{{nested}}}}}"
    assert read_branches(nested, "en").texts() == [("deep", ())]
    with pytest.raises(OverflowError):
        read_branches(f"{{g, select, other {{{nested}}}}}", "en")


@pytest.mark.parametrize(("draft", "written"), [("a(b)", "*a* (b)"), ("a, b", "*a*, b")])
def test_emphasis_is_kept_apart_from_a_bracket(draft, written):
    masked = Skeleton("*a* b", ENGLISH).runs[0].masked()
    target = tokenise(draft)
    origins = [0] + [1] * (len(target.tokens) - 1)
    assert (
        restore_markup(masked, tokenise(masked.text), Draft(target, origins), Casing()).text
        == written
    )
