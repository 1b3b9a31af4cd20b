"""Conditions, joints and facts that a person writes, run by the real engine."""

from dataclasses import asdict

import pytest

import ebmt_prolog
from ebmt_prolog.methods.templates.prolog import format_rule, parse_rule
from ebmt_prolog.methods.templates.syntax import format_template, parse_lines, parse_template
from ebmt_prolog.support.errors import EbmtError, NotationError
from tests.translation.replaying import replays_as_text, steps

WORDS = {"key": "clé", "image": "image", "file": "fichier", "tab": "onglet", "empty": "vide"}
WORDS |= {"open": "ouvrir", "lost": "perdu"}
FACTS = """
en: key = noun
en: image = noun
en: file = noun
en: tab = noun
en: lost = adjective
en: open = verb
fr: le = article masculine form_of(le)
fr: la = article feminine form_of(le)
fr: perdu = adjective masculine form_of(perdu)
fr: perdue = adjective feminine form_of(perdu)
fr: clé = noun feminine
fr: image = noun feminine
fr: fichier = noun masculine
fr: -et = noun masculine
"""
ARTICLE = "the X1 <-> le Y1 if is_a(X1, noun) and agrees(le, Y1)"


def learned(tmp_path, *lines):
    (tmp_path / "own.txt").write_text(FACTS + "\n".join(lines), "utf-8")
    return ebmt_prolog.learn(WORDS.items(), ("en", "fr"), templates=tmp_path / "own.txt")


def drafts(model, *texts, source=None):
    results = [model.translate(text, source=source) for text in texts]
    assert all(replays_as_text(step) for result in results for step in steps(asdict(result.proof)))
    return [result.text for result in results]


def append(path, line):
    with open(path, "a", encoding="utf-8") as file:
        file.write(f"{line}\n")


def test_a_word_agrees_with_its_filler_in_both_directions(tmp_path):
    model = learned(tmp_path, ARTICLE)
    assert drafts(model, "the key", "the file") == ["la clé", "le fichier"]
    assert drafts(model, "la clé", "le fichier", source="fr") == ["the key", "the file"]


def test_a_filler_agrees_with_another(tmp_path):
    rule = "X1 X2 <-> Y2 Y1 if is_a(X1, adjective) and is_a(X2, noun) and agrees(Y1, Y2)"
    model = learned(tmp_path, rule)
    assert drafts(model, "lost key", "lost tab") == ["clé perdue", "onglet perdu"]


def test_a_filler_of_another_class_is_refused(tmp_path):
    model = learned(tmp_path, "some X1 <-> quelque Y1 if is_a(X1, noun)")
    assert drafts(model, "some key") == ["quelque clé"]
    assert "quelque" not in drafts(model, "some open")[0]


def test_a_sound_chooses_between_clauses(tmp_path):
    model = learned(
        tmp_path,
        "this X1 <-> cet Y1 if begins_with(Y1, vowel)",
        "this X1 <-> ce Y1 if begins_with(Y1, consonant)",
    )
    assert drafts(model, "this tab", "this file") == ["cet onglet", "ce fichier"]


def test_one_joint_mends_every_word_and_the_proof_names_it(tmp_path):
    joint = "fr: la W1 -> l' W1 if begins_with(W1, vowel)"
    model = learned(tmp_path, ARTICLE, joint)
    assert drafts(model, "the image", "the key") == ["l'image", "la clé"]
    assert drafts(model, "l'image", source="fr") == ["the image"]
    (change,) = model.translate("the image").proof.differences
    assert (change.kind, change.translation, change.clause) == ("joint", "l'", joint)


def test_a_contraction_takes_words_of_two_rules(tmp_path):
    model = learned(tmp_path, ARTICLE, "to X1 <-> à Y1", "fr: à le -> au")
    assert drafts(model, "to the file", "to the key") == ["au fichier", "à la clé"]


def test_edits_to_the_files_take_effect_and_outlast_learning(tmp_path):
    folder = tmp_path / "model"
    learned(tmp_path, ARTICLE).save(folder)
    append(folder / "rules.pl", "joint(fr, [le, W], ['l\\'', W]) :- begins_with(W, vowel).")
    append(folder / "words.pl", "word(fr, vide, [noun, feminine]).")
    append(folder / "rules.pl", "word(en, empty, [noun]).")
    expected = ["l'onglet", "la vide"]
    model = ebmt_prolog.load(folder)
    assert drafts(model, "the tab", "the empty") == expected
    ebmt_prolog.learn([("door", "porte")], base=model).save(folder)
    assert drafts(ebmt_prolog.load(folder), "the tab", "the empty") == expected


@pytest.mark.parametrize("goal", ["shell(Y1, ls)", "halt", "vowel(Y1)"])
def test_any_other_goal_is_refused_with_its_line(tmp_path, goal):
    learned(tmp_path).save(tmp_path / "model")
    path = tmp_path / "model/rules.pl"
    append(path, f"trans([the, X1], [le, Y1]) :- trans(X1, Y1), {goal}.")
    with pytest.raises(EbmtError, match=f"rules.pl.*{len(path.read_bytes().splitlines())}"):
        ebmt_prolog.load(tmp_path / "model").translate("the key")


@pytest.mark.parametrize(
    "text",
    [
        ARTICLE,
        "X1 X2 <-> Y1 Y2 if is_a(X1, attribute) and joins(Y1)",
        "of X1 <-> Y1 if inflects(Y1, genitive) and ends_with(Y1, t)",
    ],
)
def test_both_written_forms_keep_the_conditions(text):
    assert format_template(parse_rule(format_rule(parse_template(text)))) == text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("the X1 <-> le Y1 if agrees(la, Y1)", "la must stand on the side"),
        ("the X1 <-> le Y1 if is_a(Y1)", "write is_a"),
        ("the X1 <-> le Y1 if begins_with(Y1, loud)", "vowel, consonant or one letter"),
        ("fr: le W1 -> l' W2", "W2 is not a variable of the left side"),
        ("fr: le W1 -> l' W1 if vowel(W1)", "there is no condition vowel"),
    ],
)
def test_a_faulty_line_is_refused_with_its_cause(line, cause):
    with pytest.raises(NotationError, match=cause):
        list(parse_lines(line))
