"""A job's folder: which files belong together, and which strings are scored.

The README in `../shared/jobs` describes the folders and the method.
"""

import json
import re
import shutil
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ebmt_prolog.formats.corpus.loader import read_corpus
from tests.benchmarks.harness import SHARED
from tests.benchmarks.job_readers import FORMATS, collapse, read

JOBS = SHARED.with_name("jobs")
BACKGROUNDS = SHARED.with_name("background")
_DEVELOPMENT = re.compile(r"The development jobs are ([^.]*)\.")


class String(NamedTuple):
    file: str
    """The translated file, as it is named in `answers/`."""
    key: str | tuple
    source: str
    reference: str


def find_jobs():
    """Every job by name, those to develop on first. Only the README says which those are."""
    readme = JOBS / "README.md"
    listed = _DEVELOPMENT.search(readme.read_text(encoding="utf-8")) if readme.exists() else None
    names = tuple(f"{name}-" for name in re.split(r",\s+|\s+and\s+", listed[1])) if listed else ()
    folders = [path.parent for path in JOBS.glob("*/new-strings.jsonl")]
    found = [Job(path, "develop" if path.name.startswith(names) else "report") for path in folders]
    return {job.name: job for job in sorted(found, key=lambda job: (job.use, job.name))}


@dataclass(frozen=True)
class Job:
    folder: Path
    use: str

    @property
    def name(self):
        return self.folder.name

    @property
    def language(self):
        """The target. Every job is from English."""
        return self.name.rpartition("-")[2]

    @property
    def format(self):
        return FORMATS[self._sample.suffix].name

    @property
    def files(self):
        """The translated files that have scored strings."""
        return sorted({row["file"] for row in self._rows})

    @cached_property
    def strings(self):
        """What is scored. Stops unless the readers find in `answers/` what the list has."""
        answers = {file: read(self.folder / "answers" / file) for file in self.files}
        strings = []
        for row in self._rows:
            key = self._key(row)
            found = answers[row["file"]][key].text if key in answers[row["file"]] else None
            # The list of a PO job has no references to compare with.
            if not found or found != collapse(row.get("reference", found)):
                raise SystemExit(f"{self.name}: the scorer reads {found!r} in answers/ for {row}")
            strings.append(String(row["file"], key, row.get("source") or row["msgid"], found))
        return strings

    @cached_property
    def new_examples(self):
        """What the later release has translated, for sources that the earlier one lacks."""
        old = read_corpus([self.folder / "old"], "en", self.language, from_flags=True)
        with tempfile.TemporaryDirectory() as scratch:
            for part in ("answers",) if self.format == "PO" else ("new", "answers"):
                for path in filter(Path.is_file, (self.folder / part).rglob("*")):
                    copy = Path(scratch, path.relative_to(self.folder / part))
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, copy)
            new = read_corpus([Path(scratch)], "en", self.language, from_flags=True)
        known = {example.source for example in old.examples}
        return [e for e in new.examples if e.source not in known and e.source != e.target]

    @property
    def background(self):
        """The table of other projects' translations into its language, if there is one."""
        path = BACKGROUNDS / f"{self.language}.tsv.gz"
        return path if path.exists() else None

    def source_of(self, file):
        """The file in `new/` from which a translated file is made."""
        new = self.folder / "new"
        if self.format == "PO":
            return (new / file).with_suffix(".pot")
        # Either a folder names the language and the files are named alike, or there is one file.
        (source,) = new.glob(f"*/{Path(file).name}" if "/" in file else f"*{Path(file).suffix}")
        return source

    def old_pairs(self):
        """The source and target of each finished translation in `old/`."""
        pairs = []
        for source_file, target_file in self._old_files():
            sources = read(source_file) if source_file else {}
            for key, entry in read(target_file).items():
                source = entry.source or (sources[key].text if key in sources else "")
                if source and entry.text and not entry.unfinished:
                    pairs.append((collapse(source), entry.text))
        return pairs

    def _old_files(self):
        """Each translated file after its source file, or after None if it holds its sources."""
        old = self.folder / "old"
        files = sorted(old.rglob(f"*{self._sample.suffix}"))
        if self.format == "PO":
            return [(None, file) for file in files]
        source = old / self.source_of(self.files[0]).relative_to(self.folder / "new")
        if source.parent == old:
            return [(source, file) for file in files if file != source]
        targets = [file for file in files if file.parent == old / self._sample.parent]
        pairs = [(source.with_name(file.name), file) for file in targets]
        return [pair for pair in pairs if pair[0].exists()]

    def _key(self, row):
        if self.format == "PO":
            return row["msgctxt"], row["msgid"]
        return tuple(json.loads(row["key"])) if self.format == "Qt" else row["key"]

    @property
    def _sample(self):
        return Path(self._rows[0]["file"])

    @cached_property
    def _rows(self):
        with open(self.folder / "new-strings.jsonl", encoding="utf-8") as file:
            return list(map(json.loads, file))
