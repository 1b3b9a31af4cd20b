"""Time and peak memory of reading a large TMX: python -m tests.benchmarks.large_tmx [MEGABYTES]."""

import resource
import sys
import tempfile
import time
from pathlib import Path

from ebmt_prolog.formats.corpus.loader import read_corpus

MEMORY_LIMIT_MB = 500
# Short segments and no metadata make the most examples of a megabyte, which is the hard case.
UNIT = (
    '<tu><tuv xml:lang="en"><seg>Could not open {}file number {} for reading.</seg></tuv>'
    '<tuv xml:lang="de"><seg>Die {}Datei Nummer {} ließ sich nicht öffnen.</seg></tuv></tu>\n'
)


def write_memory(path, megabytes):
    """Write a memory in which every tenth unit has an inline code; return the count of units."""
    count = size = 0
    with path.open("wb") as file:
        file.write(b'<tmx version="1.4"><header srclang="en"/><body>\n')
        while size < megabytes * 1e6:
            code = "" if count % 10 else '<ph x="1">&lt;br/></ph>'
            size += file.write(UNIT.format(code, count, code, count).encode())
            count += 1
        file.write(b"</body></tmx>\n")
    return count


def main(megabytes=200):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.tmx")
        count = write_memory(path, megabytes)
        start = time.process_time()
        corpus = read_corpus([path])
        seconds = time.process_time() - start
    assert len(corpus.examples) == count
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1e-6 if sys.platform == "darwin" else 1024e-6
    print(f"{megabytes} MB, {count:,} units: {seconds:.1f} s of CPU, peak memory {peak:.0f} MB")
    return int(peak > MEMORY_LIMIT_MB)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
