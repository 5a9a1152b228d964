"""What the report's sections are written from, and the page around them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb

from refpipe.evaluate.report.charts import Chart
from refpipe.evaluate.report.markup import Markup, joined, note, tag

Row = dict[str, Any]

_STYLE = Path(__file__).parent / "data" / "report.css"
_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""
)


@dataclass
class Page:
    database: duckdb.DuckDBPyConnection  # with the project's tables and the evaluation's views
    matcher: str
    charts: list[Chart] = field(default_factory=list)

    def rows(self, query: str, *values: object) -> list[Row]:
        found = self.database.execute(query, values)
        names = [column[0] for column in found.description]
        return [dict(zip(names, row, strict=True)) for row in found.fetchall()]

    def value(self, query: str, *values: object) -> Any:
        return self.database.execute(query, values).fetchall()[0][0]

    def figure(self, chart: Chart, about: str = "") -> Markup:
        """`about` tells the chart from its likes where it is shown without the page."""
        self.charts.append(chart._replace(title=f"{about}: {chart.title}") if about else chart)
        return tag("figure", tag("figcaption", chart.title), chart.svg)


def document(title: str, subtitle: str, opening: Markup, sections: Mapping[str, Sequence[object]], end: str) -> str:
    shown = {f"section-{at}": item for at, item in enumerate(sections.items()) if item[1]}
    contents = tag("nav", *(tag("a", name, href=f"#{anchor}") for anchor, (name, _) in shown.items()))
    body = joined(
        tag("header", tag("h1", title), note(subtitle), opening, contents),
        *(tag("section", tag("h2", name), *blocks, id=anchor) for anchor, (name, blocks) in shown.items()),
        tag("footer", note(end)),
    )
    head = tag("head", _HEAD, tag("title", title), tag("style", Markup(_STYLE.read_text(encoding="utf-8"))))
    return f"<!doctype html>\n{tag('html', head, tag('body', body), lang='en')}\n"
