"""What a person has put in outlasts other processes, kills and a new `learn`."""

import resource
import signal
import subprocess
import sys

import pytest

import ebmt_prolog
from ebmt_prolog.support.errors import ModelError

REPORT, NEW = "the report is missing from this table", "el informe no figura en esta tabla"
WALRUS = "the walrus is old"
MORE = [("close the file", "cerrar el archivo")]
WRITER = """
import sys, ebmt_prolog
model = ebmt_prolog.load(sys.argv[1])
print(flush=True)
sys.stdin.readline()
for n in range(int(sys.argv[3])):
    model.add(f"{sys.argv[2]} {n}", f"el {sys.argv[2]} {n}")
    print(n, flush=True)
"""


def writers(folder, names, count):
    """Processes that have all loaded the model, and then start adding together."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    started = [
        subprocess.Popen([sys.executable, "-c", WRITER, folder, n, str(count)], **pipes)
        for n in names
    ]
    for process in started:
        process.stdout.readline()
    for process in started:
        print(file=process.stdin, flush=True)
    return started


def sources(model):
    return [example.source for _, example in model.examples()]


def write_clause(folder, clause):
    with (folder / "rules.pl").open("a", encoding="utf-8") as file:
        print(clause, file=file)


def test_two_writers_and_a_new_learn_lose_nothing(model, folder, learn):
    relearned, started = learn(MORE), writers(folder, "ab", 30)
    started[0].stdout.readline()
    relearned.save(folder)
    for process in started:
        process.communicate(timeout=120)
        assert process.returncode == 0
    expected = {f"{name} {n}" for name in "ab" for n in range(30)} | {MORE[0][0]}
    assert expected <= set(sources(ebmt_prolog.load(folder)))


def test_a_killed_writer_keeps_all_that_it_confirmed(model, folder):
    (process,) = writers(folder, "a", 100_000)
    for _ in range(5):
        process.stdout.readline()
    process.kill()
    confirmed = 5 + len(process.communicate()[0].split())
    model.add(REPORT, NEW)
    assert {REPORT, *(f"a {n}" for n in range(confirmed))} <= set(sources(ebmt_prolog.load(folder)))


def test_a_record_cut_anywhere_is_ignored_and_repaired(model, folder):
    journal = folder / "journal.jsonl"
    model.add("one", "uno")
    first = journal.read_bytes()
    model.add_all([("two", "más"), ("three", "tres")])
    both = journal.read_bytes()
    for size in (
        *range(len(first), len(both) - 1, 23),
        both.index("á".encode()) + 1,
        len(both) - 1,
    ):
        journal.write_bytes(both[:size])
        ebmt_prolog.load(folder).add("four", "cuatro")
        whole = ["two", "three"] if size == len(both) - 1 else []
        assert sources(ebmt_prolog.load(folder))[14:] == ["one", *whole, "four"]


@pytest.mark.parametrize("newline", [b"\r\n", b"\r", b"\n\n"])
def test_a_journal_that_an_editor_saved_loses_nothing(model, folder, newline):
    journal = folder / "journal.jsonl"
    model.add("one", "uno")
    model.add("two", "dos")
    journal.write_bytes(b"\xef\xbb\xbf" + journal.read_bytes().replace(b"\n", newline))
    model.add("three", "tres")
    assert sources(ebmt_prolog.load(folder))[14:] == ["one", "two", "three"]


def test_a_write_that_fails_changes_nothing(model, folder):
    model.add("one", "uno")
    before, limits = (
        (folder / "journal.jsonl").read_bytes(),
        resource.getrlimit(resource.RLIMIT_FSIZE),
    )
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 20, limits[1]))
    try:
        with pytest.raises(ModelError, match="cannot save the change"):
            model.add(REPORT, NEW)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (folder / "journal.jsonl").read_bytes() == before
    assert model.translate(REPORT).text != NEW


@pytest.mark.parametrize(
    "line",
    ["{", "[]", "{}", '{"forget":[{"source":1,"target":2}]}', '{"block":"a","rule":":- halt."}'],
)
def test_a_damaged_record_is_named_and_outlasts_a_new_learn(model, folder, learn, line):
    model.add(REPORT, NEW)
    damaged = (folder / "journal.jsonl").read_bytes() + f"{line}\n".encode()
    (folder / "journal.jsonl").write_bytes(damaged)
    with pytest.raises(ModelError, match=r"journal\.jsonl, line 2: .*damaged"):
        ebmt_prolog.load(folder)
    with pytest.warns(UserWarning, match=r"damaged at line 2; .*journal\.jsonl\.orig"):
        learn().save(folder)
    assert (folder / "journal.jsonl.orig").read_bytes() == damaged


def test_refresh_follows_others_and_outdated_tells_of_a_new_learn(model, folder, learn):
    assert not model.refresh()
    ebmt_prolog.load(folder).add(REPORT, NEW)
    assert model.translate(REPORT).text != NEW
    assert (model.refresh(), model.refresh(), model.outdated) == (True, False, False)
    assert model.translate(REPORT).text == NEW
    (folder / "journal.jsonl").unlink()
    assert model.refresh()
    assert model.translate(REPORT).text != NEW
    learn(MORE).save(folder)
    assert model.outdated
    model.add("one", "uno")
    assert not model.outdated
    assert sources(model)[-2:] == [MORE[0][0], "one"]


def test_saving_carries_the_journal_once(learn, tmp_path, answers):
    model = learn()
    model.add(REPORT, NEW)
    model.save(tmp_path / "a")
    model.add("one", "uno")
    model.save(tmp_path / "a")
    ebmt_prolog.load(tmp_path / "a").save(tmp_path / "b")
    assert len((tmp_path / "b" / "journal.jsonl").read_text().splitlines()) == 2
    assert answers(ebmt_prolog.load(tmp_path / "b")) == answers(model)


@pytest.mark.parametrize("how", ["afresh", "continued", "turned round"])
def test_changes_survive_a_new_learn(model, folder, learn, original, how):
    model.add(REPORT, NEW)
    model.forget(example=WALRUS)
    model.forget(rule=model.translate("column").proof.id)
    write_clause(folder, "trans([gadget], [chisme]).")
    if how == "turned round":
        pairs = [example.reversed() for _, example in ebmt_prolog.load(original).examples()]
        new = ebmt_prolog.learn(pairs, ("es", "en"))
    elif how == "continued":
        new = ebmt_prolog.learn(MORE, base=ebmt_prolog.load(folder))
    else:
        new = learn(MORE)
    ebmt_prolog.load(folder).add("meanwhile", "entretanto")
    new.save(folder)
    expected = {
        REPORT: NEW,
        "the index is missing from this table": "el índice no figura en esta tabla",
        "column": "column",
        "open the gadget": "abrir el chisme",
        "meanwhile": "entretanto",
    }
    for each in (new, ebmt_prolog.load(folder)):
        assert {text: each.translate(text, source="en").text for text in expected} == expected
        assert each.translate(WALRUS, source="en").unknown == ("walrus",)
    new.forget(example=REPORT, source="en")
    new.forget(example=WALRUS, source="en", undo=True)
    assert new.translate(REPORT, source="en").text != NEW
    learn().save(folder)
    assert ebmt_prolog.load(folder).translate(WALRUS).text == "el morso es viejo"


def test_hand_written_clauses_and_given_templates_outlast_every_learn(learn, tmp_path):
    folder, templates = tmp_path / "model", tmp_path / "templates.txt"
    templates.write_text("widget <-> trasto\n")
    learn(templates=templates).save(folder)
    rules = folder / "rules.pl"
    rules.write_text(
        rules.read_text().replace("trans([column], [campo])", "trans([column], [pilar])")
    )
    write_clause(folder, "trans([shut, X1],\n      [cierre, Y1]) :- trans(X1, Y1).")
    for _ in range(2):
        learn().save(folder)
        assert rules.read_text().count("cierre") == 1
    model = ebmt_prolog.load(folder)
    texts = [model.translate(text).text for text in ("column", "shut the file", "widget")]
    assert texts == ["pilar", "cierre el archivo", "trasto"]


def test_what_fits_no_more_is_set_aside(model, folder, tmp_path):
    model.add(REPORT, NEW)
    write_clause(folder, "trans([gadget], [chisme]).")
    other = ebmt_prolog.load(folder)
    with pytest.warns(UserWarning, match="other languages") as warned:
        ebmt_prolog.learn([("water", "su")], ("en", "tr")).save(folder, overwrite=True)
    assert len(warned) == 2
    assert NEW in (folder / "journal.jsonl.orig").read_text()
    assert "chisme" in (folder / "rules.pl.orig").read_text()
    assert sources(ebmt_prolog.load(folder)) == ["water"]
    with pytest.raises(ModelError, match="now holds en <-> tr"):
        other.add("one", "uno")


def test_continuing_keeps_the_settings_unless_they_are_given_anew(tmp_path):
    (tmp_path / "thesaurus.tsv").write_text("tea\tdrink\n")
    (tmp_path / "templates.txt").write_text("coffee <-> kahve\n")
    ebmt_prolog.learn(
        [("i will drink water", "su iç+FUT+1SG"), ("i will drink tea", "çay iç+FUT+1SG")],
        ("en", "tr"),
        methods=["similarity"],
        analyzers="lexical",
        dictionary=[("milk", "süt")],
        glossary=[("juice", "meyve suyu")],
        thesaurus=tmp_path / "thesaurus.tsv",
        templates=tmp_path / "templates.txt",
    ).save(tmp_path / "model")
    base = ebmt_prolog.load(tmp_path / "model")
    base.add("i will drink wine", "şarap iç+FUT+1SG")
    model = ebmt_prolog.learn([], base=ebmt_prolog.learn([], base=base))
    drinks = {"milk": "süt", "juice": "meyve suyu", "coffee": "kahve"}
    for drink, target in drinks.items():
        assert model.translate(f"i will drink {drink}").text == f"{target} iç+FUT+1SG"
    rules = {rule.source.symbols: rule for rule in model.rules()}
    assert rules["i", "will", "drink", 1].target.symbols == (1, "iç", "+FUT", "+1SG")
    assert rules["wine",].methods == ("similarity",)
    assert model.direction().resources.thesaurus.categories("tea") == ("drink",)
    anew = ebmt_prolog.learn([], base=model, dictionary=[])
    assert anew.translate("i will drink milk").unknown == ("milk",)


def test_bare_prolog_follows_the_journal(model, folder):
    def ask(*queries):
        goals = [
            f"(({q}) -> atomic_list_concat(A{n}, ' ', B{n}), writeln(B{n}) ; writeln(no))".replace(
                "Out", f"A{n}"
            )
            for n, q in enumerate(queries)
        ]
        command = [
            "swipl",
            "--on-warning=status",
            "-g",
            ",".join(goals),
            "-t",
            "halt",
            folder / "rules.pl",
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
        assert not done.stderr
        return done.stdout.splitlines()

    queries = (
        "trans([open,the,file],Out)",
        "trans(Out,[cargar,el,archivo])",
        "trans([the,walrus,is,old],Out)",
        "trans([column],Out)",
    )
    before = ["abrir el archivo", "no", "el morso es viejo", "campo"]
    assert ask(*queries) == before
    column = model.translate("column").proof.id
    model.add("open the file", "cargar el archivo")
    model.add("column", "pilar")
    pillar = model.translate("column").proof.id
    model.forget(example=WALRUS)
    for id in (column, pillar):
        model.forget(rule=id)
    with (folder / "journal.jsonl").open("a") as file:
        file.write('{"add":[{"sour')
    assert ask(*queries) == ["cargar el archivo", "open the file", "no", "no"]
    model.forget(example="open the file")
    model.forget(example=WALRUS, undo=True)
    model.forget(rule=column, undo=True)
    assert ask(*queries) == before
