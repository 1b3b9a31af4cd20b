import json
import random
import xml.etree.ElementTree as ET

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.check.form import form_faults
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.structure.conventions import Conventions
from tests.meaning.conftest import GERMAN
from tests.running import run

LOST = "The list is not locked.", "Die Liste ist gesperrt."
SOUND = "The list is locked.", "Die Liste ist gesperrt."


def catalog(path, pairs):
    entries = [("", "Content-Type: text/plain; charset=UTF-8\\nLanguage: de\\n"), *pairs]
    path.write_text("".join(f'msgid "{a}"\nmsgstr "{b}"\n\n' for a, b in entries), encoding="utf-8")
    return path


def findings(model, *arguments, status=1):
    output = run("check", model, *arguments, "--format", "jsonl", status=status).stdout
    return list(map(json.loads, output.splitlines()))


@pytest.mark.parametrize(
    ("source", "target", "kind", "words"),
    [
        (*LOST, "negation", "the source is negated and the target is not"),
        (SOUND[0], "Die Liste ist nicht gesperrt.", "negation", "the target is negated"),
        ("Enable it", "Es deaktivieren", "negation", "'deaktivieren' says the opposite"),
        ("Disable it", "Es aktivieren", "negation", "'aktivieren' says the opposite"),
        ("Enable 25 cards", "52 Karten aktivieren", "number", "25"),
        ("The file %s is open.", "Die Datei ist offen.", "placeholder", "%s"),
        ("The <b>file</b> is open.", "Die Datei ist offen.", "markup", "<b>"),
        ("The **file** is open.", "Die Datei ist offen.", "markup", "**"),
        ("The large file is open.", "The large file is open.", "untranslated", "repeats"),
        ("The table is locked.", "Die Übersicht ist gesperrt.", "term", "'tabelle'"),
    ],
)
def test_each_kind_of_fault(german_folder, tmp_path, source, target, kind, words):
    path = catalog(tmp_path / "de.po", [SOUND, (source + " ", target + " ")])
    (found,) = findings(german_folder, path)
    assert (found["kind"], found["file"], found["location"]) == (kind, str(path), "line 8")
    assert words in found["message"] and found["source"].strip() == source


def test_a_finding_shows_the_examples_against_it_and_the_worst_comes_first(german_folder, tmp_path):
    path = catalog(tmp_path / "de.po", [("The table is locked.", "Die Sicht ist gesperrt."), LOST])
    negation, term = findings(german_folder, path)
    assert (negation["kind"], term["kind"]) == ("negation", "term")
    assert term["examples"] and all("Tabelle" in each["target"] for each in term["examples"])
    text = run("check", german_folder, path, status=1).stdout
    assert text.startswith(f"{path}, line 8: negation: ") and "  example " in text


def test_sound_translations_pass_in_both_directions(german_folder, tmp_path):
    path = catalog(tmp_path / "de.po", [*GERMAN, SOUND, ("Acme", "Acme"), ("1 card", "Eine Karte")])
    assert findings(german_folder, path, status=0) == []
    path = catalog(tmp_path / "de.po", [LOST])
    (found,) = findings(german_folder, path, "--from", "de")
    assert (found["target"], found["message"]) == (
        LOST[0],
        "the target is negated and the source is not",
    )


def test_a_learned_pair_cannot_vouch_for_itself(tmp_path):
    faulty = [LOST, ("The table is new.", "Die Sicht ist neu.")]
    path = catalog(tmp_path / "de.po", GERMAN + faulty)
    run("learn", path, "-o", tmp_path / "model")
    found = findings(tmp_path / "model", path)
    assert [(each["source"], each["target"]) for each in found] == faulty


def test_the_glossary_is_held_against_a_translation(tmp_path):
    ebmt_prolog.learn(GERMAN[:4], ("en", "de"), glossary={"deck": "Stapel"}).save(
        tmp_path / "model"
    )
    (found,) = findings(tmp_path / "model", catalog(tmp_path / "de.po", [("The deck", "Das Deck")]))
    assert (
        found["kind"] == "term" and "the glossary translates 'deck' as 'Stapel'" in found["message"]
    )


def test_swapped_targets_are_found(tmp_path):
    chance = random.Random(0)
    words = ["".join(chance.sample("abcdefghiklmoprstu", 6)) for _ in range(40)]
    sources = list({" ".join(chance.sample(words, 3)): 0 for _ in range(150)})
    pairs = [(source, source[::-1].replace("a", "ä")) for source in sources]
    ebmt_prolog.learn(pairs[:130], ("en", "de"), methods="blocks").save(tmp_path / "model")
    (a, x), (b, y), *sound = pairs[130:]
    found = findings(tmp_path / "model", catalog(tmp_path / "de.po", [(a, y), (b, x), *sound]))
    assert sorted((each["kind"], each["source"]) for each in found) == sorted(
        [("mismatch", a), ("mismatch", b)]
    )


def test_gettexts_flags_say_what_a_placeholder_is_from_either_side(german_folder, tmp_path):
    path = catalog(tmp_path / "de.po", [])
    path.write_text(
        path.read_text()
        + '#, no-c-format\nmsgid "50%s off"\nmsgstr "50 Prozent"\n\n'
        + '#, c-format\nmsgid "% d cards"\nmsgstr "Karten"\n\n'
        + '#, c-format\nmsgid "%d card"\nmsgid_plural "%d cards"\n'
        + 'msgstr[0] "Eine Karte"\nmsgstr[1] "%d Karten"\n'
    )
    for language in ("en", "de"):
        (found,) = findings(german_folder, path, "--from", language)
        assert (found["kind"], found["location"]) == ("placeholder", "line 10")


@pytest.mark.parametrize(
    ("example", "formats"),
    [
        (Example("add <file>", "添加 <文件>"), ()),
        (Example("Ranked #{rank}", "Platz {rank}"), ()),
        (Example("%I:%M %p", "%H:%M"), ()),
        (Example("%<PRIuMAX> in %s", "%2$s: %1$<PRIuMAX>"), ("c",)),
        (Example("{count} post in {forum}", "Ein Beitrag in {forum}", "", (1,)), ()),
    ],
)
def test_a_translators_liberty_is_no_fault(example, formats):
    conventions = Conventions(), Conventions()
    assert not list(form_faults(example, formats, conventions))
    assert list(form_faults(example._replace(source="<b>%s</b> {x}"), formats, conventions))


FILES = {
    "row 3": {"m.tsv": "en\tde\n{2}\t{3}\n{0}\t{1}\n"},
    "key menu/lost": {
        "en.json": '{{"menu": {{"lost": "{0}"}}}}',
        "de.json": '{{"menu": {{"lost": "{1}"}}}}',
    },
    "line 2": {"m.en": "{2}\n{0}\n", "m.de": "{3}\n{1}\n"},
    "line 3": {
        "m.tmx": '<tmx version="1.4"><header srclang="en"/>\n<body>\n<tu><tuv xml:lang="en">'
        '<seg>{0}</seg></tuv><tuv xml:lang="de"><seg>{1}</seg></tuv></tu></body></tmx>'
    },
    "line 1": {
        "m.xlf": '<xliff version="1.2"><file source-language="en" target-language="de"><body>'
        '<trans-unit id="a"><source>{0}</source><target>{1}</target></trans-unit>'
        "</body></file></xliff>"
    },
}


@pytest.mark.parametrize("location", FILES)
def test_each_format_gives_the_place(german_folder, tmp_path, location):
    for name, text in FILES[location].items():
        (tmp_path / name).write_text(text.format(*LOST, *SOUND), encoding="utf-8")
    (found,) = findings(german_folder, tmp_path)
    assert (found["location"], found["file"]) == (location, str(tmp_path / name))


def test_accepted_findings_stay_silent_until_the_text_changes(german_folder, tmp_path):
    path, accepted = catalog(tmp_path / "de.po", [LOST]), ("--accepted", tmp_path / "ok.jsonl")
    assert findings(german_folder, path, "--skip", "negation", status=0) == []
    path.chmod(0o600)
    run("check", german_folder, path, *accepted, "--accept-all")
    assert accepted[1].stat().st_mode & 0o077 == 0
    assert findings(german_folder, catalog(path, [SOUND, LOST]), *accepted, status=0) == []
    assert findings(german_folder, catalog(path, [(LOST[0], "Die Liste ist zu.")]), *accepted)
    run("check", german_folder, path, *accepted, "--accept-all")
    assert findings(german_folder, catalog(path, [LOST]), *accepted, status=0) == []


@pytest.mark.parametrize("line", ["{", "[]", '{"source": "a"}'])
def test_a_damaged_file_of_accepted_findings_is_named_and_kept(german_folder, tmp_path, line):
    (tmp_path / "ok.jsonl").write_text(f"\n{line}\n")
    options = "--accepted", tmp_path / "ok.jsonl", "--accept-all"
    result = run("check", german_folder, catalog(tmp_path / "de.po", [LOST]), *options, status=1)
    assert (
        "ok.jsonl, line 2" in result.stderr and (tmp_path / "ok.jsonl").read_text() == f"\n{line}\n"
    )


def test_evaluate_draws_a_point_for_each_bin_of_both_curves(german_folder, tmp_path):
    path = catalog(tmp_path / "de.po", [SOUND, LOST, *GERMAN[:8]])
    output = run("evaluate", german_folder, path, "--curve", tmp_path / "c.svg", "--format", "json")
    scores = json.loads(output.stdout)
    points = ET.parse(tmp_path / "c.svg").findall("{*}circle")
    assert len(points) == len(scores["bins"]) + len(scores["ready_bins"]) == 10
    assert scores["readiest_quarter"]["exact"] == 100 > scores["ready_bins"][-1]["exact"]
    run("evaluate", german_folder, path, "--curve", path, status=2)
