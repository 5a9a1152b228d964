"""Small SVG charts that stand alone, so that they show in the report and in the Dagster UI alike."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from refpipe.evaluate.report.markup import Markup, number, percent, shortened, tag

Point = tuple[float, float]

BLUE, GREY = "#0072b2", "#b9c2cc"
# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = {"learned": BLUE, "wos": "#56606b", "cwts": "#009e73", "ifq": "#e69f00", "ads": "#cc79a7"}
_INK, _GRID = "#39424e", "#e4e8ec"
_WIDTH, _HEIGHT = 480, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, _WIDTH - 26, 30, _HEIGHT - 40


class Chart(NamedTuple):
    title: str
    svg: Markup


class Scale(NamedTuple):
    ticks: list[float]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)

    def percent(self, value: float) -> str:
        step = round(self.ticks[1] - self.ticks[0], 9)
        return percent(value, max(0, -math.floor(math.log10(100 * step))))


def _ticks(low: float, high: float, least_step: float = 0, most: int = 5) -> list[float]:
    """Round numbers that enclose the range."""
    wanted = max((high - low) / most, least_step)
    step = next(size for m in (1, 2, 5, 10) if (size := m * 10 ** math.floor(math.log10(wanted))) >= wanted * 0.999)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [step * at for at in range(first, max(last, first + 1) + 1)]


def _share_ticks(shares: Sequence[float], most: int = 5) -> list[float]:
    return _ticks(min([*shares, 0.998]), 1 if min(shares, default=1) > 0.5 else max([*shares, 1]), 0.0005, most)


def _chart(title: str, shapes: Sequence[Markup], width: int = _WIDTH, height: int = _HEIGHT) -> Chart:
    frame = {"viewBox": f"0 0 {width} {height}", "width": width, "height": height, "role": "img", "aria_label": title}
    style = {"font_family": "system-ui, sans-serif", "font_size": 12, "fill": _INK}
    ground = tag("rect", width=width, height=height, fill="white")
    return Chart(title, tag("svg", ground, *shapes, xmlns="http://www.w3.org/2000/svg", **frame, **style))


def _text(x: float, y: float, text: str, anchor: str = "middle", **style: object) -> Markup:
    return tag("text", text, x=round(x, 1), y=round(y, 1), text_anchor=anchor, **style)


def _line(x1: float, y1: float, x2: float, y2: float, colour: str = _GRID, width: float = 1) -> Markup:
    return tag("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)


def _box(x: float, y: float, width: float, height: float, colour: str, tip: str | None = None) -> Markup:
    sizes = {"x": round(x, 1), "y": round(y, 1), "width": round(width, 1), "height": round(height, 1)}
    return tag("rect", tip and tag("title", tip), **sizes, fill=colour)


def _dot(x: float, y: float, colour: str, tip: str, radius: float = 4) -> Markup:
    return tag("circle", tag("title", tip), cx=x, cy=y, r=radius, fill=colour)


def _legend(colours: Mapping[str, str]) -> list[Markup]:
    shapes, x = [], float(_LEFT)
    for name, colour in colours.items():
        shapes += [_box(x, 5, 10, 10, colour), _text(x + 14, 14, name, "start")]
        x += 30 + 7 * len(name)
    return shapes


def _grid(y: Scale, label: Callable[[float], str], x_title: str, y_title: str = "") -> list[Markup]:
    lines = [_line(_LEFT, y(tick), _RIGHT, y(tick)) for tick in y.ticks]
    labels = [_text(_LEFT - 6, y(tick) + 4, label(tick), "end") for tick in y.ticks]
    upright = _text(-(_TOP + _BOTTOM) / 2, 10, y_title, transform="rotate(-90)")
    return [*lines, *labels, _text((_LEFT + _RIGHT) / 2, _HEIGHT - 5, x_title), upright]


def stacked_columns(
    title: str, x_title: str, labels: Sequence[str], series: Mapping[str, tuple[str, Sequence[int]]]
) -> Chart:
    """`series` maps a name to its colour and to one count for each label."""
    totals = [sum(counts) for counts in zip(*(counts for _, counts in series.values()), strict=True)]
    y = Scale(_ticks(0, max(totals), 1), _BOTTOM, _TOP)
    shapes = _grid(y, number, x_title) + _legend({name: colour for name, (colour, _) in series.items()})
    slot, every = (_RIGHT - _LEFT) / len(labels), math.ceil(len(labels) / 10)
    width = min(0.85 * slot, 48)
    for at, label in enumerate(labels):
        middle, below = _LEFT + (at + 0.5) * slot, 0
        for name, (colour, counts) in series.items():
            if count := counts[at]:
                top = y(below + count)
                shapes.append(
                    _box(middle - width / 2, top, width, y(below) - top, colour, f"{label}: {count:,} {name}")
                )
                below += count
        if at % every == 0:
            shapes.append(_text(middle, _BOTTOM + 16, label))
    return _chart(title, shapes)


def bars(title: str, counts: Mapping[str, int]) -> Chart:
    left, most, shapes = 210, max(counts.values()), []
    for at, (label, count) in enumerate(counts.items()):
        y, length = 6 + 21 * at, max((_WIDTH - left - 64) * count / most, 1)
        shapes += [_text(left - 8, y + 12, shortened(label, 34), "end"), _box(left, y, length, 15, BLUE)]
        shapes.append(_text(left + length + 6, y + 12, number(count), "start"))
    return _chart(title, shapes, height=10 + 21 * len(counts))


def intervals(title: str, panels: Mapping[str, Mapping[str, tuple[float, float, float] | None]]) -> Chart:
    """One panel for each measure, with each matcher's low end, value and high end."""
    names = list(next(iter(panels.values())))
    width, left, bottom = 2 * _WIDTH + 32, 84, 32 + 22 * len(names)
    shapes = [_text(left - 22, 44 + 22 * at, name, "end") for at, name in enumerate(names)]
    span = (width - left + 56) / len(panels)
    for place, (measure, values) in enumerate(panels.items()):
        start = left + place * span
        x = Scale(_share_ticks([ends[0] for ends in values.values() if ends], 4), start, start + span - 84)
        shapes.append(_text((x.start + x.end) / 2, 16, measure, font_weight=600))
        for tick in x.ticks:
            shapes += [_line(x(tick), 26, x(tick), bottom), _text(x(tick), bottom + 16, x.percent(tick))]
        for at, (name, ends) in enumerate(values.items()):
            if ends:
                (low, value, high), y = ends, 40 + 22 * at
                shapes.append(_line(x(low), y, x(high), y, COLOURS[name], 2))
                shapes.append(_dot(x(value), y, COLOURS[name], f"{name}: {percent(value, 2)}"))
    return _chart(title, shapes, width, bottom + 24)


def lines(
    title: str,
    axis_titles: tuple[str, str],
    series: Mapping[str, Sequence[Point]],
    dots: Mapping[str, Point] | None = None,
    *,
    x_is_share: bool = True,
) -> Chart:
    """Shares against shares or years, with a line or a dot for each matcher."""
    dots = dots or {}
    xs, ys = zip(*(point for points in series.values() for point in points), *dots.values(), strict=True)
    x = Scale(_share_ticks(xs) if x_is_share else _ticks(min(xs), max(xs), 1, 7), _LEFT, _RIGHT)
    y = Scale(_share_ticks(ys), _BOTTOM, _TOP)
    shapes = _grid(y, y.percent, *axis_titles) + _legend({name: COLOURS[name] for name in {**dots, **series}})
    shapes += [_text(x(tick), _BOTTOM + 16, x.percent(tick) if x_is_share else f"{tick:.0f}") for tick in x.ticks]
    for name, points in series.items():
        path = " ".join(f"{x(across)},{y(up)}" for across, up in points)
        shapes.append(tag("polyline", points=path, fill="none", stroke=COLOURS[name], stroke_width=1.6))
        shapes += [_dot(x(across), y(up), COLOURS[name], f"{name}: {percent(up, 2)}", 1.8) for across, up in points]
    for name, (across, up) in dots.items():
        shapes.append(_dot(x(across), y(up), COLOURS[name], f"{name}: {percent(across, 2)}, {percent(up, 2)}", 4.5))
    return _chart(title, shapes)
