"""Saving a model for a command, which shows what could not be kept instead of warning of it."""

import warnings
from pathlib import Path

from ebmt_prolog.model import Model


def save_reporting(model: Model, path: Path) -> list[str]:
    """Returns a message for each edit of the old model that the new one could not keep."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        model.save(path)
    return [str(warning.message) for warning in caught if warning.category is UserWarning]
