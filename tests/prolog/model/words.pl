:- encoding(utf8).
word(en, cup, [noun]).
word(en, apple, [noun]).
word(en, tea, [noun]).
word(en, milk, [adjective]).
word(tr, fincan, [noun, as_bena]).
word(tr, çay, [noun, as_beni]).
word(tr, beni, [determiner, as_beni, form_of(beni)]).
word(tr, bena, [determiner, as_bena, form_of(beni)]).
ending(tr, ma, [noun, as_bena]).
