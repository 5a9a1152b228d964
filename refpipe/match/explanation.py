"""All that a run recorded about one reference."""

from dataclasses import dataclass
from textwrap import shorten
from typing import Any, TypeAlias

import duckdb

from refpipe.errors import InputError

Row: TypeAlias = dict[str, Any]
FIELDS = (
    *("authors", "year", "title", "container", "volume", "issue", "first_page", "last_page", "article_number"),
    *("doi", "arxiv_id", "bibcode", "pmid"),
)


@dataclass(frozen=True)
class Part:
    fields: Row
    link: Row
    candidates: list[Row]  # each with its work's fields

    def beside(self, work: Row) -> list[tuple[str, str, str]]:
        """Each field that either side has, with the reference's value and the work's."""
        names = dict.fromkeys(filter(None, (work["container"], work["container_abbrev"])))
        shown = work | {"container": " = ".join(names)}
        rows = [(name, _brief(self.fields[name]), _brief(shown[name])) for name in FIELDS]
        return [row for row in rows if any(row[1:])]


def explain(database: duckdb.DuckDBPyConnection, ref_id: str) -> tuple[Row, list[Part]]:
    def rows(source: str, order: str) -> list[Row]:
        return (
            database.sql(f"from {source} where ref_id = ? order by {order}", params=[ref_id])
            .to_arrow_table()
            .to_pylist()
        )

    references = rows("raw_references", "position")
    if not references:
        raise InputError(f"there is no reference '{ref_id}'; the table raw_references has each one's ref_id")
    candidates = rows("candidate_matches join works using (work_id)", "rank")
    return references[0], [
        Part(fields, link, [work for work in candidates if work["part"] == link["part"]])
        for fields, link in zip(rows("parsed_references", "part"), rows("resolved_links", "part"), strict=True)
    ]


def _brief(value: object) -> str:
    return "" if value is None else shorten(str(value), 200)
