"""What a person finds in rules.pl: sections, short comments, and nothing lost by either."""

import re

import pytest

import ebmt_prolog
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.methods.templates import sections
from ebmt_prolog.methods.templates.prolog import format_rule, parse_rule, parse_rules
from ebmt_prolog.methods.templates.provenance import parse_provenance
from ebmt_prolog.methods.templates.syntax import format_template, parse_template
from ebmt_prolog.methods.templates.template import Use
from ebmt_prolog.model.store.contents import PROVENANCE
from ebmt_prolog.model.store.relearning import edits_in_folder
from ebmt_prolog.model.store.rule_file import rule_files
from ebmt_prolog.text.sentence import Sentence
from tests.running import ROOT, run

PAIRS = [Pair(1, Sentence(("i", "drink", "hot", "tea", ".")), Sentence(("sıcak", "çay", "içerim")))]


def learned(text, methods=("blocks",), **fields):
    return parse_template(text)._replace(methods=methods, count=2, examples=(1,), **fields)


TEMPLATES = [
    learned(". <-> ."),
    learned("X1 . <-> Y1 ."),
    learned("i drink hot tea . <-> sıcak çay içerim", ("example",)),
    learned("'strong' tea <-> demli çay", forward=Use(0.5, 0.25, "extra-exceptional")),
    learned("tea <-> çay", ("blocks", "example"), links=((0, 0),)),
    learned("hot X1 <-> sıcak Y1"),
    learned("i X1 <-> ben Y1"),
    learned("i drink X1 . <-> ben Y1 içerim"),
    parse_template("[NP] milk <-> süt"),
]


def rules(folder):
    return (folder / "rules.pl").read_text("utf-8")


def rewrite(folder, change):
    (folder / "rules.pl").write_text(change(rules(folder)), "utf-8")


def test_templates_stand_under_headings_and_those_without_words_last():
    text = rule_files(TEMPLATES, ("en", "tr"), PAIRS)["rules.pl"].decode()
    _, *parts = re.split(r"(?m)^(% ====.*)$", text)
    assert parts[::2] == [
        h for h in sections.HEADINGS if h not in (sections.GENERAL, sections.JOINTS)
    ]
    assert [list(map(format_template, parse_rules(part))) for part in parts[1::2]] == [
        ["[NP] milk <-> süt"],
        ["i drink X1 . <-> ben Y1 içerim", "i X1 <-> ben Y1"],
        ["hot X1 <-> sıcak Y1", "X1 . <-> Y1 ."],
        ["tea <-> çay", ". <-> ."],
        ["'strong' tea <-> demli çay"],
        ["i drink hot tea . <-> sıcak çay içerim"],
    ]


def test_a_line_keeps_what_people_edit_and_the_provenance_has_the_rest():
    files = rule_files(TEMPLATES, ("en", "tr"), PAIRS)
    text, provenance = files["rules.pl"].decode(), parse_provenance(files[PROVENANCE].decode())
    line = re.search(r"(?m)^trans\(\[tea\], \[çay\]\)\.  %: id=\w+ forward=1,1 backward=1,1$", text)
    assert set(parse_rules(text, None, provenance)) == set(TEMPLATES)
    assert parse_rule(line[0].replace("[tea]", "[ tea ]"), provenance) == TEMPLATES[4]
    assert parse_rule(f"{line[0]} count=7", provenance) == TEMPLATES[4]._replace(count=7)
    # A line that is pasted into another model has no provenance there.
    assert parse_rule(line[0]).methods == ("user",)


def test_a_file_of_format_1_is_read_whole():
    text = rules(ROOT / "tests/store/released/format-1")
    lines = [line for line in text.split("\n") if line.startswith("trans(")]
    assert lines and list(map(format_rule, parse_rules(text))) == lines


def test_no_header_or_heading_counts_as_a_persons_comment(folder):
    assert sections.EXAMPLES in rules(folder)
    assert not edits_in_folder(folder)
    assert not edits_in_folder(ROOT / "tests/store/released/format-1")


def test_comments_around_a_heading_go_under_the_first_one_once(folder, corpus, tmp_path):
    heading = sections.EXAMPLES
    rewrite(folder, lambda text: text.replace(heading, f"% above\n{heading}\n% below"))
    ebmt_prolog.load(folder).save(tmp_path / "copy")
    assert rules(tmp_path / "copy") == rules(folder)
    for _ in range(2):
        run("learn", corpus, "-o", folder)
        assert f"{sections.OWN}\n% above\n% below\n\n{heading}\ntrans(" in rules(folder)
        assert rules(folder).count(heading) == 1


def test_a_whole_section_can_be_commented_out(folder, corpus):
    rewrite(folder, lambda text: text.replace(sections.EXAMPLES, f"/*\n{sections.EXAMPLES}") + "*/")
    for _ in range(2):
        run("learn", corpus, "-o", folder)
        assert list(ebmt_prolog.load(folder).rules()) == []
        assert rules(folder).count("trans([water]") == 1


@pytest.mark.parametrize("languages", [("en", "tr"), ("tr", "en")])
def test_a_changed_clause_keeps_its_links_when_its_old_form_is_learned_no_more(folder, languages):
    rewrite(folder, lambda text: text.replace("[su]", "[suyu]"))
    pair = ("tea", "çay") if languages[0] == "en" else ("çay", "tea")
    for _ in range(2):
        ebmt_prolog.learn([pair], languages).save(folder)
        own = next(ebmt_prolog.load(folder).rules("en"))
        assert (own.target.words, own.links, own.examples) == (("suyu",), ((0, 0),), ())


def test_a_weight_that_is_carried_over_leaves_the_line_short(folder, corpus):
    rewrite(folder, lambda text: re.sub(r"forward=\S+", "forward=0.5,0.5", text))
    run("learn", corpus, "-o", folder)
    assert rules(folder).count("forward=0.5,0.5") == 2 and "count=" not in rules(folder)


def test_learning_again_mends_a_damaged_provenance(folder, corpus, original):
    (folder / PROVENANCE).write_bytes(b"\xff")
    assert PROVENANCE in run("translate", folder, "milk", status=1).stderr
    run("learn", corpus, "-o", folder)
    assert rules(folder) == rules(original)
