"""Habits of writing, without a search: each case gives the plain translation that a model would."""

import pytest

from ebmt_prolog.text.example import Example
from ebmt_prolog.text.integrity import example_fault
from ebmt_prolog.text.structure.alignment import run_pairs
from ebmt_prolog.text.structure.conventions import Conventions, learn_conventions
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.structure.verifier import draft_fault, structure_fault
from ebmt_prolog.text.surface.plain import Plain, learn_habits

RLM, LRM, FSI, PDI, RLE, PDF = "\u200f\u200e\u2068\u2069\u202b\u202c"


def learned(languages, memory):
    pairs = [tuple(line.split(" = ")) for line in memory]
    conventions = learn_conventions(tuple(languages.split()), pairs)
    learn_habits(pairs, conventions)
    return conventions


def finished(languages, source, draft=None, memory=()):
    """Without a draft, the model copies what it reads. Every result must pass the checks."""
    conventions = learned(languages, memory)
    plain = Plain(Skeleton(source, conventions[0]).run(0, len(source)), conventions)
    text = plain.finished(draft or plain.run.written, starts_line=True).text
    assert structure_fault(source, text, conventions) is None
    assert draft_fault(source, text) is None
    return text


@pytest.mark.parametrize(
    ("languages", "source", "expected"),
    [
        ("en de", "take 12,500.75 or 0.5", "take 12.500,75 or 0,5"),
        ("de en", "take 12.500,75 or 1.250", "take 12,500.75 or 1,250"),
        ("en fr", "take 1,250,000", "take 1\u202f250\u202f000"),
        ("fr en", "take 1 250 000 or 3,5", "take 1,250,000 or 3.5"),
        ("de-CH fr", "take 12’500.5", "take 12\u202f500,5"),
        ("en hi", "take 12,500,000", "take 1,25,00,000"),
        ("hi en", "take 1,25,00,000", "take 12,500,000"),
        ("en fa", "take 1,200.5 at 12:30", "take ۱٬۲۰۰٫۵ at ۱۲:۳۰"),
        ("fa en", "take ۱٬۲۰۰٫۵", "take 1,200.5"),
        ("en bn", "take 45 or 2.5", "take ৪৫ or ২.৫"),
        ("en fa", "take %1 or 1", "take %1 or ۱"),
        ("en mr", "take 3-7", "take ३-७"),
        ("en de", "take 1.5-2.5 or 1.5GB", "take 1,5-2,5 or 1,5GB"),
        ("en de", "take 12.5% of it", "take 12,5\u00a0% of it"),
        ("en tr", "take 5% or 12.5%", "take %5 or %12,5"),
        ("en tr", "take %d%% or 5%%", "take %%%d or %%5"),
        ("en tr", "take 2% of %1", "take % 2 of %1"),
        ("tr en", "take %40", "take 40%"),
        ("en fr", "take the 1st and 22nd", "take the 1er and 22e"),
        ("de en", "take der 22. Teil", "take der 22nd Teil"),
        ("en de", "take the 3rd.", "take the 3."),
        ("en tlh", "take 2,500.5", "take 2,500.5"),
    ],
)
def test_cldr_decides_where_the_memory_shows_nothing(languages, source, expected):
    assert finished(languages, source) == expected


@pytest.mark.parametrize("language", ["de", "fa"])
@pytest.mark.parametrize(
    "text",
    [
        *("get version 2.5", "versions 2.1 and 2.2", "Android 4.4 is needed", "see section 3.2"),
        *("get 3.11 or later", "upgrade to 2.4", "get 1.2.3", "ping 10.100.200.250", "agent 007"),
        *("on port 8080", "see #1234", "run `sleep 2.5`", "open https://a.example/1.5", "%5.2f %1"),
        *(
            "1. do it",
            "get Windows 10",
            "get x86 and 3D",
            "as UTF-8",
            "x = 0.5",
            "call round(1, 2.5)",
            "at %1.",
        ),
    ],
)
def test_versions_addresses_and_ids_stay(language, text):
    assert finished(f"en {language}", text) == text


@pytest.mark.parametrize(
    ("languages", "memory", "source", "expected"),
    [
        ("en de", ["a 1,000 = b 1'000", "a 1.5 kg = b 1.5 kg"], "c 25,000.5", "c 25'000.5"),
        ("en fr", ["a 1,000 = b 1 000"], "c 25,000", "c 25 000"),
        ("en es", ["a 1,000 = b 1000", "a 20,000 = b 20.000"], "c 2,500 45,000", "c 2500 45.000"),
        ("en hi", ["a 100,000 = b 100,000"], "c 2,500,000", "c 2,500,000"),
        ("en hi", ["a 5 = b ५"], "c 12", "c १२"),
        ("en ar", ["a 5 = b ٥"], "c 12.5", "c ١٢٫٥"),
        ("en fa", ["a 5 = b 5"], "c 12.5", "c 12.5"),
        ("en de", ["a 1,000 = b 1,000"], "c 2,500", "c 2.500"),
        (
            "en de",
            ["a 0.5 MB = b 0.5 MB"],
            "c 2,500 or 2.125 or 2.5",
            "c 2\u00a0500 or 2,125 or 2.5",
        ),
        ("en de", ["firmware 2.1 = b 2.1"], "firmware 3.4 takes 1.5", "firmware 3.4 takes 1,5"),
        ("en de", ["a 5% = b 5%"], "c 30%", "c 30%"),
        ("en fa", ["a 5% = b ٪۵"], "c 30%", "c ٪۳۰"),
        ("en tr", ["a {n}% = b %{n}"], "c {done}% or %1%", "c %{done} or %%1"),
        ("en tr", ["a 5% = b %5"], "c {done}%", "c {done}%"),
        ("tr en", ["b %5 = a 5%"], "c %7", "c 7%"),
        ("tr en", ["b %50 = a 50%", "b %1 = a %1", "c %2 = d %2"], "c %2", "c %2"),
        ("en fr", ["a 3rd = b 3ème"], "c 1st or 9th", "c 1er or 9ème"),
        ("en ja", ["a 3rd = 3番目"], "9th", "9番目"),
        (
            "en ru",
            ["2nd a = 2-й x", "4th a = 4-й y", "3rd b = 3-я z"],
            "5th z, 6th w",
            "5-я z, 6-й w",
        ),
        ("hu en", ["a 3. lépés = step 3"], "a 4. lépés", "a 4. lépés"),
    ],
)
def test_the_memory_decides_how_numbers_are_written(languages, memory, source, expected):
    assert finished(languages, source, memory=memory) == expected


def test_a_version_that_a_rule_has_changed_is_put_back():
    assert finished("en de", "get version 1.5", "Version 1,5 holen") == "Version 1.5 holen"


def test_digits_that_a_translator_chose_stay():
    assert finished("en ja", "3 rows", "３行") == "３行"


def test_a_turkish_percentage_is_no_fault_of_a_translator():
    assert example_fault("Zoom: 5%", "Yakınlaştırma: %5") is None
    assert example_fault("Zoom: 5%", "Yakınlaştırma: %4") is not None


@pytest.mark.parametrize(
    ("source", "draft", "expected"),
    [
        ("Print it?", "Imprimirlo?", "¿Imprimirlo?"),
        ("Print it", "¿Imprimirlo", "Imprimirlo"),
        ("Done!!", "Listo!!", "¡Listo!!"),
        ("Error: print %s?", "Error: imprimir %s?", "Error: ¿imprimir %s?"),
        ("Failed (disk full?)", "Falló (disco lleno?)", "Falló (¿disco lleno?)"),
        ('Print "a: b" (all)?', 'Imprimir "a: b" (todo)?', '¿Imprimir "a: b" (todo)?'),
        ("<b>Print</b> it?", "<b>Imprimir</b> eso?", "¿<b>Imprimir</b> eso?"),
        ("If so, print?", "Si es así, ¿imprimir?", "Si es así, ¿imprimir?"),
        ("Print it?", "Imprimir ¿eso?", "¿Imprimir eso?"),
        ("Type -? or '?'", "Escriba -? o '?'", "Escriba -? o '?'"),
    ],
)
def test_spanish_signs_come_in_pairs(source, draft, expected):
    assert finished("en es", source, draft) == expected


def test_a_copied_stop_becomes_that_of_the_script():
    assert finished("en zh", "Print?", "打印?") == "打印？"
    assert finished("en fa", "Print?", "چاپ?") == "چاپ؟"
    assert finished("en ja", "Done.", "完了.", ["Saved. = 保存済み."]) == "完了."
    assert finished("en ja", "Wait...", "待機...") == "待機..."


def test_the_memory_decides_whether_questions_are_opened():
    assert finished("en gl", "Print?", "Imprimir?", ["Open? = ¿Abrir?"]) == "¿Imprimir?"
    assert finished("en es", "Print?", "Imprimir?", ["Open? = Abrir?"]) == "Imprimir?"
    assert finished("es en", "Si no, ¿imprimir?", "If not, ¿print?") == "If not, print?"


@pytest.mark.parametrize(
    ("memory", "draft", "expected"),
    [
        ([f"%s left = {RLM}%s غادر"], "USB متصل", f"{RLM}USB متصل"),
        ([f"%s left = {RLM}%s غادر"], "افتح USB", "افتح USB"),
        (["%s left = %s غادر"], "USB متصل", "USB متصل"),
        ([f"Open %s now = افتح {FSI}%s{PDI} الآن"], "احذف %d هنا", f"احذف {FSI}%d{PDI} هنا"),
        ([f"Open = {RLE}افتح{PDF}"], "احذف", f"{RLE}احذف{PDF}"),
        ([f"PNG (a) = صورة PNG{RLM} (أ)"], "ملف ZIP (ب)", f"ملف ZIP{RLM} (ب)"),
        ([f"%s left = {RLM}%s غادر"], "USB", "USB"),
    ],
)
def test_direction_marks_stand_where_the_memory_puts_them(memory, draft, expected):
    source = "".join(character for character in draft if character.isascii())
    assert finished("en ar", source.replace("()", "(b)"), draft, memory) == expected


@pytest.mark.parametrize(
    ("source", "draft", "expected"),
    [
        (
            "Caf&eacute; isn&#x27;t open",
            "Le café n'est pas ouvert",
            "Le caf&eacute; n&#x27;est pas ouvert",
        ),
        ("Open &quot;%s&quot;", "Ouvrir « %s »", "Ouvrir « %s »"),
        ("<a b='c'>It&apos;s</a> here", "<a b='c'>C'est</a> ici", "<a b='c'>C&apos;est</a> ici"),
        ("Mail &lt;a@b.org&gt;", "Écrire à <a@b.org>", "Écrire à &lt;a@b.org&gt;"),
        ("It&#39;s salt and oil", "Sel & huile", "Sel &amp; huile"),
    ],
)
def test_a_draft_escapes_what_its_source_does(source, draft, expected):
    assert finished("en fr", source, draft) == expected


@pytest.mark.parametrize(
    "text", ["a &amp;lt; b", "&#123;a&#125; &brand;", "a & b &amp; c", "&nbsp;a", "a&#10;b"]
)
def test_entities_that_are_not_text_stay(text):
    assert finished("en fr", text) == text


def test_the_model_learns_plain_text():
    conventions = learned("en es", [])
    example = Example("Isn&#39;t the 3rd &lt;p&gt; 50% full?", "¿No está el 3.º &lt;p&gt; al 50 %?")
    assert [run.example[:2] for run in run_pairs(example, conventions)] == [
        (
            "Isn't the {ordinal1} {:code1} {percent1} full?",
            "No está el {ordinal1} {:code1} al {percent1}?",
        )
    ]


def test_conventions_that_were_saved_without_habits_load():
    record = learned("en de", ["a 1.5 = b 1,5"])[1].dump()
    assert Conventions.load(record).habits["decimal"] == ","
    del record["habits"]
    assert Conventions.load(record).habits == {}
