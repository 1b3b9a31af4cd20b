"""A term that the termbase forbids is avoided, and `check` finds it."""

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.check import Checker
from ebmt_prolog.text.example import Example
from tests.formats.test_tbx import concept, tbx, term

MEMORY = [
    ("Remove the page", "Borrar la página"),
    ("Remove the note", "Borrar la nota"),
    ("Remove the table", "Borrar la tabla"),
    ("Remove the list", "Quitar la lista"),
    ("Open the page", "Abrir la página"),
    ("Open the list", "Abrir la lista"),
    ("Open the box", "Abrir la caja"),
    ("Open the sheet", "Abrir la planilla"),
    ("Print the sheet", "Imprimir la planilla"),
    ("Print the note", "Imprimir la nota"),
    ("Print the box", "Imprimir la caja"),
    ("Open the tab", "Abrir la solapa"),
    ("Erase the box", "Borrar la caja"),
]


def forbidden(text):
    return term(text, "deprecatedTerm-admn-sts")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("terms") / "terms.tbx"
    concepts = [
        concept(en="remove", es=forbidden("borrar")),
        concept(en="sheet", es=term("hoja") + forbidden("planilla")),
        concept(en="tab", es=forbidden("solapa")),
        concept(en="mail", es=term("correo electrónico") + forbidden("correo")),
        concept(en=term("memo") + forbidden("note"), es="nota"),
    ]
    path.write_text(tbx(*concepts), "utf-8")
    return ebmt_prolog.learn(MEMORY, ("en", "es"), glossary=path)


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        ("Remove the box", "Quitar la caja"),
        ("Remove the page", "Quitar la página"),
        ("Open the box. Remove the page", "Abrir la caja. Quitar la página"),
        ("Remove the sheet", "Quitar la hoja"),
        ("Open the sheet", "Abrir la hoja"),
        ("Erase the box", "Borrar la caja"),
        ("Remove", "Quitar"),
    ],
)
def test_another_word_takes_its_place(model, source, draft):
    result = model.translate(source, nbest=3)
    assert result.text == draft
    assert not any("planilla" in other.text for other in result.alternatives)


def test_without_another_word_the_source_s_is_copied_as_unknown(model):
    result = model.translate("Print the tab")
    assert (result.text, result.unknown) == ("Imprimir la tab", ("tab",))


def test_it_holds_in_the_other_direction(model):
    assert model.translate("Imprimir la nota", source="es").text == "Print the memo"


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("Remove the box", "Borrar la caja", "the glossary forbids 'borrar' for 'remove'"),
        ("Open the tabs", "Abrir las solapas", "the glossary forbids 'solapa' for 'tab'"),
        ("Remove the box", "Quitar la caja", None),
        ("Erase the page", "Borrar la página", None),
        ("Open the mail", "Abrir el correo electrónico", None),
    ],
)
def test_check_finds_it(model, source, target, message):
    faults = Checker(model.direction()).faults(Example(source, target), ())
    assert [(fault.kind, fault.message) for fault in faults] == [("term", message)] * bool(message)
