import pytest

from ebmt_prolog.text.accelerators import Accelerators, detect_prefix
from tests.formats.samples import entry, po


@pytest.mark.parametrize(
    ("sources", "mark"),
    [
        (["_File", "Help"], "_"),
        (["E&xit", "max_size"], "&"),
        (["Save ~as"], "~"),
        (
            ["pg_dump failed", "__init__", "MAX_SIZE", "R&D", "a & b", "&amp;", "~/.rc", "got ~a"],
            "",
        ),
        (["Rename it to _backup", "Files end in _old", "User_name is empty"], ""),
        (["Save _as", "P_rint"], "_"),
        (["_Exit", *["plain"] * 200], ""),
    ],
)
def test_a_file_shows_its_mark(sources, mark):
    assert detect_prefix(sources) == mark


@pytest.mark.parametrize(
    ("mark", "text", "plain", "key"),
    [
        ("_", "Save _As…", "Save As…", "A"),
        ("_", "Show hi_dden files", "Show hidden files", "d"),
        ("_", "Edit pre_ferences", "Edit preferences", "f"),
        ("_", "_Set user_name", "Set user_name", "S"),
        ("_", "ファイル(_F)...", "ファイル...", "F"),
        ("&", "Find && &replace", "Find && replace", "r"),
    ],
)
def test_the_key_is_taken_out(mark, text, plain, key):
    assert Accelerators(mark, ["Preferences"]).remove(text) == (plain, key)


@pytest.mark.parametrize(
    "text",
    [
        "user_name",
        "a_b_c",
        "Rename it to _backup.",
        'Delete "_cache"',
        "%(a_b)s",
        "{a_b}",
        "MAX_SIZE",
        "R&D",
        "&nbsp;",
        "http://a.org/?a&b",
        "~5 s",
    ],
)
def test_other_uses_of_a_mark_stay(text):
    for mark in "_&~":
        assert Accelerators(mark, []).remove(text) == (text, "")


@pytest.mark.parametrize(
    ("text", "key", "marked"),
    [
        ("Datei speichern als", "A", "Datei speichern _als"),
        ("Öffnen", "f", "Ö_ffnen"),
        ("%s <b>öffnen</b>", "s", "%s <b>_öffnen</b>"),
        ("Открыть", "O", "_Открыть"),
        ("開く...", "o", "開く(_O)..."),
    ],
)
def test_the_key_is_put_back(text, key, marked):
    assert Accelerators("_", []).insert(text, key) == marked


def test_the_header_or_the_user_may_name_the_mark(pairs):
    text = po(entry("o~k", "g~ut")).replace('"Plural', '"X-Accelerator-Marker: ~\\n"\n"Plural')
    assert pairs("a.po", text) == [("ok", "gut")]
    assert pairs("a.po", text, accelerator="") == [("o~k", "g~ut")]
