"""Whatever else knows placeholders agrees with the one table."""

import json
import subprocess

import pytest

from ebmt_prolog.support.resources import PROLOG
from ebmt_prolog.text.directives import directives
from ebmt_prolog.text.masks import unmasked
from ebmt_prolog.text.placeholders import MASKED, TOKENS, is_argument, is_ordered, is_protected
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.dates import is_date_pattern
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.tokens import tokenise

ARGUMENTS = [syntax for syntax in TOKENS if is_argument(syntax.sample)]
GETTEXT_FLAGS = {
    "%s": "c",
    "%1$s": "c",
    "%<": "gcc-internal",
    "%(name)s": "python",
    "{}": "python-brace",
    "{name}": "python-brace",
    "${name}": "sh",
    "%1": "qt",
    "%L1": "qt",
    "%<name>s": "ruby",
    "{n, number, ::percent}": "java",
}


@pytest.mark.parametrize("syntax", [*ARGUMENTS, *MASKED], ids=lambda syntax: syntax.sample)
def test_the_model_sees_one_protected_token(syntax):
    text = f"see {syntax.sample} now"
    (run,) = Skeleton(text, Conventions()).runs
    masked = run.masked()
    _, token, _ = tokenise(masked.text).tokens
    assert is_protected(token)
    assert is_ordered(token) == syntax.is_ordered
    assert (token == syntax.sample) == (syntax in TOKENS)
    assert masked.unmasked(masked.text) == text


def test_a_directive_of_gettext_ends_where_its_placeholder_does():
    assert GETTEXT_FLAGS.keys() <= {syntax.sample for syntax in TOKENS + MASKED}
    for sample, flag in GETTEXT_FLAGS.items():
        assert directives(f"see {sample} now", (flag,)) == [sample]


def test_prolog_alone_knows_each_token():
    samples = [syntax.sample for syntax in ARGUMENTS]
    text = json.dumps(" ".join(samples) + " %llu%s")
    goal = (
        f"text_tokens({text}, ==(none), Tokens),"
        " forall(member(T, Tokens), (literal_kind(T, placeholder), writeln(T)))"
    )
    command = ["swipl", "-f", "none", "-g", goal, "-t", "halt", PROLOG / "tokens.pl"]
    written = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert written.splitlines() == [*samples, "%llu", "%s"]


def test_a_mask_gives_back_what_it_hid_in_order():
    hidden = [("%s", "~A"), ("%s", "~D"), ("{n}", "#")]
    assert unmasked("{n} a %s {n} b %s", hidden, str.upper) == "# A ~A # B ~D"


@pytest.mark.parametrize("text", ["%m/%d", "%d.%m.", "%-m月%-d日", "on %m/%d/%Y", "%H:%M"])
def test_strftime_fields_make_a_date_pattern(text):
    assert is_date_pattern(text)


def test_gos_fixed_date_is_a_pattern_and_other_dates_are_not():
    assert all(map(is_date_pattern, ["January 2, 2006", "2006-01-02T15:04:05Z07:00", "3:04 PM"]))
    assert not any(map(is_date_pattern, ["January 9, 2006", "Since 2006", "Monday", "15"]))


@pytest.mark.parametrize("text", ['could not open file "%s": %m', "could not signal %d: %m"])
def test_printfs_error_message_is_no_month(text):
    assert not is_date_pattern(text)
