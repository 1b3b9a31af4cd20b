"""A model: one pair of languages, translated both ways."""

import threading
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from os import PathLike

from ebmt_prolog.corpus.example import Example
from ebmt_prolog.corpus.languages import match_language
from ebmt_prolog.errors import EbmtError, ModelError, SegmentError
from ebmt_prolog.parallel import open_executor
from ebmt_prolog.result import Request, Translation
from ebmt_prolog.store.contents import Contents
from ebmt_prolog.store.folder import open_folder, write_folder
from ebmt_prolog.templates.prolog import rule_id
from ebmt_prolog.templates.template import Template
from ebmt_prolog.translating.direction import Direction
from ebmt_prolog.translating.translator import Options, translate

BATCH = 25
"""How many segments go to a worker at a time."""


def load(path: str | PathLike[str]) -> "Model":
    """Open the model in this folder. It is read as data; nothing in it is run."""
    return Model(Contents(open_folder(path)))


class Model:
    """Made by `learn` or `load`. Calls from several threads are safe, and take turns.

    `source` names the language to translate from, and defaults to the first of `languages`.
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._directions = Direction(contents, 0), Direction(contents, 1)
        self._lock = threading.RLock()

    def __reduce__(self) -> tuple[type["Model"], tuple[Contents]]:
        return Model, (self._contents,)

    @property
    def languages(self) -> tuple[str, str]:
        return self._contents.codes

    @property
    def calibrated(self) -> bool:
        """Whether confidence was fitted on held-out examples, and is more than a rough guide."""
        return all(direction.calibration.fitted for direction in self._directions)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model as a folder, in one step. Only a model or an empty folder is replaced."""
        write_folder(path, self._contents.all_files(), self._contents.manifest)

    def translate(
        self,
        text: str,
        *,
        source: str | None = None,
        nbest: int = 1,
        context: str = "",
        plural: tuple[int, ...] = (),
        fast: bool = False,
    ) -> Translation:
        """The best translation of one segment, with up to `nbest` - 1 alternatives."""
        return self._translate(Request(text, context, plural), source, _options(nbest, fast, True))

    def translate_all(
        self,
        texts: Iterable[str | Request],
        *,
        source: str | None = None,
        nbest: int = 1,
        fast: bool = False,
        proofs: bool = True,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> Iterator[Translation]:
        """Translate lazily and in order. A segment that is refused comes back with its `error`."""
        self.direction(source)
        shared = self, source, _options(nbest, fast, proofs)
        requests = (Request(text) if isinstance(text, str) else text for text in texts)
        size = 1 if jobs == 1 and scheduler is None else BATCH
        with open_executor(jobs, scheduler) as executor:
            batches = iter(lambda: list(islice(requests, size)), [])
            yield from chain.from_iterable(executor.map(_translate_batch, shared, batches))

    def _translate(self, request: Request, source: str | None, options: Options) -> Translation:
        with self._lock:
            return translate(self.direction(source), request, options)

    def rules(self, source: str | None = None) -> Iterator[Template]:
        """Every template, turned to this direction, most useful first."""
        with self._lock:
            return iter(self.direction(source).table)

    def rule_id(self, template: Template, source: str | None = None) -> str:
        """The id of a template that `rules` gave. It is the same in both directions."""
        return rule_id(template.reversed() if self.direction(source).side else template)

    def examples(self, source: str | None = None) -> Iterator[tuple[int, Example]]:
        """The stored examples with their ids."""
        return enumerate(self.direction(source).examples, 1)

    def example(self, id: int, source: str | None = None) -> Example:
        examples = self.direction(source).examples
        if not 1 <= id <= len(examples):
            raise ModelError(f"the model has no example {id}")
        return examples[id - 1]

    def direction(self, source: str | None = None) -> Direction:
        """For the product's own commands; not part of the public interface."""
        return self._directions[0 if source is None else match_language(source, self.languages)]


def _options(nbest: int, fast: bool, proofs: bool) -> Options:
    if nbest < 1:
        raise EbmtError(f"nbest must be at least 1, not {nbest}")
    return Options(nbest, fast, proofs)


def _translate_batch(
    shared: tuple[Model, str | None, Options], requests: list[Request]
) -> list[Translation]:
    model, source, options = shared
    results = []
    for request in requests:
        try:
            results.append(model._translate(request, source, options))
        except SegmentError as error:
            results.append(Translation(request.text, "", 0.0, "assembled", error=str(error)))
    return results
