"""Work for the executors' tests, in a module that workers can import."""

import os
import signal
import time
from pathlib import Path

from ebmt_prolog.support.errors import CorpusError


def slow_start(delay, item):
    time.sleep(delay if item == 0 else 0)
    return item * item


def count_calls(calls, _item):
    calls.append(None)
    time.sleep(0.01)
    return os.getpid(), len(calls)


def refuse(bad, item):
    if item == bad:
        raise CorpusError("no good", "corpus.tsv", item)
    return item


def fail_oddly(_shared, _item):
    raise ValueError(lambda: "this cannot be pickled")


def die(_shared, _item):
    os.kill(os.getpid(), signal.SIGKILL)


def die_once(marker, item):
    if item == 20 and not Path(marker).exists():
        Path(marker).write_text(str(os.getpid()))
        die(None, None)
    return item * item


def hang(folder, _item):
    Path(folder, str(os.getpid())).touch()
    time.sleep(600)


def variable(_shared, name):
    return os.environ.get(name)
