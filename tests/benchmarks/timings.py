"""Every feature's CPU time through each interface, on a small input and on ten times as much.

Both the memory and the work grow tenfold, so a ratio far over ten shows a step that does not scale.
"""

import json
import random
import shlex
import shutil
import subprocess
import sys
from urllib.parse import quote

from tests.benchmarks.harness import COMMAND, measure
from tests.benchmarks.job_readers import collapse
from tests.benchmarks.workloads import (
    add_rule,
    cpu_seconds,
    fresh_copy,
    python_times,
    timed,
    write_catalog,
    write_keyed,
)
from tests.serving import serving

JOB = "qbittorrent-ts-hu"
SIZES = {"small": (300, 30), "large": (3000, 300)}
"""How many pairs are learned, and how many new strings there are."""

COMMANDS = {
    "--help": "--help",
    "translate one, first after learning": "translate {model} {text}",
    "translate one": "translate {model} {text}",
    "translate all": "translate {model} --input {folder}/new.txt",
    "translate all, --fast": "translate {model} --input {folder}/new.txt --fast",
    "translate all, --jobs 2": "translate {model} --input {folder}/new.txt --jobs 2",
    "translate all, --explain --nbest 5": (
        "translate {model} --input {folder}/new.txt --explain --nbest 5"
    ),
    "translate a tenth as one segment": "translate {model} --input {folder}/long.txt",
    "pretranslate PO": "pretranslate {model} {folder}/gaps.po -o {folder}/gaps.po",
    "pretranslate Markdown": "pretranslate {model} {folder}/new.md -o {folder}/out.md",
    "update JSON, with a model": "update {folder}/app --min-confidence 0 --jobs 1",
    "update, nothing changed": "update {folder}/app --min-confidence 0 --jobs 1",
    "update --check": "update {folder}/app --check",
    "drafts": "drafts {folder}/app",
    "drafts --remove": "drafts {folder}/app --remove",
    "check one, first time": "check {model} {folder}/one.po",
    "check one": "check {model} {folder}/one.po",
    "check the memory": "check {model} {folder}/memory.po",
    "evaluate": "evaluate {model} {folder}/answers.po",
    "evaluate --online": "evaluate {model} {folder}/answers.po --online",
    "rules": "rules {model}",
    "rules --grep": "rules {model} --grep {word}",
    "concordance": "concordance {model} {word}",
    "dictionary": "dictionary {model} {word}",
    "align": "align {model} {text} {target}",
    "match": "match {text} {target}",
    "export": "export {model} -o {folder}/out.tmx -o {folder}/out.tsv",
    "add one": "add {model} {text} {target}",
    "forget one": "forget {model} --example {text}",
    "add all": "add {model} {folder}/answers.po --skip-invalid",
    "translate one, after those": "translate {model} {word}",
}
STATEMENTS = {
    "import and load": "import ebmt_prolog as e; m = e.load(model)",
    "translate one": "m.translate(text)",
    "translate all": "list(m.translate_all(texts))",
    "translate all, backwards": "list(m.translate_all(targets, source=m.languages[1]))",
    "rules": "list(m.rules())",
    "examples": "list(m.examples())",
    "add each": "for pair in pairs[:len(texts)]: m.add(pair[0] + ' 2', pair[1] + ' 2')",
    "forget one": "m.forget(example=pairs[0][0] + ' 2')",
    "save": "m.save(folder + '/saved')",
    "learn": "e.learn(map(tuple, pairs), languages=m.languages)",
}
GOALS = {
    "consult": "true",
    "consult, and trans/2 on all": "forall(member(T, Texts), ignore(trans(T, _)))",
    "consult, and trans/2 backwards on all": "forall(member(T, Targets), ignore(trans(_, T)))",
}
_READING = """
    use_module(library(http/json)), set_stream(user_input, encoding(utf8)),
    json_read_dict(user_input, [Texts, Targets]),
"""


def timings(bench):
    job = next((job for job in bench.jobs if job.name == JOB), bench.jobs[0])
    small, large = (dict(_times(bench, job, name)) for name in SIZES)
    rows = [
        {"interface": interface, "feature": feature, "small": seconds, "large": tenfold}
        | {"ratio": tenfold / seconds if seconds >= 0.02 else None}
        for ((interface, feature), seconds), tenfold in zip(
            small.items(), large.values(), strict=True
        )
    ]
    sizes = " and ".join(f"{old:,} pairs with {new} new strings" for old, new in SIZES.values())
    return {f"CPU seconds on {job.name}: {sizes}": rows}


def _times(bench, job, size):
    values = _inputs(job, bench.folder / "timings" / size, *SIZES[size])
    folder = values["folder"]
    learn = [COMMAND, "learn", folder / "memory.po", "--jobs", 1, "-o"]
    learned = bench.model(job.name, size, lambda path: [*learn, path])
    yield ("command", "learn"), learned.cpu_seconds
    fresh_copy(learned.path, folder / "app" / ".ebmt-prolog" / job.language)
    interfaces = {"command": _command, "Python": _python, "server": _server, "swipl": _swipl}
    for interface, times_of in interfaces.items():
        print(f"Timing {interface}, {size}", file=sys.stderr)
        times = times_of(values | {"model": fresh_copy(learned.path, folder / "model")})
        yield from (((interface, name), seconds) for name, seconds in times.items())


def _inputs(job, folder, old_count, new_count):
    """Write the files, and return what the tables' placeholders stand for."""
    shutil.rmtree(folder, ignore_errors=True)
    old = {s: t for s, t in job.old_pairs() if s != t and "&" not in s + t and "%" not in s + t}
    new = {collapse(e.source): collapse(e.target) for e in job.new_examples}
    new = {source: target for source, target in new.items() if source not in old}
    old, new = (random.Random(0).sample([*own.items()], len(own)) for own in (old, new))
    old, new, code = old[:old_count], new[:new_count], job.language
    texts, targets = map(list, zip(*new, strict=True))
    text, target = next(pair for pair in new if pair[0].count(" ") > 2 and "%" not in pair[0])
    gaps = [*old, *((source, "") for source in texts)]
    catalogs = {"memory": old, "answers": new, "gaps": gaps, "one": [(text, target)]}
    for name, pairs in catalogs.items():
        write_catalog(folder / f"{name}.po", code, pairs)
    write_keyed(folder / "app" / "en.json", [source for source, _ in gaps])
    write_keyed(folder / "app" / f"{code}.json", [target for _, target in old])
    (folder / "new.txt").write_text("\n".join(texts) + "\n", encoding="utf-8")
    (folder / "new.md").write_text("\n\n".join(texts) + "\n", encoding="utf-8")
    (folder / "long.txt").write_text(" ".join(texts[: new_count // 10]), encoding="utf-8")
    values = {"folder": folder, "language": code, "pairs": old, "texts": texts, "targets": targets}
    return values | {"text": text, "target": target, "word": "file"}


def _command(values):
    times = {}
    for name, line in COMMANDS.items():
        words = [word.format(**values) for word in shlex.split(line)]
        times[name] = measure([COMMAND, *words], allowed=int("check" in line)).cpu_seconds
    add_rule(values["model"])
    edited = measure([COMMAND, "translate", values["model"], values["text"] + " zork"])
    return times | {"translate one, after editing rules.pl": edited.cpu_seconds}


def _python(values):
    return python_times(STATEMENTS, values)


def _server(values):
    texts, code, word = values["texts"], values["language"], values["word"]
    pair = {"source": values["text"], "target": values["target"]}
    gaps = write_catalog(values["folder"] / "upload.po", code, ((text, "") for text in texts))
    requests = {
        "/api/translate, each": [("/api/translate", {"text": text}) for text in texts],
        "LibreTranslate, all": [("/translate", {"q": texts, "source": "en", "target": code})],
        "APY, each": [(f"/translate?langpair=en|{code}&q={quote(text)}",) for text in texts],
        "tmserver, each": [(f"/tmserver/en/{code}/unit/{quote(t, safe='')}",) for t in texts],
        "/detect, each": [("/detect", {"q": text}) for text in texts],
        "/api/pretranslate": [("/api/pretranslate?name=upload.po", gaps.read_bytes())],
        "/api/rules": [(f"/api/rules?grep={word}",)],
        "/api/rules, no hit": [("/api/rules?grep=zork",)],
        "/api/concordance": [(f"/api/concordance?phrase={word}",)],
        "/api/align": [("/api/align", pair)],
        "/api/add, each": [
            ("/api/add", {"source": f"{source} 2", "target": f"{target} 2"})
            for source, target in values["pairs"][: len(texts)]
        ],
        "/api/forget": [("/api/forget", {"example": f"{values['pairs'][0][0]} 2"})],
    }
    with serving(values["model"], "--jobs", 1) as server:
        times = {"start": cpu_seconds(server.process)}
        for name, own in requests.items():
            with timed(server, times, name):
                for request in own:
                    reply = server.send(*request)
                    assert reply.status == 200, reply.body
    with serving(values["folder"] / "app", "--jobs", 1, name="review") as server:
        while not server.ask(f"/api/reviews/{code}", wait=1).get("rows"):
            pass
        return times | {"review, until its rows show": cpu_seconds(server.process)}


def _swipl(values):
    asked = json.dumps([values["texts"], values["targets"]]).encode()
    times = {}
    for name, goal in GOALS.items():
        goals = f"{_READING} {goal}, statistics(process_cputime, Seconds), print(Seconds)"
        swipl = ["swipl", "-f", "none", "-g", goals, "-t", "halt", values["model"] / "rules.pl"]
        done = subprocess.run(swipl, input=asked, stdout=subprocess.PIPE, check=True)
        times[name] = float(done.stdout)
    return times
