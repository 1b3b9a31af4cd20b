from ebmt_prolog.methods.coupling.units import analyse_pair
from ebmt_prolog.methods.coupling.words import WordCoupler
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, Lexicon
from ebmt_prolog.methods.lexicon.pair import Pair
from ebmt_prolog.text.sentence import Sentence

ROWS = [
    ("the", "el", 0.9, 500),
    ("car", "coche", 0.8, 9),
    ("red", "rojo", 0.1, 9),
    (".", ".", 1, 9),
]
LEXICON = Lexicon(
    Dictionary({a: DictionaryEntry(n, {b: p}) for a, b, p, n in ROWS}),
    Dictionary({b: DictionaryEntry(n, {a: p}) for a, b, p, n in ROWS}),
)
PAIR = Pair(1, Sentence(("The", "red", "car", ".")), Sentence(("El", "coche", "rojo", ".")))


def test_learned_dictionaries_couple_only_likely_content_words():
    assert WordCoupler(LEXICON).couple(PAIR) == [(2, 1)]


def test_a_link_vouches_for_an_unlikely_translation():
    assert WordCoupler(LEXICON).couple(PAIR._replace(links=((0, 0), (1, 2)))) == [(1, 2), (2, 1)]


def test_the_users_dictionary_overrules_the_learned_one():
    assert WordCoupler(LEXICON, [(("car",), ("rojo",))]).couple(PAIR) == [(2, 2)]


def test_entries_match_lemmas_and_terms_but_not_tagged_function_words():
    source = Sentence(("the", "cars"), lemmas=("the", "car"), tags=("DET", "NOUN"))
    target = Sentence(("la", "voiture", "automobile"), tags=("DET", "NOUN", "ADJ"))
    entries = [(("the",), ("la",)), (("Car",), ("voiture", "automobile"))]
    assert WordCoupler(LEXICON, entries).couple(Pair(1, source, target)) == [(1, 1), (1, 2)]


def test_no_coupled_phrase_cuts_a_firm_link():
    grammars = 'start: np\nnp: "the"? "car"', 'start: np\nnp: "coche"'
    pair = Pair(1, Sentence(("the", "car")), Sentence(("el", "coche")), ((0, 0), (1, 1)))
    coupler = WordCoupler(LEXICON)
    assert (0, 2, 1, 2) not in analyse_pair(pair, coupler, grammars).units
    unlikely = pair._replace(target=Sentence(("un", "coche")))
    assert (0, 2, 1, 2) in analyse_pair(unlikely, coupler, grammars).units
