"""The scorer's own readers of the jobs' files.

None uses ebmt-prolog's code, so that a fault in how it writes a format lowers the score.
Keys and texts are spelled as in `new-strings.jsonl`: Android and Apple strings keep their
backslashes, and Fluent and ICU messages keep their syntax.
"""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

import javaproperties
import polib
from fluent.syntax import FluentParser, ast
from lxml import etree
from ruamel.yaml import YAML, MappingNode, SequenceNode

_CONFIDENCE = re.compile(r"ebmt-prolog: confidence (\d+(?:\.\d+)?)")
_READY = re.compile(r"(?:ebmt-prolog:|\|) ready (\d+(?:\.\d+)?)")
_QUOTED = r'"((?:[^"\\]|\\.)*)"'
_APPLE = re.compile(rf"(/\*.*?\*/|//[^\n]*)|(?:{_QUOTED}|([\w.-]+))\s*=\s*{_QUOTED}\s*;", re.DOTALL)


class Entry(NamedTuple):
    text: str
    """With plural forms joined and white space collapsed."""
    confidence: float | None = None
    source: str | None = None
    """Only PO and Qt files have it beside the translation."""
    unfinished: bool = False
    forms: tuple = ()
    """As they are written."""
    plural_source: str = ""
    is_stored: bool = False
    """Whether a draft's comment calls it an exact match."""
    ready: float = 0.0


def read(path):
    """The entries of a file, by key."""
    return dict(FORMATS[path.suffix].read(path))


def collapse(text):
    return " ".join(text.split())


def _entry(forms, comments, **more):
    forms, notes = tuple(forms), "\n".join(comments)
    found = _CONFIDENCE.search(notes)
    more |= {"forms": forms, "is_stored": "exact match" in notes}
    more |= {"ready": float(ready[1])} if (ready := _READY.search(notes)) else {}
    return Entry(collapse(" ".join(forms)), float(found[1]) if found else None, **more)


def _text(path):
    return path.read_text(encoding="utf-8-sig")


def _po(path):
    for unit in polib.pofile(str(path)):
        if not unit.obsolete:
            forms = [form for _, form in sorted(unit.msgstr_plural.items())] or [unit.msgstr]
            comments = [unit.tcomment, unit.comment]
            entry = _entry(forms, comments, source=unit.msgid, unfinished=unit.fuzzy)
            yield (unit.msgctxt, unit.msgid), entry._replace(plural_source=unit.msgid_plural)


def _android(path):
    comments = []
    for element in etree.parse(path).getroot():
        if element.tag is etree.Comment:
            comments.append(element.text)
            continue
        name = element.get("name")
        if element.tag == "string":
            yield name, _entry([_with_markup(element)], comments)
        elif element.tag in ("plurals", "string-array"):
            items = map(_with_markup, element.findall("item"))
            yield f"{element.tag}/{name}", _entry(items, comments)
        comments = []


def _with_markup(element):
    """What is inside an element. A tag reads the same whether it is real, escaped or in CDATA."""
    parts = [element.text or ""]
    for inner in element:
        if inner.tag is not etree.Comment:
            name = ":".join(filter(None, [inner.prefix, etree.QName(inner).localname]))
            start = name + "".join(f' {key}="{value}"' for key, value in inner.items())
            content = _with_markup(inner)
            parts.append(f"<{start}>{content}</{name}>" if content else f"<{start}/>")
        parts.append(inner.tail or "")
    return "".join(parts)


def _apple(path):
    comments = []
    for comment, quoted_key, bare_key, text in _APPLE.findall(_text(path)):
        if comment:
            comments.append(comment)
        else:
            yield quoted_key or bare_key, _entry([text], comments)
            comments = []


def _properties(path):
    comments = []
    for line in javaproperties.parse(_text(path)):
        if isinstance(line, javaproperties.KeyValue):
            yield line.key, _entry([line.value], comments)
            comments = []
        else:
            comments.append(line.source)


def _arb(path):
    """JSON has no comments, so the notes on its drafts are in the ledger beside it."""
    ledger = path.with_name(".ebmt-ledger") / "ledger.jsonl"
    records = map(json.loads, _text(ledger).split("\n")[1:-1] if ledger.exists() else [])
    notes = {
        r["key"][0]: [
            f"ebmt-prolog: confidence {r.get('confidence', 0)} | ready {r.get('ready', 0)}",
            *r.get("notes", []),
        ]
        for r in records
        if (r["file"], r["state"]) == (path.name, "draft")
    }
    for key, text in json.loads(_text(path)).items():
        if not key.startswith("@"):
            yield key, _entry([text], notes.get(key, []))


def _yaml(path):
    text = _text(path)
    lines = text.split("\n")

    def comments_above(node):
        start = end = node.start_mark.line
        while start and lines[start - 1].lstrip().startswith("#"):
            start -= 1
        return lines[start:end]

    def leaves(node, name, comments):
        # The forms of a plural and the items of a list share the comments of their key.
        if isinstance(node, MappingNode):
            for key, value in node.value:
                inner = f"{name}.{key.value}" if name else key.value
                yield from leaves(value, inner, comments_above(key) + comments)
        elif isinstance(node, SequenceNode):
            for place, item in enumerate(node.value):
                yield from leaves(item, f"{name}[{place}]", comments)
        else:
            yield name, _entry([node.value], comments)

    if root := YAML().compose(text):
        ((_language, strings),) = root.value
        yield from leaves(strings, "", [])


def _fluent(path):
    text = _text(path)
    for message in FluentParser().parse(text).body:
        if isinstance(message, ast.Message):
            comments = [message.comment.content] if message.comment else []
            patterns = {message.id.name: message.value}
            patterns |= {f"{message.id.name}.{a.id.name}": a.value for a in message.attributes}
            for key, pattern in patterns.items():
                if pattern:
                    yield key, _entry([text[pattern.span.start : pattern.span.end]], comments)


def _qt(path):
    for message in etree.parse(path).iter("message"):
        translation, source = message.find("translation"), message.findtext("source")
        if translation is not None and translation.get("type") not in ("obsolete", "vanished"):
            key = [message.getparent().findtext("name"), source, message.findtext("comment")]
            forms = [
                form.text or "" for form in translation.findall("numerusform") or [translation]
            ]
            comments = [message.findtext("translatorcomment", "")]
            unfinished = translation.get("type") == "unfinished"
            yield tuple(key), _entry(forms, comments, source=source, unfinished=unfinished)


class Format(NamedTuple):
    name: str
    read: Callable


FORMATS = {
    ".po": Format("PO", _po),
    ".xml": Format("Android", _android),
    ".strings": Format("Apple", _apple),
    ".properties": Format("Java", _properties),
    ".arb": Format("ARB", _arb),
    ".yml": Format("YAML", _yaml),
    ".ftl": Format("Fluent", _fluent),
    ".ts": Format("Qt", _qt),
}
