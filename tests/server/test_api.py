"""Our own API says what the commands say, in the shapes that it describes."""

import json
from contextlib import closing

import pytest

from ebmt_prolog.app.server import schemas
from ebmt_prolog.app.server.settings import MAX_GAPS
from tests.formats.samples import entry, po
from tests.running import run
from tests.serving import end

SENTENCE = "I will buy bread for my friend."
CATALOGUE = 'msgid ""\nmsgstr "Language: tr\\n"\n\nmsgid "I will drink tea."\nmsgstr ""\n'
XLIFF = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="app" datatype="plaintext" source-language="tr" target-language="en"><body>
<trans-unit id="1"><source>Çay içeceğim.</source></trans-unit>
</body></file></xliff>"""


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


def test_a_phrase_is_found_however_its_accents_are_encoded(server):
    composed = server.ask("/api/concordance", phrase="soğuk", to="en")
    assert composed["renderings"]
    assert server.ask("/api/concordance", phrase="sog\u0306uk", to="en") == composed


def test_concordance_and_alignment(server, models):
    found = checked(schemas.Renderings, server.ask("/api/concordance", phrase="cold"))
    assert found["renderings"] == printed("concordance", models / "demo", "cold", "--sentences", 3)
    found = checked(schemas.Alignments, server.ask("/api/align", {"source": "I will drink tea."}))
    assert found["alignments"] == printed("align", models / "demo", "I will drink tea.")


@pytest.mark.parametrize(
    ("name", "content", "wanted"),
    [
        ("app.po", CATALOGUE.encode(), 'msgstr "Çay içeceğim."'.encode()),
        ("app.xlf", XLIFF.encode(), b">I will drink tea.</target>"),
        ("APP.XLIFF", XLIFF.encode("utf-16"), b">I will drink tea.</target>"),
    ],
    ids=["po", "xliff backwards", "xliff in UTF-16"],
)
def test_an_upload_is_filled_as_the_command_fills_it(
    server, models, tmp_path, name, content, wanted
):
    (path := tmp_path / name).write_bytes(content)
    reply = server.send("/api/pretranslate", content, name=name)
    run("pretranslate", models / "demo", path, "-o", path)
    assert reply.body == path.read_bytes()
    assert wanted in reply.body
    assert json.loads(reply.headers["Ebmt-Summary"])["filled"] == 1


@pytest.mark.parametrize("path", ["/api/pretranslate", "/api/reviews"])
def test_a_file_with_too_many_gaps_is_refused(server, path):
    entries = (f'msgid "tea {number}"\nmsgstr ""\n\n' for number in range(MAX_GAPS + 1))
    reply = server.send(path, "".join(entries), name="long.po")
    assert reply.status == 413
    assert "10,001 segments to translate; the limit is 10,000" in reply.json["error"]


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/api/translate", {}, 400, "text"),
        ("/api/translate", '{"text": "a"}'.encode("utf-16"), 400, "Content-Type"),
        ("/api/translate", {"text": "a" * 10_001}, 400, "text has 10,001 characters"),
        ("/api/rules?limit=0", None, 400, "limit: "),
        ("/api/translate", None, 405, "method"),
        ("/tmserver/en/tr/unit/tea", {}, 405, "method"),
        ("/api/translation", None, 404, "no such route"),
        ("/api/translate", {"text": "\ud800"}, 400, "nicode"),
        ("/api/translate", {"text": "a", "model": "none"}, 404, "demo"),
        ("/api/add", {"source": "open %s", "target": "aç"}, 400, "placeholders differ"),
        ("/api/add", {"source": "a", "target": "b", "plural": ["one"]}, 400, "plural"),
        ("/api/reviews/" + "0" * 32, None, 404, "no such review"),
        ("/api/reviews?name=a.po", b'msgid "a"\nmsgstr ""\n' * 2, 400, "a.po, line 3: has the"),
        ("/api/reviews?name=a.po", po(entry("Café")).encode("latin-1"), 400, "a.po, line 7"),
        ("/api/forget", {"rule": "abc"}, 400, "no rule"),
        ("/api/rules/abc", None, 404, "no rule"),
        ("/api/pretranslate?name=a.po", b'msgid "a"\nnonsense\n', 400, "a.po, line 2"),
        ("/api/pretranslate?name=a.pdf", b"x", 400, "only PO"),
        ("/api/pretranslate?name=a.json", b"{}", 400, "only PO, POT and XLIFF files"),
        ("/api/reviews?name=a.json&existing_name=b.json&existing_size=3", b"{}", 400, "larger"),
        ("/api/reviews?name=a.json&existing_name=folder/b.json", b"{}", 400, "a file's own"),
        ("/api/pretranslate?name=folder/a.po", b"x", 400, "name"),
    ],
)
def test_refusals(server, path, body, status, cause):
    reply = server.send(path, body)
    assert reply.status == status
    assert cause in reply.json["error"]


def test_broken_json_is_located(server):
    reply = server.send("/api/translate", '{"text": a}', {"Content-Type": "application/json"})
    assert (reply.status, reply.json["error"][-15:]) == (400, "at character 10")


def test_a_monitor_may_ask_for_the_headers_alone(server):
    with closing(server.connect()) as connection:
        connection.request("HEAD", "/health")
        assert end(connection).status == 200


def test_openapi(server):
    assert {"/health", "/api/translate", "/api/add"} < set(server.ask("/openapi.json")["paths"])
    checked(schemas.Models, server.ask("/api/models"))
