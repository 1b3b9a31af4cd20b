import pytest

from ebmt_prolog.formats.conllu import read_conllu
from ebmt_prolog.formats.options import ReadContext
from ebmt_prolog.text.analysers.treebank import FREQUENT
from ebmt_prolog.text.language import Language, learn_languages
from ebmt_prolog.text.tokens import tokenise


@pytest.fixture(scope="module")
def learned(turkish_corpus):
    texts, trees = turkish_corpus
    return learn_languages(("en", "tr"), texts, (None, "treebank"), (None, trees))


@pytest.fixture(scope="module")
def turkish(learned):
    return Language.load(learned[0][1].dump())


def write(language, tokens):
    return language.write(tokens.split(), tokenise("x")).text


def test_all_spellings_of_a_suffix_are_one_token(turkish):
    tokens = turkish.read("Paris'ten Oslo'dan denizden durağa Rize'ye").tokens
    assert tokens == ("Paris", "+dan", "Oslo", "+dan", "deniz", "+dan", "durak", "+a", "Rize", "+a")


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        ("boston +dan", "boston'dan"),
        ("denver +dan", "denver'den"),
        ("Dallas +dan", "Dallas'tan"),
        ("Atlanta +a", "Atlanta'ya"),
        ("Nice +a", "Nice'ye"),
        ("sokak +a", "sokağa"),
        ("%s +dan", "%s'tan"),
    ],
)
def test_a_suffix_is_spelt_to_suit_its_stem(turkish, tokens, text):
    assert write(turkish, tokens) == text


@pytest.mark.parametrize("tokens", ["+dan okula", "okul +a +dan", "okul +a +NOSUCH"])
def test_what_cannot_be_generated_falls_back_to_an_attested_form(turkish, tokens):
    assert write(turkish, tokens) == "okula"


def test_a_word_takes_only_the_suffixes_of_its_part_of_speech(turkish):
    assert write(turkish, "gidelim +dan") == "gidelim"


def test_training_text_keeps_its_gold_tree_and_reads_as_raw_text_does(learned, turkish):
    for _, sentence in learned[1]:
        assert sentence.tokens == turkish.read(sentence.text).tokens
        assert (sentence.heads, sentence.roles) == ((2, 0, -1), ("obl", "suffix", "root"))


def test_raw_text_gets_lemmas_and_tags(turkish):
    sentence = turkish.read("limana 3 gidelim !")
    assert sentence.lemmas == ("liman", "+a", "3", "git", "!")
    assert sentence.tags == ("NOUN", "NOUN", "NUM", "VERB", "PUNCT")


def test_a_frequent_word_stays_whole(turkish_corpus):
    texts, trees = turkish_corpus
    treebank = trees + [trees[-1]] * FREQUENT
    (_, language), _ = learn_languages(("en", "tr"), texts, (None, "treebank"), (None, treebank))
    assert language.read("kaleye kaleden").tokens == ("kaleye", "kale", "+dan")


@pytest.fixture(scope="module")
def atis(shared):
    folder = shared / "corpora" / "atis-en-tr"
    paths = folder / "train.en.conllu", folder / "train.tr.conllu"
    trees = read_conllu(*paths, ("en", "tr"), ReadContext()).trees
    texts = [(one.text, other.text) for one, other in zip(*trees, strict=True)]
    return learn_languages(("en", "tr"), texts[:500], ("treebank", "treebank"), trees)[0][1], folder


def test_a_real_treebank_loses_almost_nothing(atis):
    language, folder = atis
    lines = (folder / "dev.tr").read_text("utf-8").replace("’", "'").splitlines()
    back = [language.write(language.read(line).tokens, tokenise("x")).text for line in lines]
    assert sum(a[1:] == b[1:] for a, b in zip(lines, back, strict=True)) >= 0.98 * len(lines)


def test_a_real_treebank_inflects_unseen_words(atis):
    language, _ = atis
    dative, ablative = (language.read(word).tokens[1] for word in ("Denver'e", "Denver'den"))
    tokens = f"Köln {ablative} Frankfurt {ablative} Bolu {dative} 46 {dative}"
    assert write(language, tokens) == "Köln'den Frankfurt'tan Bolu'ya 46'ya"
    assert len({language.read(word).tokens for word in ("var", "varan", "varacak")}) == 3
