import gzip

import pytest

from ebmt_prolog.formats.wordlists import read_dictionary
from ebmt_prolog.support.errors import CorpusError, LanguageError
from tests.formats.samples import tmx

NTIG = """<?xml version="1.0"?>
<!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd">
<martif type="TBX" xml:lang="en"><martifHeader/><text><body><termEntry id="1">
  <descrip type="definition">deprecated name for a directory</descrip>
  <langSet xml:lang="DE"><!-- checked -->
    <ntig><termGrp><term>Mappe</term><termNoteGrp>
      <termNote type="administrativeStatus">supersededTerm-admn-sts</termNote>
    </termNoteGrp></termGrp></ntig>
    <ntig><termGrp><term>
      <hi>gro&#223;er</hi>
      Ordner</term></termGrp></ntig>
  </langSet>
  <langSet xml:lang="en"><tig><term>big folder</term></tig></langSet>
</termEntry></body></text></martif>"""

VERSION_3 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2" xmlns:min="http://www.tbxinfo.net/ns/min"
  type="TBX-Min" style="dct" xml:lang="en"><tbxHeader/><text><body><conceptEntry id="c1">
  <langSec xml:lang="en"><termSec><term>big folder</term></termSec></langSec>
  <langSec xml:lang="fr"><termSec><term>grand dossier</term></termSec></langSec>
  <langSec xml:lang="de">
    <termSec><term>Mappe</term><min:usageStatus>deprecated</min:usageStatus></termSec>
    <termSec><term>großer Ordner</term></termSec>
  </langSec>
</conceptEntry></body></text></tbx>"""


def term(text, status="", category="administrativeStatus"):
    return f'<tig><term>{text}</term><termNote type="{category}">{status}</termNote></tig>'


def concept(**languages):
    """A language has plain text for one term, or the markup of its terms."""
    return "".join(
        f'<langSet xml:lang="{code}">{terms if "<" in terms else term(terms)}</langSet>'
        for code, terms in languages.items()
    )


def tbx(*concepts):
    entries = "\n".join(f"<termEntry>{content}</termEntry>" for content in concepts)
    return f"<martif><text><body>\n{entries}\n</body></text></martif>"


@pytest.fixture
def terms(write, notes):
    def terms(content, languages=("en", "de"), name="terms.tbx"):
        return read_dictionary(write(name, content), languages, progress=notes)

    return terms


@pytest.mark.parametrize("content", [NTIG, VERSION_3], ids=["2008", "3"])
def test_both_versions_are_read_in_either_direction(terms, content):
    assert terms(content) == [("big folder", "großer Ordner")]
    assert terms(content, ("de", "en")) == [("großer Ordner", "big folder")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("terms.xml", NTIG),
        ("utf16.tbx", NTIG.encode("utf-16")),
        ("terms.tbx.gz", gzip.compress(NTIG.encode())),
    ],
    ids=["xml", "utf-16", "gzip"],
)
def test_a_termbase_is_known_by_its_content(terms, name, content):
    assert terms(content, name=name) == [("big folder", "großer Ordner")]


def test_a_memory_that_is_named_like_a_termbase_is_read_as_a_memory(terms):
    unit = '<tuv xml:lang="en"><seg>cat</seg></tuv><tuv xml:lang="de"><seg>Katze</seg></tuv>'
    assert terms(tmx([unit])) == [("cat", "Katze")]


def test_preferred_terms_come_first_on_both_sides(terms):
    english = term("directory") + term("folder", "preferred")
    german = term("Mappe", "admittedTerm-admn-sts") + term("Ordner", "preferredTerm-admn-sts")
    assert terms(tbx(concept(en=english, de=german))) == [
        ("folder", "Ordner"),
        ("directory", "Ordner"),
        ("folder", "Mappe"),
        ("directory", "Mappe"),
    ]


@pytest.mark.parametrize(
    ("status", "category"),
    [
        ("deprecatedTerm-admn-sts", "administrativeStatus"),
        ("supersededTerm", "normativeAuthorization"),
        ("notRecommended", "usageStatus"),
        ("Not recommended", "Status"),
        ("obsolete", "administrativeStatus"),
        ("forbidden", "administrativeStatus"),
        ("true", "forbidden"),
    ],
)
def test_a_rejected_term_is_on_neither_side(terms, status, category):
    content = tbx(concept(en="file", de=term("Akte", status, category) + term("Datei")))
    assert terms(content) == [("file", "Datei")]
    assert terms(content, ("de", "en")) == [("Datei", "file")]


@pytest.mark.parametrize("note", [("false", "forbidden"), ("deprecated in speech", "usageNote")])
def test_other_notes_reject_nothing(terms, note):
    assert terms(tbx(concept(en="file", de=term("Datei", *note)))) == [("file", "Datei")]


def test_the_status_of_a_concept_holds_for_its_terms(terms):
    retired = '<descrip type="status">deprecated</descrip>' + concept(en="disk", de="Diskette")
    assert terms(tbx(retired, concept(en="file", de="Datei"))) == [("file", "Datei")]


def test_incomplete_concepts_are_counted_and_repeats_dropped(terms, notes):
    whole = concept(en="file", de="Datei")
    assert terms(tbx(whole, concept(en="cat"), concept(en="dog", de=""), whole)) == [
        ("file", "Datei")
    ]
    assert notes.text == "Skipped: 2 concepts without a term in both languages.\n"


def test_the_nearest_variety_of_a_language_is_taken(terms, notes):
    both = tbx(concept(en_US="file", pt="ficheiro", pt_BR="arquivo"))
    assert terms(both, ("en", "pt-BR")) == [("file", "arquivo")]
    assert terms(both, ("en", "pt")) == [("file", "ficheiro")]
    assert notes.text == ""
    assert terms(tbx(concept(en="file", pt_BR="arquivo")), ("en", "pt")) == [("file", "arquivo")]
    assert "read pt-BR as pt." in notes.text


def test_two_tags_for_one_variety_are_both_read(terms):
    content = tbx(concept(en="file", de="Datei"), concept(en_US="cat", de_DE="Katze"))
    assert terms(content) == [("file", "Datei"), ("cat", "Katze")]


@pytest.mark.parametrize(
    ("content", "error", "message"),
    [
        (tbx(concept(en="a", fr="b")), LanguageError, "has no language 'de'; it has: en, fr"),
        (tbx(concept(en="a", de_AT="b", de_CH="c")), LanguageError, "could be de-AT or de-CH"),
        (tbx(concept(en="a"), concept(de="b")), CorpusError, "no concept .* in both en and de"),
        (tbx(), CorpusError, "no termEntry or conceptEntry"),
        (tbx("<langSet>"), CorpusError, "line 2: is not well-formed XML"),
        (NTIG[:400], CorpusError, "is not well-formed XML"),
        ("file\tDatei\n", CorpusError, "is not well-formed XML"),
        ("", CorpusError, "is not well-formed XML"),
        ('<!DOCTYPE martif [<!ENTITY a "b">]><martif/>', CorpusError, "defines XML entities"),
    ],
    ids=range(9),
)
def test_a_termbase_that_cannot_be_used_is_refused_by_name(terms, content, error, message):
    with pytest.raises(error, match=rf"terms\.tbx.*{message}"):
        terms(content)
