"""Quality checks of people's translations, against a model's memory."""

from collections.abc import Iterator, Sequence

from ebmt_prolog.app.workflows.check.checks import Checker
from ebmt_prolog.app.workflows.check.finding import KINDS, Finding
from ebmt_prolog.formats.bitext import Located
from ebmt_prolog.support.progress import SILENT, Progress
from ebmt_prolog.text.segmentation import MAX_CHARACTERS
from ebmt_prolog.translation.model import Model


def check(
    model: Model, entries: Sequence[Located], source: str | None, progress: Progress = SILENT
) -> list[Finding]:
    """The worst first. Equal ones keep the order of the files."""
    progress.stage("Weighing the memory")
    checker = Checker(model.direction(source))

    def findings() -> Iterator[Finding]:
        for entry in progress.track("Checking", entries, len(entries)):
            if max(map(len, entry.example[:2])) <= MAX_CHARACTERS:
                faults = checker.faults(entry.example, entry.formats)
                yield from (Finding(entry, *fault) for fault in faults)
            else:
                progress.note(f"{entry.file}, {entry.location}: too long to check.")

    # The plural forms of one message would repeat each other.
    distinct = {(f.entry.file, f.entry.location, f.identity): f for f in findings()}
    return sorted(distinct.values(), key=lambda found: -KINDS[found.kind] * found.certainty)
