"""Who may ask, and how much."""

import asyncio
import base64
from contextlib import closing

import pytest
from deep_translator import LibreTranslator
from libretranslatepy import LibreTranslateAPI
from starlette.responses import Response

from ebmt_prolog.app.server.guard import Guard
from ebmt_prolog.app.server.settings import MAX_BODY, MAX_UPLOAD, Settings
from tests.running import run
from tests.serving import end, serving

TOKEN = "a-long-word"
TEA = {"q": "I will drink tea.", "source": "en", "target": "tr"}
PAIR = {"source": "Hello.", "target": "Merhaba."}


@pytest.fixture(scope="module")
def locked(models):
    options = "--read-only", "--min-confidence", 0.99, "--jobs", 1
    with serving(models / "demo", *options, EBMT_PROLOG_TOKEN=TOKEN) as running:
        yield running
        assert TOKEN not in running.log.read_text()


@pytest.mark.parametrize("option", [("--host", "0.0.0.0"), ("--allow-host", "memory.test")])
def test_being_reachable_needs_a_token(option, monkeypatch):
    monkeypatch.delenv("EBMT_PROLOG_TOKEN", raising=False)
    monkeypatch.setattr("ebmt_prolog.app.server.app.run", lambda *_: pytest.fail("it would listen"))
    assert "token is needed" in run("serve", "model", *option, status=1).stderr


@pytest.mark.parametrize(
    ("host", "token", "status"),
    [("192.0.2.1:80", TOKEN, 200), ("memory.test", TOKEN, 200), ("other.test", TOKEN, 400),
     ("192.0.2.1:80", "", 401), ("localhost", "", 401)],
)  # fmt: skip
def test_a_public_servers_guard_without_any_socket(host, token, status):
    assert guarded(host, token, lambda: asyncio.sleep(0, {"type": "http.request"})) == status


def test_a_body_that_never_comes_is_given_up(monkeypatch):
    monkeypatch.setattr("ebmt_prolog.app.server.guard.BODY_SECONDS", 0)
    assert guarded("localhost", TOKEN, asyncio.Event().wait) == 408


def guarded(host, token, receive):
    """The status that a public server's guard gives to a request."""
    guard = Guard(Response(), Settings((), "0.0.0.0", 0, 1, TOKEN, ("memory.test",)))
    scope = {"type": "http", "method": "GET", "path": "/health", "raw_path": b"/health"}
    scope |= {"query_string": f"key={token}".encode(), "headers": [(b"host", host.encode())]}
    sent = asyncio.Queue()
    asyncio.run(guard(scope, receive, sent.put))
    return sent.get_nowait()["status"]


@pytest.mark.parametrize("token", [TOKEN, "wrong", "ç"])
def test_each_way_of_sending_the_token(locked, token):
    basic = base64.b64encode(f"anyone:{token}".encode()).decode()
    replies = [
        locked.send("/translate", TEA | {"api_key": token}),
        locked.send("/translate", langpair="en|tr", q="tea", key=token),
        locked.send("/health", headers={"Authorization": f"Bearer {token}"}),
        locked.send("/", headers={"Authorization": f"Basic {basic}"}),
        locked.send(f"/key/{token.replace('ç', '%C3%A7')}/tmserver/en/tr/unit/tea"),
    ]
    assert [r.status for r in replies] == ([200] * 5 if token == TOKEN else [403] * 2 + [401] * 3)


def test_the_clients_send_the_token(locked):
    assert LibreTranslateAPI(locked.url, TOKEN).languages()[0]["code"] == "en"
    deep = LibreTranslator("en", "tr", api_key=TOKEN, custom_url=locked.url)
    assert deep.translate(TEA["q"]) == "Çay içeceğim."
    assert deep.translate("I will eat kiwi.") == ""  # It is under --min-confidence.


def test_read_only(locked):
    for path, body in (("/api/add", PAIR), ("/api/forget", {"example": 1})):
        reply = locked.send(path, body, key=TOKEN)
        assert (reply.status, reply.json["error"]) == (403, "this server is read-only")


@pytest.mark.parametrize(
    ("headers", "status"),
    [({"Host": "other.test"}, 400), ({"Origin": "http://other.test"}, 403),
     ({"Origin": "http://127.0.0.1:1"}, 403), ({"Origin": "null"}, 403),
     ({"Sec-Fetch-Site": "same-site"}, 403)],
)  # fmt: skip
def test_other_sites_change_nothing(server, headers, status):
    reply = server.send("/api/add", PAIR, headers)
    assert reply.status == status
    assert not any(name.lower().startswith("access-control") for name in reply.headers)
    assert server.ask("/api/corrections")["examples"] == []


@pytest.mark.parametrize(
    ("path", "limit", "field"),
    [("/translate", MAX_BODY, "error"), ("/translate?langpair=en|tr", MAX_BODY, "explanation"),
     ("/api/pretranslate?name=a.po", MAX_UPLOAD, "error"),
     ("/api/reviews?name=a.po", MAX_UPLOAD, "error")],
)  # fmt: skip
def test_a_large_body_is_refused_before_it_is_sent(server, path, limit, field):
    with closing(server.connect()) as connection:
        connection.request("POST", path, headers={"Content-Length": limit + 1})
        reply = end(connection)
    assert reply.status == 413
    assert "limit" in reply.json[field]


def test_a_body_of_unstated_length_has_the_same_limit(server):
    assert server.send("/translate", iter([b"q" * MAX_BODY, b"q"])).status == 413


def test_nothing_is_cached_and_the_page_may_load_nothing_from_elsewhere(server):
    page, script, data = (server.send(path) for path in ("/", "/static/js/api.js", "/languages"))
    for reply in (page, script, data):
        assert reply.headers["Cache-Control"] == "no-store"
        assert reply.headers["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]


def test_start_up_errors(server, models, tmp_path):
    assert "no such model" in run("serve", tmp_path / "none", "--port", 0, status=1).stderr
    assert "cannot listen" in run("serve", models / "demo", "--port", server.port, status=1).stderr
