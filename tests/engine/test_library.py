"""Saved models in bare `swipl`, beside the command. `tests/prolog/` tests the predicates."""

import json
import os
import re
import shutil
import subprocess

import pytest

import ebmt_prolog
from ebmt_prolog.methods.grammar.phrases import span_classes
from ebmt_prolog.methods.grammar.tagger import Tagger
from ebmt_prolog.methods.templates.prolog import parse_rules
from ebmt_prolog.model.store.grammar_files import read_grammars
from ebmt_prolog.model.store.upgrade import open_model
from ebmt_prolog.support.errors import NotationError
from ebmt_prolog.text.tokens import tokenise
from tests.running import DEMO, ROOT, run

BOTH = "load_files(fr:'fr/rules.pl', []), load_files(de:'de/rules.pl', [])"


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    for code in ("fr", "de"):
        languages = "--from", "en", "--to", code
        run("learn", DEMO / "menus.tsv", *languages, "--jobs", 1, "-o", folder / code)
    return folder


@pytest.fixture
def folder(learned, tmp_path):
    return shutil.copytree(learned, tmp_path / "copied")


def swipl(folder, *goals):
    """The goals' output and messages. Each must succeed. The locale knows no accents."""
    directives = "".join(f":- {goal} -> true ; halt({n}).\n" for n, goal in enumerate(goals, 1))
    header = ":- encoding(utf8).\n:- set_stream(user_output, encoding(utf8)).\n"
    script = f"{header}:- style_check(-singleton).\n{directives}:- halt(0).\n"
    (folder / "goals.pl").write_text(script, encoding="utf-8")
    command = ["swipl", "-f", "none", "goals.pl"]
    environment = os.environ | {"LC_ALL": "C"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=60
    )
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


def append(path, *lines):
    with path.open("a", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)


def first_answers(folder, goal, texts):
    """`goal` has Text and Answer in it."""
    asked = json.dumps(texts, ensure_ascii=False)
    write = "atomic_list_concat(Answer, ' ', Line), writeln(Line)"
    output, messages = swipl(folder, BOTH, f"forall(member(Text, {asked}), ({goal}, {write}))")
    assert not messages
    return output.lower().splitlines()


def tokens(text):
    return " ".join(tokenise(text).tokens).lower()


@pytest.mark.parametrize("page", ["docs/guide/prolog.md", "README.md"])
def test_the_manuals_queries_give_what_it_shows(learned, page):
    text = (ROOT / page).read_text(encoding="utf-8")
    queries = re.findall(r"(?m)^\?- (.*)\.\n(?:.+\n)*?(true|\w+ = .*)\.$", text)
    assert len(queries) == text.count("\n?- ") > 0
    goals = [f"once(({query})), {answer}" for query, answer in queries]
    is_plain = "swipl fr/rules.pl\n" in text
    assert not swipl(learned, *["consult('fr/rules.pl')"] * is_plain, *goals)[1]


def test_models_keep_to_their_modules_and_nothing_leaks(folder):
    (folder / "own.pl").write_text(":- module(own, []).\ntrans(q0, q1).\n")
    state = "findall(Name-Value, current_prolog_flag(Name, Value), Flags)"
    _, messages = swipl(
        folder,
        f"forall(member(L, [unicode, zlib, uri, readutil]), use_module(library(L), [])), {state},"
        f" {BOTH}, forall(member(F-V, Flags), current_prolog_flag(F, V))",
        "fr:trans([open, the, file], [ouvrir, le, fichier])",
        "de:trans(Source, [datei, öffnen], _), Source = [open|_]",
        "\\+ fr:trans(_, [öffnen]), \\+ de:trans(_, [ouvrir])",
        "\\+ current_predicate(user:trans/2), expand_term(trans([a], [b]), trans([a], [b]))",
        "use_module(own), own:trans(q0, q1)",
    )
    assert not messages


def test_a_second_model_in_one_module_is_refused(folder):
    goals = "consult('fr/rules.pl'), consult('de/rules.pl')", "trans([file], [fichier])"
    assert "give each model its own" in swipl(folder, *goals, "\\+ trans([file], [datei])")[1]


def test_loading_again_follows_an_edit(folder):
    edit = "open('fr/rules.pl', append, S), writeln(S, 'trans([tea], [tisane]).'), close(S)"
    again = "consult('fr/rules.pl')"
    assert not swipl(folder, again, edit, again, "findall(T, trans([tea], T), [[tisane]])")[1]


def test_a_deleted_pair_is_gone_from_longer_clauses_too(folder):
    rules = folder / "fr/rules.pl"
    rules.write_bytes(rules.read_bytes().replace(b"\ntrans([print], ", b"\n% trans([print], "))
    gap = 'fr:uncovered("print the list", _, [gap(0, [print|_])])'
    assert not swipl(folder, BOTH, gap)[1]
    ebmt_prolog.load(folder / "fr").save(folder / "fr")
    assert not swipl(folder, BOTH, gap)[1]


def test_hand_written_clauses_mean_the_same(folder):
    rules = folder / "fr/rules.pl"
    text = rules.read_text("utf-8").replace("[folder], [dossier]", "[folder], [classeur]")
    rules.write_text(f"trans([top], [haut]).\n{text}", encoding="utf-8")
    append(
        rules,
        "trans([hide, X], [masquer, le, Y]) :- trans(X, Y), agrees(le, Y).",
        "trans(['go to', X], ['aller à', W, Y]) :- trans(X, Y), agrees(le, Y, W).",
        "trans([this, X], [cet, Y]) :- trans(X, Y), begins_with(Y, vowel).",
        "trans([this, X], [ce, Y]) :- trans(X, Y), begins_with(Y, consonant).",
        "trans([all, X], [Y]) :- trans(X, Y), is_a(X, noun), inflects(Y, plural).",
        "trans(['pop-up', 007], ['post-it', 007]).",
        "trans([view], [vue]).",
        "word(fr, vue, [noun, singular, as_la]).",
        "word(fr, classeur, [noun, singular, as_le]).",
        "joint(fr, [à, le], [au]).",
    )
    expected = {
        "hide view": "masquer la vue",
        "hide image": "masquer l' image",
        "hide folder": "masquer le classeur",
        "go to file": "aller au fichier",
        "go to note": "aller à la note",
        "this tool": "cet outil",
        "this group": "ce groupe",
        "all page": "pages",
        "pop-up 007": "post - it 007",
        "top": "haut",
    }
    model = ebmt_prolog.load(folder / "fr")
    assert {text: tokens(model.translate(text).text) for text in expected} == expected
    answers = first_answers(folder, "once(fr:trans(Text, Answer))", list(expected))
    assert dict(zip(expected, answers, strict=True)) == expected
    backward = first_answers(folder, "once(fr:trans(Answer, Text))", ["masquer la vue"])
    assert backward == [tokens(model.translate("masquer la vue", source="fr").text)]


FAULTY = [
    ":- initialization(halt(2)).",
    "other(a).",
    "trans([a], [b]) :- halt(2).",
    "trans([the, X1], ['l\\'', Y1]) :- trans(X1, Y1), vowel(Y1).",
    "trans([a, [b]).",
    'trans(["a"], [b]).',
    "trans([], [b]).",
    "trans([''], [b]).",
    "trans([London], [b]).",
    "trans([X], [X]).",
    "trans([X], [Y]) :- trans(Y, X).",
    "trans([X], [Y]) :- trans(X, Y), trans(X, Y).",
    "trans([X], [Y]) :- trans(X, Y), first(X).",
    "trans([X], [le, Y]) :- trans(X, Y), agrees(la, Y).",
    "trans([X], [le, Y]) :- trans(X, Y), agrees(le, X).",
    "trans([a, X], [Y]) :- trans(X, Y), agrees(a, X).",
    "trans([X], [le, Y]) :- trans(X, Y), is_a(le, noun).",
    "trans([X], [Y]) :- trans(X, Y), begins_with(Y, loud).",
    "joint(fr, [le, W], [V]).",
    "joint(fr, [le, W], [W]) :- joins(W).",
    "joint(fr, [le, W], [W]) :- first(W).",
    "joint(fr, [le, W], [W]) :- agrees(le, W).",
    "word(fr, vue, noun).",
    "word(fr, vue, [noun]) :- is_a(X, noun).",
]


def test_both_refuse_the_same_clauses_with_their_line(folder):
    for clause in FAULTY:
        with pytest.raises(NotationError):
            parse_rules(clause)
    rules = folder / "fr/rules.pl"
    first = rules.read_bytes().count(b"\n") + 1
    append(rules, *FAULTY)
    _, messages = swipl(folder, "consult('fr/rules.pl')", "trans([open, the, note], [ouvrir|_])")
    lines = map(int, re.findall(r"ERROR: \S*rules\.pl:(\d+)", messages))
    assert [FAULTY[line - first] for line in lines] == FAULTY


@pytest.mark.parametrize("side", [0, 1])
def test_words_and_spans_have_the_classes_that_python_gives_them(learned, side):
    contents = open_model(learned / "fr")
    grammar = read_grammars(contents)[0][side]
    tagger = Tagger(grammar.words(), grammar.affinities)
    sentences = [pair.side(side).tokens for pair in contents.pairs]
    sentences += [(*a, ",", "%s", *b, *a) for a, b in zip(sentences, sentences[7:], strict=False)]
    sentences.append(("opens", "Zork", "pagez", "often", "is", "frobbing"))
    output, _ = swipl(
        learned,
        BOTH,
        f"forall(member(Strings, {json.dumps(sentences, ensure_ascii=False)}),"
        " (maplist(atom_string, Tokens, Strings),"
        f" ebmt_phrases:token_classes(fr-{side}, Tokens, Classes),"
        f" findall([S, E, C], ebmt_phrases:span_class(fr-{side}, Classes, S, E, C), Spans),"
        " print([Classes, Spans]), nl))",
    )
    found = [json.loads(re.sub(r"([a-z_]+)", r'"\1"', line)) for line in output.splitlines()]
    assert [classes for classes, _ in found] == tagger.classes(sentences)
    for classes, spans in found:
        wanted = span_classes(classes, is_head_last=grammar.is_head_last)
        assert {((start, end), name) for start, end, name in spans} == set(wanted)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/store/released/*format*")), ids=os.path.basename
)
def test_a_released_model_opens_with_todays_engine(learned, path):
    example = open_model(path).pairs[-1]
    source, target = (json.dumps(example.side(n).tokens, ensure_ascii=False) for n in (0, 1))
    goals = f"old:trans({source}, _, _)", f"findall(S, old:trans(S, {target}), [_|_])"
    assert not swipl(learned, BOTH, f"fr:load_model(old:'{path}')", *goals)[1]
