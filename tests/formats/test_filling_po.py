"""Filling catalogs, judged by gettext's own tools and by polib."""

import re
import subprocess

import polib
import pytest

from ebmt_prolog.formats.document import KEPT_UNFINISHED, FillOptions, draft_mark
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.result import Request
from ebmt_prolog.text.directives import SYNTAXES
from tests.formats.samples import RUSSIAN, Translator, entry, po

MESSAGES = {
    "awk": ["copy %s to %5.2f of %d%%"],
    "boost": ["copy %1% to %2%", "copy %|-5| to %d"],
    "c": ["copy %s to % d of %<PRIu64>, %'lu%%", "copy %2$s to %1$*3$d: %m"],
    "csharp": ["copy {0} to {1,-5:N2} {{now}}"],
    "elisp": ["copy %S to %d"],
    "gcc-internal": ["copy %qD to %<%.*s%> of %wd"],
    "gfc-internal": ["copy %s at %L to %C of %ld"],
    "java": ["don''t copy {0} to {1,number,#.#} or '{'it'}'", "copy {0,choice,0#no|1#{1} one} to"],
    "java-printf": ["copy %s to %,d on %tY%n", "copy %s to %<s or %d"],
    "javascript": ["copy %j to %d"],
    "kde": ["copy %1 to %2"],
    "kde-kuit": ["copy <filename>%1</filename> to &lt;%2"],
    "librep": ["copy %S to %d"],
    "lisp": ["copy ~A to ~5,'0D file~:P~%", "copy ~{~A~^, ~} to ~:[no~;yes~]"],
    "lua": ["copy %q to %d"],
    "objc": ["copy %@ to %d"],
    "object-pascal": ["copy %0:s to %1:-8.2f", "copy %s to %d"],
    "perl": ["copy %vd to %s"],
    "perl-brace": ["copy {from} to {to_here}"],
    "php": ["copy %'*10s to %d"],
    "python": ["copy %(from)s to %(to here)d", "copy %r to %d"],
    "python-brace": ["copy {a.b} to {c:{d}} {{now}}"],
    "qt": ["copy %1 to %L2"],
    "qt-plural": ["copy to %Ln files"],
    "ruby": ["copy %<from>s to %{to}", "copy %p to %d"],
    "scheme": ["copy ~a to ~d~%"],
    "sh": ["copy $from to ${to}"],
    "smalltalk": ["copy %1 to %2"],
    "tcl": ["copy %s to %ld"],
    "ycp": ["copy %1 to %2"],
}
DAMAGE = [
    lambda text: " ".join(reversed(text.split())),
    lambda text: text.rpartition(" ")[0],
    lambda text: f"{text} {text}",
    lambda text: text.upper(),
    lambda text: text.replace(" ", ""),
    lambda text: text.replace(" to", "0 to"),
    lambda text: re.sub(r"([%~${])", r"\1 ", text),
    *(
        lambda text, stray=stray: text.replace("copy ", f"kopiere {stray}")
        for stray in ["%", "% ", "l'", "{", "}", "~", "$", "<", "&", "%3 ", "{x} ", "$x ", "\n"]
    ),
]


def assert_valid(path):
    """The file passes every check of msgfmt once its drafts are accepted."""
    accepted = subprocess.run(["msgattrib", "--clear-fuzzy", path], capture_output=True, check=True)
    for checks in (["--check-format"], ["--check"]):
        command = ["msgfmt", *checks, "-o", "-", "-"]
        result = subprocess.run(command, input=accepted.stdout, capture_output=True)
        assert result.returncode == 0, result.stderr.decode()


def catalog():
    messages = [(name, text) for name, texts in MESSAGES.items() for text in texts]
    return po(
        "".join(
            f'msgctxt "{n}"\n{entry(t)}'.replace("msgctxt", f"#, {n}-format\nmsgctxt")
            for n, t in messages
        )
    )


def plural(singular, many, flags="c-format", forms=("", "")):
    strings = "".join(f'msgstr[{k}] "{text}"\n' for k, text in enumerate(forms))
    return f'#, {flags}\nmsgid "{singular}"\nmsgid_plural "{many}"\n{strings}\n'


def forms(path):
    return list(polib.pofile(path)[0].msgstr_plural.values())


def test_every_flag_of_gettext_is_covered():
    assert MESSAGES.keys() == SYNTAXES.keys()


def test_a_model_that_knows_only_printf_fills_every_format(fill):
    def translate(text):
        # It takes any other directive apart, as a model that has never seen one may.
        parts = (re.sub(r"[%~${]", " ", part) for part in text.split("%s"))
        return "%s".join(parts).replace("copy", "l'a copié 5%")

    output, summary = fill("a.po", catalog(), Translator(otherwise=translate))
    assert summary.empty == {}
    assert all("copié" in message.msgstr for message in polib.pofile(output))
    assert_valid(output)


@pytest.mark.parametrize("damage", DAMAGE)
def test_no_damage_gets_past_msgfmt(fill, damage):
    output, summary = fill("a.po", catalog(), Translator(otherwise=damage, kind="exact"))
    assert summary.filled + sum(summary.empty.values()) == sum(map(len, MESSAGES.values()))
    assert_valid(output)


@pytest.mark.parametrize(
    "header", ["nplurals=2; plural=n != 1;", "nplurals=2; plural=n > 1;", RUSSIAN]
)
def test_a_singular_without_the_number_is_valid_in_every_format(fill, header):
    body = "".join(
        plural(f"one {name} {k}", text, f"{name}-format")
        for name, texts in MESSAGES.items()
        for k, text in enumerate(texts)
    )
    output, summary = fill("a.po", po(body, plurals=header))
    assert summary.empty == {}
    assert_valid(output)


def test_an_escape_with_flags_inside_is_not_split(fill):
    text = po(entry("%2%r", flags="python-format"))
    output, _ = fill("a.po", text, Translator({"%2%r": "%2 x %r"}, kind="exact"))
    assert_valid(output)


def test_stored_translations_may_number_their_arguments(fill):
    body = "".join(
        entry(f"{name} %s of %d", flags=f"{name}-format")
        for name, syntax in SYNTAXES.items()
        if syntax.renumbers
    )
    output, summary = fill(
        "a.po", po(body), Translator(otherwise=lambda _: "%2$d: %1$s", kind="exact")
    )
    assert summary.empty == {}
    assert_valid(output)


@pytest.mark.parametrize(
    "answer",
    ["%d von %s <b>x</b>", "%s von <b>x</b>", "%s von %d x<b></b></b>", "%s von %d </b>x<b>", ""],
)
def test_placeholders_and_tags_are_checked_without_a_flag(fill, answer):
    text = po(entry("%s of %d <b>x</b>"))
    output, summary = fill("a.po", text, Translator(otherwise=lambda _: answer))
    assert output.read_text() == text
    assert summary.empty == {"whose placeholders or tags could not be kept": 1}


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("iso-8859-1", "\r\n")])
def test_only_the_lines_of_a_gap_change(fill, encoding, newline):
    before = '#  odd   spacing\n#: a.c:1\nmsgid   "Size"\nmsgstr ""\n"Gr" "ö"\n  "ße"\n\n\n'
    after = '\n#, fuzzy\n#~| msgid "x"\n#~ msgid "old"\n#~ msgstr ""'
    gap = '# Theirs\n#. Hint\n#, c-format\nmsgid ""\n" Open %s\\n"\nmsgstr ""\n'
    filled = (
        "# Theirs\n# ebmt-prolog: nearest example: Near\\nby => Nahe\\nbei\n"
        f"# ebmt-prolog: {draft_mark('Open %s', 'Öffne %s')} for c442\n"
        "# ebmt-prolog: confidence 0.80\n"
        '#. Hint\n#, fuzzy, c-format\nmsgid ""\n" Open %s\\n"\nmsgstr " Öffne %s\\n"\n'
    )

    def saved(middle):
        return po(before + middle + after, charset=encoding).replace("\n", newline).encode(encoding)

    output, summary = fill("a.po", saved(gap), Translator(otherwise=lambda _: "Öffne %s"))
    assert output.read_bytes() == saved(filled)
    assert (summary.filled, summary.untouched) == (1, 1)
    assert fill("b.po", saved(filled), Translator(otherwise=lambda _: "Öffne %s"))[
        0
    ].read_bytes() == saved(filled)


def test_an_exact_match_is_fuzzy_too(fill):
    output, _ = fill("a.po", po(entry("a")), Translator({"a": "b"}, confidence=1.0, kind="exact"))
    (message,) = polib.pofile(output)
    assert message.fuzzy and "exact match" in message.tcomment


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_output_is_what_gettext_can_read(fill, encoding):
    output, _ = fill("a.po", po(entry("Größe"), charset=encoding[:6].strip("-")).encode(encoding))
    assert output.read_bytes().startswith(b"msgid")
    assert polib.pofile(output)[0].msgstr == "Größe ja"
    assert_valid(output)


def test_a_draft_that_the_charset_cannot_hold_is_left_out(fill):
    text = po(entry("a"), charset="ISO-8859-1")
    output, summary = fill("a.po", text, Translator({"a": "„b“"}))
    assert output.read_text() == text
    assert summary.empty == {"with characters that the file cannot hold": 1}


@pytest.mark.parametrize("with_header", [True, False])
def test_a_template_gets_the_languages_header_and_forms(fill, write, with_header):
    code = write("a.c", 'ngettext("%d file", "%d files", n); pgettext("menu", "Open");')
    options = [] if with_header else ["--omit-header"]
    template = subprocess.run(["xgettext", *options, "-o", "-", code], capture_output=True).stdout
    translator = Translator(otherwise=lambda text: text + " ż")
    output, _ = fill("a.pot", template, translator, ("en", "pl"), "pl.po")
    assert forms(output) == ["%d file ż", "%d files ż", "%d files ż"]
    assert polib.pofile(output).metadata["Language"] == "pl"
    assert [request.plural[:3] for request in translator.requests] == [
        (1,),
        (2, 3, 4),
        (0, 5, 6),
        (),
    ]
    assert translator.requests[-1] == Request("Open", "menu")
    assert_valid(output)


def test_a_template_that_names_its_source_language_is_not_filled_backwards(fill):
    text = po(plural("%d file", "%d files"), "en_US")
    output, summary = fill("a.pot", text, languages=("en", "pl"), output="pl.po")
    assert summary.languages == ("en", "pl") and len(forms(output)) == 3
    assert polib.pofile(output).metadata["Language"] == "pl"


def test_plurals_follow_the_files_own_header(fill):
    body = plural("One file", "%d files")
    assert forms(fill("a.po", po(body))[0]) == ["One file ja", "%d files ja"]
    assert forms(fill("b.po", po(body, plurals=RUSSIAN))[0]) == ["%d files ja"] * 3
    french = po(body, plurals="nplurals=2; plural=n > 1;")
    assert forms(fill("e.po", french)[0]) == ["%d files ja"] * 2
    assert forms(fill("c.po", po(body, plurals="nplurals=1; plural=0;"))[0]) == ["%d files ja"]
    with pytest.raises(CorpusError, match="Plural-Forms"):
        fill("d.po", po(body, plurals="nplurals=2; plural=n+;"))


def test_a_stored_singular_may_spell_out_its_count(fill):
    text = po(plural("%s: %d byte", "%s: %d bytes"))
    output, _ = fill("a.po", text, Translator({"%s: %d byte": "%s: ein Byte"}, kind="exact"))
    assert forms(output) == ["%s: ein Byte", "%s: %d bytes"]
    assert_valid(output)


def test_a_half_translated_plural_keeps_its_half(fill):
    output, _ = fill("a.po", po(plural("%d file", "%d files", forms=("%d Datei", ""))))
    assert forms(output) == ["%d Datei", "%d files ja"] and polib.pofile(output)[0].fuzzy


def test_a_plural_is_filled_whole_or_not_at_all(fill):
    output, _ = fill(
        "a.po", po(plural("%d file", "%d files")), Translator({"%d files": "x", "%s files": "x"})
    )
    assert forms(output) == ["", ""]


def test_a_persons_fuzzy_text_stays_with_the_draft_as_a_comment(fill):
    text = po(entry("%d cars", "%s Spiele", "fuzzy, c-format"))
    output, summary = fill("a.po", text)
    assert re.sub("# ebmt-prolog.*\n", "", output.read_text()) == text
    assert "suggestion: %d cars ja" in polib.pofile(output)[0].tcomment
    assert (summary.filled, summary.empty) == (0, {KEPT_UNFINISHED: 1})
    assert fill("b.po", output.read_text())[0].read_text() == output.read_text()
    assert fill("c.po", text, fill=FillOptions(keep_fuzzy=True))[0].read_text() == text
    assert fill("d.po", text, min_confidence=0.9)[0].read_text() == text


def test_comments_that_an_editor_has_wrapped_are_renewed_whole(fill):
    style = FillOptions(comment_only=True)
    output, _ = fill("a.po", po(entry("a")), Translator({"a": "lang " * 50}), fill=style)
    edited = polib.pofile(output)
    edited[0].tcomment = f"Before\n{edited[0].tcomment}\nAfter"
    assert str(edited).count("\n# lang") > 1
    (message,) = polib.pofile(fill("b.po", str(edited))[0])
    assert "lang" not in message.tcomment and message.tcomment.startswith("Before\nAfter\n")


def test_comment_only_changes_nothing_but_comments(fill):
    text = po(entry("a") + entry("b", "B", "fuzzy"))
    output, _ = fill("a.po", text, fill=FillOptions(comment_only=True))
    assert re.sub("# ebmt-prolog.*\n", "", output.read_text()) == text
    assert "suggestion: a ja" in polib.pofile(output)[0].tcomment


def test_access_keys_are_hidden_from_the_model_and_come_back(fill):
    translator = Translator({"Save As": "Speichern als", "Set max_size": "Setze max_size"})
    output, _ = fill("a.po", po(entry("Save _As") + entry("Set max_size")), translator)
    assert [m.msgstr for m in polib.pofile(output)] == ["Speichern _als", "Setze max_size"]


def test_quotes_backslashes_and_breaks_stay_text(fill):
    text = '\ta "b" \\n\nmsgid "c"\r\n'
    output, _ = fill("a.po", po(entry(text)), Translator())
    assert [message.msgstr for message in polib.pofile(output)] == [text]
    assert_valid(output)
