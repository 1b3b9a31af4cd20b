"""Xcode's string catalogs: one JSON file with every language."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ebmt_prolog.formats.keyed.entries import Item, Kind, by_name
from ebmt_prolog.formats.keyed.source_keys import IDENTIFIER, NO_SOURCE
from ebmt_prolog.formats.keyed.syntaxes.json_tree import JsonTree, quoted, string_at
from ebmt_prolog.formats.keyed.syntaxes.strings import is_only_variables, unescaped
from ebmt_prolog.text.language_codes import normalise_language, same_variety
from ebmt_prolog.text.structure.offsets import Splice
from ebmt_prolog.text.structure.patterns import joined, spelled

_UNIT = "unit"
"""The style of a text that is written `{"stringUnit": {...}}`."""
_BARE_UNIT = "bare unit"
"""The style of the `stringUnit` member itself, where it has siblings."""
_VARIED = "varied"
"""The style of a plural that is written `{"variations": {"plural": {...}}}`."""
_LOCALIZATIONS = "localizations"
_COMMENT_FIELD = re.compile(r'(?<!\S)(\S++) = "((?>(?:[^"\\]++|\\.)*))";')
_STATE = re.compile(r'"state"\s*:\s*"(\w*)"')
_BLANK_LINES = re.compile(r"\s*\n(?=[ \t]*\n)")


class XcstringsCatalog(JsonTree):
    printf_flag = "objc"
    is_bilingual = is_multilingual = True

    def _parse(self) -> Item:
        tree = self._tree()
        strings = tree.children.get("strings")
        source_language = string_at(tree, "sourceLanguage")
        if strings is None or not source_language:
            raise self.fault("is no string catalog: it lacks sourceLanguage or strings", 0)
        self._strings = strings.children
        self._colon = " : " if '"sourceLanguage" :' in self.text else ": "
        lists = (entry.children.get(_LOCALIZATIONS) for entry in self._strings.values())
        codes = {code for entry in lists if entry for code in entry.children} - {source_language}
        self.target_languages = sorted(map(normalise_language, codes))
        self._code = self._code_for(self.language, codes) if self.language else source_language
        self.stated_language = normalise_language(self._code)
        messages = map(self._message, self._strings.values())
        return replace(strings, children=by_name(filter(None, messages)))

    @cached_property
    def indent_unit(self) -> str:
        return self.indent_at(self.root.span.start) or self.default_indent

    @staticmethod
    def _code_for(language: str, codes: set[str]) -> str:
        exact = [code for code in codes if normalise_language(code) == language]
        alike = sorted(code for code in codes if same_variety(code, language))
        apples = {"zh": "zh-Hans", "zh-CN": "zh-Hans", "zh-TW": "zh-Hant"}.get(language, language)
        return [*exact, *alike, apples][0]

    def _message(self, entry: Item) -> Item | None:
        flag = entry.children.get("shouldTranslate")
        if (flag and flag.written == "false") or string_at(entry, "extractionState") == "stale":
            return Item(entry.name, Kind.FIXED)
        localization = entry.find((_LOCALIZATIONS, self._code))
        if localization is not None:
            message = replace(_interpreted(localization), twin=localization.twin)
        elif self.language is None:
            message = _from_key(entry.name, string_at(entry, "comment"))
        else:
            return None
        return replace(message, name=entry.name, context=string_at(entry, "comment"))

    def blank(self, language: str) -> str:
        return self.text

    def can_add(self, parent: Item, name: str) -> bool:
        if parent is self.root:
            return name in self._strings and self._strings[name].kind is Kind.GROUP
        return parent.has_forms

    def lines(self, entry: Item) -> list[str]:
        if entry.style in (_UNIT, _BARE_UNIT):
            text = spelled(entry.value)
            name = "needs_review" if entry.is_unfinished else "translated"
            state = Item("state", Kind.FIXED, written=quoted(name))
            unit = _object("stringUnit", state, Item("value", Kind.FIXED, written=quoted(text)))
            entry = unit if entry.style == _BARE_UNIT else _object(entry.name, unit)
        elif entry.style == _VARIED:
            plural = replace(entry, name="plural", style="")
            entry = _object(entry.name, _object("variations", plural))
        elif entry.has_forms:  # Xcode sorts every object by key.
            entry = replace(entry, children=dict(sorted(entry.children.items())))
        return super().lines(entry)

    def value(self, old: Item, new: Item) -> str:
        _, *lines = self.lines(replace(new, style=_BARE_UNIT))
        return f"\n{self.indent_at(old.inner.start)}".join(["{", *lines])

    def confirm(self, message: Item) -> list[Splice]:
        states = (_STATE.search(self.text, *text.inner) for _, text in message.texts())
        return [Splice(*state.span(1), "translated") for state in states if state]

    def remove(self, parent: Item, entries: Sequence[Item]) -> list[Splice]:
        if parent is not self.root:
            return super().remove(parent, entries)
        splices = []
        for string in (self._strings[entry.name] for entry in entries):
            localizations = string.children[_LOCALIZATIONS]
            if len(localizations.children) > 1:
                splices += super().remove(localizations, [localizations.children[self._code]])
            elif len(string.children) > 1:
                splices += super().remove(string, [localizations])
            else:
                empty = "\n\n" + self.indent_at(string.span.start) if self._colon == " : " else ""
                splices.append(Splice(*string.inner, empty))
        return splices

    def insert(
        self, parent: Item, after: Item | None, entries: Sequence[Item], notes: Sequence[str]
    ) -> list[Splice]:
        if parent is not self.root:
            return super().insert(parent, after, entries, notes)
        splices = []
        for entry in entries:
            holder, new = self._strings[entry.name], replace(entry, name=self._code)
            if _LOCALIZATIONS in holder.children:
                holder = holder.children[_LOCALIZATIONS]
            else:
                new = _object(_LOCALIZATIONS, new)
            earlier = [child for name, child in holder.children.items() if name < new.name]
            (*comma, added) = super().insert(holder, earlier[-1] if earlier else None, [new], ())
            # Xcode writes an empty object with a blank line in it.
            blank = not holder.children and _BLANK_LINES.match(self.text, added.end)
            splices += [*comma, added._replace(end=blank.end()) if blank else added]
        return splices


def _from_key(key: str, comment: str) -> Item:
    """The key is the source text, unless it is an identifier. A storyboard's is in the comment."""
    fields = {name: unescaped(text) for name, text in _COMMENT_FIELD.findall(comment)}
    identifier, _, field = key.partition(".")
    if fields.get("ObjectID") == identifier and field in fields:
        return Item("", Kind.TEXT, value=joined([fields[field]]), style=_UNIT)
    is_identifier = fields.get("ObjectID") == identifier or IDENTIFIER.fullmatch(key)
    obstacle = NO_SOURCE if is_identifier else ""
    return Item("", Kind.TEXT, value=joined([key]), style=_UNIT, obstacle=obstacle)


def _object(name: str, *members: Item) -> Item:
    return Item(name, Kind.GROUP, children=by_name(members))


def _interpreted(entry: Item) -> Item:
    names = list(entry.children)
    if entry.name == "stringUnit":
        if set(names) != {"state", "value"} or entry.children["value"].kind is not Kind.TEXT:
            return Item(entry.name, Kind.FIXED, written=entry.written)
        text = string_at(entry, "value")
        return Item(
            entry.name,
            Kind.FIXED if is_only_variables(text) else Kind.TEXT,
            entry.span,
            entry.inner._replace(start=entry.inner.start - 1, end=entry.inner.end + 1),
            joined([text]),
            style=_BARE_UNIT,
            is_unfinished=string_at(entry, "state") != "translated",
        )
    if names == ["stringUnit"] and "value" in entry.children["stringUnit"].children:
        unit = _interpreted(entry.children["stringUnit"])
        return replace(unit, name=entry.name, span=entry.span, style=_UNIT)
    if names == ["variations"] and list(entry.children["variations"].children) == ["plural"]:
        plural = _interpreted(entry.children["variations"].children["plural"])
        return replace(plural, name=entry.name, style=_VARIED)
    if entry.kind is not Kind.GROUP:
        return replace(entry, kind=Kind.FIXED, children={})
    kind = Kind.PLURAL if entry.name == "plural" else Kind.RECORD
    return replace(entry, kind=kind, children=by_name(map(_interpreted, entry.children.values())))
