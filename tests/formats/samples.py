"""Small files in every format, and a stand-in for a model."""

import io
import subprocess
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import polib

from ebmt_prolog.formats import registry
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.result import Citation, Translation
from tests.formats.keyed.writers import WRITERS

PAIRS = [
    ("Open the file", "Öffne die Datei"),
    ('Delete "%s", or not?', "„%s“ löschen, oder nicht?"),
    ("Size <b>& weight</b>; a).halt.", "Größe <b>& Gewicht</b>; a).halt."),
    ("C:\\new X1 <-> Y1", "C:\\neu X1 <-> Y1"),
]
RUSSIAN = (
    "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;"
)


class Notes(Progress):
    def __init__(self):
        self.text = ""

    def note(self, message):
        self.text += message + "\n"


def tmx(units, header='srclang="en"'):
    body = "\n".join(f"<tu>{unit}</tu>" for unit in units)
    return f'<tmx version="1.4"><header {header}/><body>\n{body}\n</body></tmx>\n'


def tuv(language, segment):
    return f'<tuv xml:lang="{language}"><seg>{segment}</seg></tuv>'


def xliff1(body, languages='source-language="en" target-language="de"'):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">'
        f'<file original="a" datatype="plaintext" {languages}>'
        f"<body>\n{body}\n</body></file></xliff>"
    )


def xliff2(body, languages='srcLang="en" trgLang="de"'):
    return (
        f'<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" {languages}>'
        f'<file id="f">\n{body}\n</file></xliff>'
    )


def po(body, language="de", plurals="nplurals=2; plural=(n != 1);", charset="UTF-8"):
    return (
        f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n'
        f'"Content-Type: text/plain; charset={charset}\\n"\n"Plural-Forms: {plurals}\\n"\n\n{body}'
    )


def entry(msgid, msgstr="", flags=""):
    head = f"#, {flags}\n" if flags else ""
    return f'{head}msgid "{polib.escape(msgid)}"\nmsgstr "{polib.escape(msgstr)}"\n\n'


def mo(text, *options):
    command = ["msgfmt", *options, "-o", "-", "-"]
    data = text if isinstance(text, bytes) else text.encode()
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def csv_text(rows, delimiter=","):
    quoted = (['"' + cell.replace('"', '""') + '"' for cell in row] for row in rows)
    return "".join(delimiter.join(row) + "\n" for row in quoted)


def _units(template, pairs):
    return "\n".join(template.format(k, *map(escape, pair)) for k, pair in enumerate(pairs))


def _po(pairs):
    return po("".join(entry(*pair) for pair in pairs))


def _treebank(texts):
    word = "{}\t{}" + "\t_" * 8 + "\n"
    return "".join(
        f"# text = {text}\n" + "".join(word.format(*w) for w in enumerate(text.split(), 1)) + "\n"
        for text in texts
    )


FORMATS = {
    "tmx": lambda pairs: {
        "a.tmx": tmx(tuv("en", escape(s)) + tuv("de", escape(t)) for s, t in pairs)
    },
    "po": lambda pairs: {"a.po": _po(pairs)},
    "mo": lambda pairs: {"a.mo": mo(_po(pairs))},
    "xliff1": lambda pairs: {
        "a.xlf": xliff1(
            _units('<trans-unit id="{}"><source>{}</source><target>{}</target></trans-unit>', pairs)
        )
    },
    "xliff2": lambda pairs: {
        "a.xliff": xliff2(
            _units(
                '<unit id="u{}"><segment><source>{}</source><target>{}</target></segment></unit>',
                pairs,
            )
        )
    },
    "csv": lambda pairs: {"a.csv": csv_text([("en", "de"), *pairs])},
    "tsv": lambda pairs: {"a.tsv": "".join(f"{s}\t{t}\n" for s, t in [("en", "de"), *pairs])},
    "xlsx": lambda pairs: {"a.xlsx": workbook(Sheet=[("en", "de"), *pairs])},
    "conllu": lambda pairs: {
        "a.en.conllu": _treebank(source for source, _ in pairs),
        "a.de.conllu": _treebank(target for _, target in pairs),
    },
    "markdown": lambda pairs: {
        "a.en.md": "".join(f"- {source}\n" for source, _ in pairs),
        "a.de.md": "".join(f"- {target}\n" for _, target in pairs if target),
    },
    "text": lambda pairs: {
        "a.en": "".join(source + "\n" for source, _ in pairs),
        "a.de": "".join(target + "\n" for _, target in pairs),
    },
}
"""For each format, the files that hold some English and German pairs."""


def _keyed(write, pairs):
    return write(*({f"key{k}": pair[side] for k, pair in enumerate(pairs)} for side in (0, 1)))


FORMATS |= {name: partial(_keyed, write) for name, write in WRITERS.items()}


def row_of(name):
    """The registry's row for a key of FORMATS."""
    return registry.by_suffix(Path(next(iter(FORMATS[name](PAIRS))))) or registry.TEXT


ONE_FILE = [name for name in FORMATS if row_of(name).read]
FILLED = [name for name in ONE_FILE if row_of(name).document]


class Translator:
    """Answers from a table, or else by a function, and remembers what it was asked."""

    def __init__(self, table=(), otherwise=str, confidence=0.8, kind="template"):
        self.table, self.otherwise = dict(table), otherwise
        self.confidence, self.kind = confidence, kind
        self.requests = []

    def __call__(self, requests, source):
        self.source = source
        self.requests += requests
        for request in requests:
            text = self.table.get(request.text) or self.otherwise(request.text)
            nearest = Citation(1, "Near\nby", "Nahe\nbei")
            yield Translation(request.text, text, self.confidence, self.kind, nearest=nearest)
