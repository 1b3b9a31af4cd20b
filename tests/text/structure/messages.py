"""Hypothesis strategies for messages with structure, and for text that only resembles it."""

from hypothesis import strategies as st

NOUNS = ("page", "image", "file", "link")
PHRASES = ("edit the {}", "delete the {}", "the {} is empty", "open the {}")
COPIED = (
    *(":user", "%0", "%L1", "%<name>s", "%#@files@", "$t(common.page)", "@:menu.open"),
    *("@string/open", "{ -brand }", "{% url 'home' %}", "%s", "{name}", "`edit page`"),
    *("``open file``", ":func:`open`", "images/page.png", "--file=name", "3-7", "v1.2.3"),
    *("std::file", "Ctrl+Shift+E", "*.page", "Open(Type)Font", "a.txt", "#[derive(File)]", "42"),
)
AROUND = (
    *("*{}*", "**{}**", "[{}](https://example.org/page#edit)", "![{}](image.png)"),
    *("<b>{}</b>", "({})", "[{}]", '"{}"'),
)
SIGNS = [
    *"*_`[](){}<>|#'\"\\:%$@!&~=-+/.,? \t\n",
    "  ",
    "::",
    "{%",
    "%}",
    "->",
    "](",
    "</b>",
    "<b>",
]
KEYWORDS = ["{n, plural, ", "{g, select, ", "one {", "other {", "{ $n ->\n", "*[other] ", "[one] "]

soup = st.lists(st.sampled_from([*SIGNS, *KEYWORDS, *COPIED, *NOUNS, "1", "É", "頁"])).map("".join)


def _wrapped(inner):
    return st.builds(str.format, st.sampled_from(AROUND), inner)


_noun = st.sampled_from(NOUNS)
_object = _noun | _wrapped(_noun) | st.builds("{} {}".format, _noun, st.sampled_from(COPIED))
_clause = st.builds(str.format, st.sampled_from(PHRASES), _object)
sentence = _clause.map(lambda text: text[0].upper() + text[1:])
_bare = st.builds(str.format, st.sampled_from(PHRASES), _noun).map(str.capitalize)
_line = st.one_of(
    sentence,
    _wrapped(_bare),
    st.builds("{}. {}.".format, _bare, sentence),
    st.builds("{}{}".format, st.sampled_from(["- ", "1. ", "  * "]), sentence),
    st.builds("{}    {}".format, _bare, sentence),
)
plain = st.lists(_line, min_size=1, max_size=3).map("\n\n".join)

_counted = st.builds(str.format, st.sampled_from(PHRASES), _noun | _wrapped(_noun))
_plural = st.builds("{{n, plural, one {{{} #}} other {{{} #}}}}".format, _counted, _counted)
icu = _plural | st.builds("{{who, select, file {{{}}} other {{{}}}}}".format, _plural, _counted)
fluent = st.builds(
    "{{ $n ->\n    [one] {} {{ $n }}\n   *[other] {} {{ $n }}\n}}".format, _counted, _counted
)

_in_rest = st.sampled_from(["*{}*", "`{} <https://example.org/>`_", ":ref:`{} <top>`", "``{}``"])
_rest_object = st.builds(str.format, _in_rest, _noun)
rest = st.builds("{} {}".format, _bare, _rest_object)
