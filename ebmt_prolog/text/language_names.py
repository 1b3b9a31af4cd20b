"""The names of languages, regions and scripts, from the CLDR data in Babel."""

import json
import pickle
import re
import unicodedata
from functools import cache
from pathlib import Path

from ebmt_prolog.support import cache as user_cache

_INDEX = "index.json"
_NOT_IN_CLDR = {
    "bahasa indonesia": "id",
    "bahasa malaysia": "ms",
    "castilian": "es",
    "farsi": "fa",
    "mandarin": "zh",
    "sinhalese": "si",
    "slovene": "sl",
}


def code_named(kind: str, name: str) -> str | None:
    """The code for a name in any major language. `kind` is languages, territories or scripts."""
    return _index(kind).get(_folded(name))


def english_name(code: str) -> str:
    """As in "Portuguese (Brazil)", for a BCP 47 tag. A part that CLDR lacks stays as it is."""
    from babel import Locale

    english = Locale("en")
    language, *subtags = code.partition("-x-")[0].split("-")
    if language not in english.languages:
        return code
    details = [english.scripts.get(tag) or english.territories.get(tag, tag) for tag in subtags]
    return str(english.languages[language]) + (f" ({', '.join(details)})" if details else "")


def _folded(name: str) -> str:
    """The name without case, hyphens or accents, which people often leave out."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name))
    return plain.replace("-", " ").replace("’", "'").casefold()


@cache
def _index(kind: str) -> dict[str, str]:
    """Reading every locale takes a third of a second, so the result is kept on disk."""
    from babel import __version__, localedata

    def fill(folder: Path) -> None:
        codes = dict(_NOT_IN_CLDR) if kind == "languages" else {}
        own_names: dict[str, str] = {}
        others = sorted(code for code in localedata.locale_identifiers() if len(code) == 2)
        for locale in [*others, "sr_Latn", "zh_Hant", "en"]:
            # `localedata.load` would keep all the locales in memory.
            data = pickle.loads(Path(localedata.resolve_locale_filename(locale)).read_bytes())
            names = {_folded(name): code for code, name in data[kind].items()}
            own_names |= {name: code for name, code in names.items() if code == locale}
            codes |= names
        # Where names clash, English wins, and then a language's name for itself.
        (folder / _INDEX).write_text(json.dumps(codes | own_names | names))

    folder = user_cache.entry([kind, __version__], fill, "names")
    index: dict[str, str] = json.loads((folder / _INDEX).read_text())
    return index
