import shutil

import pytest

import ebmt_prolog


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "corpus.tsv"
    path.write_text("en\ttr\nwater\tsu\nmilk\tsüt\n", "utf-8")
    return path


@pytest.fixture(scope="session")
def original(corpus):
    ebmt_prolog.learn([("water", "su"), ("milk", "süt")], ("en", "tr")).save(corpus.parent / "m")
    return corpus.parent / "m"


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "saved")
