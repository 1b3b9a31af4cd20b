"""Documents: align and learn from pages that are built from a job's PO files, with blocks missing.

The entries of a page become its blocks, in order. An entry's source decides whether it is a
heading, a list item or a paragraph, and then each side loses a twentieth of its blocks at random.
"""

import random
import shutil
import time

import polib

import ebmt_prolog
from ebmt_prolog.formats.corpus.loader import read_corpus
from ebmt_prolog.formats.options import ReadOptions
from tests.benchmarks import jobs
from tests.benchmarks.harness import COMMAND, LEARNING_JOBS, digest
from tests.benchmarks.job_readers import collapse

NAMES = ("comprehensive-rust-pt_BR", "python-docs-fr")
DROPPED = 0.05
TIMES = 10
PARAGRAPHS = 300


def documents(bench):
    """Alignment alone, which learns no model."""
    accuracy, times = [], []
    for job in (job for job in bench.jobs if job.name in NAMES):
        pages = pages_of(job)
        for name, own, is_marked in (
            ("Markdown", pages, True),
            ("one plain text", {"all": [pair for page in pages.values() for pair in page]}, False),
        ):
            folder = bench.folder / "documents" / job.name / name
            true = write_pages(own, folder, job.language, is_marked=is_marked)
            found, _ = _aligned(folder, job.language)
            accuracy.append({"job": job.name, "as": name} | _scores(found, true, own))
        whole = [pair for page in pages.values() for pair in page]
        tenth = whole[::TIMES]
        texts = {"a tenth": tenth, "all": whole, "the tenth, ten times": tenth * TIMES}
        for name, own in texts.items():
            folder = bench.folder / "documents" / job.name / "timed"
            write_pages({"all": own}, folder, job.language)
            _, seconds = _aligned(folder, job.language)
            row = {"job": job.name, "text": name, "blocks": len(own), "CPU s": seconds}
            times.append(row | {"ms a block": 1000 * seconds / len(own)})
    return {"Aligning documents": accuracy, "Time to align one document": times}


def documents_learned(bench):
    """The job's new strings, drafted by a model of its PO files and by one of the pages."""
    rows = []
    for job in (job for job in bench.jobs if job.name in NAMES):
        folder = bench.folder / "documents" / job.name
        write_pages(pages_of(job), folder / "Markdown", job.language)
        command = [COMMAND, "learn", folder / "Markdown", "--jobs", LEARNING_JOBS]
        version = bench.version + digest(folder / "Markdown")
        models = {
            "PO files": jobs.learned(bench, job),
            "documents": bench.model(
                job.name, "pages", lambda p, c=command: [*c, "-o", p], version
            ),
        }
        rows.append({"job": job.name})
        for name, model in models.items():
            drafts = jobs.all_drafts(job, model.path, bench.folder / "filled")
            rows[-1][f"chrF from {name}"] = jobs.scores(job.strings, drafts)["chrF"]
    return {"Learning from documents": rows}


def pages_of(job):
    """The finished entries of each page. A PO file without references is one page."""
    pages, old = {}, job.folder / "old"
    for path in sorted(old.rglob("*.po")):
        for entry in polib.pofile(str(path)).translated_entries():
            name = entry.occurrences[0][0] if entry.occurrences else str(path.relative_to(old))
            pages.setdefault(name.rpartition(".")[0], []).append((entry.msgid, entry.msgstr))
    return pages


def write_pages(pages, folder, language, *, is_marked=True):
    """Returns the pairs of which both sides are left."""
    shutil.rmtree(folder, ignore_errors=True)
    chance, true = random.Random(0), set()
    for name, pairs in pages.items():
        sides = [], []
        for pair in pairs:
            kept = [side for side in (0, 1) if chance.random() >= DROPPED]
            mark = _mark(pair[0]) if is_marked else ""
            for side in kept:
                sides[side].append(_block(pair[side], mark) if is_marked else collapse(pair[side]))
            if len(kept) == 2 and _is_prose(pair):
                true.add(tuple(map(collapse, pair)))
        for code, blocks in zip(("en", language), sides, strict=True):
            path = folder / code / f"{name}.{'md' if is_marked else 'txt'}"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")
    return true


def _mark(source):
    is_short = len(source) < 60 and "\n" not in source
    if is_short and source[0].isupper() and source[-1].isalnum():
        return "## "
    return "- " if is_short and not source.endswith(":") else ""


def _block(text, mark):
    return text.strip() if text.startswith("```") else mark + collapse(text)


def _is_prose(pair):
    """Fenced code and untranslated entries are not to be learned."""
    return not pair[0].startswith("```") and collapse(pair[0]) != collapse(pair[1])


def _aligned(folder, language):
    started = time.process_time()
    corpus = read_corpus([folder], "en", language, options=ReadOptions(documents=True))
    return corpus.examples, time.process_time() - started


def _scores(examples, true, pages):
    """A pair is right if an entry has it, or has it behind a bullet or the like."""
    entries = {_letters(pair) for page in pages.values() for pair in page}
    found = {_letters(example[:2]) for example in examples if _is_prose(example)}
    true = set(map(_letters, true))
    return {
        "true pairs": len(true),
        "learned": len(found),
        "right %": 100 * len(found & entries) / len(found),
        "found %": 100 * len(found & true) / len(true),
    }


def _letters(pair):
    return tuple("".join(filter(str.isalpha, text)) for text in pair)


def unchanged(bench):
    """Each stored paragraph gains a sentence. Does the rest keep the person's bytes?"""
    rows = []
    for job in (job for job in bench.jobs if job.name in NAMES):
        model = ebmt_prolog.load(jobs.learned(bench, job).path)
        examples = [example for _, example in model.examples() if _is_paragraph(example)]
        sample = random.Random(0).sample(examples, PARAGRAPHS)
        added = min((example.source for example in examples), key=len)
        drafts = model.translate_all([f"{added} {e.source}" for e in sample], proofs=False)
        kept = sum(e.target.strip() in d.text for e, d in zip(sample, drafts, strict=True))
        rows.append({"job": job.name, "paragraphs": PARAGRAPHS, "kept %": 100 * kept / PARAGRAPHS})
    return {"Paragraphs that gain a sentence": rows}


def _is_paragraph(example):
    source = example.source
    return "\n" not in source and source[0].isupper() and source.endswith(".") and " " in source
