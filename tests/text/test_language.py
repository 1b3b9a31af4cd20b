import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.support.errors import AnalyserError, ModelError
from ebmt_prolog.text.language import Language, learn_languages, untrained_language
from ebmt_prolog.text.tokens import tokenise

TINY = [("I drink water", "Bebo agua"), ("I drink tea", "Bebo té")]
MESSAGES = [
    ("could not open it", "no se pudo abrir"),
    ("Use another name.", "Use otro nombre."),
    ("Fly to Boston. Then rest.", "Vuela a Boston. Luego descansa."),
    ("Go to St. Louis now", "Ve a St. Louis ya"),
    ("Leave St. Paul now", "Deja St. Paul ya"),
    ("Linux has no name", "Linux no tiene nombre"),
    ("Error in it", "Error en ello"),
    ("an error", "un error"),
]


def learn(texts, codes=("en", "es"), analysers=(None, None)):
    return learn_languages(codes, texts, analysers)[0]


def write(languages, source, tokens, origins=()):
    return languages[1].write(tokens.split(" "), languages[0].read(source), origins).text


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("Open the File", "open the File"),
        ("Boston is far", "Boston is far"),
        ("Linux is free", "Linux is free"),
        ("Error here", "error here"),
        ("PostgreSQL runs", "PostgreSQL runs"),
        ("SELECT fails", "SELECT fails"),
        ('<b>"Stop." Now go', '<b> " stop . " now go'),
        ("See St. Kitts", "see St . Kitts"),
        ("Read table.Name", "read table . Name"),
        ("%s Failed", "%s Failed"),
    ],
)
def test_only_first_words_that_are_not_names_are_folded(text, tokens):
    assert learn(MESSAGES)[0].read(text).tokens == tuple(tokens.split())


@pytest.mark.parametrize(
    ("source", "tokens", "text"),
    [
        ("Open it", "abre eso", "Abre eso"),
        ("open it", "abre eso", "abre eso"),
        ("Is it? Go.", "¿ es ? ve .", "¿Es? Ve."),
        ("Run pg_dump", "pg_dump corre", "pg_dump corre"),
        ("The iPod", "iPod azul", "iPod azul"),
        ("OPEN THE %s iPod", "abre el %s iPod", "ABRE EL %s iPod"),
        ("Zork fails", "falla zork", "Falla Zork"),
        ("Error seen", "hay error", "Hay error"),
        ("Try a).halt.", "prueba a ) . halt .", "Prueba a).halt."),
        ("On day 3", "el 3 . día", "El 3. día"),
    ],
)
def test_capitals_follow_the_source(source, tokens, text):
    assert write(learn(MESSAGES), source, tokens) == text


@pytest.mark.parametrize(
    ("source", "tokens", "capital"),
    [
        ("Click <b>Close</b>", "pulse <b> cerrar </b>", True),
        ('Click "Close all" now', 'pulse " cerrar todo " ya', True),
        ("Click <b>close</b>", "pulse <b> cerrar </b>", False),
        ("Click <br/>Close", "pulse <br/> cerrar", False),
        ("<b>Close</b> fails", "falla <b> cerrar </b>", False),
    ],
)
def test_a_label_in_quotes_or_tags_keeps_its_capital(source, tokens, capital):
    assert ("Cerrar" in write(learn(MESSAGES), source, tokens)) == capital


def test_a_corpus_can_contradict_the_capitals_of_labels():
    languages = learn([("Öffne die <b>Datei</b>", "Open the <b>file</b>")], ("de", "en"))
    assert "list" in write(languages, "Lies die <i>Liste</i>", "read the <i> list </i>")


def test_each_language_keeps_its_own_habit():
    english, turkish = learn([("i want tea", "Çay isterim"), ("i go", "Giderim")], ("en", "tr"))
    assert write((english, turkish), "two teas", "iki çay") == "İki çay"
    assert write((turkish, english), "İki çay", "two teas") == "two teas"
    assert write((turkish, english), "İKİ ÇAY", "two teas") == "two teas"
    assert turkish.read("İki ırmak. Irmak").tokens == ("iki", "ırmak", ".", "ırmak")
    assert write(learn(TINY, ("en", "nl-BE")), "Ice", "ijs") == "IJs"


def test_a_corpus_can_contradict_all_capitals():
    assert write(learn([("OPEN FILE", "Abrir archivo")]), "SAVE ALL", "guardar ya") == "guardar ya"


@pytest.mark.parametrize(
    "text",
    [
        'say "a b" and "c" (now), or «not»: 50% of $5!',
        "l'eau doesn't read/write <b>%s.%s</b> in %<x%>",
        "a - b & c, _Open &File\nnext\tline",
        "  padded: %s ",
    ],
)
def test_a_tiny_corpus_spaces_copied_text_as_the_source_did(text):
    english, spanish = learn(TINY)
    source = english.read(text)
    assert spanish.write(source.tokens, source).text == text


def test_a_tiny_corpus_spaces_by_convention():
    tokens = 'di " a b " y " c " ( ya ) , « no » : Boston \'dan l\' eau .'
    assert write(learn(TINY), "x", tokens) == 'di "a b" y "c" (ya), «no»: Boston\'dan l\'eau.'


def test_origins_say_which_of_two_equal_signs_was_copied():
    assert write(learn(TINY), "a-b - c", "z - y - x", (4, 3, 2, 1, 0)) == "z - y-x"


def test_a_pretokenised_corpus_gives_pretokenised_output():
    languages = learn([("Yes, go.", "sí , ve ."), ("No.", "no .")])
    assert write(languages, "Don't (go)!", "don 't ( ve ) !") == "don 't ( ve ) !"


def test_no_break_spaces_are_learned():
    texts = [("name: a", "nom\u00a0: a"), ('see "b": c', "voir «\u00a0b\u00a0»\u00a0: c")] * 2
    found = write(learn(texts, ("en", "fr")), 'size: "x"', "taille : « x »")
    assert found == "taille\u00a0: «\u00a0x\u00a0»"


def test_lexical_text_is_read_and_written_as_typed():
    languages = learn([("i drink+PAST", "iç+PAST+1SG")], ("en", "tr"), ("lexical", "lexical"))
    assert languages[1].read("su iç+FUT +1SG + 2").tokens == ("su", "iç", "+FUT", "+1SG", "+", "2")
    written = languages[1].write(["su", "iç", "+FUT", "+1SG"], languages[0].read("go+FUT"))
    assert written.text == "su iç+FUT+1SG"
    assert written.spans == ((0, 2), (3, 13), (3, 13), (3, 13))
    assert untrained_language("lexical").read("book+PL").tokens == ("book", "+PL")


def test_an_untranslated_suffix_never_reaches_plain_output():
    languages = learn([("ev+LOC", "at home")], ("tr", "en"), ("lexical", None))
    assert write(languages, "okul+ABL", "+ABL school +ABL") == "school"


@given(st.text(max_size=40), st.text(max_size=40))
def test_any_text_is_learned_and_written_with_spans_that_find_its_tokens(one, other):
    first, second = learn([(one, other)], analysers=("plain", "plain"))
    tokens = tokenise(other).tokens
    written = Language.load(second.dump()).write(tokens, first.read(one))
    for token, (start, end) in zip(tokens, written.spans, strict=True):
        assert written.text[start:end].upper().casefold() == token.upper().casefold()


def test_a_language_survives_saving_and_pickling():
    language = learn([*MESSAGES, ("a: b", "a\u00a0: b")])[1]
    for copy in Language.load(language.dump()), pickle.loads(pickle.dumps(language)):
        assert (copy.code, copy.casing, copy.spacing) == ("es", language.casing, language.spacing)
        assert copy.dump() == language.dump()


@pytest.mark.parametrize("data", [None, b"", b"\xff", b"[]", b'{"code": "en"}'])
def test_damaged_files_are_reported(data):
    with pytest.raises(ModelError, match="damaged"):
        Language.load({} if data is None else {"language.json": data})


@pytest.mark.parametrize(
    ("spec", "message"),
    [("stemmer", "choose from plain, lexical"), ("lexical:x", "nothing"), ("treebank", "conllu")],
)
def test_a_bad_spec_is_explained(spec, message):
    with pytest.raises(AnalyserError, match=message):
        learn(TINY, analysers=(spec, None))


def test_real_messages_come_back_as_written(shared):
    def read(part):
        files = (shared / "corpora" / "postgres-en-es" / f"{part}.{code}" for code in ("en", "es"))
        return list(zip(*(file.read_text("utf-8").splitlines() for file in files), strict=True))

    (english, spanish), dev = learn(read("train")[:2000]), read("dev")
    same = sum(spanish.write(spanish.read(b).tokens, english.read(a)).text == b for a, b in dev)
    assert same >= 0.97 * len(dev)
