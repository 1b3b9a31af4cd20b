"""What the two parts that time the product share: inputs of any size, and CPU clocks."""

import json
import shutil
import sys
from contextlib import contextmanager

import polib
import psutil

from tests.benchmarks.harness import ROOT, measure

NEW_RULE = "trans([zork], [zorque]).\n"


def write_catalog(path, language, pairs):
    """An empty target is a gap."""
    catalog = polib.POFile()
    catalog.metadata = {"Language": language, "Content-Type": "text/plain; charset=UTF-8"}
    catalog.extend(polib.POEntry(msgid=source, msgstr=target) for source, target in pairs)
    path.parent.mkdir(parents=True, exist_ok=True)
    catalog.save(path)
    return path


def write_keyed(path, texts):
    """A JSON, Rails YAML or Fluent file, named for its language."""
    quoted = (f"  key{k}: {json.dumps(text, ensure_ascii=False)}" for k, text in enumerate(texts))
    content = {
        ".json": json.dumps({f"key{k}": text for k, text in enumerate(texts)}, indent=2),
        ".yml": "\n".join([f"{path.stem}:", *quoted]),
        ".ftl": "\n".join(f"key{k} = {text}" for k, text in enumerate(texts)),
    }[path.suffix]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content + "\n", encoding="utf-8")
    return path


def fresh_copy(folder, copy):
    shutil.rmtree(copy, ignore_errors=True)
    return shutil.copytree(folder, copy)


def add_rule(model):
    with open(model / "rules.pl", "a", encoding="utf-8") as file:
        file.write(NEW_RULE)


def cpu_seconds(process):
    """So far, of a running process and its workers."""
    parent = psutil.Process(process.pid)
    return sum(sum(member.cpu_times()[:4]) for member in (parent, *parent.children()))


@contextmanager
def timed(server, times, name):
    """Enter under `name` the CPU seconds that the server spends meanwhile."""
    started = cpu_seconds(server.process)
    yield
    times[name] = cpu_seconds(server.process) - started


def python_times(statements, values, package=ROOT):
    """The CPU seconds of each named statement. They run in turn in one new process."""
    program = """if True:
        import json, sys, time
        statements, values = json.load(open(sys.argv[1], encoding="utf-8"))
        times = {}
        for name, statement in statements.items():
            started = time.process_time()
            exec(statement, values)
            times[name] = time.process_time() - started
        print(json.dumps(times))
    """
    path = values["folder"] / "statements.json"
    path.write_text(json.dumps([statements, values], default=str), encoding="utf-8")
    python = ["env", f"PYTHONPATH={package}", sys.executable, "-P"]
    return json.loads(measure([*python, "-c", program, path]).output)
