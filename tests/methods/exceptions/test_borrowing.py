"""A word that only the thesaurus knows, from sentence pairs to Prolog's answer."""

import pytest

import ebmt_prolog
from ebmt_prolog.methods.exceptions.stretching import MAX_CATEGORY

EXAMPLES = [
    ("we hoard the bread", "wir kaufen viel zu viel Brot"),
    ("we buy the milk", "wir holen Milch"),
    ("we buy the paper", "wir holen Papier"),
    ("we buy the soap", "wir holen Seife"),
]
DICTIONARY = {"we": "wir", "hoard": "kaufen", "buy": "holen", "bread": "Brot", "milk": "Milch"}
DICTIONARY |= {"paper": "Papier", "soap": "Seife"}
CODES = {"hoard": 900, "buy": 900, "purchase": 900, "obtain": 905, "sing": 600, "bread": 100}
CODES |= {"milk": 100, "paper": 200, "soap": 300, "detergent": 300}


def learn(folder, rows, examples=EXAMPLES, **options):
    (folder / "thesaurus.tsv").write_text("".join(f"{row}\n" for row in rows))
    thesaurus = folder / "thesaurus.tsv"
    return ebmt_prolog.learn(
        examples, ("en", "de"), dictionary=DICTIONARY, thesaurus=thesaurus, **options
    )


@pytest.mark.parametrize("methods", [["exceptions"], None])
@pytest.mark.parametrize("size", [2, 4], ids=["neutral", "general"])
def test_it_is_translated_by_the_nearest_pattern_that_is_no_exception(tmp_path, methods, size):
    rows = [f"{word}\tc{code}\t{code}" for word, code in CODES.items()]
    model = learn(tmp_path, rows, EXAMPLES[:size], methods=methods)
    for verb in ("purchase", "obtain"):
        result = model.translate(f"we {verb} the bread")
        assert (result.text, list(result.unknown)) == ("wir holen Brot", [])
    assert list(model.translate("we sing the bread").unknown) == ["sing"]


def test_a_noun_borrows_too(tmp_path):
    model = learn(tmp_path, [f"{word}\tc{code}\t{code}" for word, code in CODES.items()])
    assert model.translate("we buy the detergent").text == "wir holen Seife"


@pytest.mark.parametrize(("others", "unknown"), [(0, []), (MAX_CATEGORY, ["purchase"])])
def test_a_broad_category_without_codes_lends_nothing(tmp_path, others, unknown):
    rows = [f"{word}\tc{code}" for word, code in CODES.items()]
    model = learn(tmp_path, rows + [f"{'x' * (n + 1)}\tc900" for n in range(others)])
    assert list(model.translate("we purchase the milk").unknown) == unknown
