import pytest

from ebmt_prolog.methods.templates.syntax import format_template, parse_template, parse_templates
from ebmt_prolog.methods.templates.template import USER, Side, Template
from ebmt_prolog.support.errors import NotationError


@pytest.mark.parametrize(
    "text",
    [
        "water <-> su",
        "i will drink X1 <-> Y1 iç +FUT +1SG",
        "play X1[NP/instrument] <-> Y1[NP] を ひく",
        "[ADVP] if X1[NP] is omitted <-> [ADVP] Y1[NP] を 省略する と",
        "X1 wo 'kyouyousuru' <-> share the use of Y1",
        "X1 X2[/sport] <-> if Y2 and Y1 , if",
        "X1 <-> Y1",
        r"""don't [ a ] C:\new X1a <-> "X1" "<->" "#" "'s" "\"" "[a]" "a b" "\n" 'it\'s'""",
        r"X1[/musical\ instrument] <-> Y1",
    ],
)
def test_a_template_is_written_as_it_was_read(text):
    assert format_template(parse_template(text)) == text


def test_the_record_holds_categories_marks_and_variables_in_source_order():
    assert parse_template("""[VP] X7 'no' "to" X3[NP/sport] <-> Y3 Y7[N]""") == Template(
        Side((1, "no", "to", 2), "VP", ("", "NP/sport"), (1,)),
        Side((2, 1), "", ("N", "")),
        methods=(USER,),
    )


@pytest.mark.parametrize(
    "ending", ["if X1 <-> Y1 and X2 <-> Y2", "if X2 <-> Y2, X1 <-> Y1", "# if <-> note"]
)
def test_the_if_part_and_comments_add_nothing(ending):
    assert parse_template(f"X1 a X2 <-> Y2 Y1  {ending}") == parse_template("X1 a X2 <-> Y2 Y1")


def test_a_file_may_have_comments_blank_lines_and_any_line_ending():
    templates = parse_templates("\ufeff# terms\r\n\r\na <-> b\r  # more\nc <-> d", "t.txt")
    assert list(map(format_template, templates)) == ["a <-> b", "c <-> d"]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("water su", 9, "ends too soon"),
        ("a <-> b <-> c", 9, "unexpected '<->'"),
        ("a X1 <-> b", 3, "X1 has no Y1"),
        ("a <-> b Y2", 9, "Y2 has no X2"),
        ("X1 X1 <-> Y1", 4, "X1 occurs twice"),
        ("Y1 <-> X1", 1, "wrong side"),
        ("X1 X2 <-> Y1 Y2 if X1 <-> Y2", 20, "does not bind"),
        ("<-> b", 1, "left side is empty"),
        ("a <-> [NP]", 11, "right side is empty"),
        ('a "b <-> c', 3, "unexpected"),
        ('a "" <-> c', 3, "unexpected"),
        ("a X1[NP <-> Y1", 3, "unexpected"),
        ("a [NP] b <-> c", 3, "unexpected"),
        (r'"\q" <-> c', 1, "unknown escape"),
        (r'"\ud800" <-> c', 1, "no character"),
    ],
)
def test_a_bad_template_is_refused_with_its_place(text, column, cause):
    with pytest.raises(NotationError, match=cause) as caught:
        parse_templates(f"a <-> b\n\n{text}\n", "terms.txt")
    assert (caught.value.path, caught.value.line, caught.value.column) == ("terms.txt", 3, column)
