"""From translators' files to a real model, and back to their files."""

import shutil
import subprocess
from xml.etree import ElementTree

import polib
import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.wordlists import read_dictionary
from ebmt_prolog.support.files.reading import read_bytes
from tests.formats.samples import RUSSIAN, entry, po, xliff1
from tests.running import run

MEMORY = {
    "_Open": "_Открыть",
    "file": "файл",
    "archive": "архив",
    "document": "документ",
    "Cannot open file %s\n": "Не удалось открыть файл %s\n",
    "Cannot open archive %s\n": "Не удалось открыть архив %s\n",
    "Delete file": "Удалить файл",
    "Delete archive": "Удалить архив",
    "-x lists": "-x перечисляет",
    "-5 lists": "-5 перечисляет",
}
FORMS = ["%d файл", "%d файла", "%d файлов"]
CONTEXTS = {"country": "Грузия", "state": "Джорджия"}


def catalog(messages, forms, contexts):
    body = "".join(entry(*pair, "c-format") for pair in messages.items())
    body += '#, c-format\nmsgid "%d file"\nmsgid_plural "%d files"\n'
    body += "".join(f'msgstr[{k}] "{text}"\n' for k, text in enumerate(forms))
    body += "".join(f'\nmsgctxt "{c}"\n' + entry("Georgia", text) for c, text in contexts.items())
    return po(body, "ru", RUSSIAN)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "ru.po").write_text(catalog(MEMORY, FORMS, CONTEXTS), encoding="utf-8")
    run("learn", folder, "-o", folder / "model")
    return folder / "model"


@pytest.fixture
def template(tmp_path):
    messages = dict.fromkeys(["_Open", "Cannot open document %s\n", " Delete document"], "")
    path = tmp_path / "app.pot"
    path.write_text(catalog(messages, ["", ""], dict.fromkeys(CONTEXTS, "")), encoding="utf-8")
    return path


def test_a_template_is_filled_by_form_and_context(model, template, tmp_path):
    output = tmp_path / "ru.po"
    result = run("pretranslate", model, template, "-o", output, "--min-confidence", 0)
    messages = polib.pofile(output)
    assert [message.msgstr or list(message.msgstr_plural.values()) for message in messages] == [
        "_Открыть",
        "Не удалось открыть документ %s\n",
        " Удалить документ",
        FORMS,
        *CONTEXTS.values(),
    ]
    assert all(m.fuzzy and "confidence" in m.tcomment for m in messages)
    assert "exact match" not in messages[1].tcomment
    assert result.stdout == ""
    assert "6 filled, 0 left empty, 0 untouched" in result.stderr
    assert "Confidence: mean" in result.stderr and "only a guess" in result.stderr
    subprocess.run(["msgfmt", "--check", "--use-fuzzy", "-o", tmp_path / "mo", output], check=True)


def test_the_result_does_not_depend_on_jobs(model, template, tmp_path):
    for jobs in (1, 2):
        run("pretranslate", model, template, "-o", tmp_path / f"{jobs}.po", "--jobs", jobs)
    assert (tmp_path / "1.po").read_bytes() == (tmp_path / "2.po").read_bytes()


def test_by_default_what_the_model_cannot_do_is_left_empty(model, tmp_path):
    path = tmp_path / "ru.po"
    path.write_text(po(entry("Quarterly revenue exceeded forecasts"), "ru"))
    result = run("pretranslate", model, path, "-o", path)
    assert "1 below the confidence threshold (--min-confidence)" in result.stderr
    assert not polib.pofile(path)[0].msgstr


def test_every_format_flag_is_filled_though_the_model_never_saw_it(model, tmp_path):
    directives = {"lisp": "~5,'0D", "sh": "$name", "qt": "%L1", "boost": "%1%", "php": "%'*9s"}
    body = (entry(f"Delete file {d}", flags=f"{name}-format") for name, d in directives.items())
    path = tmp_path / "ru.po"
    path.write_text(po("".join(body), "ru"))
    run("pretranslate", model, path, "-o", path, "--min-confidence", 0)
    drafts = [message.msgstr for message in polib.pofile(path)]
    assert drafts == [f"Удалить файл {directive}" for directive in directives.values()]


def test_xliff_is_filled_in_its_own_direction_with_its_codes(model, tmp_path):
    unit = '<trans-unit id="1"><source><g id="b">Удалить документ</g></source></trans-unit>'
    path = tmp_path / "a.xlf"
    path.write_text(xliff1(unit, 'source-language="ru-RU" target-language="en-GB"'), "utf-8")
    run("pretranslate", model, path, "-o", path, "--min-confidence", 0)
    code = ElementTree.parse(path).find(".//{*}target/{*}g")
    assert (code.get("id"), code.text) == ("b", "Delete document")


def test_the_reading_options_settle_a_table(model, tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes("Ours|Theirs\n|архив\n".encode("koi8-r"))
    options = ["--encoding", "koi8-r", "--delimiter", "|", "--columns", "theirs,ours"]
    run("pretranslate", model, path, "-o", path, "--from", "ru", *options)
    assert path.read_text("koi8-r").splitlines()[1].startswith('archive|архив|"needs review')


@pytest.mark.parametrize(
    "option", [("--encoding", "hex"), ("--delimiter", "ab"), ("--columns", "1"), ("--state", "x")]
)
def test_a_wrong_option_is_wrong_usage(model, template, option):
    result = run("pretranslate", model, template, "-o", template, *option, status=2)
    assert option[0] in result.stderr


def test_bad_input_leaves_the_output_alone(model, template, tmp_path):
    before = template.read_bytes()
    (tmp_path / "bad.po").write_text('msgid "a"\nmsgstr b\n')
    result = run("pretranslate", model, tmp_path / "bad.po", "-o", template, status=1)
    assert "bad.po, line 2" in result.stderr and template.read_bytes() == before


def test_export_gives_back_the_examples_and_a_dictionary(model, tmp_path):
    memory, words = tmp_path / "a.tmx.gz", tmp_path / "a.tsv"
    run("export", model, "-o", memory, "-o", words, "--from", "ru")
    exported, learned = read_corpus([memory]), read_corpus([model.parent / "ru.po"], "ru")
    assert exported == learned
    assert words.read_text("utf-8").startswith("ru\ten\tprobability\toccurrences\n")
    assert {("archive", "архив"), ("-5", "-5")} <= set(read_dictionary(words, ("en", "ru")))
    assert "\n'-5\t'-5\t" in words.read_text("utf-8") and "{value" not in words.read_text("utf-8")
    run("export", model, "-o", tmp_path / "a.doc", status=2)


def test_an_existing_catalog_keeps_its_translations(model, template, tmp_path):
    output = tmp_path / "ru.po"
    output.write_text(
        po(entry("_Open", "_Раскрыть") + entry("Gone", "Нет"), "ru", RUSSIAN), "utf-8"
    )
    run("pretranslate", model, template, "-o", output)
    found = {message.msgstr: message.obsolete for message in polib.pofile(output)}
    assert (found["_Раскрыть"], found["Нет"], found["Грузия"]) == (False, True, False)
    run("pretranslate", model, template, "-o", output, "--overwrite")
    assert "Раскрыть" not in output.read_text("utf-8")


@pytest.mark.parametrize("name", ["a.tmx", "a.tmx.gz", "a.tsv"])
def test_export_replaces_only_its_own_unedited_output(model, tmp_path, name):
    path, other = tmp_path / name, tmp_path / "b.tsv"
    for language in ("ru", "en"):
        run("export", model, "-o", path, "--from", language)
    edited = read_bytes(path).replace("файл".encode(), "папка".encode())
    path.write_bytes(edited)
    assert "--overwrite" in run("export", model, "-o", other, "-o", path, status=1).stderr
    assert path.read_bytes() == edited and not other.exists()
    run("export", model, "-o", path, "--overwrite")
    assert "папка".encode() not in read_bytes(path)


def test_drafts_do_not_replace_an_exported_memory(model, template, tmp_path):
    run("export", model, "-o", tmp_path / "a.tmx")
    before = (tmp_path / "a.tmx").read_bytes()
    run("pretranslate", model, template, "-o", tmp_path / "a.tmx", status=1)
    assert (tmp_path / "a.tmx").read_bytes() == before


def test_add_refuses_a_swapped_pair_until_its_language_is_named(model, tmp_path):
    copy = shutil.copytree(model, tmp_path / "model")
    swapped = "Удалить документ", "Delete document"
    assert "--from ru" in run("add", copy, *swapped, status=1).stderr
    assert not (copy / "journal.jsonl").exists()
    run("add", copy, *swapped, "--from", "ru")
    assert "swapped" not in run("add", copy, "Delete document", "Удалить документ").stderr
