"""Each language's habits of writing, from a small memory to the draft."""

from dataclasses import asdict

import pytest

from ebmt_prolog import learn
from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.language import Language
from ebmt_prolog.text.tokens import tokenise
from tests.translation.replaying import replays_as_text, steps


def model_of(language, memory):
    return learn([line.split(" = ") for line in memory.split(" | ")], ("en", language))


def drafts(model, *texts, source=None):
    results = [model.translate(text, source=source) for text in texts]
    assert [result.fault for result in results] == [None] * len(texts)
    assert all(replays_as_text(step) for result in results for step in steps(asdict(result.proof)))
    return [result.text for result in results]


def test_dutch_numbers_ordinals_and_entities():
    model = model_of(
        "nl",
        "At most 1,000 rows = Hoogstens 1.000 rijen | At most 20 pages = Hoogstens 20 pagina's"
        " | The 2nd row is empty = De 2de rij is leeg"
        " | The 4th page is empty = De 4de pagina is leeg"
        " | The row is full = De rij is vol | The page is empty = De pagina is leeg"
        " | It&#39;s empty = Het is leeg | It is full = Het is vol"
        " | rows = rijen | pages = pagina's"
        " | The &lt;b&gt; is empty = De &lt;b&gt; is leeg",
    )
    assert drafts(model, "At most 7,250 rows", "The 9th row is empty", "It&#x27;s empty") == [
        "Hoogstens 7.250 rijen",
        "De 9de rij is leeg",
        "Het is leeg",
    ]
    assert drafts(model, "| rows | 1,500 | 3.11 |") == ["| rijen | 1.500 | 3.11 |"]
    assert drafts(model, "The &lt;row&gt; is empty") == ["De &lt;row&gt; is leeg"]
    assert drafts(model, "Hoogstens 7.250 rijen", "De 23de rij is leeg", source="nl") == [
        "At most 7,250 rows",
        "The 23rd row is empty",
    ]


def test_azerbaijani_capitals_and_percentages():
    model = model_of(
        "az",
        "Delete = Sil | Edit = Düzəliş | Open = Aç | Open Gmail = Gmail aç"
        " | Delete Gmail = Gmail sil"
        " | Note: open = Qeyd: aç | Note = Qeyd | MB = Mb | 5 MB = 5 Mb"
        " | Open the disk = Bu disk aç | disk = disk"
        " | 20% ready = %20 hazır | 4% ready = %4 hazır",
    )
    assert drafts(model, "EDIT", "DELETE GMAIL", "NOTE: open", "7 MB", "9% ready") == [
        "DÜZƏLİŞ",
        "GMAIL SİL",
        "QEYD: aç",
        "7 Mb",
        "%9 hazır",
    ]
    assert drafts(model, "DELETE DISK") == ["DİSK SİL"]
    assert drafts(model, "%9 hazır", source="az") == ["9% ready"]
    assert model.translate("4% ready").warnings == ()


@pytest.mark.parametrize(
    ("language", "word", "expected"),
    [
        ("el", "ρύθμιση", "ΡΥΘΜΙΣΗ"),
        ("el", "ρολόι", "ΡΟΛΟΪ"),
        ("el", "προϊόν", "ΠΡΟΪΟΝ"),
        ("el", "ή", "Ή"),
        ("ga", "bhfolach", "bhFOLACH"),
        ("ga", "hÉireann", "hÉIREANN"),
        ("ga", "bhí", "BHÍ"),
        ("lt", "ti\u0307\u0300k", "TÌK"),
        ("nl", "wijzig", "WIJZIG"),
        ("tr", "wifi", "WIFI"),
        ("de", "schließen", "SCHLIESSEN"),
        ("fr", "réglé", "RÉGLÉ"),
    ],
)
def test_capitals_follow_the_language(language, word, expected):
    assert Casing(language).upper(word) == expected


def test_japanese_sentences_have_no_space_between_them_and_english_ones_do():
    model = model_of(
        "ja", "It failed. = 失敗しました。 | Try again? = 再試行しますか？ | Done. = 完了。"
    )
    assert drafts(model, "It failed. Try again?", "<b>Done.</b> It failed.", "**Done.** Done.") == [
        "失敗しました。再試行しますか？",
        "<b>完了。</b>失敗しました。",
        "**完了。** 完了。",
    ]
    assert drafts(model, "完了。再試行しますか？", source="ja") == ["Done. Try again?"]


def test_a_spanish_question_teaches_its_words_without_its_signs():
    model = model_of(
        "es",
        "Print the page? = ¿Imprimir la página? | Print the list? = ¿Imprimir la lista?"
        " | Copy the page = Copiar la página | Copy the list = Copiar la lista"
        " | the list = la lista",
    )
    assert drafts(model, "Print the page", "Copy the list?") == [
        "Imprimir la página",
        "¿Copiar la lista?",
    ]


def test_a_sign_that_the_memory_lacks_stays_in_place_and_costs_no_confidence():
    model = model_of(
        "it", "Width = Larghezza | Print page = Stampa pagina | Copy page = Copia pagina"
    )
    texts = "Width:", "Print page…", "→ Copy page...", "Width / Print page"
    assert drafts(model, *texts) == [
        "Larghezza:",
        "Stampa pagina…",
        "→ Copia pagina...",
        "Larghezza / stampa pagina",
    ]
    assert min(model.translate(text).confidence for text in texts) > 0.7


def test_a_french_colon_does_not_put_a_space_before_other_signs():
    model = model_of("fr", "Name: = Nom : | Size = Taille | Copy all = Tout copier")
    assert drafts(model, "Size:", "Size, copy all…") == ["Taille :", "Taille, tout copier…"]


def test_a_direction_mark_opens_a_line_that_starts_in_latin():
    model = model_of(
        "ar",
        "USB is ready = \u200fUSB جاهز | DVD is ready = \u200fDVD جاهز | Open USB = افتح USB"
        " | Open DVD = افتح DVD",
    )
    assert drafts(model, "VPN is ready", "Open VPN") == ["\u200fVPN جاهز", "افتح VPN"]


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("th", "พิมพ์ คัดลอก เอกสาร รายการ ใช่"),
        ("lo", "ພິມ ລຶບ ເອກະສານ ຮູບ ແມ່ນ"),
        ("km", "បោះពុម្ព លុប ឯកសារ រូបភាព បាទ"),
    ],
)
def test_words_without_spaces_stay_whole(language, words):
    first, second, one, other, yes = words.split()
    model = model_of(
        language,
        f"Print document = {first}{one} | Print item = {first}{other}"
        f" | Take document = {second}{one}"
        f" | Item = {other} | Document = {one} | Yes = {yes}"
        f" | Yes, print item = {yes} {first}{other}",
    )
    assert drafts(model, "Take item", "Yes, take document") == [
        second + other,
        f"{yes} {second}{one}",
    ]


def test_an_ordinal_suits_its_noun_or_is_in_doubt():
    model = model_of(
        "fr",
        "The 1st page = La 1re page | The 1st tab = Le 1er onglet | The 1st step = Le 1er pas"
        " | The 2nd row = La 2e ligne | Hide the 3rd page = Masquer la 3e page"
        " | The page = La page | The tab = L’onglet",
    )
    texts = "Hide the 1st page", "The 5th row", "The 1st row"
    assert drafts(model, *texts) == ["Masquer la 1re page", "La 5e ligne", "La 1re ligne"]
    assert [bool(model.translate(text).doubt) for text in texts] == [False, False, True]
    assert model.translate("The 1st row").confidence < 0.5


def test_an_ordinal_is_in_doubt_if_only_cldr_knows_its_genders():
    model = model_of("es", "The 1st step = El 1.º paso | The 2nd row = La 2.ª fila")
    assert model.translate("The 7th row").text == "La 7.ª fila"
    model = model_of("fr", "The 2nd row = La 2e ligne | The 3rd page = La 3e page")
    assert model.translate("The 1st row").confidence < 0.5


@pytest.mark.parametrize(
    ("language", "memory", "expected"),
    [
        ("zh-TW", "Name = 名稱 | Size = 大小", ["名稱：", "名稱：%s", "名稱，大小", "大小 %d:%d"]),
        ("ja", "Name = 名前 | Size = 寸法", ["名前：", "名前：%s", "名前、寸法", "寸法 %d:%d"]),
        ("ar", "Name = اسم | Size = حجم", ["اسم:", "اسم: %s", "اسم، حجم", "حجم %d:%d"]),
    ],
)
def test_a_sign_that_the_memory_lacks_is_the_languages_own(language, memory, expected):
    model = model_of(language, memory)
    assert drafts(model, "Name:", "Name: %s", "Name, size", "Size %d:%d") == expected


def test_a_japanese_memory_may_prefer_the_ascii_colon():
    model = model_of("ja", "Name: = 名前: | Type: = 種類: | Name = 名前 | Size = 寸法")
    assert drafts(model, "Size:") == ["寸法:"]


def test_a_cognate_does_not_take_the_capital_of_its_source_as_a_copy_does():
    french = Language("fr")
    source = french.read("Conventions list")
    words = ["liste", "des", "conventions"]
    assert french.write(words, source).text == "Liste des Conventions"
    assert french.write(words, source, cognates={"conventions"}).text == "Liste des conventions"


def test_a_cognate_that_only_opens_examples_is_no_name():
    model = model_of("fr", "Local conventions = Conventions locales")
    english, french = model.direction().languages
    written = french.write(["les", "conventions"], english.read("Conventions"))
    assert written.text == "Les conventions"


@pytest.mark.parametrize("abbreviation", ["p. ex.", "env."])
def test_no_capital_follows_an_abbreviation(abbreviation):
    model = model_of(
        "fr",
        "Done, so go = Fini. Partez | Full, so stop = Plein. Arrêtez | Late, so run = Tard. Courez"
        " | About ten = Env. dix | Two words = Deux mots",
    )
    source = Language("en").read("Words like these")
    words = tokenise(f"mots {abbreviation} ceux-ci . voilà").tokens
    written = model.direction().languages[1].write(words, source).text
    assert written == f"Mots {abbreviation} ceux-ci. Voilà"
