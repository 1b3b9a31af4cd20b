"""What every format must do."""

import gzip
import re
import unicodedata

import pytest

from ebmt_prolog.formats import registry
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.wordlists import read_dictionary
from ebmt_prolog.support.errors import CorpusError, EbmtError, LanguageError
from ebmt_prolog.text.example import Example
from tests.formats.samples import FORMATS, ONE_FILE, PAIRS, row_of

EXAMPLES = sorted(Example(*pair) for pair in PAIRS)
TEXTUAL = [name for name in FORMATS if name not in ("mo", "xlsx")]
SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "cp1252": lambda text: text.encode("cp1252"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be, marked": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
}
MEMORIES = [name for name in FORMATS if not row_of(name).catalog]
"""An app's files, unlike these, are named as its platform demands."""
every_format = pytest.mark.parametrize("name", FORMATS)


def encoded(content):
    return content if isinstance(content, bytes) else content.encode()


@pytest.fixture
def files(write):
    def files(name, pairs=PAIRS, save=encoded, rename=str):
        return [write(rename(file), save(text)) for file, text in FORMATS[name](pairs).items()]

    return files


def without_keys(examples):
    """A keyed format gives each key as the context."""
    return sorted(e._replace(context=re.sub(r"key\d|Main", "", e.context)) for e in examples)


def assert_clean(corpus):
    assert corpus.languages == ("en", "de")
    assert without_keys(corpus.examples) == EXAMPLES


def test_every_row_of_the_registry_has_a_sample():
    assert set(map(row_of, FORMATS)) == set(registry.FORMATS)


@every_format
def test_names_its_languages_and_keeps_its_text(files, name):
    assert_clean(read_corpus(files(name)))


@every_format
@pytest.mark.parametrize("languages", [("de", "en"), ("DEU", None), (None, "English")])
def test_turns_to_the_direction_asked_for(files, name, languages):
    corpus = read_corpus(files(name), *languages)
    assert corpus.languages == ("de", "en")
    assert without_keys(example.reversed() for example in corpus.examples) == EXAMPLES


@every_format
def test_lists_its_languages_when_another_is_asked_for(files, name):
    with pytest.raises(LanguageError, match=r"has.*\bde\b"):
        read_corpus(files(name), "en", "fr")


@pytest.mark.parametrize("name", TEXTUAL)
@pytest.mark.parametrize("saving", SAVINGS)
def test_reads_the_same_however_it_was_saved(files, name, saving, notes):
    if name in ("fluent", "toml") and saving == "cr":
        with pytest.raises(CorpusError, match=r"Fluent does not allow|is not valid TOML"):
            read_corpus(files(name, save=SAVINGS[saving]))
        return
    assert_clean(read_corpus(files(name, save=SAVINGS[saving]), progress=notes))
    assert ("read as cp1252" in notes.text) == (saving == "cp1252")


@pytest.mark.parametrize("name", MEMORIES)
def test_reads_gzip_and_names_in_capitals(files, name):
    packed = files(
        name, save=lambda data: gzip.compress(encoded(data)), rename=lambda f: f"{f}.gz".upper()
    )
    assert_clean(read_corpus(packed))


@every_format
def test_reads_a_folder_and_passes_over_other_files(files, name, write, tmp_path, notes):
    files(name, rename=lambda file: f"deep/er/{file}")
    write("README", "Some words\n")
    write("logo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    write(".git/b.tsv", "en\tde\nhidden\tversteckt\n")
    assert_clean(read_corpus([tmp_path], "en", "de", progress=notes))
    assert "2 files of no known format" in notes.text


@pytest.mark.parametrize("name", ["tsv", *(name for name in MEMORIES if row_of(name).is_content)])
def test_is_recognised_by_content(files, name):
    assert_clean(read_corpus(files(name, rename=lambda _: "download")))


@pytest.mark.parametrize(
    "name", [name for name in FORMATS if name not in ("mo", "conllu", "markdown")]
)
def test_counts_what_has_no_translation(files, name, notes):
    assert_clean(read_corpus(files(name, [("Later", ""), *PAIRS]), progress=notes))
    assert "Skipped: 1 untranslated." in notes.text


@every_format
def test_an_empty_corpus_is_an_error(files, name):
    with pytest.raises(CorpusError, match="the corpus is empty"):
        read_corpus(files(name, []), "en", "de")


@pytest.mark.parametrize("name", TEXTUAL)
def test_a_damaged_line_of_utf8_is_named(files, name):
    paths = files(name, save=lambda text: text.encode().replace(b"neu", b"n\xffu"))
    line = paths[-1].read_bytes().partition(b"\xff")[0].count(b"\n") + 1
    with pytest.raises(CorpusError, match="0xFF") as error:
        read_corpus(paths)
    assert (error.value.path, error.value.line) == (paths[-1], line)


@every_format
def test_damage_anywhere_gives_examples_or_a_clear_error(files, name):
    paths = files(name)
    data = paths[0].read_bytes()
    refused = 0
    for cut in range(1, len(data), len(data) // 12):
        for damaged in (data[:cut], data[:cut] + b'\xfe"<' + data[cut + 3 :]):
            paths[0].write_bytes(damaged)
            try:
                examples = read_corpus(paths, "en", "de").examples
            except EbmtError as error:
                assert error.path, error
                refused += 1
            else:
                # The damage may spoil or lose examples, but it makes up at most one.
                assert len(set(without_keys(examples)) - set(EXAMPLES)) <= 1, damaged
    assert refused


@pytest.mark.parametrize("name", [name for name in FORMATS if name not in ("conllu", "markdown")])
def test_access_keys_are_removed(files, name):
    corpus = read_corpus(files(name, [("_Open", "Ö_ffnen"), ("max_size", "max_size!")]))
    assert sorted(e[:2] for e in corpus.examples) == [("Open", "Öffnen"), ("max_size", "max_size!")]


@pytest.mark.parametrize("name", ONE_FILE)
def test_serves_as_a_dictionary(files, name):
    (path,) = files(name, [("cat", "Katze")])
    assert read_dictionary(path, ("de", "en")) == [("Katze", "cat")]
