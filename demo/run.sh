#!/bin/sh
# Update a small app. Then learn from the demo corpus, translate unseen sentences both ways,
# and show a proof. Last, query a model in swipl, and edit it by hand.
# Usage, with ebmt-prolog on the PATH: sh demo/run.sh MODEL
set -eu

model=$1
demo=$(dirname "$0")

column() {
    tail -n +2 "$demo/test.tsv" | cut -f "$1"
}

# show LANG COLUMN: each test sentence of that language, beside the model's translation.
show() {
    printf '\n$ ebmt-prolog translate %s --from %s\n' "$model" "$1"
    translations=$(column "$2" | ebmt-prolog translate "$model" --from "$1")
    column "$2" | translations=$translations awk '
        BEGIN { split(ENVIRON["translations"], lines, "\n") }
        { print "  " $0 "  →  " lines[NR] }'
}

app=$model-app
rm -rf "$app"
mkdir -p "$app"
cp -R "$demo/app/locales" "$demo/app/ebmt-prolog.toml" "$app"
printf '$ ebmt-prolog update %s\n' "$app"
ebmt-prolog update "$app" --jobs 1
printf '\n$ diff %s %s\n' "$demo/app/locales/es.json" "$app/locales/es.json"
diff "$demo/app/locales/es.json" "$app/locales/es.json" || [ $? = 1 ]

printf '\n$ ebmt-prolog learn %s -o %s\n' "$demo/train.tsv" "$model"
ebmt-prolog learn "$demo/train.tsv" -o "$model" --jobs 1
show en 1
show tr 2
sentence=$(column 1 | tail -n 1)
printf '\n$ ebmt-prolog translate %s "%s" --explain\n' "$model" "$sentence"
ebmt-prolog translate "$model" "$sentence" --explain

french=$model-fr
rm -rf "$french"
printf '\n$ ebmt-prolog learn %s --from en --to fr -o %s\n' "$demo/menus.tsv" "$french"
ebmt-prolog learn "$demo/menus.tsv" --from en --to fr -o "$french" --jobs 1
printf '\n$ grep -m 1 "agrees(aucun" %s\n' "$french/rules.pl"
grep -m 1 "agrees(aucun" "$french/rules.pl" | sed 's/  %:.*//'

# ask QUERY: its first answer in swipl, which the query calls Answer.
ask() {
    printf '?- %s.\n' "$1"
    LC_ALL=C.UTF-8 swipl -f none -g "$1, format('Answer = ~q.~n', [Answer])" -t halt "$french/rules.pl"
}
printf '\n$ swipl %s\n' "$french/rules.pl"
ask 'trans("No folder found", Answer)'
ask 'trans(Answer, "Renommer la page")'

hide() {
    printf '\n$ ebmt-prolog translate %s "Hide file" "Hide note" "Hide image" "Hide tasks"\n' "$french"
    ebmt-prolog translate "$french" "Hide file" "Hide note" "Hide image" "Hide tasks" 2>/dev/null
}
hide
clause='trans([hide, X], [masquer, le, Y]) :- trans(X, Y), agrees(le, Y).'
printf "\n$ echo '%s' >> %s\n" "$clause" "$french/rules.pl"
echo "$clause" >> "$french/rules.pl"
hide
