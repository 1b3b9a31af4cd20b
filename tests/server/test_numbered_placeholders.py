"""`%0`, which the model reads as `{0}`, is shown and asked for as it is written."""

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows.queries import alignments, find_rules
from ebmt_prolog.support.errors import SegmentError
from tests.running import run


@pytest.fixture(scope="module")
def model():
    return ebmt_prolog.learn([("%0 files", "%0 fichiers"), ("files", "fichiers")], ("en", "fr"))


@pytest.mark.parametrize(("text", "has"), [("dossiers", "none"), ("{0} dossiers", r"\{0\}")])
def test_a_correction_must_have_it(model, text, has):
    with pytest.raises(SegmentError, match=f"the source has %0, the target {has}"):
        model.add("%0 folders", text)


def test_it_is_one_token_of_an_alignment_and_is_found_in_the_rules(model):
    (found,) = alignments(model.direction(), "%0 files", None)
    assert (found.source, found.target) == (("%0", "files"), ("%0", "fichiers"))
    assert list(find_rules(model, None, "%0 files", None))


@pytest.mark.parametrize(
    "command",
    [
        ("rules",),
        ("rules", "--format", "jsonl"),
        ("dictionary", "%0"),
        ("translate", "%0 new files", "--explain"),
    ],
)
def test_listings_show_it(model, tmp_path, command):
    model.save(tmp_path / "model")
    listed = run(command[0], tmp_path / "model", *command[1:]).stdout
    assert "%0" in listed
    assert "{0}" not in listed
