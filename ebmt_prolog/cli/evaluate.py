"""`ebmt-prolog evaluate`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import click

import ebmt_prolog
from ebmt_prolog.app.workflows import evaluation
from ebmt_prolog.app.workflows.evaluation import Contrast, Evaluation, Group
from ebmt_prolog.app.workflows.export import Export
from ebmt_prolog.app.workflows.work_order import work_order
from ebmt_prolog.cli import common
from ebmt_prolog.cli.engine import Chosen, engine_options
from ebmt_prolog.cli.reading import reading_options
from ebmt_prolog.formats.corpus.loader import read_corpus, turn
from ebmt_prolog.formats.encoding import read_text, split_lines
from ebmt_prolog.formats.options import ReadOptions
from ebmt_prolog.support.errors import CorpusError
from ebmt_prolog.support.result import Request, Translation
from ebmt_prolog.text.language_codes import match_language
from ebmt_prolog.translation.model import Model

_NAMES = {"chrf": "chrF", "bleu": "BLEU"}


@click.command()
@common.model_argument
@click.argument("paths", metavar="CORPUS...", nargs=-1, required=True, type=common.PATH)
@common.from_option
@engine_options
@common.format_option("text", "json")
@click.option(
    "--tokenize",
    type=click.Choice(evaluation.TOKENISERS),
    default=evaluation.TOKENISERS[0],
    show_default=True,
    help="sacreBLEU's tokeniser for BLEU.",
)
@common.file_option(
    "--against",
    metavar="MODEL_OR_FILE",
    help="Compare with another model, or its output one segment a line, by paired bootstrap.",
)
@click.option(
    "--online", is_flag=True, help="Learn each reference once its draft is made, as a review does."
)
@click.option(
    "--order",
    type=click.Choice(["file", "review"]),
    help="With --online: keep the corpus's order, or take that of `review`.  [default: file]",
)
@common.file_option("--curve", help="Draw the reliability curves, as SVG.")
@common.overwrite_option
@common.fast_option
@common.jobs_option()
@reading_options
def evaluate(
    model_path: Path,
    paths: tuple[Path, ...],
    source: str | None,
    output_format: str,
    tokenize: str,
    against: Path | None,
    online: bool,
    order: str | None,
    curve: Path | None,
    overwrite: bool,
    fast: bool,
    jobs: int,
    options: ReadOptions,
    chosen: Chosen,
) -> None:
    """Translate CORPUS, which the model should not have learned from, and score the result.

    \b
    Examples:
      ebmt-prolog evaluate model test.en test.es
      ebmt-prolog evaluate model test.en test.es --from es --against other-system.en
      ebmt-prolog evaluate model new.po --online
    """
    if order and not online:
        raise click.UsageError("--order needs --online")
    if curve is not None and curve.suffix.lower() != ".svg":
        raise click.BadParameter("its name must end in .svg", param_hint="--curve")
    with common.TerminalProgress() as progress:
        model = ebmt_prolog.load(model_path, engine=chosen.open(progress))
        first = model.direction(source).side
        source, target = model.languages[first], model.languages[1 - first]
        picture = Export(curve, model, model_path, overwrite, progress) if curve else None
        # Files that name no languages run as the model does, unless --columns says which is which.
        sides = (source, target) if options.columns else model.languages
        examples = read_corpus(paths, *sides, options=options, progress=progress).examples
        if sides[0] != source:
            examples = list(map(turn, examples))
        requests = [Request(e.source, e.context, e.plural) for e in examples]
        references = [example.target for example in examples]

        def run(translator: Model) -> list[Translation]:
            results = translator.translate_all(
                requests, source=source, fast=fast, proofs=False, jobs=jobs
            )
            return list(progress.track("Translating", results, len(requests)))

        theirs = None
        if against is not None and against.is_dir():
            rival = ebmt_prolog.load(against)
            for language in (source, target):
                match_language(language, rival.languages)
            theirs = [result.text for result in run(rival)]
        elif against is not None:
            theirs = _read_output(against, len(references))
        results = fixed = run(model)
        if online:
            places: Sequence[int] = range(len(examples))
            if order == "review":
                places = work_order(model, [example.source for example in examples], source)
            tracked = progress.track("Translating and learning", places, len(places))
            results = evaluation.online(model, examples, tracked, source, fast=fast)
        progress.stage("Scoring")
        scores = evaluation.evaluate(results, references, tokenize)
        ours = [result.text for result in results]
        rates = {}
        if online:
            rates["ter"] = evaluation.edit_rate(ours, references)
            rates["fixed_ter"] = evaluation.edit_rate([each.text for each in fixed], references)
        contrasts = evaluation.compare(ours, theirs, references, tokenize) if theirs else {}
    if picture is not None:
        picture.write([evaluation.reliability_svg(scores).encode()])
    if output_format == "json":
        record = {"source": source, "target": target, **asdict(scores), **rates}
        record["calibrated"] = model.calibrated
        if contrasts:
            record["against"] = {name: asdict(contrast) for name, contrast in contrasts.items()}
        common.emit_json(record)
    else:
        common.emit(f"{source} → {target}, {common.counted(scores.segments, 'segment')}")
        if online:
            common.emit(
                "TER    {ter:5.1f}   against {fixed_ter:.1f} without learning".format(**rates)
            )
        common.emit_all((*_quality(scores), *_confidence(scores, model.calibrated)))
        if contrasts:
            common.emit_all(_comparison(against, contrasts))


def _read_output(path: Path, expected: int) -> list[str]:
    lines = split_lines(read_text(path))
    if len(lines) != expected:
        raise CorpusError(
            f"this has {common.counted(len(lines), 'line')}, but the corpus has"
            f" {common.counted(expected, 'translated segment')}",
            path,
        )
    return lines


def _quality(scores: Evaluation) -> Iterator[str]:
    yield f"chrF   {scores.chrf:5.1f}   {scores.signatures['chrf']}"
    yield f"BLEU   {scores.bleu:5.1f}   {scores.signatures['bleu']}"
    yield f"exact  {scores.exact:5.1f}%  identical to the reference"
    yield "kinds  " + ", ".join(f"{share:.1f}% {kind}" for kind, share in scores.kinds.items())
    if scores.refused:
        yield f"{common.counted(scores.refused, 'segment')} refused, and scored as empty"


def _confidence(scores: Evaluation, calibrated: bool) -> Iterator[str]:
    yield ""
    error = scores.calibration_error
    yield f"Mean confidence {scores.confidence:.2f}, calibration error {error:.3f}"
    yield f"Calibration error of ready {scores.ready_error:.3f}"
    if not calibrated:
        yield f"Not calibrated: {common.NOT_CALIBRATED}."
    yield ""
    yield f"{'':<24}coverage  confidence  sentence chrF   exact"
    groups: list[tuple[str, Group | None]] = [
        *((f"--min-confidence {row.threshold:.1f}", row) for row in scores.thresholds),
        ("most confident quarter", scores.top_quarter),
        ("the rest", scores.rest),
        ("quarter highest in ready", scores.readiest_quarter),
    ]
    for name, group in groups:
        if group is not None:
            coverage = 100 * group.segments / scores.segments
            yield (
                f"{name:<24}{coverage:7.1f}%{group.confidence:12.2f}{group.chrf:15.1f}"
                f"{group.exact:7.1f}%"
            )


def _comparison(against: Path | None, contrasts: dict[str, Contrast]) -> Iterator[str]:
    yield f"\nAgainst {against}, by paired bootstrap with {evaluation.RESAMPLES:,} resamples:"
    for name, contrast in contrasts.items():
        yield (
            f"{_NAMES[name]}   {contrast.score:5.1f} there, {contrast.difference:+.1f} here,"
            f" p = {contrast.p_value:.3f}"
        )
