import pytest

from ebmt_prolog.text.sentence import Sentence
from ebmt_prolog.text.trees import locate

PLACES = {
    "Ankara": ("'dan", "'ya"),
    "London": ("'dan", "'a"),
    "Milan": ("'dan", "'a"),
    "Berlin": ("'den", "'e"),
    "Bremen": ("'den", "'e"),
    "Rize": ("'den", "'ye"),
    "Sivas": ("'tan", "'a"),
    "Paris": ("'ten", "'e"),
}
NOUNS = {
    "okul": ("okuldan", "okula"),
    "deniz": ("denizden", "denize"),
    "durak": ("duraktan", "durağa"),
    "sokak": ("sokaktan", "sokağa"),
    "liman": ("limandan", "limana"),
    "kale": ("kaleden", "kaleye"),
}


def tree(form, lemma, tag, case):
    forms = (form, "gidelim")
    text = " ".join(forms)
    columns = (lemma, "git"), (tag, "VERB"), (1, -1), ("obl", "root"), (f"Case={case}", "Mood=Opt")
    return Sentence(forms, tuple(locate(forms, text)), text, *columns)


@pytest.fixture(scope="session")
def turkish_corpus():
    """Model-written: English and Turkish texts, and a treebank for the Turkish."""
    words = [(p, "PROPN", [p + ending for ending in endings]) for p, endings in PLACES.items()]
    words += [(noun, "NOUN", forms) for noun, forms in NOUNS.items()]
    texts, trees = [], []
    for lemma, tag, forms in words:
        for form, case, preposition in zip(forms, ("Abl", "Dat"), ("from", "to"), strict=True):
            trees.append(tree(form, lemma, tag, case))
            texts.append((f"go {preposition} {lemma}", trees[-1].text))
    return texts, trees
