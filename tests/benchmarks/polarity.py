"""A judge of negation that shares nothing with the product, and sentences turned to try it with."""

import re

_NEGATION = {
    "en": r"\b(?:not|no|never|cannot|none|nothing|without|neither|nor)\b|n['’]t\b",
    "bg": r"\b(?:не|няма\w*|без|никога)\b",
    "de": r"\b(?:nichts?|kein\w*|nie|niemals|ohne|weder|nein)\b",
    "fi": r"\b(?:ei|en|et|eivät|emme|eikä|ettei|ellei|älä|ilman)\b",
    "fr": r"\b(?:ne|pas|aucune?|jamais|sans|non|rien)\b|\bn['’]",
    "he": r"\b[וש]?(?:לא|אין|אינ\w+|ללא|בלי)\b",
    "hu": r"\b(?:nem|ne|nincs\w*|sem|soha|nélkül\w*)\b",
    "ja": r"ません|ない|なかっ|なく|なし|ずに|いいえ",
    "pl": r"\b(?:nie|brak|bez|nigdy|żad\w+)\b",
    "pt": r"\b(?:não|nunca|nenhum\w*|nada|sem|nem)\b",
    "ru": r"\b(?:не|нет|нельзя|без|никогда)\b",
    "tr": r"\b(?:değil\w*|yok\w*)|\wm[ae](?:d[ıi](?!r)|z\b|yacak|yecek|yan|yen|mış|miş)|m[ıiuü]yor",
    "uk": r"\b(?:не|ні|немає|без|ніколи)\b",
    "zh": r"[不没未无]",
}
_IMPLICIT = {
    "en": r"\b(?:un[a-z]{4,}|in(?:val|corr|comp|activ|suffic)|fail|missing|non-|impos)",
    "bg": r"невъзм|неусп|липсв",
    "de": r"unmöglich|fehlgeschlagen|fehler|fehlt",
    "fi": r"epäonnis|puuttu",
    "fr": r"impossible|échec|échoué|introuvable|indisponible|manquant",
    "hu": r"sikertelen|hiány|meghiúsult",
    "ja": r"失敗|不|未|無",
    "pl": r"niemożliw|niepowodz",
    "pt": r"impossível|falh",
    "ru": r"невозможно|отсутств",
    "uk": r"неможлив|відсутн|бракує",
    "zh": r"失败|非|缺",
}
"""With one of these, a sentence may or may not count as negated, so it is not judged."""
_REMOVED = {
    "ja": [("ません", "ます"), ("しない", "する")],
    "zh": [("无法", "可以"), ("没有", "有")],
}
_AUXILIARY = r"\b(is|are|was|were|could|does|do|did|has|have|should)"


def is_negated(text, language):
    """None if that is unclear."""
    language = language[:2]
    if re.search(_NEGATION[language], text, re.IGNORECASE):
        return True
    return None if re.search(_IMPLICIT.get(language, "$^"), text, re.IGNORECASE) else False


def turned(source, target, language):
    """Variants of a known English sentence, each with whether its translation must be negated."""
    count = len(re.findall(_NEGATION["en"], source, re.IGNORECASE))
    if (
        "\n" in source
        or len(source.split()) > 20
        or re.search(_IMPLICIT["en"], source, re.IGNORECASE)
    ):
        return
    if count == 1 and is_negated(target, language):
        positive = re.sub(r"(?i)\bcan(?:not|['’]t)", "can", source).replace("won't", "will")
        if (positive := re.sub(r" not\b|n['’]t\b", "", positive)) != source:
            yield "removed", positive, False
        sign = "'’"[len(source) % 2]
        contracted = re.sub(rf"(?i){_AUXILIARY} not\b", rf"\1n{sign}t", source)
        if (contracted := re.sub(r"([Cc])annot", rf"\1an{sign}t", contracted)) != source:
            yield "contracted", contracted, True
    elif count == 0 and is_negated(target, language) is False:
        negative = re.sub(r"\b(is|are|was|were|will|can|should) ", r"\1 not ", source, count=1)
        if negative != source:
            yield "added", negative.replace("can not", "cannot"), True


def without_negation(text, language):
    """The translation made positive; None if it has no negation that can be taken out."""
    changed = text
    for negative, positive in _REMOVED.get(language[:2], ()):
        changed = changed.replace(negative, positive)
    if language[:2] not in ("ja", "tr"):
        changed = re.sub(rf"(?:{_NEGATION[language[:2]]}) ?", "", changed, flags=re.IGNORECASE)
    return changed if changed != text and is_negated(changed, language) is False else None
