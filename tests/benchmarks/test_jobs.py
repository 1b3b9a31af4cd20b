"""The scorer of the part `jobs`, on files such as `pretranslate` writes."""

import json

import pytest

from tests.benchmarks.job_folders import Job, String
from tests.benchmarks.job_readers import Entry, read
from tests.benchmarks.jobs import memory_scores, scores

SAMPLES = {
    "de.po": (
        r"""msgid ""
msgstr "Language: de\n"

# ebmt-prolog: confidence 0.82
#, fuzzy
msgctxt "disk"
msgid "file"
msgid_plural "files"
msgstr[0] "Datei\n"
msgstr[1] "Dateien"

msgid "Open"
msgstr ""

#~ msgid "Gone"
#~ msgstr "Weg"
""",
        {("disk", "file"): ("Datei Dateien", 0.82), (None, "Open"): ("", None)},
    ),
    "strings.xml": (
        r"""<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
  <!-- ebmt-prolog: confidence 0.82 -->
  <!-- ebmt-prolog: nearest example -->
  <string name="a">\"A\" &amp; <b>B</b>\n<![CDATA[<i>]]><xliff:g id="n">%d</xliff:g></string>
  <string name="b">B</string>
  <!-- ebmt-prolog: confidence 0.50 -->
  <plurals name="c"><item quantity="one">C</item><item quantity="other">Cs</item></plurals>
  <string-array name="d"><item>D</item><item>E</item></string-array>
</resources>""",
        {
            "a": (r'\"A\" & <b>B</b>\n<i><xliff:g id="n">%d</xliff:g>', 0.82),
            "b": ("B", None),
            "plurals/c": ("C Cs", 0.5),
            "string-array/d": ("D E", None),
        },
    ),
    "Main.strings": (
        r"""/* "old" = "Alt"; */
/* ebmt-prolog: confidence 0.82 */
"a.title" = "\"A\"; https://a\n";
// ebmt-prolog: confidence 1.00
b = "B";
"c" = "C";
""",
        {"a.title": (r"\"A\"; https://a\n", 0.82), "b": ("B", 1.0), "c": ("C", None)},
    ),
    "app_fr.properties": (
        "# ebmt-prolog: confidence 0.82\nAn\\ a\\:=\\u00e9t\\u00e9\\n\\\n  là\nb=B\n",
        {"An a:": ("été là", 0.82), "b": ("B", None)},
    ),
    "bg.yml": (
        r"""bg:
  menu:
    # ebmt-prolog: confidence 0.82
    # ebmt-prolog: nearest example
    "no": "A\n\"B\""
    b: B
  # ebmt-prolog: confidence 0.50
  files:
    one: "C"
    other: "Cs"
  days: [D]
""",
        {
            "menu.no": ('A "B"', 0.82),
            "menu.b": ("B", None),
            "files.one": ("C", 0.5),
            "files.other": ("Cs", 0.5),
            "days[0]": ("D", None),
        },
    ),
    "main.ftl": (
        """# ebmt-prolog: confidence 0.82
a =
    { $n ->
        [one] Ä
       *[other] {$n} Ä
    }
    .title = T
b = B
""",
        {
            "a": ("{ $n -> [one] Ä *[other] {$n} Ä }", 0.82),
            "a.title": ("T", 0.82),
            "b": ("B", None),
        },
    ),
    "app_hu.ts": (
        """<TS><context><name>Main</name>
<message numerus="yes"><source>%n a</source><comment>why</comment>
  <translatorcomment>ebmt-prolog: confidence 0.82</translatorcomment>
  <translation type="unfinished">
    <numerusform>A</numerusform><numerusform>As</numerusform></translation></message>
<message><source>b</source><translation>&lt;B</translation></message>
<message><source>c</source><translation type="vanished">C</translation></message>
</context></TS>""",
        {("Main", "%n a", "why"): ("A As", 0.82), ("Main", "b", None): ("<B", None)},
    ),
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("name", SAMPLES)
def test_each_text_is_read_with_its_own_confidence(tmp_path, name):
    text, expected = SAMPLES[name]
    write(tmp_path, {name: text})
    assert {key: entry[:2] for key, entry in read(tmp_path / name).items()} == expected


def test_the_confidence_of_an_arb_draft_is_in_the_ledger(tmp_path):
    path = tmp_path / "app_de.arb"
    path.write_text('{"@@locale": "de", "a": "A\\nB", "b": "B"}')
    record = {"file": path.name, "key": ["a"], "state": "draft", "confidence": 0.82}
    (tmp_path / ".ebmt-ledger").mkdir()
    (tmp_path / ".ebmt-ledger/ledger.jsonl").write_text(f"{{}}\n{json.dumps(record)}\n")
    assert {key: entry[:2] for key, entry in read(path).items()} == {
        "a": ("A B", 0.82),
        "b": ("B", None),
    }


@pytest.fixture
def job(tmp_path):
    row = {"file": "fi/a.ftl", "key": "b", "source": "Open all", "reference": "Avaa\nkaikki"}
    files = {"old/en/a.ftl": "a = Open\nc = Close", "old/fi/a.ftl": "a = Avaa\nz = Pois"}
    files |= {"new/en/a.ftl": "b = Open all", "answers/fi/a.ftl": "b = Avaa kaikki"}
    write(tmp_path / "app-fi", files | {"new-strings.jsonl": json.dumps(row)})
    return Job(tmp_path / "app-fi", "develop")


def test_a_job_is_understood_from_its_folder(job):
    assert (job.language, job.format, job.old_pairs()) == ("fi", "Fluent", [("Open", "Avaa")])
    assert job.source_of("fi/a.ftl") == job.folder / "new/en/a.ftl"
    assert job.strings == [String("fi/a.ftl", "b", "Open all", "Avaa kaikki")]


def test_a_reference_that_the_readers_do_not_reproduce_stops_the_benchmark(job):
    write(job.folder, {"answers/fi/a.ftl": "b = Avaa"})
    with pytest.raises(SystemExit, match="reads 'Avaa' in answers/"):
        _ = job.strings


def test_the_memory_answers_with_the_target_of_the_nearest_source():
    pairs = [("Close", "Sulje"), ("Open", "Avaa")]
    found = memory_scores(pairs, [String("", "", "Open it", "Avaa")])
    assert found == {"chrF": 100, "TER": 0, "exact %": 100}


def test_a_missing_draft_counts_as_empty():
    strings = [String("", "", "source", "reference")] * 4
    row = scores(strings, [Entry(""), Entry("reference", 0.8), Entry(""), Entry("reference")])
    assert (row["exact %"], row["top quarter exact %"]) == (50, 100)
    assert (row["missing"], row["without confidence"]) == (2, 1)
    assert row["calibration error"] == pytest.approx((0.2 + 1) / 4)
