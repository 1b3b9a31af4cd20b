"""Faults that one Python or one installation shows, and the others hide."""

import re

from tests.running import ROOT

SOURCES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in (ROOT / "ebmt_prolog").rglob("*.py")
}


def test_no_pattern_for_re_repeats_a_group_possessively():
    """In Python 3.11.2, `(?:…)*+` keeps what a failed round consumed. Write `(?>(?:…)*)`."""
    for_re = {name: text for name, text in SOURCES.items() if "\nimport regex\n" not in text}
    assert [name for name, text in for_re.items() if re.search(r"(?<!\\)\)[*+?]\+", text)] == []


def test_no_message_names_a_package_that_is_not_published():
    assert [name for name, text in SOURCES.items() if "ebmt-prolog[" in text] == []
