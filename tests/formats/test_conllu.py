import pytest

from ebmt_prolog.formats.conllu import read_conllu
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support.errors import CorpusError


def read_treebanks(first, second, reading=None):
    return read_conllu(first, second, (None, None), reading or ReadContext()).trees


def row(id, form, head="_", other="_"):
    return f"{id}\t{form}\t_\tX\t_\t_\t{head}\t_\t_\t{other}\n"


def entry(id, word):
    return f"# sent_id = {id}\n{row(1, word, 0)}\n"


@pytest.fixture
def read(tmp_path):
    def read(first, second=None, encoding="utf-8"):
        paths = tmp_path / "a.es.conllu", tmp_path / "a.en.conllu"
        for path, text in zip(paths, (first, second or first), strict=True):
            path.write_bytes(text.encode(encoding))
        return read_treebanks(*paths)

    return read


QUIRKS = (
    row("1-1", "_")
    + row(1, "_", 0)
    + row("1.1", "elided")
    + row(2, "New  York", 1)
    + row("3-4", "dámelo", other="SpaceAfter=No")
    + row(3, "da", 1)
    + row(4, "melo", 3)
    + row(5, "#", 1)
)


@pytest.mark.parametrize("comment", ["", "# text = something else\n# text_en = no\n"])
def test_ranges_empty_nodes_and_odd_forms(read, comment):
    (sentence,), _ = read(comment + QUIRKS)
    assert sentence.text == "_ New  York dámelo#"
    assert sentence.tokens == sentence.lemmas == ("_", "New  York", "da", "melo", "#")
    assert sentence.spans == ((0, 1), (2, 11), (12, 18), (12, 18), (18, 19))
    assert sentence.heads == (-1, 0, 0, 2, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_files_from_other_systems_read_the_same(read, encoding, ending):
    assert read(QUIRKS.replace("\n", ending), encoding=encoding) == read(QUIRKS)


def test_the_text_comment_gives_the_spacing_and_a_tree_is_optional(read):
    (sentence,), _ = read("# text = a=b\n" + row(1, "a") + row(2, "=") + row(3, "b"))
    assert (sentence.text, sentence.heads, sentence.roles) == ("a=b", (), ())


def test_sentences_pair_by_shared_ids_or_else_by_position(read):
    first = entry(1, "uno") + entry(2, "dos")
    assert [s.text for s in read(first, entry(2, "two") + entry(1, "one"))[1]] == ["one", "two"]
    assert [s.text for s in read(first, entry(9, "one") + entry(8, "two"))[1]] == ["one", "two"]


@pytest.mark.parametrize(("ids", "line"), [("13", 4), ("xy", 7), ("134", 4)])
def test_a_sentence_without_a_partner_is_named(read, ids, line):
    with pytest.raises(CorpusError, match=rf"a.es.conllu, line {line}: .* \(3 sentences here"):
        read("".join(entry(id, "a") for id in "123"), "".join(entry(id, "b") for id in ids))


@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        (row(1, "a", 0) + row(2, "b", 3), 2, "head '3' is not a word"),
        (row(1, "a", 0) + row(2, "b"), 2, "head '_' is not a word"),
        (row(1, "a", 2) + row(2, "b", 1), 1, "cycle"),
        (row(1, "a", 0) + row(2, "b", 2), 2, "cycle"),
        (row(1, "a", 0) + row(2, "b", 0), 2, "second root"),
        (row(1, "a", 0) + row(1, "b", 0), 2, "expected word 2"),
        (row("one", "a", 0), 1, "not a valid ID"),
        (row(1, "", 0), 1, "form is empty"),
        (row("1-3", "ab") + row(1, "a", 0), 1, "past the sentence's end"),
        (row(1, "a", 0) + row("2-1", "b"), 2, "not a valid ID"),
        (row("1-2", "ab") + row(1, "a", 0) + row("2-3", "bc"), 3, "overlaps"),
        (row("0.1", "a"), 1, "no words"),
        ("1 a a X _ _ 0 root _ _\n", 1, "10 tab-separated columns, found 1"),
    ],
)
def test_faults_name_the_file_and_line(read, rows, line, message):
    with pytest.raises(CorpusError, match=f"a.es.conllu, line {line}: .*{message}"):
        read(rows)


def test_a_legacy_code_page_follows_the_language_or_the_option(tmp_path):
    path = tmp_path / "a.tr.conllu"
    path.write_bytes(entry(1, "gidiş").encode("cp1254"))
    assert read_treebanks(path, path)[0][0].text == "gidiş"
    reading = ReadContext(options=ReadOptions(encoding="latin-1"))
    assert read_treebanks(path, path, reading)[0][0].text == "gidiþ"
