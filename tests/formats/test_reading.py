"""Line-aligned text, folders, word lists and several files at once."""

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.wordlists import read_dictionary, read_thesaurus
from ebmt_prolog.support.errors import CorpusError, LanguageError
from tests.formats.samples import entry, po


def texts(corpus):
    return [example[:2] for example in corpus.examples]


def test_unequal_line_counts_are_refused(write):
    paths = [write("a.en", "one\ntwo\nthree\n"), write("a.de", "eins\nzwei\n")]
    with pytest.raises(CorpusError, match=r"a.en, line 3: .*has 3 lines .*a.de has 2"):
        read_corpus(paths)


def test_blank_pairs_go_together_and_false_breaks_shift_nothing(write):
    paths = [write("a.en", "o\rne\n\nt\u2028wo\n\n\n"), write("a.de", "ei\x85ns\n\nzwei")]
    assert texts(read_corpus(paths)) == [("o\rne", "ei\x85ns"), ("t\u2028wo", "zwei")]


def test_files_pair_by_name_whatever_their_order(write):
    names = {"a.en": "one", "b.de": "zwei", "b.en": "two", "a.de": "eins"}
    corpus = read_corpus([write(name, text) for name, text in names.items()])
    assert texts(corpus) == [("one", "eins"), ("two", "zwei")]


def test_files_without_languages_need_the_options(write):
    paths = [write("train.src", "one\n"), write("train.tgt", "eins\n")]
    with pytest.raises(LanguageError, match="--from and --to"):
        read_corpus(paths)
    assert texts(read_corpus(paths, "en", "de")) == [("one", "eins")]


def test_a_lone_side_a_missing_file_and_a_foreign_format_are_errors(write, tmp_path):
    with pytest.raises(CorpusError, match="no partner"):
        read_corpus([write("a.en", "one\n")])
    with pytest.raises(CorpusError, match="no such file"):
        read_corpus([tmp_path / "absent.tmx"])
    with pytest.raises(CorpusError, match="none of the formats"):
        read_corpus([write("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1")])


@pytest.fixture
def project(write):
    for language, text in {"de": "Farbe", "en": "Color", "pt": "Cor", "pt_BR": "Tom"}.items():
        write(f"po/{language}.po", po(entry("Colour", text), language))
    return write("po/app.pot", po(entry("Colour"), "")).parent


@pytest.mark.parametrize(
    ("languages", "expected"),
    [
        ((None, "de"), ("Colour", "Farbe")),
        (("en", "pt"), ("Colour", "Cor")),
        (("pt-br", "en"), ("Tom", "Colour")),
    ],
)
def test_a_folder_gives_only_the_language_asked_for(project, notes, languages, expected):
    assert texts(read_corpus([project], *languages, progress=notes)) == [expected]
    assert "3 files in other languages" in notes.text


def test_a_folder_of_several_languages_needs_a_choice(project):
    with pytest.raises(LanguageError, match=r"de, en, pt, pt-BR; .*--to"):
        read_corpus([project])


def test_a_file_without_languages_among_others_is_pointed_out(write, notes):
    paths = [write("a.po", po(entry("one", "eins"))), write("b.tsv", "two\tzwei\n")]
    assert texts(read_corpus(paths, progress=notes)) == [("one", "eins"), ("two", "zwei")]
    assert "b.tsv: names no languages; read as en to de" in notes.text


def test_two_regions_are_not_merged_silently(write):
    paths = [write(f"{code}.po", po(entry("Colour", "Cor"), code)) for code in ("pt_PT", "pt_BR")]
    for languages in [(), ("en", "pt")]:
        with pytest.raises(LanguageError, match=r"pt-BR.*pt-PT"):
            read_corpus(paths, *languages)


def test_msgids_need_not_be_english(write):
    corpus = read_corpus([write("a.po", po(entry("Couleur", "Farbe")))], "fr")
    assert (corpus.languages, texts(corpus)) == (("fr", "de"), [("Couleur", "Farbe")])


def test_treebanks_turn_with_their_examples(write):
    line = "1\t{0}\t{0}\tNOUN\t_\t_\t0\troot\t_\t_\n\n"
    paths = [write("a.en.conllu", line.format("tea")), write("a.tr.conllu", line.format("çay"))]
    corpus = read_corpus(paths, "tr", "en")
    assert texts(corpus) == [("çay", "tea")]
    assert [trees[0].tokens for trees in corpus.treebanks] == [("çay",), ("tea",)]


def test_a_dictionary_keeps_its_first_row_and_drops_repeats(write):
    path = write("words.txt", "he\tel\nice cream\thelado\nhe\tel\n")
    assert read_dictionary(path, ("en", "es")) == [("he", "el"), ("ice cream", "helado")]


def test_a_thesaurus_has_optional_codes(write):
    path = write("a.tsv", "Word\tCategory\tCode\r\n\r\nçay\tdrink\t1,5\r\ntea\tdrink\r\n")
    assert read_thesaurus(path) == [("çay", "drink", 1.5), ("tea", "drink", None)]


@pytest.mark.parametrize("row", ["tea", "tea\tdrink\tmany", "tea\tdrink\tnan"])
def test_a_bad_thesaurus_row_is_named(write, row):
    with pytest.raises(CorpusError, match="line 3"):
        read_thesaurus(write("a.tsv", f"su\tdrink\nçay\tdrink\n{row}\n"))
