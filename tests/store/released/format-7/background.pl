:- encoding(utf8).
% Rules from other projects' translations, en on the left and tr on the right, commonest first.
% They are in background.pl.gz, for zless and zgrep, and  swipl background.pl  loads them.
% "in=" names a catalog that has the rule. Its text is under that project's licence.
% '%s' stands for any placeholder or number. Do not edit the rules: to block one, give its id
% to  ebmt-prolog forget MODEL --rule ID,  and write rules of your own in rules.pl.
:- ensure_loaded(engine/standalone).

