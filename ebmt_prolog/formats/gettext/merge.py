"""Bringing a catalog up to date with its template, as `msgmerge --no-fuzzy-matching` does."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_prolog.formats.document import FillOptions
from ebmt_prolog.formats.gettext import comments
from ebmt_prolog.formats.gettext.catalog import Message, fits_its_format
from ebmt_prolog.formats.gettext.lines import Line, made
from ebmt_prolog.formats.gettext.po import Entry, PoFile, format_translations, uncommented
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.text.directives import format_flags

_FROM_THE_CODE = ("#.", "#:")


def merge(
    catalog: PoFile, template: PoFile, path: Path, options: FillOptions, progress: Progress
) -> bytes:
    """The template's entries in its order, with the catalog's header, translations and comments."""
    if any(sum(entry.is_header for entry in file.entries) > 1 for file in (catalog, template)):
        raise CorpusError("holds several domains, which cannot be merged", path)
    header = [entry for entry in catalog.entries if entry.is_header]
    old = [entry for entry in catalog.entries if not entry.is_header]
    # Of two entries for one message, the live one and then the first one counts.
    ranked = sorted(range(len(old)), key=lambda k: (old[k].is_obsolete, k), reverse=True)
    positions = {old[k].message.key: k for k in ranked}
    merged, used, differing = [], set(), 0
    for new in (_remade(entry) for entry in template.entries if not entry.is_header):
        position = positions.get(new.message.key)
        if new.is_obsolete:
            old += [new] if position is None else []
        elif position is None or position in used:
            merged.append(new._replace(before=made([""])))
        else:
            used.add(position)
            differing += _disagree(old[position].message, new.message)
            merged.append(_updated(_revived(old[position]), new, options))
    left = [entry for position, entry in enumerate(old) if position not in used]
    obsolete = [_retired(entry) for entry in left if _is_worth_keeping(entry)]
    _report(path, left, differing, progress)
    entries = list(_spaced([*header, *merged, *obsolete]))
    if not all(catalog.can_hold(line.text) for entry in merged for line in entry.lines):
        ending = made(line.text for line in catalog.ending)
        return catalog._replace(encoding="utf-8", ending=ending).write(map(_remade, entries))
    return catalog.write(entries)


def _updated(old: Entry, new: Entry, options: FillOptions) -> Entry:
    """The old translation and comments, under the template's references and flags."""
    message = _merged_message(old, new.message, options)
    head = _merged_head(old, new)
    if set(message.flags) != set(old.message.flags):
        head = comments.with_flags(head, message.flags)
    if message.translations == old.message.translations and _same_shape(old, new):
        return Entry(message, old.before, head, old.body)
    lost = [text for text in comments.without_drafts(old) if text not in message.translations]
    head = comments.without_old_comments(head)
    head = comments.with_comments(head, comments.replaced_comments(lost))
    body = made(format_translations(message, message.translations))
    return Entry(message, old.before, head, body)


def _merged_message(entry: Entry, new: Message, options: FillOptions) -> Message:
    old = entry.message
    own_flags = [flag for flag in old.flags if not flag.endswith("-format") and flag != "fuzzy"]
    flags = (*(flag for flag in new.flags if flag != "fuzzy"), *own_flags)
    is_only_our_draft = options.renews_drafts and not any(comments.without_drafts(entry))
    if not any(old.translations) or is_only_our_draft or (new.is_finished and not old.is_finished):
        is_guess = "fuzzy" in new.flags and any(new.translations)
        translations = new.translations
        if not any([*new.translations, *old.translations]) and old.msgid_plural == new.msgid_plural:
            translations = old.translations
        return new._replace(translations=translations, flags=("fuzzy",) * is_guess + flags)
    translations = old.translations
    if new.msgid_plural is None:
        translations = translations[:1]
    elif old.msgid_plural is None:
        translations = translations * len(new.translations)
    message = new._replace(translations=translations, flags=flags)
    has_new_format = not set(format_flags(new.flags)) <= set(format_flags(old.flags))
    needs_review = (
        "fuzzy" in old.flags
        or old.msgid_plural != new.msgid_plural
        or (has_new_format and not fits_its_format(message))
    )
    return message._replace(flags=("fuzzy",) * needs_review + flags)


def _same_shape(old: Entry, new: Entry) -> bool:
    return (old.message.msgid_plural is None) == (new.message.msgid_plural is None)


def _merged_head(old: Entry, new: Entry) -> list[Line]:
    """The old head as it is, unless the template says something else of the message."""
    own = list(filter(comments.is_translators_comment, old.head))
    present = {line.text.strip() for line in own}
    theirs = filter(comments.is_translators_comment, comments.without_old_comments(new.head))
    own += [line for line in theirs if line.text.strip() not in present]
    flags_and_previous = _starting(old.head, ("#,", "#=", "#|", "#~"))
    keyed = old if old.message.msgid_plural == new.message.msgid_plural else new
    msgids = [line for line in keyed.head if line.text.strip()[:1] not in ("", "#")]
    head = [*own, *_starting(new.head, _FROM_THE_CODE), *flags_and_previous, *msgids]
    return old.head if _texts(head) == _texts(old.head) else head


def _starting(lines: Sequence[Line], prefixes: tuple[str, ...]) -> list[Line]:
    return [line for line in lines if line.text.lstrip().startswith(prefixes)]


def _texts(lines: Sequence[Line]) -> list[str]:
    return sorted(line.text.strip() for line in lines if line.text.strip())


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
            elif text and not text.startswith(_FROM_THE_CODE):
                yield line if text.startswith("#") else Line(f"#~ {text}")

    head, body = list(commented(entry.head)), list(commented(entry.body))
    return Entry(entry.message, entry.before, head, body, is_obsolete=True)


def _is_worth_keeping(entry: Entry) -> bool:
    return entry.is_obsolete or comments.holds_work(entry) or bool(_texts(entry.before))


def _spaced(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A blank line before each entry but the first."""
    for position, entry in enumerate(entries):
        if position == 0 and not _texts(entry.before):
            yield entry._replace(before=[])
        else:
            yield entry._replace(before=entry.before or made([""] * bool(position)))


def _disagree(old: Message, new: Message) -> bool:
    return old.is_finished and new.is_finished and old.translations != new.translations


def _report(path: Path, left: Sequence[Entry], differing: int, progress: Progress) -> None:
    if retired := sum(not entry.is_obsolete and comments.holds_work(entry) for entry in left):
        progress.note(f"{path}: {retired:,} of its entries left the input, and are now obsolete.")
    if differing:
        progress.note(
            f"{path}: kept its own translation of {differing:,} entries that the input translates "
            "otherwise. To take the input's, give --overwrite."
        )
