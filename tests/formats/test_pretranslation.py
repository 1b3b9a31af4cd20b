"""What `pretranslate` does whatever the format."""

import gzip
import os
from xml.etree import ElementTree

import pytest

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.support.errors import CorpusError, LanguageError
from ebmt_prolog.support.files.atomic import write_atomically
from ebmt_prolog.support.result import Translation
from tests.formats.samples import FILLED, FORMATS, Translator, entry, po

every_form = pytest.mark.parametrize("name", FILLED)
HALF_DONE = [("Done", "Fertig"), ("Open it", "")]


def sample(name):
    return next(iter(FORMATS[name](HALF_DONE).items()))


@every_form
def test_only_gaps_are_translated_and_drafts_are_not_learned(fill, name):
    translator = Translator({"Open it": "Öffne es"})
    file, content = sample(name)
    output, summary = fill(file, content, translator, output=file)
    assert [request.text for request in translator.requests] == ["Open it"]
    assert (summary.confidences, summary.empty, summary.untouched) == ((0.8,), {}, 1)
    assert [example[:2] for example in read_corpus([output]).examples] == HALF_DONE[:1]
    assert os.listdir(output.parent) == [file]


@every_form
def test_drafts_can_go_to_a_memory(fill, name):
    output, _ = fill(*sample(name), output="drafts.tmx")
    (unit,) = ElementTree.parse(output).iter("tu")
    assert [segment.text for segment in unit.iter("seg")] == ["Open it", "Open it ja"]
    assert unit.find("note").text == "confidence 0.80"


@every_form
def test_the_threshold_leaves_an_entry_empty(fill, name):
    unsure = Translator(confidence=0.3)
    assert fill(*sample(name), unsure)[1].empty == {"below the confidence threshold": 1}
    assert fill(*sample(name), unsure, min_confidence=0)[1].filled == 1


def test_a_refused_segment_does_not_stop_the_others(fill):
    def translate(requests, source):
        for request in requests:
            error = "too long" if request.text == "a" else None
            yield Translation(request.text, "" if error else "B", 0.9, "template", error=error)

    _, summary = fill("a.po", po(entry("a") + entry("b")), translate)
    assert (summary.filled, summary.empty) == (
        1,
        {"refused as too long: the text that begins 'a'": 1},
    )


def test_the_file_chooses_the_direction_and_the_user_cannot_contradict_it(fill):
    translator = Translator()
    _, summary = fill(*sample("po"), translator, languages=("de", "en"))
    assert (summary.languages, translator.source) == (("en", "de"), "en")
    with pytest.raises(LanguageError, match="into de, not from de into en"):
        fill(*sample("po"), source="de")
    with pytest.raises(LanguageError, match="from en into de, not from en into fr"):
        fill(*sample("xliff1"), languages=("en", "fr"))


@pytest.mark.parametrize(
    ("name", "output", "message"),
    [
        ("tmx", "b.tmx", "cannot be filled"),
        ("po", "b.xlsx", "format of a.po"),
        ("csv", "b.tsv", "format of a.csv"),
    ],
)
def test_formats_that_cannot_be_written_are_refused(fill, name, output, message):
    with pytest.raises(CorpusError, match=message):
        fill(*sample(name), output=output)


def test_a_failure_leaves_the_old_file_whole(write):
    def chunks():
        yield b"half"
        raise KeyboardInterrupt

    path = write("a.po", "old")
    with pytest.raises(KeyboardInterrupt):
        write_atomically(path, chunks())
    assert path.read_text() == "old" and os.listdir(path.parent) == ["a.po"]


def test_writing_keeps_links_and_permissions_and_compresses(write, tmp_path):
    path = write("a.po", "old")
    path.chmod(0o640)
    (link := tmp_path / "link.po.gz").symlink_to(path)
    write_atomically(link, [b"new"])
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640
    assert gzip.decompress(path.read_bytes()) == b"new"
    with pytest.raises(CorpusError, match="folder does not exist"):
        write_atomically(tmp_path / "absent" / "a.po", [b""])
