"""Learn translation templates from a translation memory and run them in Prolog.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.result import Proof, Request, Translation

if TYPE_CHECKING:
    from ebmt_prolog.learning import learn
    from ebmt_prolog.translation.model import Model, load

__all__ = ["EbmtError", "Model", "Proof", "Request", "Translation", "learn", "load"]

# These load NumPy, which must wait until the command line has limited its threads.
_DEFERRED = {"learn": "learning", "load": "translation.model", "Model": "translation.model"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _DEFERRED:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_DEFERRED[name]}"), name)
