"""The engines' answers, in one SQLite file in the user's cache. Sources are kept only as hashes."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from hashlib import sha256
from typing import NamedTuple

from ebmt_prolog.model.store.journal import text_hash
from ebmt_prolog.support import cache
from ebmt_prolog.support.errors import EbmtError

_FILE = "answers.sqlite"
_SETUP = """
PRAGMA secure_delete = ON;
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS answers (source, question, answer, PRIMARY KEY (source, question));
"""


class Key(NamedTuple):
    source: str
    question: str

    @classmethod
    def of(cls, source: str, *circumstances: object) -> "Key":
        """`circumstances` are the engine, and all else that the answer depends on."""
        return cls(text_hash(source), sha256(ascii(circumstances).encode()).hexdigest()[:32])


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    """Each statement is committed at once, so an interrupted run loses no answer."""
    path = cache.user_folder() / cache.ENGINES / _FILE
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            database.executescript(_SETUP)
            yield database
    except (OSError, sqlite3.Error) as error:
        advice = "Delete it, or name another folder in EBMT_PROLOG_CACHE"
        raise EbmtError(f"cannot keep the engine's answers: {error}. {advice}", path) from error


def recall(keys: Iterable[Key]) -> dict[Key, str]:
    query = "SELECT answer FROM answers WHERE source = ? AND question = ?"
    with _database() as database:
        return {key: row[0] for key in keys for row in database.execute(query, key)}


def keep(key: Key, answer: str) -> None:
    with _database() as database:
        database.execute("REPLACE INTO answers VALUES (?, ?, ?)", (*key, answer))


def erase(source_hashes: Iterable[str]) -> None:
    if (cache.user_folder() / cache.ENGINES / _FILE).exists():
        with _database() as database:
            database.executemany("DELETE FROM answers WHERE source = ?", zip(source_hashes))
