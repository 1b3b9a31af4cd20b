"""Qt numbers a plural's forms, by rules of its own that are older than CLDR's."""

from pathlib import Path

from ebmt_prolog.formats.gettext.plurals import GERMANIC, sample_counts, usual_header
from ebmt_prolog.text.language_codes import base_language
from ebmt_prolog.text.structure.plurals import Forms

_ONE_FORM = "nplurals=1; plural=0;"
# Where `lconvert` of Qt 6.4 departs from gettext's usual header.
_LANGUAGES = {
    _ONE_FORM: "fa hu om tr",
    GERMANIC: "aa ab am as ba bn ca co es gu he hi it km kn kw la ln lo mg nso oc pa pt-PT qu rn "
    "rw si tg to wo zu",
    "nplurals=2; plural=n>1;": "br fil fr pt",
    "nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2;": "dv ga gv mi sa",
    "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2;": "lv",
    "nplurals=3; plural=n%10==1 ? 0 : n%10==2 ? 1 : 2;": "mk",
    "nplurals=4; plural=n==1 ? 0 : n==0 || n%100>=1 && n%100<=10 ? 1 : "
    "n%100>=11 && n%100<=19 ? 2 : 3;": "mt",
    "nplurals=5; plural=n==0 ? 0 : n==1 ? 1 : n<=5 ? 2 : n==6 ? 3 : 4;": "cy",
}
_FORMULAS = {code: formula for formula, codes in _LANGUAGES.items() for code in codes.split()}


def numerus_forms(language: str, laid_out: int | None) -> Forms:
    """`laid_out` is how many forms the file has already, which shows what its Qt expects."""
    formula = _FORMULAS.get(language) or _FORMULAS.get(base_language(language))
    forms = sample_counts(formula or usual_header(language), Path())
    if (laid_out, len(forms)) in ((1, 2), (2, 1)):
        forms = sample_counts(_ONE_FORM if laid_out == 1 else GERMANIC, Path())
    return {str(position): counts for position, counts in enumerate(forms)}
