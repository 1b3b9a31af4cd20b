"""The table of analysers, by the name that `--analyzer` and a saved model give them."""

from importlib import import_module

from ebmt_prolog.errors import AnalyserError
from ebmt_prolog.text.analysers.base import Analyser

# Named, not imported, so that a model loads only the analysers that it uses.
_ANALYSERS = {
    "plain": ("base", "Analyser"),
    "lexical": ("lexical", "Lexical"),
}


def analyser_class(name: str) -> type[Analyser]:
    if name not in _ANALYSERS:
        raise AnalyserError(f"unknown analyser {name!r}; choose from {', '.join(_ANALYSERS)}")
    module, attribute = _ANALYSERS[name]
    found: type[Analyser] = getattr(import_module(f"{__name__}.{module}"), attribute)
    return found
