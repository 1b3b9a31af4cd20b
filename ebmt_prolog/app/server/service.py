"""Choose the model and direction for a request, and translate its segments in the pool."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence, Sized
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import TypeVar

from ebmt_prolog.app.server.errors import RefusalError
from ebmt_prolog.app.server.protocols import weblate
from ebmt_prolog.app.server.settings import MAX_BATCH, Settings
from ebmt_prolog.app.server.workers.pool import Pool
from ebmt_prolog.app.server.workers.state import Route
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.support.result import Translation
from ebmt_prolog.text.language_codes import closeness, without_region
from ebmt_prolog.text.segmentation import check_segment

T = TypeVar("T")
R = TypeVar("R")


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.pool = Pool(settings.models, settings.workers, settings.engine)

    async def open(self) -> None:
        await self.pool.open()
        self.pairs()  # It loads the data on languages, which would hold up the first requests.

    def routes(self) -> list[Route]:
        return [
            Route(number, *codes)
            for number, served in enumerate(self.pool.served)
            for codes in (served.codes, served.codes[::-1])
        ]

    def route(self, source: str | None, target: str | None, model: str | None = None) -> Route:
        """The direction that suits best. Of two models for one pair, the first serves."""
        names = [served.name for served in self.pool.served]
        if model is not None and model not in names:
            raise RefusalError(f"no model {model!r} here; there are: {', '.join(names)}", 404)
        routes = [route for route in self.routes() if model in (None, names[route.model])]
        fits = [_fit(source, route.source) * _fit(target, route.target) for route in routes]
        best = [route for route, fit in zip(routes, fits, strict=True) if fit == max(fits) > 0]
        asked = " ".join(filter(None, [source and f"from {source}", target and f"into {target}"]))
        if not best:
            raise LanguageError(f"no model translates {asked}; there are: {_listed(routes)}")
        if len({(source and route.source, target and route.target) for route in best}) > 1:
            raise LanguageError(f"{asked} could be {_listed(best)}; name the languages in full")
        return best[0]

    def pairs(self) -> dict[tuple[str, str], Route]:
        """The pairs to list. Clients compare codes as strings, so de-DE is listed as de too."""
        listed: dict[tuple[str, str], Route] = {}
        for route in self.routes():
            for pair in product(_spellings(route.source), _spellings(route.target)):
                with suppress(LanguageError):  # The short code could mean two languages.
                    listed[pair] = self.route(*pair)
        return listed

    async def translate(
        self, segments: Sequence[tuple[Route, str]], nbest: int = 1
    ) -> list[Translation]:
        """For LibreTranslate, APY and tmserver, whose clients may have masked the placeholders."""
        check_count(segments)
        for _, text in segments:
            check_segment(text)
        return await self.each(
            lambda segment: self.pool.read(weblate.translate, *segment, nbest), segments
        )

    async def each(self, call: Callable[[T], Awaitable[R]], items: Sequence[T]) -> list[R]:
        """A batch queues a few segments at a time, so other requests get their turns."""
        if len(items) == 1:
            return [await call(items[0])]
        results: dict[int, R] = {}
        pending = list(enumerate(items))[::-1]

        async def drain() -> None:
            while pending:
                number, item = pending.pop()
                results[number] = await call(item)

        try:
            await asyncio.gather(*(drain() for _ in range(min(self.pool.size, len(items)))))
        finally:
            pending.clear()
        return [results[number] for number in range(len(items))]


def check_count(texts: Sized) -> None:
    if len(texts) > MAX_BATCH:
        raise RefusalError(f"the request has {len(texts):,} segments; the limit is {MAX_BATCH}")


def _spellings(code: str) -> list[str]:
    short = without_region(code)
    return [code, short] if closeness(short, code) in (1, 2) else [code]


@lru_cache(1024)
def _fit(wanted: str | None, code: str) -> int:
    return closeness(wanted[:100], code) if wanted else 1


def _listed(routes: Sequence[Route]) -> str:
    return ", ".join(dict.fromkeys(f"{route.source} to {route.target}" for route in routes))
