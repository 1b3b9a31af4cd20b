"""German nouns at the start of a sentence, where their capital tells nothing.

A small corpus shows many nouns nowhere else, so they must be known by their form and place.
"""

from collections.abc import Sequence

CAPITALISING = frozenset({"de", "deu", "ger", "gsw", "lb", "ltz"})
"""The languages that write every noun with a capital."""

_SUFFIXES = ("ung", "heit", "keit", "schaft", "tion", "tät")
_INFINITIVE = ("en", "ern", "eln")
_AUXILIARIES = frozenset({"ist", "sind", "war", "wird", "wurde", "hat", "kann", "konnte", "muss"})
_SMALL_WORDS = frozenset(
    word
    for line in (
        "ich du er sie es wir ihr man der die das dies diese dieser dieses wer was wo wie wann",
        "warum alle alles nichts etwas jeder jede jedes keine keiner keines eine einer eines",
        "ja nein bitte danke hier dort da dann jetzt heute gestern immer nie niemals nicht nur",
        "auch noch schon so sonst also aber doch und oder leider vielleicht dabei daher damit",
        "an am auf aus ein ab zu zum zur im in mit von bis vor nach weiter zurück links rechts",
        "neu erneut mehr weniger sehr gut später",
    )
    for word in line.split()
)


def opens_with_noun(tokens: Sequence[str]) -> bool:
    """A guess at the first word of a sentence in one of those languages."""
    first, *rest = [token for token in tokens if token[0].isalnum()] or [""]
    word = first.lower()
    if not word.isalpha() or word in _SMALL_WORDS:
        return False
    if word.removesuffix("en").endswith(_SUFFIXES) and word.removesuffix("en") != "jung":
        return True
    if word.endswith(_INFINITIVE):
        return False
    # A label, the subject of "Datei wurde gelöscht", or the object of "Datei löschen".
    is_object = len(rest) == 1 and rest[0].islower() and rest[0].endswith(_INFINITIVE)
    return not rest or rest[0] in _AUXILIARIES or is_object
