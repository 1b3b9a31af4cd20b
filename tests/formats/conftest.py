import pytest

from ebmt_prolog.app.workflows.pretranslation import pretranslate
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadOptions
from tests.formats.samples import Notes, Translator


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write, notes):
    """Write one file and return its examples."""

    def read(name, content, *languages, **options):
        paths = [write(name, content)]
        return read_corpus(
            paths, *languages, options=ReadOptions(**options), progress=notes
        ).examples

    return read


@pytest.fixture
def pairs(read):
    return lambda *arguments, **options: [example[:2] for example in read(*arguments, **options)]


@pytest.fixture
def fill(write, notes):
    """Write one file, fill it, and return the output's path and the summary."""

    def fill(name, content, translator=None, languages=("en", "de"), output=None, **settings):
        path = write(name, content)
        output = path.with_name(output or f"out-{name}")
        translator = translator or Translator(otherwise=lambda text: f"{text.strip()} ja")
        settings.setdefault("quote_examples", True)
        return output, pretranslate(path, output, translator, languages, progress=notes, **settings)

    return fill
