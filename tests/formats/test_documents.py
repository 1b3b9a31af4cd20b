"""Learning from documents that nobody has aligned, and translating one."""

import pytest
from markdown_it import MarkdownIt

from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.formats.prose.fill import IN_HTML, OTHER_MARKUP
from ebmt_prolog.support.errors import CorpusError, LanguageError
from tests.formats.samples import Translator

PROSE = ReadOptions(documents=True)
BLOCKS = [
    ("# Getting started", "# Erste Schritte"),
    (
        "Kettle keeps an eye on your `build/` folder and tells you when\nsomething changes.",
        "Kettle beobachtet Ihren Ordner `build/` und meldet sich, wenn sich etwas ändert.",
    ),
    ("## Settings", "## Einstellungen"),
    ("Which port should you use? The default is 8080.", "Welcher Port passt? Vorgabe ist 8080."),
    ("```sh\nkettle --port 9000\n```", "```sh\nkettle --port 9000\n```"),
    ("- Start it with `kettle up`.", "* Starten Sie es mit `kettle up`."),
    ("- Stop it.", "* Beenden Sie es."),
    ("## Licence", "## Lizenz"),
    ("See [the licence](LICENSE) (MIT).", "Siehe [die Lizenz](LICENSE) (MIT)."),
]
EXTRA = [
    "## Troubleshooting on very old machines",
    "If nothing happens for a long while, look into the journal, send us what you find there, "
    "and tell us which system you have; we usually answer within a week or so.",
]
EVERYTHING = """\
---
title: Some title
---

First heading
=============

A wrapped *sentence* that goes
on here, with a [link](a.md "Title") and a [label].\\
After a forced break.

> [!NOTE]
> A quoted
> sentence.
>
> 1. Its list

- [x] A task
  - Nested `code`

        indented code
-

| Name | Size |
|:-----|-----:|
| A \\| cell | 12 |

:::tip
Inside a directive.
:::

<p>Words in HTML</p>

[![Badge](b.svg)](c.html)

***

## Last heading {#last} ##

~~~
fenced words
~~~

[^1]: A footnote here.

[label]: https://example.org
"""


def text_of(blocks):
    return "\n\n".join(blocks) + "\n"


def clean(block):
    return " ".join(block.lstrip("#*- ").split())


PAIRS = [(clean(a), clean(b)) for a, b in BLOCKS if not a.startswith("`")]
ENGLISH, GERMAN = ([pair[side] for pair in BLOCKS] for side in (0, 1))


def tree(text):
    tokens = MarkdownIt().enable("table").parse(text)
    pieces = (piece for token in tokens for piece in token.children or [token])
    wanted = (piece for piece in pieces if piece.type not in ("text", "softbreak"))
    return [(piece.type, piece.tag, piece.attrs, piece.content) for piece in wanted]


@pytest.fixture
def learn(write, notes):
    def learn(source, target, names=("a.md", "a.de.md"), **options):
        paths = [write(n, text_of(own)) for n, own in zip(names, (source, target), strict=True)]
        corpus = read_corpus(paths, "en", "de", progress=notes, **options)
        return [example[:2] for example in corpus.examples]

    return learn


def test_a_section_that_one_side_lacks_is_counted(learn, notes):
    assert learn([*ENGLISH[:7], *EXTRA, *ENGLISH[7:]], GERMAN) == PAIRS
    assert "2 untranslated" in notes.text
    note = "Diese Übersetzung pflegen Freiwillige in ihrer Freizeit, weshalb sie hinterherhinkt."
    assert learn(ENGLISH, [note, *GERMAN]) == PAIRS
    assert "1 blocks without a source" in notes.text


def test_two_paragraphs_may_be_one_on_the_other_side(learn):
    first, second = "The server listens on port 8080.", "Its journal is `kettle.log`, in `/var`."
    both = "Der Server hört auf Port 8080, und sein Journal ist `kettle.log` in `/var`."
    assert (f"{first} {second}", both) in learn([*ENGLISH, first, second], [*GERMAN, both])


def test_a_section_may_stand_elsewhere(learn):
    help = ["- Write to `help@kettle.test`.", "- Or call 555 0100 (toll-free)."]
    hilfe = ["- Schreiben Sie an `help@kettle.test`.", "- Oder wählen Sie 555 0100 (gratis)."]
    moved = [(clean(a), clean(b)) for a, b in zip(help, hilfe, strict=True)]
    assert learn([*ENGLISH, *help], [*hilfe, *GERMAN]) == [*moved, *PAIRS]


def test_a_block_with_two_likely_partners_is_set_aside(learn, notes):
    found = learn([*ENGLISH, "Wash it daily.", "Fold it neatly."], [*GERMAN, "Gut zusammenlegen."])
    assert found == PAIRS
    assert "1 pairs of blocks that may be misaligned" in notes.text


def test_cells_are_learned_one_by_one(learn):
    table = "| {} | {} |\n|---|---|\n| `port` | {} |"
    found = learn(
        [table.format("Option", "Meaning", "Where to listen")],
        [table.format("Schalter", "Bedeutung", "Wo gehorcht wird")],
    )
    assert found == [
        ("Option", "Schalter"),
        ("Meaning", "Bedeutung"),
        ("Where to listen", "Wo gehorcht wird"),
    ]


def test_plain_text_is_prose_only_when_the_user_says_so(learn):
    source = ["    An indented sentence that\n    is wrapped.", "It has 2 parts."]
    target = ["Ein eingerückter, umbrochener Satz.", "Er hat 2 Teile."]
    assert learn(source, target, ("NOTES", "NOTES.de"), options=PROSE) == [
        ("An indented sentence that is wrapped.", target[0]),
        (source[1], target[1]),
    ]
    with pytest.raises(CorpusError, match="give --documents"):
        learn(source, target, ("a.en.txt", "a.de.txt"))


def test_lines_without_spaces_are_joined_without_one(write):
    paths = (
        write("a.md", "Open the folder first.\n"),
        write("a.ja.md", "まずフォルダを\n開きます。\n"),
    )
    assert read_corpus(paths).examples[0].target == "まずフォルダを開きます。"


@pytest.mark.parametrize(
    ("source", "target", "named"),
    [
        ("README.md", "README.de.md", [""]),
        ("README.md", "README_DE.md", [""]),
        ("docs/en/a/b.md", "docs/de/a/b.md", ["docs"]),
        ("docs/a/b.md", "docs/de/a/b.md", ["docs", "docs/de"]),
        ("docs/b.md", "i18n/de/docusaurus-plugin-content-docs/current/b.md", [""]),
        ("ours/a/b.md", "theirs/a/b.md", ["ours", "theirs"]),
        ("one.md", "other.md", ["one.md", "other.md"]),
        ("one.md", "other.de.md", ["other.de.md", "one.md"]),
    ],
)
def test_documents_are_paired_by_their_paths(write, tmp_path, source, target, named):
    for name, blocks in ((source, ENGLISH), (target, GERMAN)):
        write(name, text_of(blocks)).with_name("shot.png").write_bytes(b"\x89PNG\0\0")
    paths = [tmp_path / name for name in named]
    assert [example[:2] for example in read_corpus(paths, "en", "de").examples] == PAIRS


def test_a_document_alone_is_an_error(write):
    with pytest.raises(CorpusError, match="has no partner"):
        read_corpus([write("a.md", text_of(ENGLISH))], "en", "de")


def test_a_translation_keeps_the_tree_of_its_source(fill):
    translator = Translator(otherwise=lambda text: f"Ja {text}".replace("[label]", "[Marke]"))
    output, summary = fill("a.md", EVERYTHING, translator)
    written = output.read_text()
    assert tree(written) == tree(EVERYTHING)
    assert [request.text for request in translator.requests] == [
        "First heading",
        'A wrapped *sentence* that goes on here, with a [link](a.md "Title") and a [label].',
        "After a forced break.",
        "A quoted sentence.",
        "Its list",
        "A task",
        "Nested `code`",
        "Name",
        "Size",
        "A \\| cell",
        "Inside a directive.",
        "Last heading {#last}",
        "A footnote here.",
    ]
    assert written.count("Ja ") == 13
    assert written.startswith("---\ntitle: Some title\n---\n\nJa First heading\n===")
    assert "[Marke][label]" in written and "- [x] Ja A task" in written
    assert (summary.filled, summary.empty) == (11, {IN_HTML: 1})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_blocks_without_a_usable_draft_keep_their_source(fill, encoding, line_end):
    content = EVERYTHING.replace("\n", line_end).encode(encoding)
    output, summary = fill("a.md", content, Translator(confidence=0.1))
    assert output.read_bytes() == content
    assert (summary.filled, sum(summary.empty.values())) == (0, 12)


@pytest.mark.parametrize("draft", ["1. Mai ist frei", "Der <span>erste Mai", "```Mai"])
def test_a_draft_that_would_change_the_markup_is_not_written(fill, draft):
    output, summary = fill("a.md", "May Day is free\n", Translator({"May Day is free": draft}))
    assert (output.read_text(), summary.filled) == ("May Day is free\n", 0)
    assert OTHER_MARKUP in summary.empty or draft != "1. Mai ist frei"


def test_plain_prose_is_translated_by_paragraph_and_wrapped_again(fill):
    words = "one two three four five six seven eight nine ten eleven twelve thirteen"
    output, _ = fill("a.txt", f"{words}\n{words}\nend.\n\n- An\n  item\n", options=PROSE)
    assert output.read_text() == f"{words}\n{words}\nend. ja\n\n- An item ja\n"


def test_drafts_are_not_learned_even_from_a_copy_of_the_output(fill, write, notes):
    output, _ = fill("a.md", text_of([ENGLISH[1], ENGLISH[3]]))
    edited = output.read_text().replace(f"{ENGLISH[3]} ja", GERMAN[3])
    copy = write("a.de.md", edited)
    examples = read_corpus([output.with_name("a.md"), copy], progress=notes).examples
    assert [example.target for example in examples] == [GERMAN[3]]
    assert "1 drafts" in notes.text


def test_an_existing_translation_only_gains_blocks(fill, write):
    write("a.de.md", text_of(GERMAN))
    output, summary = fill("a.md", text_of([*ENGLISH[:7], *EXTRA, *ENGLISH[7:]]), output="a.de.md")
    assert output.read_text() == text_of([*GERMAN[:7], *(f"{x} ja" for x in EXTRA), *GERMAN[7:]])
    assert (summary.filled, summary.untouched) == (2, 8)


def test_an_output_that_is_something_else_is_refused(fill, write):
    other = write(
        "b.md", text_of(f"Ein ganz anderer Absatz, {'sehr ' * n}lang." for n in range(30))
    )
    before = other.read_bytes()
    with pytest.raises(CorpusError, match="does not seem to be a translation of a"):
        fill("a.md", text_of(ENGLISH), output="b.md")
    with pytest.raises(CorpusError, match="is the input"):
        fill("a.md", text_of(ENGLISH), output="a.md")
    with pytest.raises(LanguageError, match="into fr"):
        fill("a.md", text_of(ENGLISH), output="a.fr.md")
    assert other.read_bytes() == before
