import gzip
from pathlib import Path

import pytest

from ebmt_prolog.formats.encoding import decode, read_text, split_lines
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.files.reading import MAX_BYTES


@pytest.mark.parametrize(
    ("language", "page", "text"),
    [
        ("fr", "cp1252", "cœur à 5 €"),
        ("pl", "cp1250", "zażółć gęślą"),
        ("ru", "cp1251", "Открыть файл"),
        ("sr", "cp1251", "Отвори"),
        ("sr@latin", "cp1250", "Sačuvaj"),
        ("el", "cp1253", "Άνοιγμα"),
        ("tr", "cp1254", "içeceğim ışık"),
        ("he", "cp1255", "שלום"),
        ("ar", "cp1256", "مرحبا"),
        ("lt", "cp1257", "ąžuolas"),
        ("th", "cp874", "เปิดแฟ้ม"),
        ("ja", "cp932", "ファイルを表示する"),
        ("zh-CN", "cp936", "打开文件"),
        ("ko", "cp949", "파일 열기"),
        ("zh_TW", "cp950", "開啟檔案"),
    ],
)
def test_legacy_bytes_fall_back_to_the_languages_code_page(write, notes, language, page, text):
    path = write("a", text.encode(page))
    assert read_text(path, ReadContext(progress=notes), language) == text
    assert page in notes.text and "--encoding" in notes.text


@pytest.mark.parametrize("languages", [["pl", "ru"], ["hi"]])
def test_without_one_code_page_the_user_is_asked(write, languages):
    with pytest.raises(CorpusError, match=r"line 2: .*--encoding"):
        decode(b"plain\nza\xbf\n", Path("a"), ReadContext(), languages)


def test_the_users_encoding_settles_it_but_spares_unicode():
    def read(data, declared=None, given="cp850"):
        reading = ReadContext(options=ReadOptions(encoding=given))
        text, encoding = decode(data, Path("a"), reading, [], declared)
        return text, encoding.name

    assert read("größe".encode("cp850"), "latin-1") == ("größe", "cp850")
    assert read("größe".encode()) == ("größe", "utf-8")
    assert read("größe".encode("utf-16-le")) == ("größe", "utf-16-le")
    assert read("café".encode("cp1252"), given="utf-16") == ("café", "cp1252")
    assert read("表示".encode("iso2022_jp"), given="iso2022_jp")[0] == "表示"
    # Drafts for a file that is plain ASCII so far must not take another file's encoding.
    assert read(b"size") == read(b"size", "UTF-8") == ("size", "utf-8")
    assert read(b"size", "ISO-8859-2") == ("size", "iso8859-2")
    with pytest.raises(CorpusError, match="0xFF"):
        read("größe".encode() + b"\xff")


@pytest.mark.parametrize(
    ("language", "page", "text"),
    [
        ("es", "mac_roman", "Add the page,Añadir la página\nLast version,Última versión\n"),
        ("fi", "cp1252", "Add,Lisää\nDon\u2019t show,Älä näytä\n"),
    ],
)
def test_a_macs_western_encoding_is_told_from_that_of_windows(write, language, page, text):
    assert read_text(write("a", text.encode(page)), language=language) == text


@pytest.mark.parametrize(
    ("language", "page", "text"), [("ja", "latin-1", "Über uns"), ("ru", "cp1251", "Открыть файл")]
)
def test_a_formats_usual_code_page_is_possible_in_any_language(language, page, text):
    assert (
        decode(text.encode(page), Path("a"), ReadContext(), [language], usual="cp1252")[0] == text
    )


@pytest.mark.parametrize("data", [b"one\ntwo\0\nthree\n", b"\x7fELF\n\xfe\x02\0\0\0\x01\x90"])
def test_binary_is_an_error(write, data):
    with pytest.raises(CorpusError, match="line 2"):
        read_text(write("a", data))


def test_utf8_cut_inside_a_character_is_an_error(write):
    with pytest.raises(CorpusError, match="line 2"):
        read_text(write("a", "süß\ngrö".encode()[:-1]))


def test_unmarked_utf16_is_found_in_japanese_too(write):
    text = "ファイルを開く\n上書き保存\n"
    assert read_text(write("a", text.encode("utf-16-le"))) == text


def test_only_line_feeds_divide_lines():
    line = "a\rb\vc\fd\x1ce\x85f\u2028g\u2029h"
    assert split_lines(f"{line}\r\n\nz\n") == [line, "", "z"]


def test_a_gzip_bomb_is_refused(write):
    with pytest.raises(CorpusError, match="expands more than"):
        read_text(write("a.gz", gzip.compress(b"a" * (1 << 20)) * 2000))


def test_a_file_past_the_size_limit_is_refused_unread(write):
    path = write("a", b"")
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(CorpusError, match="limit of 1 GiB"):
        read_text(path)


def test_damaged_gzip_and_missing_files_are_errors(write, tmp_path):
    with pytest.raises(CorpusError, match="cut short"):
        read_text(write("a.gz", gzip.compress(b"some text")[:-9]))
    with pytest.raises(CorpusError, match="No such file"):
        read_text(tmp_path / "absent")
