"""Each plural form gets its own words, and a stored form comes back as it is."""

import subprocess
from itertools import product

import polib
import pytest

import ebmt_prolog
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.counts import count_mask, find_count
from ebmt_prolog.text.structure.plurals import cldr_forms
from ebmt_prolog.text.structure.verifier import draft_fault
from tests.running import run

POLISH, ARABIC = map(cldr_forms, ("pl", "ar"))
POLISH_NOUNS = {
    "task": ("zadanie", "zadania", "zadań"),
    "note": ("notatkę", "notatki", "notatek"),
    "link": ("odnośnik", "odnośniki", "odnośników"),
}
ARABIC_NOUNS = {
    "book": ("%d كتاب", "كتاب واحد", "كتابين", "%d كتب", "%d كتابًا", "%d كتاب"),
    "page": ("%d صفحة", "صفحة واحدة", "صفحتين", "%d صفحات", "%d صفحة", "%d صفحة"),
    "line": ("%d سطر", "سطر واحد", "سطرين", "%d أسطر", "%d سطرًا", "%d سطر"),
}
ARABIC_FORMULA = "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5"


def examples(verbs, nouns, forms):
    """Each verb with each noun, but for the first of both."""
    return [
        Example(f"{verb} %d {noun}{'s' * (1 not in counts)}", f"{verbs[verb]} {words}", "", counts)
        for verb, noun in list(product(verbs, nouns))[1:]
        for words, counts in zip(nouns[noun], forms.values(), strict=False)
    ]


@pytest.fixture(scope="module")
def polish():
    verbs = {"Add": "Dodaj", "Hide": "Ukryj", "Show": "Pokaż", "Save": "Zapisz"}
    nouns = {noun: [f"%d {word}" for word in words] for noun, words in POLISH_NOUNS.items()}
    memory = examples(verbs, nouns, POLISH)
    memory += [("Tags", "Etykiety"), ("Hide tags", "Ukryj etykiety"), ("Old", "Stare")]
    memory += [Example("Hide %d old tags", "Ukryj %d starych etykiet", "", POLISH["many"])]
    return ebmt_prolog.learn(memory, ("en", "pl"))


@pytest.fixture(scope="module")
def arabic():
    verbs = {"Print": "طباعة", "Add": "إضافة", "Hide": "إخفاء", "Save": "حفظ"}
    return ebmt_prolog.learn(examples(verbs, ARABIC_NOUNS, ARABIC), ("en", "ar"))


@pytest.mark.parametrize("count", ["%d", "%1$d", "{count}", "%(n)s", "{$tasks}", "%Ln", ":count"])
def test_each_form_has_its_own_words_however_the_count_is_written(polish, count):
    for form, word in zip(("few", "many"), POLISH_NOUNS["task"][1:], strict=True):
        draft = polish.translate(f"Add {count} tasks", plural=POLISH[form])
        assert draft.text == f"Dodaj {count} {word}"


def test_the_count_keeps_its_place_among_nameless_placeholders(polish):
    draft = polish.translate("%s: Add %d tasks", plural=POLISH["few"])
    assert draft.text.lower() == "%s: dodaj %d zadania"


def test_a_noun_takes_its_form_from_an_example_where_it_is_not_beside_the_count(polish):
    assert polish.translate("Show %d tags", plural=POLISH["many"]).text == "Pokaż %d etykiet"


@pytest.mark.parametrize(
    ("source", "draft"),
    [
        ("Add {count} tasks", "Dodaj {count} zadań"),
        ("Add 23 tasks", "Dodaj 23 zadania"),
        ("Add 12 tasks", "Dodaj 12 zadań"),
    ],
)
def test_plural_examples_teach_a_message_without_forms(polish, source, draft):
    assert polish.translate(source).text == draft


def test_a_form_is_translated_back(polish):
    assert polish.translate("Dodaj %d zadania", source="pl").text == "Add %d tasks"


def test_the_proof_says_what_the_mask_stands_for(polish):
    (mask,) = polish.translate("Add %d tasks", plural=POLISH["few"]).proof.differences
    assert (mask.old, mask.new) == ("{:count_few}", "%d")


def test_a_corrected_form_teaches_that_form_in_another_spelling():
    model = ebmt_prolog.learn([("Add", "Dodaj"), ("Maps", "Mapy"), ("Hide", "Ukryj")], ("en", "pl"))
    model.add("%d maps", "%d map", plural=POLISH["many"])
    assert model.translate("Hide {n} maps", plural=POLISH["many"]).text == "Ukryj {n} map"


def test_a_clause_written_for_a_form_applies_where_no_example_has_forms(tmp_path):
    ebmt_prolog.learn([("Hide", "Ukryj"), ("Add", "Dodaj")], ("en", "pl")).save(tmp_path / "model")
    with (tmp_path / "model" / "rules.pl").open("a", encoding="utf-8") as file:
        file.write("trans(['{:count_few}', maps], ['{:count_few}', mapy]).\n")
    model = ebmt_prolog.load(tmp_path / "model")
    assert model.translate("Hide %d maps", plural=POLISH["few"]).text == "Ukryj %d mapy"
    assert model.translate("Hide 3 maps").text == "Ukryj 3 mapy"


def test_the_form_for_0_and_1_is_singular_where_only_the_plural_shows_the_count():
    memory = [("file", "fichier"), ("files", "fichiers"), ("Delete", "Supprimer")]
    model = ebmt_prolog.learn(memory, ("en", "fr"))
    draft = model.translate("{n, plural, one{Delete one file} other{Delete # files}}").text
    assert "one{Supprimer # fichier}" in draft
    assert "other{Supprimer # fichiers}" in draft
    model.add("%d files", "%d fichiers")
    assert model.translate("%d files", plural=(0, 1)).text == "%d fichier"


@pytest.mark.parametrize("verb", [("Print", "طباعة"), ("Hide", "إخفاء")])
def test_the_singular_and_dual_leave_the_count_out_in_a_message(arabic, verb):
    source = "{n, plural, one{VERB # book} other{VERB # books}}".replace("VERB", verb[0])
    draft = arabic.translate(source)
    assert draft.fault is None
    for form, words in zip(ARABIC, ARABIC_NOUNS["book"], strict=True):
        assert f"{form}{{{verb[1]} {words.replace('%d', '#')}}}" in draft.text


@pytest.mark.parametrize(
    "source", ["Print %d maps", "Print %d books %s", "Print %s books", "Print {n} books {m}"]
)
def test_the_count_stays_unless_its_noun_has_a_dual_and_it_is_safe_to_omit(arabic, source):
    assert source.split()[1] in arabic.translate(source, plural=(2,)).text


@pytest.mark.parametrize("plural", [(), (0, 1)])
def test_a_stored_form_without_its_count_serves_no_other_form(arabic, plural):
    assert "%d" in arabic.translate("Hide %d book", plural=plural).text


def test_a_catalog_omits_a_count_only_where_msgfmt_allows_it(arabic, tmp_path):
    arabic.save(tmp_path / "model")
    catalog = polib.POFile()
    catalog.metadata = {
        "Language": "ar",
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": f"nplurals=6; plural={ARABIC_FORMULA};",
    }
    counts = [("c", "%d"), ("python", "%d"), ("python", "%(n)d"), ("python-brace", "{n}")]
    counts += [("lua", "%d"), ("php", "%d"), ("qt-plural", "%n"), ("java-printf", "%d")]
    for (language, count), verb in product(counts, ("Print", "Hide")):
        entry = polib.POEntry(msgctxt=language, flags=[f"{language}-format"])
        entry.msgid, entry.msgid_plural = f"{verb} {count} book", f"{verb} {count} books"
        entry.msgstr_plural = dict.fromkeys(range(6), "")
        catalog.append(entry)
    catalog.save(tmp_path / "new.po")
    output = tmp_path / "ar.po"
    run(
        "pretranslate", tmp_path / "model", tmp_path / "new.po", "-o", output, "--min-confidence", 0
    )
    subprocess.run(["msgfmt", "-c", "--use-fuzzy", "-o", tmp_path / "ar.mo", output], check=True)
    for entry in polib.pofile(str(output)):
        needs_count = entry.msgctxt in ("python", "lua") and "%d" in entry.msgid
        dual = entry.msgstr_plural[2].partition(" ")[2]
        assert dual.startswith("%d") if needs_count else dual == "كتابين"


def test_an_android_plural_gets_all_six_forms(arabic, tmp_path):
    arabic.save(tmp_path / "model")
    source, output = (tmp_path / folder / "strings.xml" for folder in ("values", "values-ar"))
    source.parent.mkdir()
    output.parent.mkdir()
    source.write_text(
        '<resources><plurals name="print"><item quantity="one">Print %d book</item>'
        '<item quantity="other">Print %d books</item></plurals></resources>'
    )
    run("pretranslate", tmp_path / "model", source, "-o", output, "--min-confidence", 0)
    for form, words in zip(ARABIC, ARABIC_NOUNS["book"], strict=True):
        assert f'"{form}">طباعة {words}<' in output.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("%s has %d files", "%d"),
        ("{account} has {numFiles} files", "{numFiles}"),
        ("{$pct}% of {$reviews} reviews", "{$reviews}"),
        ("%1$d of %2$d files", "%2$d"),
        ("<b>{n}</b> files, {n} new", "{n}"),
        ("%d files in %d folders", None),
        ("100%% of the files", None),
    ],
)
def test_the_count_is_told_from_other_placeholders(text, count):
    found = find_count(text)
    assert (found and found.written) == count


@pytest.mark.parametrize(
    ("counts", "language", "form"),
    [((21, 101), "uk", "one"), ((0, 1), "fr", "one"), ((), "pl", "many"), ((1,), "ja", "one")],
)
def test_both_directions_name_a_form_alike(counts, language, form):
    masks = {count_mask(counts, order) for order in (("en", language), (language, "en"))}
    assert masks == {f"{{:count_{form}}}"}


@pytest.mark.parametrize("counts", [(), (1, 21), (0, 1), (1_000_000,)])
def test_only_a_form_for_one_small_count_may_lack_it(counts):
    assert draft_fault("%d files", "pliki", (), counts)
    assert not draft_fault("%d files", "pliki", (), (2,))
