import pytest
import sacrebleu

from ebmt_prolog.app.workflows.evaluation import compare, evaluate
from ebmt_prolog.support.errors import EbmtError
from ebmt_prolog.support.result import Translation

RIGHT = "the file is open now."
WRONG = "zzz"


def result(text, confidence, kind="template", error=None):
    return Translation("source", text, confidence, kind, error=error)


@pytest.mark.parametrize("tokenize", ["13a", "none"])
def test_scores_are_sacrebleus(tokenize):
    texts, references = [RIGHT, "the cat is on a mat."], [RIGHT, "The cat is on the mat."]
    scores = evaluate([result(text, 0.5) for text in texts], references, tokenize)
    assert scores.chrf == sacrebleu.corpus_chrf(texts, [references]).score
    assert scores.bleu == sacrebleu.corpus_bleu(texts, [references], tokenize=tokenize).score
    assert f"tok:{tokenize}" in scores.signatures["bleu"]
    assert "nc:6" in scores.signatures["chrf"]
    assert scores.exact == 50


def test_confidence_is_set_against_sentence_chrf():
    results = [result(WRONG, 0.3, "assembled")] * 12 + [result(RIGHT, 0.9)] * 8
    scores = evaluate(results, [RIGHT] * 20)
    assert [(b.segments, b.chrf) for b in scores.bins] == [(4, 100)] * 2 + [(4, 0)] * 3
    assert scores.calibration_error == pytest.approx((2 * 0.1 + 3 * 0.3) / 5)
    assert scores.kinds == {"exact": 0, "template": 40, "assembled": 60}
    assert (scores.top_quarter.segments, scores.top_quarter.exact) == (5, 100)
    assert scores.rest.chrf == pytest.approx(20)
    rows = {row.threshold: (row.coverage, row.chrf) for row in scores.thresholds}
    assert [rows[0.3], rows[0.4], rows[0.9]] == [(100, 40), (40, 100), (40, 100)]


def test_errors_in_opposite_bins_do_not_cancel():
    results = [result(WRONG, 1.0)] * 5 + [result(RIGHT, 0.0)] * 5
    assert evaluate(results, [RIGHT] * 10).calibration_error == pytest.approx(0.8)


def test_equal_confidences_get_no_credit_for_ranking():
    results = [result(WRONG, 0.5)] * 2 + [result(RIGHT, 0.5)] * 6
    assert evaluate(results, [RIGHT] * 8).top_quarter.chrf == 0


def test_one_refused_segment_can_be_scored():
    scores = evaluate([result("", 0.0, "assembled", "too long")], [RIGHT])
    assert (scores.refused, scores.chrf, scores.top_quarter, len(scores.bins)) == (1, 0, None, 1)


def test_bad_requests_are_refused():
    with pytest.raises(EbmtError, match="no segments"):
        evaluate([], [])
    with pytest.raises(EbmtError, match="13a, none"):
        evaluate([result(RIGHT, 1.0)], [RIGHT], "spm")


def test_the_bootstrap_tells_a_real_lead_from_chance():
    references = [RIGHT] * 40
    middling = [RIGHT] * 20 + [WRONG] * 20
    clear = compare(references, middling, references)
    assert clear["chrf"].difference == pytest.approx(100 - clear["chrf"].score)
    assert clear["chrf"].p_value < 0.01 and clear["bleu"].p_value < 0.01
    assert compare([WRONG] * 19 + [RIGHT] * 21, middling, references)["chrf"].p_value > 0.05
    assert compare(middling, middling, references)["bleu"].p_value == 1
