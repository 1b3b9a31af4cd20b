"""Settings and fixtures that every test shares."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep compiled models out of the user's own cache folder."""
    os.environ["EBMT_PROLOG_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ.pop("EBMT_PROLOG_ENGINE", None)  # A developer's own engine may cost money.


@pytest.fixture(scope="session")
def shared():
    """The folder of outside corpora and test files, which lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the folder ../shared is absent")
    return SHARED
