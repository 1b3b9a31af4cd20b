:- encoding(utf8).
% What is known of each word: its class, and then its features. A word may have several lines,
% the likeliest first. One that has no line gets those of its longest ending.
% A modifier agrees with a noun if they share a feature: as_la is that of the nouns which take "la".
% A case is named after a word that governs it. Forms of one word have the same form_of.
% Correct a line here, or write your own in rules.pl. The next learn moves yours there.

