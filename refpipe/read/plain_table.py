"""The plain works, references and gold tables."""

import csv
import itertools
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.read.items import Format, Item, Problem, ReferenceRows, WorkRows
from refpipe.read.source import Source
from refpipe.read.values import plain_text, year_in
from refpipe.tables.inputs import WORK_COLUMNS
from refpipe.text.columns import blank_to_null, map_distinct, map_where, matches
from refpipe.text.identifiers import clean_arxiv_id, clean_doi

BATCH_ROWS = 50_000
_WORK_FIELDS = {column.name for column in WORK_COLUMNS} - {"work_id", "other_ids"}
csv.field_size_limit(1 << 26)


def column_names(source: Source) -> list[str]:
    if source.head_bytes.startswith(b"PAR1"):
        return [name.lower() for name in pq.read_schema(source.path).names]
    header = source.head.partition("\n")[0]
    return [name.strip().lower() for name in next(csv.reader([header], delimiter=_separator(source)), [])]


def read_rows(source: Source) -> Iterator[pa.Table | Problem]:
    """Batches of text columns under lower-case names, and `line`: where each row starts in the file."""
    names = column_names(source)
    if source.head_bytes.startswith(b"PAR1"):
        line = 1
        for batch in pq.ParquetFile(source.path).iter_batches(BATCH_ROWS):
            flat = {
                name: column.cast(pa.string())
                for name, column in zip(names, batch.columns, strict=True)
                if not pa.types.is_nested(column.type)
            }
            yield pa.table(flat | {"line": pa.array(range(line, line + len(batch)), pa.int64())})
            line += len(batch)
        return
    with source.open_text(newline="") as stream:
        reader = csv.reader(stream, delimiter=_separator(source))
        next(reader)
        numbered = ((reader.line_num, row) for row in reader if any(row))
        while rows := list(itertools.islice(numbered, BATCH_ROWS)):
            for line, row in rows:
                if len(row) > len(names):
                    yield Problem(f"the row has {len(row)} cells, and the header {len(names)}", line, ",".join(row))
            rows = [(line, row + [""] * (len(names) - len(row))) for line, row in rows if len(row) <= len(names)]
            columns = {name: pa.array([row[at] for _, row in rows], pa.string()) for at, name in enumerate(names)}
            yield pa.table(columns | {"line": pa.array([line for line, _ in rows], pa.int64())})


def cleaned(rows: pa.Table) -> pa.Table:
    """Text columns of a works or references table, with blanks as null, years as numbers and identifiers bare."""
    columns = {}
    for name in rows.column_names:
        column = rows[name]
        if name in ("year", "citing_year"):
            column = map_distinct(column, year_in, pa.int32())
        elif pa.types.is_string(column.type):
            column = blank_to_null(column if name == "raw" else pc.utf8_trim_whitespace(column))
        if name == "doi":
            column = map_where(column, matches(column, r"^[^1]|[A-Z\s%]|[^a-z\d]$"), clean_doi)
        elif name == "arxiv_id":
            column = map_distinct(column, clean_arxiv_id)
        elif name == "title":
            column = map_where(column, matches(column, r"</|&\w+;"), plain_text)
        columns[name] = column
    return pa.table(columns)


def read(source: Source) -> Iterator[Item]:
    for rows in read_rows(source):
        if isinstance(rows, Problem):
            yield rows
        elif "raw" not in rows.column_names:
            yield WorkRows(cleaned(rows))
        else:
            rows = cleaned(rows)
            for row in rows.filter(pc.is_null(rows["raw"])).to_pylist():
                yield Problem("the row's raw is empty", row["line"], row.get("ref_id"))
            yield ReferenceRows(rows.filter(pc.is_valid(rows["raw"])))


def _separator(source: Source) -> str:
    return max(",\t;|", key=source.head.partition("\n")[0].count)


def _recognises(source: Source) -> bool:
    names = set(column_names(source))
    return "raw" in names or bool(names & {"title", "doi"}) or len(names & _WORK_FIELDS) >= 2


FORMAT = Format("plain table", _recognises, read)
