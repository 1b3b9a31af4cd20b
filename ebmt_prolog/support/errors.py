"""The exceptions that are reported to the user, with the file and line at fault."""

from os import PathLike


class EbmtError(Exception):
    """Bad input or a failure, worded for the user."""

    def __init__(
        self,
        message: str,
        path: str | PathLike[str] | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message, path, line, column)
        self.message = message
        self.path = path
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = [str(self.path)] if self.path is not None else []
        place += [f"line {self.line}"] if self.line is not None else []
        place += [f"column {self.column}"] if self.column is not None else []
        return f"{', '.join(place)}: {self.message}" if place else self.message


class CorpusError(EbmtError):
    """A corpus, word list or file to fill cannot be used."""


class NotationError(EbmtError):
    """A template, clause, pattern or grammar is not well formed."""


class LanguageError(EbmtError):
    """A language is not named, or is not one of those at hand."""


class AnalyserError(EbmtError):
    """An analyser is unknown, missing or has failed."""


class ModelError(EbmtError):
    """A model is missing or damaged, or cannot be saved or changed as asked."""


class EngineError(EbmtError):
    """SWI-Prolog or a worker is missing or has failed."""


class SegmentError(EbmtError):
    """One segment is refused; the others of its batch are not affected."""


def how_to_install(extra: str) -> str:
    """No package of our name is published, so an extra is installed from the source."""
    return f"in the checkout of ebmt-prolog, run: pip install '.[{extra}]'"
