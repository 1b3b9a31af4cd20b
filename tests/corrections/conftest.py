import shutil

import pytest

import ebmt_prolog

EXAMPLES = [
    ("the report is missing from this table", "el informe falta en esta tabla"),
    ("the file is missing from this table", "el archivo falta en esta tabla"),
    ("the index is empty", "el índice está vacío"),
    ("the report is empty", "el informe está vacío"),
    ("the file is empty", "el archivo está vacío"),
    ("the file is old", "el archivo es viejo"),
    ("the index is old", "el índice es viejo"),
    ("the walrus is old", "el morso es viejo"),
    ("this view is ready", "esta vista está lista"),
    ("this table is large", "esta tabla es grande"),
    ("open the file", "abrir el archivo"),
    ("open the files", "abrir los archivos"),
    ("open this table", "abrir esta tabla"),
    ("column", "campo"),
]
PROBES = [
    EXAMPLES[0][0],
    "the walrus is old",
    "the column is missing from this table",
    "the index is missing from this view",
    "the walrus is empty",
    "open the gadget",
    "open this view",
]


@pytest.fixture(scope="session")
def learn():
    return lambda more=(), **options: ebmt_prolog.learn([*EXAMPLES, *more], ("en", "es"), **options)


@pytest.fixture(scope="session")
def original(learn, tmp_path_factory):
    path = tmp_path_factory.mktemp("corrections") / "model"
    learn().save(path)
    return path


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "model")


@pytest.fixture
def model(folder):
    return ebmt_prolog.load(folder)


@pytest.fixture(scope="session")
def answers():
    """All that a model says about some segments in both directions, and all that it lists."""

    def of(model):
        backward = [EXAMPLES[0][1], "el archivo es viejo", "el índice falta en esta vista"]
        return (
            [model.translate(text, nbest=3) for text in PROBES],
            [model.translate(text, source="es", nbest=3) for text in backward],
            list(model.rules()),
            list(model.examples()),
        )

    return of
