"""Reliability diagrams as SVG: predicted quality against measured quality."""

from collections.abc import Iterator, Sequence

from ebmt_prolog.app.workflows.evaluation import Evaluation

TITLE = "<title>Reliability curves</title>"
_SIZE = 320
_MARGIN = 56
_TICKS = 5


def reliability_svg(scores: Evaluation) -> str:
    """A well calibrated model's points lie on the diagonal."""
    curves = [
        (
            "confidence, against sentence chrF",
            "#1f5fa8",
            [(b.confidence, b.chrf) for b in scores.bins],
        ),
        ("ready, against exact drafts", "#b4500f", [(b.ready, b.exact) for b in scores.ready_bins]),
    ]
    whole = _SIZE + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {whole} {whole}" width="{whole}"'
        ' font-family="sans-serif" font-size="12">',
        TITLE,
        f'<rect width="{whole}" height="{whole}" fill="white"/>',
        *_axes(),
    ]
    for row, (name, colour, points) in enumerate(curves):
        places = [_place(foretold, percentage / 100) for foretold, percentage in points]
        parts.append(_line(places, f'stroke="{colour}" stroke-width="2"'))
        parts += [f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>' for x, y in places]
        parts.append(f'<text x="{_MARGIN}" y="{22 + 18 * row}" fill="{colour}">● {name}</text>')
    return "\n".join([*parts, "</svg>\n"])


def _axes() -> Iterator[str]:
    for share in (tick / _TICKS for tick in range(_TICKS + 1)):
        yield _line([_place(share, 0), _place(share, 1)], 'stroke="#ddd"')
        yield _line([_place(0, share), _place(1, share)], 'stroke="#ddd"')
        x, y = _place(share, share)
        yield f'<text x="{x}" y="{_MARGIN + _SIZE + 18}" text-anchor="middle">{share:.1f}</text>'
        yield f'<text x="{_MARGIN - 8}" y="{y + 4}" text-anchor="end">{share:.1f}</text>'
    yield _line([_place(0, 0), _place(1, 1)], 'stroke="#777" stroke-dasharray="4"')
    middle = _MARGIN + _SIZE // 2
    yield f'<text x="{middle}" y="{_MARGIN + _SIZE + 40}" text-anchor="middle">foretold</text>'
    turned = f"translate(18 {middle}) rotate(-90)"
    yield f'<text transform="{turned}" text-anchor="middle">measured</text>'


def _place(across: float, up: float) -> tuple[int, int]:
    return round(_MARGIN + _SIZE * across), round(_MARGIN + _SIZE * (1 - up))


def _line(places: Sequence[tuple[int, int]], style: str) -> str:
    points = " ".join(f"{x},{y}" for x, y in places)
    return f'<polyline points="{points}" fill="none" {style}/>'
