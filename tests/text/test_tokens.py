import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.text.placeholders import is_ordered, is_protected, literal_class
from ebmt_prolog.text.tokens import is_suffix, tokenise

IN_ORDER = [
    *["%s", "%m", "%qD", "%<", "%>", "%.*s", "%-*.*s", "%02X", "%2d", "%lld", "%zu", "%06.3f"],
    *["%<PRIu64>", "%@", "{}", "{:d}", "\n", "\t", "\r\n"],
]
NAMED = [
    *["%%", "%1$s", "%(name)s", "{name}", "{0:d}", "{{x}}", "${x}", "%{link}", "$1", "%1", "#1"],
    *["$(ARG1)", "%PRODUCTNAME", "%LEVEL_PREV%", "$name$", "#lib#", "[X12X]"],
]
TAGS = ["<b>", "</b>", '<g id="1">', '<x id="2"/>', "<br/>", "<br />", "<a href='x y'>"]
LITERALS = {
    "number": ["7", "3.5", "1,000.25", "12:30", "-1", "10\u00a0000", "١٢"],
    "url": ["https://example.org/a_(b)?c=1&d=%20", "www.example.org", "ana@example.org"],
    "identifier": ["pg_dump", "postgresql.conf", "--no-sync", "-D", "X1", "v1.2"],
    "name": ["nM", "PostgreSQL", "kB"],
}


@pytest.mark.parametrize("token", IN_ORDER + NAMED + TAGS + ["&amp;", "&#160;"])
def test_a_protected_token_stays_whole(token):
    assert tokenise(f"see ({token}), now").tokens == ("see", "(", token, ")", ",", "now")
    assert is_protected(token)
    assert is_ordered(token) == (token in IN_ORDER + TAGS)


@pytest.mark.parametrize(("kind", "token"), [(k, t) for k, ts in LITERALS.items() for t in ts])
def test_a_literal_stays_whole(kind, token):
    assert tokenise(f"use {token}.").tokens == ("use", token, ".")
    assert literal_class(token) == kind
    assert not is_protected(token)


@pytest.mark.parametrize("token", ["water", "Boston", "SELECT", "'dan", "%", "_", "+FUT", "水"])
def test_ordinary_tokens_have_no_class(token):
    assert literal_class(token) == ""


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("50% of it, 10%off", "50 % of it , 10 % off"),
        ("%50 or $20", "% 50 or $ 20"),
        ("%s.%s: %dkB %d%%", "%s . %s : %d kB %d %%"),
        ("Boston'dan 5’ten %s'den", "Boston 'dan 5 ’ten %s 'den"),
        ("doesn't DON'T", "doesn 't DON 'T"),
        ("doesn 't know john 's dog", "doesn 't know john 's dog"),
        ("click 'add' or 'go on'", "click ' add ' or ' go on '"),
        ("value'true' the dogs' tails", "value ' true ' the dogs ' tails"),
        ("L'homme qu'il a, l' eau, dell'anno", "L' homme qu' il a , l' eau , dell' anno"),
        ("O'Brien", "O'Brien"),
        ("write-ahead -r/--roles-only 1-2", "write - ahead -r / --roles-only 1 - 2"),
        ("Save _As... e.g.", "Save _ As ... e . g ."),
        ('a).halt. X1 <-> "\\n', 'a ) . halt . X1 < - > " \\ n'),
        ("👨‍👩‍👧🇳🇱1️⃣ok", "👨‍👩‍👧 🇳🇱 1️⃣ ok"),
        ("हिन्दी می‌خواهم cafe\u0301 col·lecció", "हिन्दी می‌خواهم cafe\u0301 col·lecció"),
        ("私はPCを%s台。", "私は PC を %s 台 。"),
    ],
)
def test_where_text_is_cut(text, tokens):
    assert tokenise(text).tokens == tuple(tokens.split(" "))


@given(st.text() | st.text("ab1A_%$ {}<>/'.-+\n\u00a0\u0301\u200d\u0600水"))
def test_only_spaces_are_dropped(text):
    sentence, end = tokenise(text), 0
    for token, (start, stop) in zip(sentence.tokens, sentence.spans, strict=True):
        assert end <= start < stop
        assert regex.fullmatch(r"\p{Zs}*", text[end:start])
        assert text[start:stop] == token
        end = stop
    assert regex.fullmatch(r"\p{Zs}*", text[end:])


@pytest.mark.parametrize("text", ["+FUT", "a +1", "+\u0301", "+\u200dx", "+\ufe0f"])
def test_plain_text_never_reads_as_a_suffix(text):
    assert not any(map(is_suffix, tokenise(text).tokens))
