"""A project whose drafts a test can choose. All else about `update` and `drafts` is real."""

import json
import shutil
from itertools import count

import pytest

import ebmt_prolog
from ebmt_prolog.app.workflows import update as workflow
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.support.errors import CorpusError
from tests.formats.keyed.writers import WRITERS
from tests.formats.samples import Translator
from tests.running import files_of, run

LEDGER = ".ebmt-ledger/ledger.jsonl"
_RUNS = count(1)


class Project:
    def __init__(self, folder, files, model):
        """`files` are by name, the source's first and the target's last. None is a missing file."""
        self.folder, self.translator = folder, None
        for name, content in files.items():
            if content is not None:
                self.write(folder / name, content)
        self.source, self.target = (folder / list(files)[k] for k in (0, -1))
        self.ledger, self._model = folder / LEDGER, model

    def write(self, path, content):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode())

    @property
    def text(self):
        return self.target.read_bytes().decode()

    def edit(self, old, new, path=None):
        path = path or self.target
        assert old in path.read_bytes().decode()
        self.write(path, path.read_bytes().decode().replace(old, new))

    def update(self, word="ja", *options, table=(), status=0):
        """Each draft is its source and this word. The model is a person's, so it is not learned."""
        if not (self.folder / ".ebmt-prolog").exists():
            shutil.copytree(self._model, self.folder / ".ebmt-prolog/de")
        translator = Translator(table, lambda text: f"{text} {word}")
        # Another threshold each time, so that no run is answered from the cache.
        least = "--min-confidence", next(_RUNS) / 1e9
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(workflow, "_translator", lambda *_: translator)
            return run("update", self.folder, "--jobs", 1, *least, *options, status=status)

    def drafts(self, *options, status=0):
        return run("drafts", self.folder, *options, status=status)

    def listed(self):
        records = map(json.loads, self.drafts("--format", "jsonl").stdout.splitlines())
        return {record["key"]: record["draft"] for record in records}

    def examples(self):
        try:
            return read_corpus([self.folder], "en", "de").examples
        except CorpusError as error:
            assert "is empty" in str(error)
            return []

    def pairs(self):
        return {example.source: example.target for example in self.examples()}

    def files(self, *, with_ledger=False):
        left_out = (".ebmt-prolog",) if with_ledger else (".ebmt-prolog", ".ebmt-ledger")
        return {p: data for p, data in files_of(self.folder).items() if p.parts[0] not in left_out}


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    model = tmp_path_factory.mktemp("ledger") / "model"
    ebmt_prolog.learn([("open", "öffnen"), ("close", "schließen")], languages=("en", "de")).save(
        model
    )
    return lambda files: Project(tmp_path_factory.mktemp("project"), files, model)


@pytest.fixture(scope="session")
def app(project):
    return lambda name, sources, targets: project(WRITERS[name](sources, targets))
