"""`update --to` starts a language that has no translation yet."""

import json
import subprocess

import polib
import pytest

from tests.cli.test_update import snapshot, update
from tests.running import run
from tests.serving import serving
from tests.waiting import until

ITALIAN = {"Open the file": "Apri il file", "Close the window": "Chiudi la finestra"}
ALL = "--min-confidence", 0

CATALOG = """# Copyright Hans
msgid ""
msgstr ""
"Project-Id-Version: app\\n"
"Last-Translator: Hans\\n"
"Language: de\\n"
"Content-Type: text/plain; charset=ISO-8859-1\\n"
"Plural-Forms: nplurals=2; plural=n != 1;\\n"

# Hans: so ist es gut
#. In the menu
#: main.c:1
msgid "Open the file"
msgstr "Datei öffnen"

#, fuzzy
#| msgid "Close it"
msgid "Close the window"
msgstr "Hans schließt"

#~ msgid "Gone"
#~ msgstr "Hans"
""".encode("latin-1")
TEMPLATE = b'msgid "Open the file"\nmsgstr ""\n\nmsgid "Close the window"\nmsgstr ""\n'
XLIFF = b"""<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file source-language="en" target-language="de" datatype="plaintext" original="app"><body>
<trans-unit id="a" approved="yes"><source>Open the file</source><target>Hans</target></trans-unit>
<trans-unit id="b"><source>Close the window</source><note>A button</note></trans-unit>
</body></file></xliff>"""
XLIFF_2 = b"""<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en">
<file id="f"><unit id="a"><segment><source>Open the file</source></segment></unit>
<unit id="b"><notes><note>A button</note></notes>
<segment><source>Close the window</source></segment></unit></file></xliff>"""
QT = b"""<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de">
<context><name>Main</name>
<message><source>Open the file</source><translation>Hans</translation></message>
<message><source>Close the window</source><translation>Hans</translation></message>
</context>
</TS>
"""
ENGLISH = json.dumps(dict(zip("ab", ITALIAN, strict=True))).encode()
FILES = [
    ("po/de.po", CATALOG, "po/it_CH.po"),
    ("locale/de/LC_MESSAGES/app.po", CATALOG, "locale/it_CH/LC_MESSAGES/app.po"),
    ("web/messages.de.xlf", XLIFF, "web/messages.it-CH.xlf"),
    ("angular/messages.xlf", XLIFF_2, "angular/messages.it-CH.xlf"),
    ("lang/app_de.ts", QT, "lang/app_it_CH.ts"),
    ("locales/en.json", ENGLISH, "locales/it-CH.json"),
]


def project_with(folder, files):
    for name, content, *_ in files:
        (folder / "app" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "app" / name).write_bytes(content)
    rows = "".join(f"{source}\t{target}\n" for source, target in ITALIAN.items())
    (folder / "answers.tsv").write_text(f"en\tit\n{rows}")
    return folder / "app", ("--engine", f"table:{folder / 'answers.tsv'}")


def own_files(project):
    return {p: data for p, data in snapshot(project).items() if not str(p).startswith(".ebmt-")}


def test_an_engine_starts_a_language_in_every_kind_of_file(tmp_path):
    project, engine = project_with(tmp_path, FILES)
    before = own_files(project)
    assert "Give --engine or --background" in update(project, "--to", "it-CH", status=1).stderr
    update(project, "--to", "it-CH", "--check", status=1)
    update(project, "--to", "it-CH", *engine, *ALL, "--dry-run")
    assert own_files(project) == before

    update(project, "--to", "it-CH", *engine, *ALL)
    after = own_files(project)
    assert {str(path) for path in after.keys() - before.keys()} == {new for *_, new in FILES}
    for *_, new in FILES:
        text = (project / new).read_text()
        assert all(each in text for each in ITALIAN.values()) and "Hans" not in text, text
    catalog = polib.pofile(project / "po/it_CH.po")
    assert catalog.metadata["Language"] == "it_CH" and catalog[0].comment == "In the menu"
    subprocess.run(["msgfmt", "-c", "-o", "/dev/null", project / "po/it_CH.po"], check=True)

    update(project, "--to", "it-CH", *engine, *ALL)
    assert "left as it is" in update(project, "--to", "it-CH").stderr
    assert own_files(project) == after
    run("drafts", project, "--remove")
    assert own_files(project) == before


def test_a_new_xliff_file_stays_once_a_person_has_written_a_note_in_it(tmp_path):
    project, engine = project_with(tmp_path, FILES[2:3])
    update(project, "--to", "it-CH", *engine, *ALL)
    path = project / FILES[2][2]
    path.write_text(path.read_text().replace("A button", "A button; keep it short"))
    run("drafts", project, "--remove")
    assert "keep it short" in path.read_text() and "Apri" not in path.read_text()


@pytest.mark.parametrize(
    ("template", "new"),
    [("po/app.pot", "po/it.po"), ("locale/app.pot", "locale/it/LC_MESSAGES/app.po")],
)
def test_a_background_starts_a_first_catalog_and_accepted_drafts_are_learned(
    tmp_path, template, new
):
    project, _ = project_with(tmp_path, [(template, TEMPLATE)])
    options = "--to", "it", "--background", tmp_path / "answers.tsv", *ALL
    update(project, *options)
    assert {entry.msgid: entry.msgstr for entry in polib.pofile(project / new)} == ITALIAN
    run("drafts", project, "--accept", "Open the file")
    update(project, *options)
    examples = (project / ".ebmt-prolog/it/examples.jsonl").read_text()
    assert [json.loads(line)["source"] for line in examples.splitlines()] == ["Open the file"]
    run("drafts", project, "--remove")
    assert [entry.msgstr for entry in polib.pofile(project / new)] == ["Apri il file", ""]


def test_review_opens_a_new_language_and_the_first_confirmation_makes_its_file(tmp_path):
    project, engine = project_with(tmp_path, FILES[:1])
    with serving(project, "--to", "it", "--jobs", 1, *engine, name="review") as server:

        def drafted():
            rows = server.ask("/api/reviews/it")["rows"]
            return [row for row in rows if row["draft"] and row["forms"][0]["text"] in ITALIAN]

        row = until(drafted)[0]
        assert row["draft"]["texts"] == [ITALIAN[row["forms"][0]["text"]]]
        assert not (project / "po/it.po").exists()
        answer = {"id": row["id"], "texts": ["Va bene"]}
        server.ask("/api/reviews/it/confirm", {"answers": [answer]})
    assert [e.msgstr for e in polib.pofile(project / "po/it.po").translated_entries()] == [
        "Va bene"
    ]
