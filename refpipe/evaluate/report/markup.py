"""HTML and SVG in which all text is escaped unless it is Markup."""

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from refpipe.text.controls import NOT_XML

_LONGEST_TEXT = 400


class Markup(str):
    pass


def joined(*children: object) -> Markup:
    return Markup("".join(child if isinstance(child, Markup) else _escaped(child) for child in children))


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """`class_` gives class, and `text_anchor` text-anchor."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{written}>{joined(*children)}</{name}>")


def _escaped(value: object) -> str:
    return "" if value is None else html.escape(NOT_XML.sub(" ", str(value)))


def shortened(text: str | None, most: int = _LONGEST_TEXT) -> str:
    return text or "" if len(text or "") <= most else f"{(text or '')[: most - 1]}…"


def number(count: float | None) -> str:
    return "–" if count is None else f"{count:,.0f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float | None, digits: int = 1) -> str:
    return "–" if share is None else f"{100 * share:.{digits}f}%"


def with_interval(row: Mapping[str, Any], measure: str, digits: int = 2) -> Markup:
    """For a row of evaluation_metrics."""
    if row[measure] is None:
        return joined("–")
    low, high = (f"{100 * row[f'{measure}_{end}']:.{digits}f}" for end in ("low", "high"))
    return joined(percent(row[measure], digits), " ", tag("small", f"({low}–{high})"))


def note(*children: object) -> Markup:
    return tag("p", *children, class_="note")


def code(text: str) -> Markup:
    return tag("code", text)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], chosen: str | None = None) -> Markup:
    """A heading that starts with '>' marks a column of numbers. The row whose first cell is `chosen` stands out."""
    classes = ["number" if name.startswith(">") else None for name in header]

    def line(cell: str, values: Sequence[object]) -> Markup:
        cells = (tag(cell, value, class_=kind) for value, kind in zip(values, classes, strict=True))
        return tag("tr", *cells, class_="chosen" if chosen and values[0] == chosen else None)

    head = tag("thead", line("th", [name.removeprefix(">") for name in header]))
    return tag("div", tag("table", head, tag("tbody", *(line("td", row) for row in rows))), class_="scroll")


def columns(*blocks: Sequence[object]) -> Markup:
    return tag("div", *(tag("div", *block) for block in blocks if block), class_="columns")


def folded(summary: str, *children: object) -> Markup:
    return tag("details", tag("summary", summary), *children)
