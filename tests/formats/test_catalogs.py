"""Reading PO and MO files."""

import pytest

from ebmt_prolog.formats.gettext.plurals import SAMPLES, sample_counts, usual_header
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.example import Example
from tests.formats.samples import RUSSIAN, entry, mo, po

FILES = (
    'msgctxt "disk"\nmsgid "One file"\nmsgid_plural "%d files"\n'
    'msgstr[0] "%d файл"\nmsgstr[1] "%d файла"\nmsgstr[2] "%d файлов"\n'
)


@pytest.mark.parametrize(
    ("charset", "encoding"),
    [
        ("Shift_JIS", "shift_jis"),
        ("EUC-JP", "euc-jp"),
        ("CHARSET", "utf-8"),
        ("UTF-8", "utf-8-sig"),
    ],
)
def test_the_charset_is_obeyed(pairs, charset, encoding):
    # The second byte of 表 in Shift_JIS is a backslash.
    text = po(entry("Table", "一覧表"), "ja", charset=charset).replace(
        '"Plural', '"Team: 表"\n"\\nPlural'
    )
    assert pairs("a.po", text.encode(encoding)) == [("Table", "一覧表")]


def test_a_catalog_without_a_header_takes_its_language_from_its_path(pairs):
    assert pairs("de/LC_MESSAGES/a.po", entry("Size", "Größe"), "de") == [("Größe", "Size")]
    assert pairs("app_de.po", entry("Size", "Größe"), "de") == [("Größe", "Size")]


def test_only_finished_entries_are_learned(pairs, notes):
    body = (
        '#, fuzzy\n#~| msgid "older"\n#~ msgid "old"\n#~ msgstr "alt"\n\n'
        + entry("Game", "Spiel")
        + entry("Car", "Spiel", "c-format, fuzzy")
        + entry("translator-credits", "Das Team")
    )
    assert pairs("a.po", po(body)) == [("Game", "Spiel")]
    assert "1 fuzzy" in notes.text


def test_escapes_continuations_and_false_breaks(pairs):
    body = 'msgid ""\n"a\\tb\\n"\n  "\\"c\\\\n" "d"\nmsgstr "\\303\\244\\x21\x85\v\u2028z"\n'
    assert pairs("a.po", po(body)) == [('a\tb\n"c\\nd', "ä!\x85\v\u2028z")]


def test_one_msgid_in_two_contexts(read):
    body = 'msgctxt "state"\n' + entry("Georgia", "Georgia")
    body += 'msgctxt "country"\n' + entry("Georgia", "Georgien")
    expected = [Example("Georgia", "Georgia", "state"), Example("Georgia", "Georgien", "country")]
    assert read("a.po", po(body)) == expected


def test_keys_instead_of_text_get_a_warning(read, notes):
    read("a.po", po(entry("menu.file.open", "Öffnen") + entry("MENU_QUIT", "Beenden")))
    assert "look like identifiers" in notes.text


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ('msgid "a\nmsgstr "b"\n', 1),
        ('msgid "a"\n\nmsgid "b"\nmsgstr "c"\n', 3),
        ('msgid "a"\nmsgstr "b"\nmsgstr "c"\n', 3),
        ('msgid "a"\nmsgid_plural "b"\nmsgstr[1] "c"\n', 3),
        ('msgid "a"\nmsgstr "b"\n<<<<<<< HEAD\n', 3),
        ('msgid "a"\n', 1),
    ],
)
def test_a_syntax_error_has_its_line(read, body, line):
    with pytest.raises(CorpusError, match=f"line {line + 6}: expected"):
        read("a.po", po(body))


def test_each_plural_form_is_learned_with_its_counts(read):
    assert read("a.po", po(FILES, "ru", RUSSIAN)) == [
        Example("%d files", "%d файл", "disk", (1, 21, 101)),
        Example("%d files", "%d файла", "disk", (2, 3, 4, 22, 102)),
        Example("%d files", "%d файлов", "disk", (0, 5, 6, 7, 11, 12, 20, 100, 1_000_000)),
    ]


def test_a_singular_without_the_number_pairs_with_its_like(pairs):
    body = 'msgid "One file"\nmsgid_plural "%d files"\n'
    body += 'msgstr[0] "Eine Datei"\nmsgstr[1] "%d Dateien"\n'
    assert pairs("a.po", po(body)) == [("One file", "Eine Datei"), ("%d files", "%d Dateien")]


def test_forms_of_files_with_different_headers_meet_through_their_counts():
    four = "nplurals=4; plural=n==1 ? 3 : n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 ? 1 : 2;"
    examples = [
        Example("", str(k), "", counts) for k, counts in enumerate(sample_counts(RUSSIAN, ""))
    ]
    best = [
        max(examples, key=lambda e: e.fit("", counts)).target for counts in sample_counts(four, "")
    ]
    assert best == ["0", "1", "2", "0"]


@pytest.mark.parametrize(
    "language", ["ar", "cy", "ga", "ja", "lt", "pl", "pt-BR", "sl", "zu", "tpi"]
)
def test_the_samples_reach_every_form(language):
    forms = sample_counts(usual_header(language), "")
    assert all(forms) and sorted(count for form in forms for count in form) == list(SAMPLES)


@pytest.mark.parametrize("formula", ["print(n)", "n**n", "1/(n-n)", "n", "(" * 99 + "n" + ")" * 99])
def test_a_bad_formula_is_not_run_and_costs_only_the_plurals(pairs, notes, formula):
    text = po(FILES + entry("a", "б"), "ru", f"nplurals=3; plural={formula};")
    assert pairs("a.po", text) == [("a", "б")]
    assert "Plural-Forms header is not valid" in notes.text


@pytest.mark.parametrize("order", ["little", "big"])
@pytest.mark.parametrize("charset", ["UTF-8", "KOI8-R"])
def test_an_mo_file_gives_what_its_po_file_gives(read, order, charset):
    system = entry("%<PRIu64> of %d bytes", "%<PRIu64> из %Id байт", "c-format")
    text = po(FILES + system, "ru", RUSSIAN, charset).encode(charset)
    examples = read("a.mo", mo(text, f"--endianness={order}"))
    assert sorted(examples) == sorted(read("a.po", text)) and len(examples) == 4
