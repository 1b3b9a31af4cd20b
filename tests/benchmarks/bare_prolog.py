"""How many of a job's short new strings bare `swipl` answers, and how many as the command does."""

import json
import re
import subprocess
from statistics import fmean

import ebmt_prolog
from ebmt_prolog.methods.lexicon.dictionary import fold
from ebmt_prolog.model.store.upgrade import open_model
from ebmt_prolog.text.words import is_word
from tests.benchmarks.harness import LEARNING_JOBS
from tests.benchmarks.jobs import learned

MOST_WORDS = 11
_ASK = """
    use_module(library(http/json)),
    forall(member(Stream, [user_input, user_output]), set_stream(Stream, encoding(utf8))),
    json_read_dict(user_input, Sources),
    forall(member(Source, Sources),
           ( ( trans(Source, Tokens) -> atomic_list_concat(Tokens, ' ', Text) ; Text = '' ),
             atom_string(Text, Answer), json_write(user_output, Answer), nl ))
"""


def bare_prolog(bench):
    rows = []
    for job in bench.jobs:
        model = learned(bench, job).path
        sources = known_sources(model, [each.source for each in job.new_examples])
        results = ebmt_prolog.load(model).translate_all(sources, source="en", jobs=LEARNING_JOBS)
        drafts = [result.text for result in results]
        answers = first_answers(model / "rules.pl", sources)
        rows.append({"job": job.name, "use": job.use} | shares(answers, drafts))
    return {"Bare swipl, on new strings of known words": rows}


def known_sources(model, sources):
    """Those of up to eleven words, each of which some example has."""
    contents = open_model(model)
    known = {fold(token) for pair in contents.pairs for token in pair.source.tokens}

    def is_wanted(source):
        words = list(filter(is_word, contents.languages[0].read(source).tokens))
        return 0 < len(words) <= MOST_WORDS and known.issuperset(map(fold, words))

    return list(filter(is_wanted, dict.fromkeys(sources)))


def first_answers(rules, sources):
    """Empty where the query fails."""
    command = ["swipl", "-f", "none", "-g", _ASK, "-t", "halt", rules]
    asked = json.dumps(sources, ensure_ascii=False).encode()
    done = subprocess.run(command, input=asked, stdout=subprocess.PIPE, check=True)
    return list(map(json.loads, done.stdout.splitlines()))


def shares(answers, drafts):
    """The same words are the same letters in the same order, whatever their case and spacing."""

    def letters(text):
        return re.findall(r"[^\W\d_]", fold(text))

    same = [letters(a) == letters(draft) for a, draft in zip(answers, drafts, strict=True)]
    return {
        "strings": len(answers),
        "answered %": 100 * fmean(map(bool, answers)),
        "the command's words %": 100 * fmean(same),
    }
