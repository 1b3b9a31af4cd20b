"""A model's negation markers, learned from its examples when first needed, and cached."""

from pathlib import Path

from ebmt_prolog.model.background import names as background
from ebmt_prolog.model.meaning.marker_learning import learn_markers
from ebmt_prolog.model.meaning.markers import Markers, dump_markers, load_markers
from ebmt_prolog.model.store import contents as names
from ebmt_prolog.model.store.contents import Contents
from ebmt_prolog.support import cache

_FILE = "markers.json"


def known_markers(contents: Contents) -> tuple[Markers, Markers]:
    """What is known before the model's own examples are read."""
    if background.MARKERS not in contents.files.names:
        return Markers.seeded(contents.codes[0]), Markers.seeded(contents.codes[1])
    with contents.reading(background.MARKERS):
        return load_markers(contents.files.read(background.MARKERS))


def markers_of(contents: Contents) -> tuple[Markers, Markers]:
    def fill(folder: Path) -> None:
        learned = learn_markers(contents.pairs, known_markers(contents))
        (folder / _FILE).write_bytes(dump_markers(learned))

    sources = [names.of(0, names.TOKENS), names.of(1, names.TOKENS), names.LINKS]
    sources += [background.MARKERS] if background.MARKERS in contents.files.names else []
    key = [*contents.codes, *map(contents.files.digest, sources)]
    return load_markers((cache.entry(key, fill, "negation") / _FILE).read_bytes())
