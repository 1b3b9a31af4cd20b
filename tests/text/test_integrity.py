"""One definition of the same placeholders, and the liberties that only a person has."""

import pytest

from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.text.structure.verifier import draft_fault

BROKEN = [
    ("copy %s to %d", "copiar %d a %s"),
    ("%1$s to %2$s", "%1$s a %1$s"),
    ("%s to %d", "%1$d a %2$s"),
    ("%s to %d", "%2$d a %s"),
    ("{} of {:d}", "{:d} de {}"),
    ("open {name}", "abrir {nombre}"),
    ("open %s", "abrir"),
    ("<b>open</b>", "</b>abrir<b>"),
    ("<b>open</b>", "abrir"),
    ('a <x id="1"/>', 'b <x id="2"/>'),
]
ONLY_BY_A_PERSON = [
    ("%s to %d", "%2$d a %1$s"),
    ("%.*s in %s: %m", "%3$s %2$.*1$s: %m"),
    ("%b %d, %Y", "%d. %b %Y"),
    ("<b>red</b> <i>car</i>", "<i>coche</i> <b>rojo</b>"),
    ("one\ntwo", "uno dos"),
]
SOUND = [
    ("git add <file>", "git add <Datei>"),
    ("%s to %d", "%s a %d"),
    ("{a} of {b}", "{b} de {a}"),
    ("%1$s %2$d", "%2$d %1$s"),
]


@pytest.mark.parametrize("pair", BROKEN + ONLY_BY_A_PERSON + SOUND)
def test_what_breaks_a_message(pair):
    assert bool(example_fault(*pair)) == (pair in BROKEN)
    assert bool(draft_fault(*pair)) == (pair not in SOUND)


def test_only_the_form_for_one_may_spell_its_count():
    assert not example_fault("%d file", "eine Datei", (1,))
    assert example_fault("%d file", "eine Datei", (1, 21))
