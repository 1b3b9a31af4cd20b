"""`ebmt-prolog dictionary`."""

from collections.abc import Iterator
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.app.workflows.queries import tokens_in
from ebmt_prolog.cli import common
from ebmt_prolog.cli.common import visible
from ebmt_prolog.cli.segments import text_argument
from ebmt_prolog.methods.lexicon.dictionary import Dictionary, DictionaryEntry, fold
from ebmt_prolog.text.integrity import named_placeholders

TRANSLATIONS_SHOWN = 8
"""As many as an entry has in Simões and Almeida's dictionaries."""


@click.command()
@common.model_argument
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@common.from_option
@common.format_option("text", "jsonl")
def dictionary(
    model_path: Path, words: tuple[str, ...], source: str | None, output_format: str
) -> None:
    """Show how often each WORD occurs in the examples, and how likely each translation is.

    Case is ignored. A word that the model reads as several tokens gets an entry for each.

    \b
    Example:
      ebmt-prolog dictionary model file
      ebmt-prolog dictionary model --from es archivo fichero
    """
    direction = ebmt_prolog.load(model_path).direction(source)
    language, entries = direction.languages[0], direction.lexicon.forward
    for word in (named_placeholders(text_argument("WORD", word))[0] for word in words):
        whole = fold(word) in entries.entries
        for token in map(fold, [word] if whole else tokens_in("word", word, language)):
            count, others = entries.entry(token)
            shown = direction.spelled(token)
            entry = DictionaryEntry(count, {direction.spelled(t): p for t, p in others.items()})
            if token not in entries.entries:
                click.echo(_missing(shown, language.code, entries), err=True)
            elif output_format == "jsonl":
                common.emit_json({"word": shown, **entry._asdict()})
            else:
                common.emit_all(_draw(shown, entry))


def _draw(word: str, entry: DictionaryEntry) -> Iterator[str]:
    yield f"{visible(word)}: {common.counted(entry.occurrences, 'occurrence')}"
    translations = list(entry.translations.items())
    for translation, probability in translations[:TRANSLATIONS_SHOWN]:
        yield f"{probability:9.2%}  {visible(translation)}"
    if rest := translations[TRANSLATIONS_SHOWN:]:
        total = sum(probability for _, probability in rest)
        yield f"{total:9.2%}  ({common.counted(len(rest), 'other')})"


def _missing(word: str, language: str, entries: Dictionary) -> str:
    from rapidfuzz import process
    from rapidfuzz.fuzz import ratio

    near = process.extract(word, list(entries.entries), scorer=ratio, limit=3, score_cutoff=75)
    hint = f" Nearest: {', '.join(other for other, *_ in near)}." if near else ""
    return visible(f'The {language} dictionary does not have "{word}".{hint}')
