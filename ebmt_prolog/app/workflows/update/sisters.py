"""Finding a language's sister: the project's language that spells most words as it does."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from ebmt_prolog.app.workflows.update.discovery import Project, discover
from ebmt_prolog.app.workflows.update.language import LanguageRun
from ebmt_prolog.app.workflows.update.models import SavedModel
from ebmt_prolog.app.workflows.update.settings import Settings
from ebmt_prolog.engines.sister import Sister
from ebmt_prolog.formats.options import ReadContext, ReadOptions
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.files.confinement import MODELS
from ebmt_prolog.support.progress import SILENT
from ebmt_prolog.text.example import Example
from ebmt_prolog.text.held_out import TUNING_FROM

LEAST_CLOSENESS = 0.3
"""A language with fewer cognates is not even tried. Unrelated ones have about 0.2."""


def helpful_sisters(
    folder: Path, settings: Settings, language: str, encoding: str | None
) -> list[Sister]:
    """Those that `update` would draft this language with."""
    whole = partial(discover, folder, settings._replace(targets=()), SILENT)
    sisters = Sisters(whole, {}, ReadOptions(encoding))
    return list(map(sisters.named, SavedModel(folder / MODELS, language).helpful_sisters()))


class Sisters:
    def __init__(
        self, whole: Callable[[], Project], runs: Mapping[str, LanguageRun], options: ReadOptions
    ) -> None:
        """`whole` gives the project with all its languages. Those of `runs` have been read."""
        self._whole, self._runs, self._options = whole, runs, options
        self.named = cache(self._read)

    def closest(
        self, language: str, examples: Sequence[Example], among: Iterable[str] | None = None
    ) -> Sister | None:
        """None too if the `examples` are too few to test it on. By default all languages count."""
        if len(examples) < TUNING_FROM:
            return None
        codes = (code for code in among or self._whole().targets if code != language)
        closeness = {sister: sister.closeness(examples) for sister in map(self.named, codes)}
        best = max(closeness, key=closeness.__getitem__, default=None)
        return best if best and closeness[best] >= LEAST_CLOSENESS else None

    def _read(self, language: str) -> Sister:
        """A corpus has no drafts. A language that cannot be read reports that in its own run."""
        run = self._runs.get(language)
        if run is None and (targets := (project := self._whole()).targets.get(language)):
            with suppress(EbmtError):
                reading = ReadContext((project.source, language), self._options)
                run = LanguageRun(project.folder, targets, reading)
        return Sister(language, run.corpus.examples if run else ())
