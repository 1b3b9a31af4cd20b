import shutil

import pytest

import ebmt_prolog
from tests.running import demo_pairs
from tests.serving import serving

MESSAGES = [
    ("could not open %s", "no se pudo abrir %s"),
    ("could not read %s", "no se pudo leer %s"),
    ("%(name)s has %(count)d files", "hay %(count)d archivos de %(name)s"),
    ("read/write", "lectura/escritura"),
    ("first\nsecond", "primero\nsegundo"),
    ("Save <b>all</b> files", "Guardar <b>todos</b> los archivos"),
    ("less", "menos <i> & co"),
    ("<img src=x> picture", "<img src=x> imagen"),
]
HEBREW = [("I drink water", "אני שותה מים"), ("I drink tea", "אני שותה תה")]


@pytest.fixture(scope="session", autouse=True)
def no_proxy():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture(scope="session")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    ebmt_prolog.learn(demo_pairs("train"), ("en", "tr")).save(folder / "demo")
    ebmt_prolog.learn(MESSAGES, ("en-US", "es-ES")).save(folder / "messages")
    ebmt_prolog.learn(HEBREW, ("en", "he")).save(folder / "hebrew")
    return folder


@pytest.fixture(scope="session")
def server(models, tmp_path_factory):
    """Tests undo what they change here."""
    copy = shutil.copytree(models, tmp_path_factory.mktemp("copy"), dirs_exist_ok=True)
    with serving(copy / "demo", copy / "messages", copy / "hebrew") as running:
        yield running
