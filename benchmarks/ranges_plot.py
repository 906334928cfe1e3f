"""An SVG plot of proven, worst and typical values, a row for each method."""

from dataclasses import dataclass

LEFT, TOP, PANEL, GAP, ROW = 190, 44, 290, 50, 26
PROVEN, WORST, TYPICAL = "#c9d6d3", "#a8480f", "#17645a"


@dataclass(frozen=True)
class Range:
    name: str
    proven: float
    worst: float
    typical: float


def ranges_plot(panels: dict[str, list[Range]]) -> str:
    names = [row.name for row in next(iter(panels.values()))]
    bottom = TOP + ROW * len(names)
    marks = [_text(LEFT - 14, TOP + ROW * k + 17, name, "end") for k, name in enumerate(names)]
    for column, (title, rows) in enumerate(panels.items()):
        left = LEFT + column * (PANEL + GAP)
        marks.append(_text(left, TOP - 14, f'<tspan font-weight="bold">{title}</tspan>'))
        for quarter in range(5):
            x = left + PANEL * quarter / 4
            marks.append(f'<path d="M{x} {TOP}V{bottom}" stroke="#e3e6e3"/>')
            marks.append(_text(x, bottom + 16, f"{25 * quarter}%", "middle"))
        for k, row in enumerate(rows):
            y = TOP + ROW * k + 13
            worst, typical = (round(left + PANEL * part, 1) for part in (row.worst, row.typical))
            marks.append(_bar(left, y, PANEL * row.proven))
            marks.append(f'<path d="M{worst} {y}H{typical}" stroke="#566366"/>')
            marks += [_ring(typical, y), _dot(worst, y)]
    y = bottom + 44
    marks += [_bar(LEFT, y, 24), _text(LEFT + 32, y + 4, "promised")]
    marks += [_dot(LEFT + 140, y), _text(LEFT + 152, y + 4, "worst seen")]
    marks += [_ring(LEFT + 270, y), _text(LEFT + 284, y + 4, "median")]
    width, height = LEFT + len(panels) * (PANEL + GAP) - 20, bottom + 64
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">',
            '<rect width="100%" height="100%" fill="white"/>',
            *marks,
            "</svg>\n",
        ]
    )


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="#1f2a2c">{text}</text>'


def _bar(x: float, y: float, length: float) -> str:
    return f'<rect x="{x}" y="{y - 7}" width="{length:.1f}" height="14" fill="{PROVEN}"/>'


def _dot(x: float, y: float) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4" fill="{WORST}"/>'


def _ring(x: float, y: float) -> str:
    return f'<circle cx="{x}" cy="{y}" r="7" fill="white" stroke="{TYPICAL}" stroke-width="2"/>'
