"""Where the grammars and the Prolog engine lie, in a checkout or an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

GRAMMAR = _ROOT / "grammar"
PROLOG = _ROOT / "prolog"


def source_files() -> list[Path]:
    """All the code that the product runs: Python, Prolog and grammars."""
    return [
        *sorted(_PACKAGE.rglob("*.py")),
        *sorted(PROLOG.rglob("*.pl")),
        *sorted(GRAMMAR.glob("*.lark")),
    ]
