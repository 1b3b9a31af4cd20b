"""A real server on loopback, and a plain client for it."""

import json
import os
import re
import subprocess
import tempfile
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPMessage
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import psutil

from tests.running import COMMAND
from tests.waiting import PATIENCE, until


class Reply(NamedTuple):
    status: int
    headers: HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server(NamedTuple):
    process: subprocess.Popen
    port: int
    log: Path
    prefix: str = ""
    """What the printed link has after the port: the token that the server made."""

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}{self.prefix}/"

    @property
    def stranger(self):
        """The server as somebody without the link reaches it."""
        return self._replace(prefix="")

    @property
    def workers(self):
        return psutil.Process(self.process.pid).children()

    def connect(self):
        return _Connection(self)

    def send(self, path, body=None, headers=None, **query):
        """A GET, or with a body a POST. A dictionary goes as JSON."""
        with closing(self.connect()) as connection:
            begin(connection, path + (f"?{urlencode(query)}" if query else ""), body, headers)
            return end(connection)

    def ask(self, path, body=None, **query):
        reply = self.send(path, body, **query)
        assert reply.status == 200, reply.body
        return reply.json

    def translate(self, text):
        return self.ask("/api/translate", {"text": text})["translation"]


class _Connection(HTTPConnection):
    def __init__(self, server):
        super().__init__("127.0.0.1", server.port, timeout=PATIENCE)
        self._prefix = server.prefix

    def putrequest(self, method, url, **options):
        super().putrequest(method, self._prefix + url, **options)


def begin(connection, path, body=None, headers=None):
    if isinstance(body, dict):
        body, headers = json.dumps(body), {"Content-Type": "application/json", **(headers or {})}
    connection.request("GET" if body is None else "POST", path, body, headers or {})


def end(connection):
    response = connection.getresponse()
    return Reply(response.status, response.headers, response.read())


@contextmanager
def serving(*arguments, name="serve", preparation=None, **variables):
    with tempfile.NamedTemporaryFile() as messages:
        log, command = Path(messages.name), [COMMAND, name, *map(str, arguments), "--port", "0"]
        environment = os.environ | {"EBMT_PROLOG_TOKEN": ""} | variables
        process = subprocess.Popen(
            command, stdout=messages, stderr=messages, env=environment, preexec_fn=preparation
        )

        def announcement():
            assert process.poll() is None, log.read_text()
            return re.search(r":(\d+)(/key/\w+|)/\n", log.read_text())

        try:
            port, prefix = until(announcement).groups()
            yield Server(process, int(port), log, prefix)
        finally:
            process.terminate()
            process.wait(PATIENCE)
        assert "Traceback" not in log.read_text(), log.read_text()


def crash():
    """A task for a worker, which can import this module."""
    os._exit(1)
