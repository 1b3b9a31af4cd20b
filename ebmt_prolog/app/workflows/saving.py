"""Saving a newly learned model, and collecting warnings about edits that no longer apply."""

import time
import warnings
from collections.abc import Sequence
from pathlib import Path

from ebmt_prolog.translation.model import Model


def save_learned(
    model: Model, path: Path, translations: Sequence[Path], *, overwrite: bool = False
) -> list[str]:
    """Save a model that was just learned from the files `translations`.

    Returns a message for each edit or correction of the old model that no longer holds.
    """
    model.source_files += translations
    changes = (file.stat().st_mtime for file in translations if file.is_file())
    model.corpus_changed = max(changes, default=model.corpus_changed or time.time())
    with warnings.catch_warnings(record=True, action="always") as caught:
        model.save(path, overwrite=overwrite)
    return [str(warning.message) for warning in caught if warning.category is UserWarning]
