import pytest

from ebmt_prolog.text.structure.conventions import usual_conventions
from ebmt_prolog.text.structure.verifier import structure_fault

PLURAL = "{n, plural, one {# file} other {# files}}"


def fault(source, draft):
    return structure_fault(source, draft, (usual_conventions("en"), usual_conventions("de")))


@pytest.mark.parametrize(
    ("source", "sound", "broken", "reason"),
    [
        ("Edit :user", ":user bearbeiten", ":Benutzer bearbeiten", "markup"),
        ("Open %s in %d", "%s in %d öffnen", "In %d %s öffnen", "placeholders"),
        ("Do *not* go", "Geh *nicht*", "Geh nicht**", "markup"),
        ("[Help](a.md)", "[Hilfe](a.md)", "[Hilfe](b.md)", "markup"),
        ("Run `make`", "`make` starten", "`machen` starten", "markup"),
        ("Use --file=name", "Nimm --file=name", "Nimm --file=Name", "not copied whole"),
        ("[Edit it]", "[Es ändern]", "Es] [ändern", "brackets"),
        ('Open "it"', "„Es“ öffnen", "„Es öffnen", "quotes"),
        ("Over 1,000.5 rows", "Über 1.000,5 Zeilen", "Über 100 Zeilen", "numbers"),
        ("Wait 5 days", "Warte 5 Tage", "Warte Tage", "numbers"),
        ("Key    Value", "Name    Wert", "Name Wert", "columns"),
        ("- Open", "- Öffnen", "Öffnen -", "lines"),
        (PLURAL, PLURAL.replace("file", "Bild"), PLURAL.replace("plural", "Plural x"), "plurals"),
        (PLURAL, PLURAL.replace("file", "Bild"), PLURAL.replace("# files", "Bilder"), "differ"),
    ],
)
def test_each_kind_of_fault_is_named(source, sound, broken, reason):
    assert fault(source, sound) is None
    assert reason in fault(source, broken)
