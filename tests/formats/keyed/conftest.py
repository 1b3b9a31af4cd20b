import pytest

from ebmt_prolog.app.workflows.pretranslation import pretranslate
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.document import FillOptions
from tests.formats.keyed.writers import WRITERS
from tests.formats.samples import Translator


class App:
    """A source file and its target, in a folder of their own."""

    def __init__(self, folder, files, language, notes):
        self.folder, self.language, self.notes = folder, language, notes
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if content is not None:
                (folder / name).write_bytes(
                    content.encode() if isinstance(content, str) else content
                )
        self.source, self.target = (folder / list(files)[k] for k in (0, -1))

    def fill(
        self,
        table=(),
        otherwise=lambda text: f"{text} ja",
        confidence=0.8,
        kind="template",
        min_confidence=0.5,
        **options,
    ):
        self.translator = Translator(table, otherwise, confidence, kind)
        return pretranslate(
            self.source,
            self.target,
            self.translator,
            ("en", self.language),
            min_confidence=min_confidence,
            fill=FillOptions(**options),
            progress=self.notes,
        )

    @property
    def text(self):
        return self.target.read_bytes().decode()

    @property
    def body(self):
        """The target without our comments."""
        return "".join(x for x in self.text.splitlines(keepends=True) if "ebmt-prolog: " not in x)

    def edit(self, old, new):
        assert old in self.text
        self.target.write_bytes(self.text.replace(old, new).encode())

    def examples(self):
        return read_corpus([self.folder], "en", self.language, progress=self.notes).examples

    def pairs(self):
        return sorted(example[:2] for example in self.examples())

    def snapshot(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


@pytest.fixture
def app(tmp_path_factory, notes):
    """From files by name, the source's first and the target's last. None is a missing file."""
    return lambda files, language="de": App(
        tmp_path_factory.mktemp("app") / "res", files, language, notes
    )


@pytest.fixture
def plain_app(app):
    return lambda name, sources, targets: app(WRITERS[name](sources, targets))
