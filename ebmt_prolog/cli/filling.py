"""What the two commands that fill files, `update` and `pretranslate`, share."""

from collections.abc import Iterator, Mapping

from ebmt_prolog.app.workflows.pretranslation.filling import MIN_CONFIDENCE, UNFIT, UNREADY, UNSURE
from ebmt_prolog.cli import common

DRAFTS_SHIP = (
    "Unlike fuzzy entries, these drafts ship with the app. Review them first, "
    "or give --comment-only."
)
_HINTS = {UNSURE: " (--min-confidence)", UNREADY: " (--min-ready)"}


def threshold_options(command: common.F) -> common.F:
    default = f"{MIN_CONFIDENCE}; stricter where drafts ship with the app"
    return common.min_confidence_option(default)(common.min_ready_option("0")(command))


def empty_remarks(empty: Mapping[str, int]) -> Iterator[str]:
    for reason, count in sorted(empty.items()):
        if reason == UNFIT:
            yield (
                f"Held back: {count:,} {reason}. To get them, give --comment-only, or "
                f"--min-confidence {MIN_CONFIDENCE} (0 for all)."
            )
        else:
            yield f"Left empty: {count:,} {reason}{_HINTS.get(reason, '')}."
