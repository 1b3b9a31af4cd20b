"""The commonest ways of saying no in some languages. A corpus teaches the rest.

`<` and `>` are the edges of a word, so `<kein` is any word that starts so. A bare word is whole,
and `*` lets one stand anywhere in another.
It is enough for one of a model's two languages to be here.
"""

NEGATORS = {
    "ar": "لا لم لن <ليس غير بدون دون",
    "bg": "не <няма без никога нито",
    "ca": "no mai sense ni",
    "cs": "ne není nejsou nelze bez nikdy <žádn",
    "da": "ikke nej ingen intet aldrig uden",
    "de": "nicht nichts nein <kein nie niemals <niemand ohne weder",
    "el": "δεν δε μη μην όχι χωρίς <κανέν καμία",
    "en": "not 't nʼt> cannot no never none nothing nobody nowhere neither nor without",
    "eo": "ne <neni sen",
    "es": "no nunca <ningún <ningun nada nadie sin ni",
    "et": "ei pole ära mitte ilma",
    "fi": "ei en et emme ette eivät eikä <ettei <ellei älä älkää ilman",
    "fr": "ne n' pas non <aucun jamais rien sans ni",
    "he": "לא אין <אינו אינה <אינם ללא בלי שלא",
    "hr": "ne nije nisu nema bez nikad nikada",
    "hu": "nem ne <nincs sem soha nélkül",
    "id": "tidak tak bukan jangan belum tanpa",
    "it": "non no mai <nessun niente senza né",
    "ja": "ん ない なかっ なく なし ず ぬ いいえ 無し な>い な>し",
    "ko": "*않* *없* <못 <아니 안",
    "nb": "ikke nei ingen intet aldri uten",
    "nl": "niet niets nee geen nooit niemand zonder",
    "pl": "nie brak bez nigdy <żad",
    "pt": "não nunca <nenhum nada ninguém sem nem",
    "ro": "nu <nici nimic fără",
    "ru": "не нет нельзя без никогда ни",
    "sk": "nie nemožno bez nikdy <žiad",
    "sv": "inte ej nej ingen inget inga aldrig utan",
    "tr": "<değil <yok hayır asla",
    "uk": "не ні немає нема без ніколи <жод",
    "vi": "không chưa đừng",
    "zh": "不 没 沒 无 無 未 勿",
}

IMPLICIT = {
    "en": "<fail unable impossible <invalid <missing non unless less>",
}
"""Words that another language may well put with a negator."""

PREFIXES = {
    "bg": "не без де",
    "cs": "ne bez",
    "da": "u",
    "de": "un nicht de ent",
    "en": "un in im il ir non dis de",
    "es": "in im des",
    "fi": "epä",
    "fr": "in im dé dés",
    "hr": "ne",
    "it": "in im dis",
    "nb": "u",
    "nl": "on",
    "pl": "nie bez",
    "pt": "in im des",
    "ro": "ne in dez",
    "ru": "не без бес де",
    "sk": "ne bez",
    "sv": "o",
    "uk": "не без де",
}
"""Each makes the opposite of a word."""
