"""Named arrays as the bytes of a NumPy archive, which holds data and never code."""

import io
from collections.abc import Mapping
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from ebmt_prolog.model.scoring.ngrams import Array


def dump_arrays(arrays: Mapping[str, Array]) -> bytes:
    """As `np.savez_compressed` writes them, but at zlib's quickest level."""
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    return file.getvalue()


def load_arrays(content: bytes) -> Mapping[str, Array]:
    """Each array is read when it is asked for."""
    arrays: Mapping[str, Array] = np.load(io.BytesIO(content), allow_pickle=False)
    return arrays
