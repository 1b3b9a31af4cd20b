"""The user's glossary and templates against what was learned."""

import pytest

from ebmt_prolog.support.errors import NotationError


@pytest.fixture(scope="module")
def strict(learn):
    terms = [("table", "cuadro"), ("large table", "tablón"), ("index", "guía"), ("index", "lista")]
    return learn(glossary=[*terms, ("file", "archivo"), ("Acme", "Ápice")])


@pytest.mark.parametrize(
    ("text", "source", "wanted", "unwanted"),
    [
        ("the column is missing from this table", "en", "cuadro", "tabla"),
        ("the table is missing from this table", "en", "el cuadro", "tabla"),
        ("open this Table", "en", "cuadro", "tabla"),
        ("open this TABLE", "en", "CUADRO", "TABLA"),
        ("open this large table", "en", "tablón", "cuadro"),
        ("open the Acme", "en", "Ápice", "Acme"),
        ("abrir el cuadro", "es", "table", "cuadro"),
        ("abrir esta lista", "es", "index", "lista"),
    ],
)
def test_a_term_wins_in_every_slot_and_alternative(strict, text, source, wanted, unwanted):
    result = strict.translate(text, source=source, nbest=3)
    assert wanted in result.text
    assert not result.warnings
    assert not any(unwanted in each.text for each in (result, *result.alternatives))


def test_a_term_wins_backwards_and_over_a_near_correction(learn):
    model = learn(glossary=[("document", "archivo"), ("board", "tabla")])
    assert model.translate("el archivo es grande", source="es").text == "the document is large"
    model.add("the file is missing from this board", "el archivo no figura en este tablero")
    assert "tabla" in model.translate("the index is missing from this board").text


def test_a_termbase_serves_as_the_glossary(learn, tmp_path):
    path = tmp_path / "terms.tbx"
    path.write_text(
        """<martif><text><body><termEntry>
        <langSet xml:lang="en-US"><tig><term>table</term></tig></langSet>
        <langSet xml:lang="es-ES"><tig><term>cuadro</term></tig>
          <tig><term>tabla</term><termNote type="usageStatus">deprecated</termNote></tig>
        </langSet></termEntry></body></text></martif>"""
    )
    result = learn(glossary=path).translate("the column is missing from this table")
    assert "cuadro" in result.text


def test_a_stored_example_stands_and_its_miss_is_reported(strict):
    result = strict.translate("the index is empty")
    assert result.text == "el índice está vacío"
    assert result.warnings == (
        "the glossary translates 'index' as 'guía' or 'lista', which is missing",
    )
    assert strict.translate("open the file").warnings == ()


def test_an_inflection_counts_only_if_the_examples_use_it_for_the_term(learn):
    more = [("all old things", "todas cosas viejas"), ("an old thing", "una cosa vieja")]
    more += [("old", "vieja"), ("the file is square", "el archivo es cuadrado")]
    model = learn(more, glossary=[("old", "viejo"), ("file", "cuadro")])
    assert model.translate("an old thing").warnings == ()
    assert model.translate("open an old thing").text == "abrir una cosa vieja"
    assert model.translate("the file is square").warnings


def test_an_acronym_is_not_the_word(learn):
    model = learn([("open it", "abrirlo"), ("open IT", "abrirlo")], glossary=[("IT", "TI")])
    assert [len(model.translate(text).warnings) for text in ("open it", "open IT")] == [0, 1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("the walrus is empty", "no hay nada en el morso"),
        ("The walrus is empty", "No hay nada en el morso"),
        ("this table is old", "esta cuadrícula es viejo"),
        ("open this Table", "abrir esta cuadrícula"),
        ("open this view", "abrir esta ventana"),
        ("open this View", "abrir esta ventana"),
    ],
)
def test_own_templates_outrank_learned_ones(learn, tmp_path, text, expected):
    path = tmp_path / "templates.txt"
    path.write_text(
        "the X1 is empty <-> no hay nada en el Y1\ntable <-> cuadrícula\nView <-> Ventana\n"
    )
    result = learn(templates=path).translate(text).text
    assert (result[0], result.lower()) == (expected[0], expected.lower())


def test_a_bad_template_file_is_refused_with_its_line(learn, tmp_path):
    path = tmp_path / "templates.txt"
    path.write_text("table <-> cuadro\nX1 is empty <-> vacío\n")
    with pytest.raises(NotationError, match=r"templates\.txt, line 2"):
        learn(templates=path)
