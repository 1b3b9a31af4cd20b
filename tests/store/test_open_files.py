"""A program may go through many more models than it could hold open."""

import sys

import pytest

import ebmt_prolog
from tests.running import finish, start

PAIRS = [("i drink water", "su içerim"), ("i drink tea", "çay içerim")]
PROGRAM = """
import gc, resource, sys, ebmt_prolog
gc.disable()
resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200))
for _ in range(12):
    print({making}.translate("tea").text)
"""


@pytest.mark.parametrize("making", ["load(sys.argv[1])", f"learn({PAIRS}, ('en', 'tr'))"])
def test_dropped_models_give_up_their_files(tmp_path, making):
    ebmt_prolog.learn(PAIRS, ("en", "tr")).save(tmp_path / "model")
    program = PROGRAM.format(making=f"ebmt_prolog.{making}")
    output, _ = finish(start("-c", program, tmp_path / "model", command=sys.executable))
    assert output.split() == ["çay"] * 12
