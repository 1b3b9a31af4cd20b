import shutil

import pytest

import ebmt_prolog

NOUNS = {
    "folder": "carpeta",
    "window": "ventana",
    "image": "imagen",
    "page": "página",
    "plugin": "complemento",
    "password": "contraseña",
}
VERBS = {"open": "abrir", "close": "cerrar", "delete": "borrar", "print": "imprimir"}
THEIRS = [
    *((f"{v} {n}", f"{VERBS[v]} {NOUNS[n]}", "editor") for v in VERBS for n in NOUNS),
    *((english, spanish, "desktop") for english, spanish in (NOUNS | VERBS).items()),
    *((f"{noun} size", f"tamaño de {NOUNS[noun]}", "viewer") for noun in NOUNS if noun != "page"),
    ("size", "tamaño", "viewer"),
    ("wait %d seconds", "espere %d segundos", "clock"),
    ("thank you", "muchas gracias", "desktop"),
]
OWN = [
    ("open deck", "abrir mazo"),
    ("close deck", "cerrar mazo"),
    ("deck", "mazo"),
    ("plugin", "extensión"),
    ("open plugin", "abrir extensión"),
    ("close plugin", "cerrar extensión"),
]


def table(path, rows, header=("en", "es", "catalog")):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join("\t".join(row) + "\n" for row in [header, *rows]), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def background(tmp_path_factory):
    return table(tmp_path_factory.mktemp("background") / "others.tsv", THEIRS)


@pytest.fixture(scope="session")
def original(background, tmp_path_factory):
    path = tmp_path_factory.mktemp("with-background") / "model"
    ebmt_prolog.learn(OWN, ("en", "es"), background=background).save(path)
    return path


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "model")


@pytest.fixture
def model(folder):
    return ebmt_prolog.load(folder)
