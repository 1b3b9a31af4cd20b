"""The borrowed protocols, as their clients use them."""

import re
from urllib.parse import quote, urlencode

import pytest
from deep_translator import LibreTranslator
from libretranslatepy import LibreTranslateAPI

import ebmt_prolog
from tests.running import demo_pairs, run
from tests.serving import serving

TEA = {"q": "I will drink tea.", "source": "en", "target": "tr"}
CATALOGUE = [
    ("%s position %d is missing", "falta la posición %2$d de %1$s"),
    ("position %d is wrong", "la posición %d es errónea"),
    ("the table %s is missing", "falta la tabla %s"),
    ("{0} of {1}", "{1}: {0}"),
    ("%s of %d", "%s de %d"),
    ("read %s of %s bytes", "leídos %s de %s bytes"),
    ("read %zu of %zu bytes", "se leyeron %zu de %zu bytes"),
    ("cut &amp; paste <b>%s</b>", "cortar y pegar <b>%s</b>"),
    ("skip %.*s at %<PRIu64>", "omitir %.*s en %<PRIu64>"),
    ("size %dx%d", "tamaño %dx%d"),
    ("open", "abrir"),
    ("open", "abierto"),
    ("copy %s files", "copiar archivos de %s"),
    ("move %s files", "mover archivos de %s"),
    ("sent {n} rows to {host}", "se enviaron {n} filas a {host}"),
    ("sent %s rows to %s", "mandadas las filas de %s hacia %s"),
    ("the red car", "el coche rojo"),
    ("the red house", "la casa roja"),
    ("the %s car", "el coche %s"),
    ("the %s house", "la casa %s"),
]


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    path = tmp_path_factory.mktemp("catalogue") / "model"
    ebmt_prolog.learn(CATALOGUE, ("en", "es")).save(path)
    with serving(path, "--jobs", 1) as running:
        yield running


def unit(server, text, pair="en/es", **query):
    return server.ask(f"/tmserver/{pair}/unit/{quote(text, safe='')}", **query)


@pytest.mark.parametrize(("side", "source", "target"), [(0, "en", "tr"), (1, "tr", "en")])
def test_every_protocol_gives_the_text_of_the_command_line(server, models, side, source, target):
    texts = [pair[side] for pair in demo_pairs("test")]
    wanted = run("translate", models / "demo", "--from", source, *texts).stdout.splitlines()
    deep = LibreTranslator(source, target, api_key="unused", custom_url=server.url)
    for text, translation in zip(texts, wanted, strict=True):
        apy = server.ask("/translate", langpair=f"{source}|{target}", q=text)
        assert {
            LibreTranslateAPI(server.url).translate(text, source, target),
            deep.translate(text),
            apy["responseData"]["translatedText"],
            unit(server, text, f"{source}/{target}", min_similarity=0)[0]["target"],
            server.ask("/api/translate", {"text": text, "from": source})["translation"],
        } == {translation}
    batch = server.ask("/translate", {"q": texts, "source": source, "target": target})
    assert batch["translatedText"] == wanted


def test_languages_are_listed_as_each_client_spells_them(server):
    listed = {entry["code"]: entry for entry in LibreTranslateAPI(server.url).languages()}
    assert listed["tr"] == {"code": "tr", "name": "Turkish", "targets": ["en"]}
    assert "en" in listed["es"]["targets"]
    pairs = server.ask("/listPairs")["responseData"]
    assert {"sourceLanguage": "en_US", "targetLanguage": "es_ES"} in pairs
    assert {"es", "es_es", "tr"} <= set(server.ask("/tmserver/languages/")["targetLanguages"])


def test_detection(server):
    assert LibreTranslateAPI(server.url).detect("Kedi nerede?")[0]["language"] == "tr"
    assert server.ask("/detect", {"q": "zzz"})[0]["confidence"] == 0
    texts = ["Çay içeceğim.", "lectura/escritura", "Where is the cat?"]
    answer = server.ask("/translate", {"q": texts, "source": "auto", "target": "en"})
    assert answer["translatedText"] == ["I will drink tea.", "read/write", "Where is the cat?"]
    assert [guess["language"] for guess in answer["detectedLanguage"]] == ["tr", "es-ES", "en"]


def test_a_batch_keeps_its_length_and_has_alternatives_only_when_asked(server):
    texts = ["I will buy bread for my friend.", ""] * 10
    answer = server.ask("/translate", TEA | {"q": texts, "alternatives": 2})
    assert list(map(len, answer["alternatives"])) == [2, 0] * 10
    assert answer["translatedText"][1::2] == [""] * 10
    assert "alternatives" not in server.ask("/translate", TEA)


@pytest.mark.parametrize(
    ("page", "wanted"),
    [
        ("<p>Save <b>all</b>\n files</p>\n", "<p>Guardar <b>todos</b> los archivos</p>\n"),
        ("<li> less </li>", "<li> menos &lt;i&gt; &amp; co </li>"),
        ("<br>read&#47;write", "<br>lectura/escritura"),
        ("<!doctype html><script>less<b</script><!-- less --><![x]>", None),
        ("<div translate=no><div>less</div>less</div><code>less</code>", None),
    ],
)  # fmt: skip
def test_html(server, page, wanted):
    answer = server.ask("/translate", {"q": page, "source": "en", "target": "es", "format": "html"})
    assert answer["translatedText"] == (wanted or page)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"q": ""}, "q is missing"),
        ({"q": [1]}, "must be text"),
        ({"q": "\ud800"}, "Unicode"),
        ({"q": "a" * 10_001}, "limit is 10,000"),
        ({"q": ["a"] * 501}, "limit is 500"),
        ({"source": None}, "source is missing"),
        ({"target": "de"}, "en to tr"),
        ({"format": "pdf"}, "text or html"),
        ({"alternatives": -1}, "whole number"),
    ],
)
def test_libretranslate_errors(server, change, cause):
    reply = server.send("/translate", TEA | change)
    assert reply.status == 400
    assert cause in reply.json["error"]


def test_a_form_may_hold_unescaped_utf8(server):
    body = "q=Çay içeceğim.&source=tr&target=en".encode()
    assert server.ask("/translate", body)["translatedText"] == "I will drink tea."


def test_weblates_probe_passes_without_german(server):
    for text in ("test", ["test"]):
        answer = server.ask("/translate", {"q": text, "source": "en", "target": "de"})
        assert answer["translatedText"] == text
    assert unit(server, "test", "en/de") == unit(server, "test", "en/en") == []


def test_weblates_masks_match_the_memorys_placeholders(server):
    best = unit(server, "[X0X] has [X13X] files")[0]
    assert (best["target"], best["quality"]) == ("hay [X13X] archivos de [X0X]", 100)
    assert unit(server, "could not open [X15X]")[0]["target"] == "no se pudo abrir [X15X]"
    other = unit(server, "[X0X] could not read [X18X]", min_similarity=0)[0]["target"]
    assert other.count("[X0X]") == other.count("[X18X]") == 1


def suggestions(server, text):
    """What Weblate would show from each service, and tmserver's scores."""
    # As in Weblate, the mask of %zu leaves out the u, and that of %.*s all but the %.
    slot = r"%(?:\(\w+\))?[a-z]?|{\w+}|(?<!%)</?\w+>|&\w+;"
    hidden = {f"[X{found.start()}X]": found[0] for found in re.finditer(slot, text)}
    sent = re.sub(slot, lambda found: f"[X{found.start()}X]", text)
    hits = unit(server, sent, min_similarity=0)
    libre = server.ask("/translate", {"api_key": "", "q": [sent], "source": "en", "target": "es"})
    apy = server.ask("/translate", langpair="en|es", q=sent, markUnknown="no")["responseData"]
    assert libre["translatedText"] == [apy["translatedText"]] == [hits[0]["target"]]
    shown = [re.sub(r"\[X\d+X]", lambda mask: hidden[mask[0]], hit["target"]) for hit in hits]
    return shown, [hit["quality"] for hit in hits]


@pytest.mark.parametrize(("source", "target"), CATALOGUE[3:10])
def test_a_masked_example_is_told_from_its_like_by_the_offsets(catalogue, source, target):
    shown, scores = suggestions(catalogue, source)
    assert (shown[0], scores[0]) == (target, 100)


def test_placeholders_of_other_lengths_make_no_stored_example(catalogue):
    shown, scores = suggestions(catalogue, "read %(some)d of %(all)d bytes")
    assert shown[0] == "leídos %(some)d de %(all)d bytes"
    assert scores[0] < 100


def test_a_masked_correction_is_found_until_it_is_forgotten(catalogue):
    source, target = "{one} of {all}", "entre {all}, {one}"
    catalogue.ask("/api/add", {"source": source, "target": target})
    assert suggestions(catalogue, source)[0][0] == target
    catalogue.ask("/api/forget", {"example": source})
    assert target not in suggestions(catalogue, source)[0]


def test_masks_keep_their_order_where_the_translator_numbered_the_arguments(catalogue):
    shown, scores = suggestions(catalogue, "%s position %d is missing")
    assert {tuple(re.findall(r"%\S+", text)) for text in shown} == {("%s", "%d")}
    assert "posición" in shown[0]
    assert scores[0] < 100


@pytest.mark.parametrize(
    "text",
    ["copy %zu files", "copy %.*s files", "sent {n} rows to {host}.", "the <i>red</i> house"],
)
def test_masks_are_read_as_the_placeholders_and_tags_that_they_hide(catalogue, text):
    assert suggestions(catalogue, text)[0][0] == catalogue.translate(text)


def test_no_alternative_ties_with_the_best_hit(catalogue):
    shown, scores = suggestions(catalogue, "open")
    assert shown[:2] == ["abrir", "abierto"]
    assert scores[0] > scores[1]


@pytest.mark.parametrize("path", ["/tmserver/en/es/unit", "/tmserver/en/es"])
def test_the_paths_that_weblate_makes_of_dots_get_no_hits(server, path):
    assert server.ask(path) == []


def test_only_a_stored_example_scores_100(server):
    stored = unit(server, "I will drink tea.", "en/tr", min_similarity=0, max_candidates=3)
    assert [hit["quality"] == 100 for hit in stored] == [True, False, False]
    assert unit(server, "I will drink coffee.", "en/tr", min_similarity=100) == []


def test_tmserver_paths(server):
    assert unit(server, "read/write", "en_us/es_es")[0]["target"] == "lectura/escritura"
    assert unit(server, "first\nsecond")[0]["target"] == "primero\nsegundo"
    assert unit(server, "", source="read/write")[0]["quality"] == 100
    assert server.ask("/tmserver/en/es/unit", source="read/write")[0]["quality"] == 100
    assert server.send("/tmserver/en/es/units/less").status == 404
    assert unit(server, "read/write".ljust(499)) != unit(server, "read/write".ljust(500)) == []


@pytest.mark.parametrize("pair", ["en|tr", "eng|tur", "en_US|tr", "en-US|tr-TR"])
def test_omegats_request(server, pair):
    answer = server.ask(f"/translate?q=I+will+drink+tea.&markUnknown=no&langpair={pair}&key=x")
    assert answer["responseStatus"] == 200
    assert answer["responseData"]["translatedText"] == "Çay içeceğim."


def test_apy_marks_unknown_words_when_asked(server):
    form = urlencode({"q": "I will eat kiwi.", "langpair": "en|tr", "markUnknown": "yes"})
    assert "*kiwi" in server.ask("/translate", form)["responseData"]["translatedText"].lower()


@pytest.mark.parametrize("pair", ["en|de", "en"])
def test_apy_errors_reach_omegat_as_messages(server, pair):
    reply = server.send("/translate", langpair=pair, q="tea")
    assert (reply.status, reply.json["status"], reply.json["code"]) == (400, "error", 400)
    shown = server.ask("/translate", langpair=pair, q="tea", key="x")
    assert (shown["responseStatus"], shown["responseDetails"]) == (400, reply.json["explanation"])


@pytest.mark.parametrize(
    "kept", ["{kiwi}", "%(kiwi)s", '<a id="kiwi"/>', "`kiwi`", "{kiwi, number}"]
)
def test_apy_marks_nothing_inside_a_placeholder(server, kept):
    asked = {"q": f"I will eat {kept} kiwi.", "langpair": "en|tr", "markUnknown": "yes"}
    text = server.ask("/translate", asked)["responseData"]["translatedText"]
    assert kept in text and text.count("*") == 1


def test_a_draft_that_may_have_lost_its_negation_is_withheld(server):
    text = "could not open %s"
    doubtful = "never open %s"
    record = server.ask("/api/translate", {"text": doubtful, "to": "es"})
    assert record["translation"] and record["warnings"]
    for asked, is_given in ((text, True), (doubtful, False)):
        libre = server.ask("/translate", q=asked, source="en", target="es", alternatives=3)
        apy = server.ask("/translate", q=asked, langpair="en|es")["responseData"]
        answers = (
            libre["translatedText"],
            apy["translatedText"],
            unit(server, asked, min_similarity=0),
        )
        assert list(map(bool, answers)) == [is_given] * 3
    hits = unit(server, text, min_similarity=0, max_candidates=20)
    assert all("no" in hit["target"].split() for hit in hits)


def test_tmserver_gives_what_pretranslate_would_write(server):
    hits = unit(server, "I will drink coffee.", "en/tr", min_similarity=0, max_candidates=20)
    usual = unit(server, "I will drink coffee.", "en/tr", max_candidates=20)
    assert usual == [hit for hit in hits if hit["quality"] >= 50]
