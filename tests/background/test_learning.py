import gzip
import json
import subprocess
from functools import cache

import pytest

import ebmt_prolog
from ebmt_prolog.formats.corpus.catalogs import read_catalogs
from ebmt_prolog.formats.corpus.likeness import stranger
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.lexicon.word_alignment import align_words
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.sentence import Sentence
from tests.background.conftest import OWN, THEIRS, table
from tests.running import files_of, run


class Notes(Progress):
    text = ""

    def note(self, message):
        self.text += message


def is_learned_anew(path, own=OWN, **options):
    ebmt_prolog.learn(own, ("en", "es"), background=path, progress=(notes := Notes()), **options)
    return "Learning a background" in notes.text


def test_it_is_cached_by_content(tmp_path):
    rows = [*THEIRS, ("cache", "caché", "x")]
    assert is_learned_anew(table(tmp_path / "a" / "x.tsv", rows))
    assert not is_learned_anew(table(tmp_path / "b" / "x.tsv", rows), OWN[1:])
    assert is_learned_anew(table(tmp_path / "a" / "x.tsv", [*rows, ("new", "nuevo", "x")]))


def test_one_bar_runs_from_its_start_to_its_end(tmp_path):
    class Stages(Progress):
        def stage(self, name, total=None):
            stages.append((name, total, []))

        def advance(self, steps=1):
            stages[-1][2].append(steps)

    stages, path = [], table(tmp_path / "x.tsv", [*THEIRS, ("bar", "barra", "x")])
    ebmt_prolog.learn(OWN, ("en", "es"), background=path, progress=Stages())
    ((_, total, steps),) = [each for each in stages if each[0] == "Learning the background"]
    assert sum(steps) == total and max(steps) <= total / 5


def test_the_same_bytes_from_the_cache_and_without_it(original, background, tmp_path, monkeypatch):
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "cache"))
    for name in ("cold", "warm"):
        ebmt_prolog.learn(OWN, ("en", "es"), background=[background]).save(tmp_path / name)
        assert files_of(tmp_path / name) == files_of(original)


def compiled(folder, language, name, source, target):
    path = folder / language / "LC_MESSAGES" / f"{name}.mo"
    path.parent.mkdir(parents=True, exist_ok=True)
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
    text = f'{header}msgid "{source}"\nmsgstr "{target}"\n'
    subprocess.run(["msgfmt", "-o", path, "-"], input=text.encode(), check=True)
    return path


def test_a_locale_folder_gives_one_language_and_a_bad_file_is_passed_over(tmp_path):
    compiled(tmp_path, "es", "editor", "window", "ventana")
    compiled(tmp_path, "es", "viewer", "image", "imagen")
    compiled(tmp_path, "en_GB", "editor", "color", "colour")
    compiled(tmp_path, "de", "editor", "window", "Fenster").write_text("never read")
    compiled(tmp_path, "es", "broken", "a", "b").write_text("no catalog")
    (tmp_path / "locale.alias").write_text("spanish es_ES\n")
    catalogs = read_catalogs([tmp_path], ("en", "es"), notes := Notes())
    assert [(c.name, [e.target for e in c.examples]) for c in catalogs] == [
        ("editor", ["ventana"]),
        ("viewer", ["imagen"]),
    ]
    assert notes.text.count("Left out") == 1 and "broken.mo" in notes.text


def test_several_backgrounds_of_any_format_are_joined(tmp_path, background):
    (tmp_path / "more.en").write_text("cloud\n")
    (tmp_path / "more.es").write_text("nube\n")
    given = [background, tmp_path / "more.en", tmp_path / "more.es"]
    model = ebmt_prolog.learn(OWN, ("en", "es"), background=given)
    assert model.translate("print cloud").text == "imprimir nube"


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        (("en", "de"), [("window", "Fenster")], "has no language 'es'"),
        (("en", "es"), [], "the background is empty"),
        (("en", "es"), [("window", "window")], "the background is empty"),
        (("en", "es"), [("window", "окно")], "another script"),
    ],
)
def test_a_background_that_cannot_serve_is_an_error(tmp_path, background, header, rows, cause):
    memory, bad = (
        table(tmp_path / "own.tsv", OWN, ("en", "es")),
        table(tmp_path / "x.tsv", rows, header),
    )
    options = "--background", background, "--background", bad, "-o", tmp_path / "model"
    message = run("learn", memory, *options, status=1).stderr
    assert cause in message and "x.tsv" in message and not (tmp_path / "model").exists()


@pytest.mark.parametrize("given", [5, [("a", "b")], "no such file"])
def test_what_is_no_background_is_refused(given):
    with pytest.raises(EbmtError):
        ebmt_prolog.learn(OWN, ("en", "es"), background=given)


def test_languages_are_told_apart_in_large_samples_and_in_small(shared):
    @cache
    def pairs(language):
        path = shared / f"background/{language}.tsv.gz"
        rows = gzip.decompress(path.read_bytes()).decode().split("\n")[1:-1:15]
        return [row.split("\t")[:2] for row in rows]

    own, german = pairs("bg")[:1000], pairs("de")[1000:]
    assert stranger(own, pairs("bg")[1000:]) is None
    assert stranger(own, pairs("ru")) == (1, "language")
    assert stranger(own, pairs("he")) == (1, "script")
    few = pairs("de")[:60]
    assert stranger(few, german) is None
    assert stranger(few, pairs("hu")[:600]) == (1, "language")
    assert stranger(few, [pair[::-1] for pair in german]) == (1, "language")


def test_its_dictionary_links_words_that_the_memory_has_once():
    def one(word, other):
        return {word: DictionaryEntry(9, {other: 1.0})}

    pair = Pair(1, Sentence(("show", "rows")), Sentence(("Zeilen", "anzeigen")))
    theirs = Lexicon(
        Dictionary(one("show", "anzeigen") | one("rows", "zeilen")),
        Dictionary(one("anzeigen", "show") | one("zeilen", "rows")),
    )
    assert align_words([pair])[0][0].links == ((0, 0), (1, 1))
    assert align_words([pair], background=theirs)[0][0].links == ((0, 1), (1, 0))


@pytest.fixture
def project(tmp_path):
    texts = {f"k{n}": pair for n, pair in enumerate(OWN)}
    files = {
        "en": {key: source for key, (source, _) in texts.items()} | {"new": "print deck"},
        "es": {key: target for key, (_, target) in texts.items()},
        "de": {"k2": "Stapel"},
    }
    (tmp_path / "app" / "locales").mkdir(parents=True)
    for language, content in files.items():
        (tmp_path / "app" / "locales" / f"{language}.json").write_text(json.dumps(content))
    return tmp_path / "app"


def test_update_gives_each_language_its_own_and_learns_again_when_it_changes(project):
    def updated(*options):
        messages = run("update", project, "--min-confidence", 0, "-j", 1, *options).stderr
        return messages, json.loads((project / "locales" / "es.json").read_text())["new"]

    assert updated()[1] != "imprimir mazo"
    messages, draft = updated("--background", table(project / ".others" / "all.tsv", THEIRS))
    assert draft == "imprimir mazo" and "nothing for: de" in messages and "Learned: es." in messages
    (project / "ebmt-prolog.toml").write_text('background = ".others/all.tsv"\n')
    assert "Learned" not in updated()[0]
    assert "nothing for: de" in updated("--to", "de")[0]
    table(project / ".others" / "all.tsv", THEIRS[1:])
    assert "Learned: es." in updated()[0]


def test_update_refuses_a_background_for_none_of_its_languages(project, tmp_path):
    french = table(tmp_path / "x.tsv", [("a", "b")], ("en", "fr"))
    message = run("update", project, "--background", french, status=1).stderr
    assert "the background has no translation from en to" in message
