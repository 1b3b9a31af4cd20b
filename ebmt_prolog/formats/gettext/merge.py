"""Merging a PO file with its template, as `msgmerge --no-fuzzy-matching` does."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ebmt_prolog.formats.document import Document, FillOptions
from ebmt_prolog.formats.gettext import comments
from ebmt_prolog.formats.gettext.catalog import Message, fits_its_format
from ebmt_prolog.formats.gettext.lines import Line, made
from ebmt_prolog.formats.gettext.po import Entry, PoFile, format_translations, uncommented
from ebmt_prolog.formats.merging import plan_merge, report_merge
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.text.directives import format_flags

_RANGE = re.compile(r"range:\s*(\d{1,18})\.\.(\d{1,18})")


def merge(document: Document, catalog: PoFile, template: PoFile, forms: int | None) -> bytes:
    """The template's entries in its order, with the catalog's header, translations and comments.

    `forms` is the catalog's number of plural forms, if that is known.
    """
    if any(sum(entry.is_header for entry in file.entries) > 1 for file in (catalog, template)):
        raise CorpusError("holds several domains, which cannot be merged", document.path)
    header = [entry for entry in catalog.entries if entry.is_header]
    old = [entry for entry in catalog.entries if not entry.is_header]
    given = [_remade(entry) for entry in template.entries if not entry.is_header]
    known = {entry.message.key for entry in old}
    inherited = [entry for entry in given if entry.is_obsolete and entry.message.key not in known]
    new = [_with_forms(entry, forms) for entry in given if not entry.is_obsolete]
    plan = plan_merge(list(map(_keys, old)), list(map(_keys, new)), lambda k: _must_stay(old[k]))
    retired = [k for k in plan.retired if not old[k].is_obsolete and comments.holds_work(old[k])]
    # In a project, people's entries stay as they are.
    staying = set(retired if document.options.is_update else ())
    following = _following(staying, plan.matches.values(), old)
    merged, differing = following.get(None, []), 0
    for place, entry in enumerate(new):
        if (position := plan.matches.get(place)) is None:
            merged.append(entry._replace(before=made([""])))
        else:
            ours, theirs = old[position].message, entry.message
            if ours.is_finished and theirs.is_finished:
                differing += ours.translations != theirs.translations
            merged.append(_updated(_revived(old[position]), entry, forms, document.options))
            merged += following.get(position, [])
    obsolete = [*(_retired(old[k]) for k in plan.retired if k not in staying), *inherited]
    report_merge(document, "entries", len(retired) - len(staying), "now obsolete", differing)
    entries = list(_spaced([*header, *merged, *obsolete]))
    if not all(catalog.can_hold(line.text) for entry in merged for line in entry.lines):
        ending = made(line.text for line in catalog.ending)
        return catalog._replace(encoding="utf-8", ending=ending).write(map(_remade, entries))
    return catalog.write(entries)


def _keys(entry: Entry) -> tuple[Hashable, ...]:
    """A live entry is matched before an obsolete one for the same message."""
    return (entry.message.key, entry.is_obsolete), entry.message.key


def _following(
    staying: set[int], matched: Iterable[int], old: Sequence[Entry]
) -> dict[int | None, list[Entry]]:
    """The entries that stay, by the position of the matched live entry that they follow."""
    runs: dict[int | None, list[Entry]] = {}
    anchor = None
    for position in sorted(staying.union(k for k in matched if not old[k].is_obsolete)):
        if position in staying:
            runs.setdefault(anchor, []).append(old[position])
        else:
            anchor = position
    return runs


def _with_forms(entry: Entry, forms: int | None) -> Entry:
    """An untranslated plural with the catalog's number of forms. A template always has two."""
    message = entry.message
    if not forms or message.msgid_plural is None or any(message.translations):
        return entry
    body = format_translations(message, [""] * forms)
    return entry._replace(message=message._replace(translations=[""] * forms), body=body)


def _updated(old: Entry, new: Entry, forms: int | None, options: FillOptions) -> Entry:
    """The old translation and comments, under the template's references and flags."""
    if _gives_way(old, new.message, options):
        message = _with_templates_text(old.message, new.message)
        head = _head_for_templates_text(old, new)
    else:
        message = _with_old_text(old.message, new.message, forms)
        head = _head_for_old_text(old, new, message)
    if set(message.flags) != set(old.message.flags):
        head = comments.with_flags(head, message.flags)
    is_same_shape = (old.message.msgid_plural is None) == (message.msgid_plural is None)
    if is_same_shape and message.translations == old.message.translations:
        return Entry(message, old.before, head, old.body)
    lost = [text for text in comments.without_drafts(old) if text not in message.translations]
    head = comments.with_comments(head, comments.replaced_comments(lost))
    return Entry(message, old.before, head, format_translations(message, message.translations))


def _gives_way(old: Entry, new: Message, options: FillOptions) -> bool:
    """Whether the template's translation, or its lack of one, takes the place of the old one."""
    if not any(old.message.translations):
        return True
    if options.renews_drafts and not options.is_review and not any(comments.without_drafts(old)):
        return True
    return new.is_finished and not (old.message.is_finished or comments.was_finished(old))


def _with_templates_text(old: Message, new: Message) -> Message:
    is_fuzzy = "fuzzy" in new.flags and any(new.translations)
    is_still_empty = not any([*new.translations, *old.translations])
    texts = old if is_still_empty and old.msgid_plural == new.msgid_plural else new
    flags = ("fuzzy",) * is_fuzzy + _merged_flags(old, new)
    return new._replace(translations=texts.translations, flags=flags)


def _with_old_text(old: Message, new: Message, forms: int | None) -> Message:
    translations = old.translations
    if new.msgid_plural is None:
        translations = translations[:1]
    elif old.msgid_plural is None:
        translations = translations * (forms or len(new.translations))
    message = new._replace(translations=translations, flags=_merged_flags(old, new))
    has_new_format = not set(format_flags(new.flags)) <= set(format_flags(old.flags))
    needs_review = (
        "fuzzy" in old.flags
        or old.msgid_plural != new.msgid_plural
        or (has_new_format and not fits_its_format(message))
        or _range_has_grown(old, new)
    )
    return message._replace(flags=("fuzzy",) * needs_review + message.flags)


def _merged_flags(old: Message, new: Message) -> tuple[str, ...]:
    """The template's flags, and those of the old ones on which it has no say. Without `fuzzy`."""
    settled = {"fuzzy", "range", *(flag.partition(":")[0] for flag in new.flags)}
    own = (f for f in old.flags if not f.endswith("-format") and f.partition(":")[0] not in settled)
    return (*(flag for flag in new.flags if flag != "fuzzy"), *own)


def _range_has_grown(old: Message, new: Message) -> bool:
    """Whether the message now serves numbers that its translator was told it would not."""
    before, now = (_RANGE.search(",".join(message.flags)) for message in (old, new))
    if not before:
        return False
    return not now or int(now[1]) < int(before[1]) or int(now[2]) > int(before[2])


def _head_for_old_text(old: Entry, new: Entry, merged: Message) -> list[Line]:
    own, previous = old.head, _starting(old.head, ("#|",))
    if old.message.is_finished and "fuzzy" in merged.flags:
        # Even if it began as our draft, a person accepted it. No later run may replace it.
        own, previous = comments.without_old_comments(own), comments.previous_lines(old)
    return _merged_head(old, new, own, comments.without_old_comments(new.head), previous)


def _head_for_templates_text(old: Entry, new: Entry) -> list[Line]:
    """What we said of a draft, and a previous msgid, go with the text that they are about."""
    has_text = any([*old.message.translations, *new.message.translations])
    own = comments.without_old_comments(old.head) if has_text else old.head
    is_fuzzy = "fuzzy" in new.message.flags and any(new.message.translations)
    theirs = new.head if is_fuzzy else comments.without_old_comments(new.head)
    previous = _starting((new if has_text else old).head, ("#|",))
    return _merged_head(old, new, own, theirs, previous)


def _merged_head(
    old: Entry, new: Entry, own: Sequence[Line], theirs: Sequence[Line], previous: Sequence[Line]
) -> list[Line]:
    """The old head as it is, unless the template says something else of the message.

    Translators' comments are taken from `own`, then from `theirs`. Unlike msgmerge, this also
    keeps each old `#.` comment, since a person may have written it.
    """
    present = {line.text.strip() for line in own}
    both = [*own, *(line for line in theirs if line.text.strip() not in present)]
    extracted = _starting(new.head, ("#.",))
    known = {"#.", *_texts(extracted)}
    keyed = old if old.message.msgid_plural == new.message.msgid_plural else new
    head = [
        *filter(comments.is_translators_comment, both),
        *extracted,
        *(line for line in _starting(old.head, ("#.",)) if line.text.strip() not in known),
        *_starting(new.head, ("#:",)),
        *_starting(old.head, ("#,", "#=", "#~")),
        *previous,
        *(line for line in keyed.head if line.text.strip()[:1] not in ("", "#")),
    ]
    return old.head if _texts(head) == _texts(old.head) else head


def _starting(lines: Sequence[Line], prefixes: tuple[str, ...]) -> list[Line]:
    return [line for line in lines if line.text.lstrip().startswith(prefixes)]


def _texts(lines: Sequence[Line]) -> list[str]:
    """An empty extracted comment says nothing, and tools differ in whether they keep it."""
    return sorted(line.text.strip() for line in lines if line.text.strip() not in ("", "#."))


def _remade(entry: Entry) -> Entry:
    """The entry without its bytes, for a file that may have another encoding."""
    before, head, body = (
        made(line.text for line in part) for part in (entry.before, entry.head, entry.body)
    )
    return entry._replace(before=before, head=head, body=body)


def _revived(entry: Entry) -> Entry:
    if not entry.is_obsolete:
        return entry
    head, body = (
        made(uncommented(line.text) for line in part) for part in (entry.head, entry.body)
    )
    return Entry(entry.message, entry.before, head, body)


def _retired(entry: Entry) -> Entry:
    if entry.is_obsolete:
        return entry

    def commented(lines: Sequence[Line]) -> Iterator[Line]:
        for line in lines:
            text = line.text.strip()
            if text.startswith("#|"):
                yield Line("#~" + text[1:])
            elif text and not text.startswith("#:"):
                yield line if text.startswith("#") else Line(f"#~ {text}")

    head, body = list(commented(entry.head)), list(commented(entry.body))
    return Entry(entry.message, entry.before, head, body, is_obsolete=True)


def _must_stay(entry: Entry) -> bool:
    return entry.is_obsolete or comments.holds_work(entry) or bool(_texts(entry.before))


def _spaced(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A blank line before each entry but the first."""
    for position, entry in enumerate(entries):
        if position == 0 and not _texts(entry.before):
            yield entry._replace(before=[])
        else:
            yield entry._replace(before=entry.before or made([""] * bool(position)))
