"""Putting a batch of questions to an engine directly."""

import pytest

from ebmt_prolog.engines import open_engine
from ebmt_prolog.engines.asking import Options
from ebmt_prolog.engines.interface import Batch, Question
from ebmt_prolog.support.progress import Progress


class Asker(Progress):
    """Opens the engine anew for each batch, as each command does, and keeps its notes."""

    def __init__(self):
        self.notes = ""

    def note(self, message):
        self.notes += f"{message}\n"

    def __call__(self, spec, texts, languages=("en", "es"), memory=(), options=None, **fields):
        self.notes = ""
        engine = open_engine(spec, Options(progress=self, **(options or {})))
        questions = [text if isinstance(text, Question) else Question(text) for text in texts]
        return engine.answer(Batch(languages, questions, lambda: memory, **fields))


@pytest.fixture
def ask():
    return Asker()


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EBMT_PROLOG_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
