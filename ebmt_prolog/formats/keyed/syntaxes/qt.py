"""Qt Linguist's .ts files, which hold the sources and one translation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ebmt_prolog.formats.gettext.plurals import GERMANIC, sample_counts, usual_header
from ebmt_prolog.formats.keyed import marks
from ebmt_prolog.formats.keyed.entries import Item, Kind, Span, by_name, label
from ebmt_prolog.formats.keyed.syntaxes.xml_tree import Node, XmlTree, attribute, escaped
from ebmt_prolog.formats.ledger.records import Before
from ebmt_prolog.text.language_codes import base_language, parse_code, same_variety
from ebmt_prolog.text.structure.offsets import Splice, Spliced
from ebmt_prolog.text.structure.patterns import joined, spelled
from ebmt_prolog.text.structure.plurals import Plurals

_COMMENT = "translatorcomment"
_QUOTES = str.maketrans({'"': "&quot;", "'": "&apos;"})
_UNFINISHED = re.compile(r"""\s+type\s*=\s*["']unfinished["']""")
_OUR_LINE = re.compile(rf"(?m)(?:\r?\n|\A){re.escape(marks.PREFIX)}[^\r\n]*")

_ONE_FORM = "nplurals=1; plural=0;"
# Where `lconvert` of Qt 6.4 departs from gettext's usual header.
_LANGUAGES = {
    _ONE_FORM: "fa hu om tr",
    GERMANIC: "aa ab am as ba bn ca co es gu he hi it km kn kw la ln lo mg nso oc pa pt-PT qu rn "
    "rw si tg to wo zu",
    "nplurals=2; plural=n>1;": "br fil fr pt",
    "nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2;": "dv ga gv mi sa",
    "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2;": "lv",
    "nplurals=3; plural=n%10==1 ? 0 : n%10==2 ? 1 : 2;": "mk",
    "nplurals=4; plural=n==1 ? 0 : n==0 || n%100>=1 && n%100<=10 ? 1 : "
    "n%100>=11 && n%100<=19 ? 2 : 3;": "mt",
    "nplurals=5; plural=n==0 ? 0 : n==1 ? 1 : n<=5 ? 2 : n==6 ? 3 : 4;": "cy",
}
_FORMULAS = {code: formula for formula, codes in _LANGUAGES.items() for code in codes.split()}


class QtCatalog(XmlTree):
    is_bilingual = True
    has_exact_zero = False

    def _parse(self) -> Item:
        self._node = node = self._tree("TS", "a Qt Linguist file")
        self._nodes: dict[Span, Node] = {}
        """Each message's element, by its span."""
        self._notes: dict[Span, list[str]] = {}
        source, target = (node.attributes.get(k, "") for k in ("sourcelanguage", "language"))
        self.stated_language = parse_code(target if self.language else source)
        self.target_languages = [code] if (code := parse_code(target)) else []
        root = replace(node.entry("", Kind.GROUP), takes_children=True)
        for element in node.elements("context"):
            title = element.first("name")
            name = title.text if title else ""
            new = replace(element.entry(name, Kind.GROUP), takes_children=True)
            new.inner = new.inner._replace(start=title.span.end) if title else new.inner
            messages = (self._message(name, message) for message in element.elements("message"))
            root.children.setdefault(name, new).children.update(by_name(messages))
        return root

    def _message(self, context: str, node: Node) -> Item:
        source, comment, extra, remarks = (
            found.text if (found := node.first(tag)) else ""
            for tag in ("source", "comment", "extracomment", _COMMENT)
        )
        name = node.attributes.get("id") or "\x04".join(filter(None, [source, comment]))
        translation = node.first("translation")
        state = translation.attributes.get("type") if translation else "unfinished"
        self._nodes[node.span] = node
        lines = [line for line in remarks.split("\n") if line.startswith(marks.PREFIX)]
        self._notes[node.span] = [line.removeprefix(marks.PREFIX) for line in lines]
        is_numerus = node.attributes.get("numerus") == "yes"
        entry = node.entry(name, Kind.PLURAL if is_numerus else Kind.TEXT)
        entry.context = " ".join([context, comment, extra])
        if state in ("obsolete", "vanished"):
            entry.kind = Kind.FIXED
        elif self.language is None:
            text = Item("other", Kind.TEXT, value=joined([source]))
            entry.value, entry.children = ((), {"other": text}) if is_numerus else (text.value, {})
            entry.written = self._without_translation(node)
            if (element := node.first("source")) and next(element.elements(), None):
                entry.obstacle = text.obstacle = "with control characters"
        elif translation is None:
            entry.kind = Kind.FIXED
        elif is_numerus:
            forms = enumerate(translation.elements("numerusform"))
            entry.children = by_name(_translation(str(k), form, state) for k, form in forms)
            entry.inner, entry.takes_children = translation.inner, not entry.children
        else:
            text = _translation(name, translation, state)
            entry = replace(text, span=node.span, context=entry.context)
        return entry

    def _without_translation(self, node: Node) -> str:
        """The message's start tag and the elements that lupdate wrote, one to a line."""
        kept = (e for e in node.elements() if e.tag not in ("translation", _COMMENT))
        written = [self.text[node.span.start : node.inner.start]]
        return "\0".join(written + [self.text[slice(*element.span)] for element in kept])

    def blank(self, language: str) -> str:
        stated = self._node.attributes.get("language", "")
        if stated and same_variety(stated, language):
            return self.text
        tag = Span(self.root.span.start, self.root.inner.start)
        opening = re.sub(r"""\slanguage\s*=\s*(["']).*?\1""", "", self.text[slice(*tag)])
        named = " " + attribute("language", language.replace("-", "_"))
        splices = [Splice(*tag, re.sub(r"(?=>?\Z)", lambda _: named, opening, count=1))]
        for node in self._nodes.values():
            translation = node.first("translation")
            # Empty plural forms go too, since their number is another language's.
            if stated or (translation and translation.content and not translation.text.strip()):
                splices += self._emptied(node)
        return Spliced(self.text, splices).text

    def _emptied(self, node: Node) -> Iterator[Splice]:
        """Take out what belongs to another language."""
        for element in node.elements(_COMMENT):
            yield Splice(*self._with_break(element.span), "")
        for element in node.elements("translation"):
            if element.attributes.get("type") in ("obsolete", "vanished"):
                yield Splice(*element.inner, "/>" * (element.inner.end == element.span.end))
            else:
                yield Splice(*element.span, '<translation type="unfinished"></translation>')

    def plurals(self, language: str) -> Plurals:
        """Qt numbers a plural's forms, by rules of its own that are older than CLDR's."""
        formula = _FORMULAS.get(language) or _FORMULAS.get(base_language(language))
        forms = sample_counts(formula or usual_header(language), Path())
        # How many forms the file has already shows what its Qt expects.
        laid_out = next((len(m.children) for _, m in self.root.messages() if m.children), None)
        if (laid_out, len(forms)) in ((1, 2), (2, 1)):
            forms = sample_counts(_ONE_FORM if laid_out == 1 else GERMANIC, Path())
        numbered = {str(position): counts for position, counts in enumerate(forms)}
        return Plurals(numbered, {}, has_exact_zero=False)

    def format_flags(self, entry: Item) -> tuple[str, ...]:
        return ("qt", "qt-plural")

    def notes(self, message: Item) -> list[str]:
        return self._notes.get(message.span, [])

    def all_notes(self) -> list[str]:
        return [note for notes in self._notes.values() for note in notes]

    def has_remarks(self, entry: Item) -> bool:
        comment = self._nodes[entry.span].first(_COMMENT) if entry.span in self._nodes else None
        is_commented = comment is not None and _OUR_LINE.sub("", comment.text).strip()
        return bool(is_commented) or super().has_remarks(entry)

    def unknown_before(self, message: Item) -> Before:
        """lupdate leaves an empty translation, and its messages stay."""
        return {label(form): "" for form, _ in message.texts()}

    def with_only_notes(self, wanted: Sequence[tuple[Item, str]]) -> list[Splice]:
        notes = {message.span: [note] for message, note in wanted}
        splices = super().with_only_notes([])
        for _, message in self.root.messages():
            own = notes.get(message.span, [])
            if self.notes(message) != own and message.kind is not Kind.FIXED:
                splices += self._commented(message, own)
        return splices

    def lines(self, entry: Item) -> list[str]:
        unit = self.default_indent
        if entry.kind is Kind.GROUP:
            name = f"{unit}<name>{escaped(entry.name)}</name>"
            return ["<context>", name, *self.nested(entry.children.values()), "</context>"]
        if not entry.written:
            return [f"<numerusform>{self.value(entry, entry)}</numerusform>"]
        opening, *elements = entry.written.split("\0")
        translation = "<translation>"
        if entry.notes:
            elements.append(f"<{_COMMENT}>{_note_lines(entry.notes)}</{_COMMENT}>")
            translation = '<translation type="unfinished">'
        if entry.has_forms:
            elements += [translation, *self.nested(entry.children.values()), "</translation>"]
        else:
            elements.append(f"{translation}{self.value(entry, entry)}</translation>")
        return [opening, *(unit + element for element in elements), "</message>"]

    def noted_lines(self, entry: Item) -> list[str]:
        return self.lines(entry)

    def value(self, old: Item, new: Item) -> str:
        return escaped(spelled(new.value)).translate(_QUOTES)

    def _is_self_closed(self, entry: Item) -> bool:
        return self.text[slice(*entry.inner)] == "/>"

    def _child_indent(self, parent: Item) -> str:
        if parent is self.root:
            return ""
        return super()._child_indent(parent) + self.default_indent * parent.has_forms

    def _placed(self, parent: Item, after: Item | None, lines: Sequence[str]) -> Splice:
        added = super()._placed(parent, after, lines)
        is_closed_on_new_line = parent.has_forms and added.text.endswith(" ")
        return added._replace(text=added.text + self.default_indent * is_closed_on_new_line)

    def set_notes(self, message: Item, notes: Sequence[str]) -> list[Splice]:
        """Write the notes as its comment. Having none marks the text as confirmed."""
        return self._commented(message, notes) + ([] if notes else self.confirm(message))

    def _commented(self, message: Item, notes: Sequence[str]) -> list[Splice]:
        """They go in the translator's comment, which Linguist shows and lupdate keeps."""
        node = self._nodes[message.span]
        translation, comment = node.first("translation"), node.first(_COMMENT)
        assert translation is not None
        theirs = self.text[slice(*comment.inner)] if comment and comment.content else ""
        text = "\n".join(
            filter(None, [_OUR_LINE.sub("", theirs).strip("\r\n"), _note_lines(notes)])
        )
        element = f"<{_COMMENT}>{text}</{_COMMENT}>"
        if comment and text:
            splices = [Splice(*comment.span, element)]
        elif comment:
            splices = [Splice(*self._with_break(comment.span), "")]
        else:
            start = translation.span.start
            splices = [Splice(start, start, f"{element}\n{self.indent_at(start)}" * bool(text))]
        return splices + (self._made_unfinished(message) if notes else [])

    def reopen(self, message: Item, notes: Sequence[str]) -> list[Splice]:
        return self._commented(message, notes) if notes else self._made_unfinished(message)

    def _made_unfinished(self, message: Item) -> list[Splice]:
        translation = self._nodes[message.span].first("translation")
        assert translation is not None
        position = translation.span.start + len("<translation")
        is_so = self._unfinished_state(message)
        return [] if is_so else [Splice(position, position, ' type="unfinished"')]

    def confirm(self, message: Item) -> list[Splice]:
        state = self._unfinished_state(message)
        return [Splice(*state.span(), "")] if state else []

    def _unfinished_state(self, message: Item) -> re.Match[str] | None:
        translation = self._nodes[message.span].first("translation")
        assert translation is not None
        return _UNFINISHED.search(self.text, translation.span.start, translation.inner.start)


def _translation(name: str, node: Node, state: str | None) -> Item:
    variant = node.first("lengthvariant")
    entry = node.entry(name, Kind.TEXT)
    entry.value = joined([(variant or node).text])
    entry.is_unfinished = state == "unfinished"
    entry.is_locked = next(node.elements(), None) is not None or not entry.is_unfinished
    return entry


def _note_lines(notes: Sequence[str]) -> str:
    return "\n".join(escaped(marks.PREFIX + note).translate(_QUOTES) for note in notes)
