"""Joining two translations of the same sources, so that one becomes the source of the other."""

from collections.abc import Iterable

from ebmt_prolog.text.example import Example


class Pivot:
    """The translations into one language, by their sources."""

    def __init__(self, examples: Iterable[Example]) -> None:
        self._by_source: dict[str, list[Example]] = {}
        for example in examples:
            self._by_source.setdefault(example.source.strip(), []).append(example)

    def text_of(self, source: str, context: str, plural: tuple[int, ...]) -> str | None:
        """The one that suits the context and the plural form best."""
        examples = self._by_source.get(source.strip(), ())
        best = max(examples, key=lambda example: example.fit(context, plural), default=None)
        return best.target if best else None

    def joined(self, example: Example) -> Example | None:
        """Another language's example, with our translation in the place of its source."""
        text = self.text_of(example.source, example.context, example.plural)
        return example._replace(source=text) if text else None
