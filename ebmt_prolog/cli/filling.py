"""What the two commands that fill files, `update` and `pretranslate`, share."""

from collections.abc import Iterator, Mapping

from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE, UNFIT, UNREADY, UNSURE
from ebmt_prolog.cli import common

DRAFTS_SHIP = (
    "Unlike fuzzy entries, these drafts ship with the app. Review them first, "
    "or give --comment-only."
)
_HINTS = {UNSURE: " (--min-confidence)", UNREADY: " (--min-ready)"}

min_confidence_option = common.threshold_option(
    "confidence", f"{MIN_CONFIDENCE}; stricter where drafts ship with the app"
)
min_ready_option = common.threshold_option("ready", "0")


def empty_remarks(empty: Mapping[str, int]) -> Iterator[str]:
    for reason, count in sorted(empty.items()):
        if reason == UNFIT:
            yield (
                f"Held back: {count:,} {reason}. To get them, give --comment-only, or "
                f"--min-confidence {MIN_CONFIDENCE} (0 for all)."
            )
        else:
            yield f"Left empty: {count:,} {reason}{_HINTS.get(reason, '')}."
