"""Named arrays as the bytes of a NumPy archive, which holds data and never code."""

import io
from collections.abc import Mapping

import numpy as np

from ebmt_prolog.model.scoring.ngrams import Array


def dump_arrays(arrays: Mapping[str, Array]) -> bytes:
    file = io.BytesIO()
    np.savez(file, allow_pickle=False, **arrays)
    return file.getvalue()


def load_arrays(content: bytes) -> Mapping[str, Array]:
    """Each array is read when it is asked for."""
    arrays: Mapping[str, Array] = np.load(io.BytesIO(content), allow_pickle=False)
    return arrays
