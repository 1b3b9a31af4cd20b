"""What a file says about a label: its length limit, its access key, and the pattern of its key."""

import json

import pytest

from ebmt_prolog import Request, learn
from ebmt_prolog.app.workflows.check import check
from ebmt_prolog.app.workflows.pretranslation.drafting import Quotable, draft_gaps
from ebmt_prolog.formats.corpus.loader import read_located
from ebmt_prolog.formats.document import Gap
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.text.example import Example
from tests.running import run

MEMORY = [
    *(("Print the list", "Lijst afdrukken"), ("Print the map", "Kaart afdrukken")),
    *(("Print the note", "Notitie printen"), ("Print the page", "Pagina afdrukken")),
    *(("Print the file", "Bestand printen"), ("Print the text", "Tekst afdrukken")),
    *(("Hide the list", "Lijst verbergen"), ("Hide the map", "Kaart verbergen")),
    *(("Hide the photo", "Foto verbergen"), ("Hide the note", "Notitie verbergen")),
    Example("Preferences", "Voorkeursinstellingen", "title"),
    Example("Preferences", "Opties", "tab"),
]
XLIFF = (
    '<xliff version="1.2"><file source-language="en" target-language="nl">'
    "<body>{}</body></file></xliff>"
)
XLIFF_2 = (
    '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="nl"'
    ' xmlns:slr="urn:oasis:names:tc:xliff:sizerestriction:2.0"><file id="f">{}</file></xliff>'
)
PO = 'msgid ""\nmsgstr "Language: nl\\nX-Accelerator-Marker: _\\n"\n\n'


@pytest.fixture(scope="module")
def model():
    return learn(MEMORY, ("en", "nl"))


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    path = tmp_path_factory.mktemp("labels") / "model"
    model.save(path)
    return path


def written(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def findings(model, path, kind):
    found = check(model, read_located([path], ReadContext(("en", "nl"))), None)
    return [(f.entry.example.source, f.message) for f in found if f.kind == kind]


def test_a_draft_keeps_to_its_limit_or_says_that_it_does_not(folder, tmp_path):
    limits = {"Print the photo": 12, "Preferences": 8, "Hide the page": 10}
    units = (
        f'<trans-unit id="{n}" maxwidth="{n}"><source>{s}</source></trans-unit>'
        for s, n in limits.items()
    )
    source, output = (
        written(tmp_path / "nl.xlf", XLIFF.format("".join(units))),
        tmp_path / "out.xlf",
    )
    run("pretranslate", folder, source, "-o", output, "--min-confidence", "0")
    text = output.read_text(encoding="utf-8")
    assert all(f">{draft}<" in text for draft in ("Foto printen", "Opties", "Pagina verbergen"))
    assert text.count("too long") == text.count("it has 16 characters, and the limit is 10") == 1


def test_a_po_flag_limits_a_draft(folder, tmp_path):
    source = written(tmp_path / "nl.po", f'{PO}#, max-length:9\nmsgid "Hide the page"\nmsgstr ""\n')
    run("pretranslate", folder, source, "-o", tmp_path / "out.po", "--min-confidence", "0")
    assert "too long: it has 16 characters" in (tmp_path / "out.po").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ('maxwidth="3" size-unit="char"', "it has 4 characters, and the limit is 3"),
        ('maxwidth="4"', None),
        ('maxwidth="3" size-unit="pixel"', None),
        ('maxwidth="wide"', None),
        ('maxbytes="4"', "it has 5 bytes, and the limit is 4"),
        ('slr:sizeRestriction="1,3"', "it has 4 characters, and the limit is 3"),
        ('slr:sizeRestriction="1,*"', None),
        ('slr:storageRestriction="4"', "it has 5 bytes, and the limit is 4"),
    ],
)
def test_check_finds_an_overrun_in_xliff(model, tmp_path, attributes, message):
    if "slr" in attributes:
        segment = '<segment state="final"><source>Pub</source><target>Café</target></segment>'
        text = XLIFF_2.format(f'<unit id="u" {attributes}>{segment}</unit>')
    else:
        texts = '<source><g id="1">Pub</g></source><target><g id="1">Café</g></target>'
        text = XLIFF.format(f'<group {attributes}><trans-unit id="u">{texts}</trans-unit></group>')
    found = findings(model, written(tmp_path / "nl.xlf", text), "length")
    assert [message for _, message in found] == [message] * bool(message)


def test_check_finds_faults_of_limits_and_access_keys_in_po(model, tmp_path):
    pairs = {"_Hide": "Verbergen", "_Print": "_Af_drukken", "_Map": "_Kaart", "_Copy": "_Kopie"}
    entries = (f'#, max-length:9\nmsgid "{s}"\nmsgstr "{t}"\n\n' for s, t in pairs.items())
    path = written(tmp_path / "nl.po", PO + "".join(entries))
    assert findings(model, path, "length") == [
        ("Print", "it has 11 characters, and the limit is 9")
    ]
    assert findings(model, path, "access-key") == [
        ("Hide", "the source has the access key H, and the target has none"),
        ("Print", "the target has more than one access key: A, d"),
        ("Copy", "the access key K is also that of line 14"),
    ]


def fluent(**messages):
    return "".join(
        f"{name} =\n    .label = {label}\n" + f"    .accesskey = {key}\n" * bool(key)
        for name, (label, key) in messages.items()
    )


def test_a_fluent_access_key_is_a_free_letter_of_its_label(folder, tmp_path):
    source = fluent(
        m_a=("Hide the map", "H"),
        m_b=("Print the map", "P"),
        m_c=("Hide the list", "i"),
        m_d=("Hide the note", "z"),
    )
    output = written(
        tmp_path / "nl/menu.ftl", fluent(m_a=("Kaart verbergen", "K"), m_d=("Weg ermee", ""))
    )
    run(
        "pretranslate",
        folder,
        written(tmp_path / "en/menu.ftl", source),
        "-o",
        output,
        "--min-confidence",
        "0",
    )
    lines = output.read_text(encoding="utf-8").splitlines()
    values = [line.partition("= ")[2] for line in lines if line.startswith("    .")]
    assert dict(zip(values[::2], values[1::2], strict=True)) == {
        "Kaart verbergen": "K",
        "Kaart afdrukken": "a",
        "Lijst verbergen": "i",
        "Weg ermee": "W",
    }


def test_a_small_menu_gets_its_labels_and_keys_by_default(tmp_path):
    verbs, nouns = (
        {"Hide": "Skjul", "Show": "Vis"},
        {"map": "kort", "list": "liste", "note": "notat"},
    )
    labels = {
        f"{verb}-{noun}": (f"{verb} {noun}", f"{verbs[verb]} {nouns[noun]}")
        for verb in verbs
        for noun in nouns
    }
    labels["Print-note"] = "Print note", "Udskriv notat"
    source, target = ({k: (v[side], v[side][0]) for k, v in labels.items()} for side in (0, 1))
    del target["Show-note"]
    written(tmp_path / "en/menu.ftl", fluent(**source))
    output = written(tmp_path / "da/menu.ftl", fluent(**target))
    run("update", tmp_path, "-j", 1)
    assert ".label = Vis notat\n    .accesskey = s" in output.read_text(encoding="utf-8")


def test_an_access_key_with_an_entry_of_its_own_follows_its_label(folder, tmp_path):
    source = written(tmp_path / "en/menu.properties", "hide.label=Hide the map\nhide.accesskey=H\n")
    output = tmp_path / "nl/menu.properties"
    run("pretranslate", folder, source, "-o", output, "--min-confidence", "0")
    assert "hide.accesskey=K" in output.read_text(encoding="utf-8")


def test_check_finds_a_fluent_access_key_that_is_not_in_its_label(model, tmp_path):
    written(tmp_path / "en/menu.ftl", fluent(a=("Map", "M"), b=("List", "L"), c=("Note", "N")))
    written(tmp_path / "nl/menu.ftl", fluent(a=("Kaart", "M"), b=("Lijst", ""), c=("Notitie", "t")))
    assert findings(model, tmp_path, "access-key") == [
        ("Map", "the access key M is missing from its label"),
        ("List", "the source has the access key L, and the target has none"),
    ]


def test_where_the_keys_say_nothing_the_commoner_rival_wins():
    memory = {"a": "Indietro", "b": "Retro", "c": "Retro"}
    model = learn([Example("Back", text, key) for key, text in memory.items()], ("en", "it"))
    assert model.translate("Back", context="d").text == "Retro"


def test_the_pattern_of_the_keys_decides_between_rivals_and_the_notes_name_the_other():
    memory = {
        "state.empty": ("Empty", "Vuoto"),
        "state.locked": ("Locked", "Bloccato"),
        "command.empty": ("Empty", "Svuota"),
        "command.print": ("Print", "Stampa"),
        "toolbar.save": ("Save", "Salva"),
        "toolbar.copy": ("Copy", "Copia"),
        "badge.saved": ("Saved", "Salvato"),
    }
    model = learn([Example(*pair, key) for key, pair in memory.items()], ("en", "it"))
    gaps = [
        Gap((Request("Empty", key),)) for key in ("toolbar.empty", "badge.empty", "state.empty")
    ]
    button, badge, own = draft_gaps(gaps, model.translate_all, None, SILENT)
    assert (button.texts, badge.texts, own.texts) == (("Svuota",), ("Vuoto",), ("Vuoto",))
    assert button.ready == badge.ready > 0.5
    assert "rival translation: Empty => Vuoto" in button.remarks
    assert "rival" not in json.dumps(own.remarks)
    # A file that lacks the rival does not learn it from a private memory.
    assert "Vuoto" not in json.dumps(Quotable(["Empty"]).filtered(button).remarks)
