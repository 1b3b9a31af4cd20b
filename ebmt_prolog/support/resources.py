"""Where the grammars and the Prolog engine lie, in a checkout or an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parent

GRAMMAR = _ROOT / "grammar"
PROLOG = _ROOT / "prolog"
