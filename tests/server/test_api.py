"""Our own API says what the commands say, in the shapes that it describes."""

import json

import polib
import pytest

from ebmt_prolog.server import schemas
from tests.running import run

SENTENCE = "I will buy bread for my friend."
CATALOGUE = 'msgid ""\nmsgstr "Language: tr\\n"\n\nmsgid "I will drink tea."\nmsgstr ""\n'


def printed(*arguments):
    return list(map(json.loads, run(*arguments, "--format", "jsonl").stdout.splitlines()))


def checked(schema, answer):
    assert schema.model_validate(answer).model_dump(mode="json", exclude_unset=True) == answer
    return answer


def test_translation(server, models):
    answer = server.ask("/api/translate", {"text": SENTENCE, "nbest": 3})
    wanted = printed("translate", models / "demo", SENTENCE, "--nbest", 3, "--explain")
    assert [checked(schemas.Translation, answer)] == wanted


def test_rules_come_in_pages(server, models):
    wanted = printed("rules", models / "demo", "--grep", "DRINK", "--from", "tr")
    query = {"grep": "DRINK", "from": "tr"}
    first = checked(schemas.Rules, server.ask("/api/rules", limit=3, **query))
    last = server.ask("/api/rules", offset=len(wanted) - 1, **query)
    assert (first["more"], last["more"]) == (True, False)
    rules = first["rules"] + last["rules"]
    assert server.ask(f"/api/rules/{rules[0]['id']}", **{"from": "tr"}) == rules[0]
    assert all(rule.pop("clause") in (models / "demo/rules.pl").read_text() for rule in rules)
    assert rules == wanted[:3] + wanted[-1:]


def test_a_search_misses_no_rule(models):
    every = printed("rules", models / "demo")
    wanted = [rule for rule in every if "iç" in rule["target"] and rule["status"] == "general"]
    assert printed("rules", models / "demo", "--grep", "İÇ", "--status", "general") == wanted != []


def test_concordance_and_alignment(server, models):
    found = checked(schemas.Renderings, server.ask("/api/concordance", phrase="cold"))
    assert found["renderings"] == printed("concordance", models / "demo", "cold", "--sentences", 3)
    found = checked(schemas.Alignments, server.ask("/api/align", {"source": "I will drink tea."}))
    assert found["alignments"] == printed("align", models / "demo", "I will drink tea.")


def test_an_upload_is_filled_as_the_command_fills_it(server, models, tmp_path):
    (path := tmp_path / "app.po").write_text(CATALOGUE)
    reply = server.send("/api/pretranslate", path.read_bytes(), name="app.po")
    run("pretranslate", models / "demo", path, "-o", path)
    assert reply.body == path.read_bytes()
    assert polib.pofile(path)[0].msgstr == "Çay içeceğim."
    assert json.loads(reply.headers["Ebmt-Summary"])["filled"] == 1


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/api/translate", {}, 400, "text"),
        ("/api/translate", {"text": "\ud800"}, 400, "nicode"),
        ("/api/translate", {"text": "a", "model": "none"}, 404, "demo"),
        ("/api/add", {"source": "open %s", "target": "aç"}, 400, "placeholders differ"),
        ("/api/forget", {"rule": "abc"}, 400, "no rule"),
        ("/api/rules/abc", None, 404, "no rule"),
        ("/api/pretranslate?name=a.po", b'msgid "a"\nnonsense\n', 400, "a.po, line 2"),
        ("/api/pretranslate?name=a.pdf", b"x", 400, "only PO"),
        ("/api/pretranslate?name=folder/a.po", b"x", 400, "name"),
    ],
)
def test_refusals(server, path, body, status, cause):
    reply = server.send(path, body)
    assert reply.status == status
    assert cause in reply.json["error"]


def test_openapi(server):
    assert {"/health", "/api/translate", "/api/add"} < set(server.ask("/openapi.json")["paths"])
    checked(schemas.Models, server.ask("/api/models"))
