"""Tables whose values have types: Parquet, and JSON records."""

import itertools
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.read.items import Problem
from refpipe.read.records.json_records import first_records, json_records
from refpipe.read.source import Source
from refpipe.read.table.cells import cell_text, text_column
from refpipe.read.table.columns import header_names, known_count
from refpipe.read.table.sheet import BATCH_ROWS, Batches, Sheet, batches_of, without_filler

_MOST_JSON_FIELDS = 500


def parquet_sheets(source: Source) -> list[Sheet]:
    with source.open_bytes() as stream:
        header = pq.read_schema(stream).names
    return [Sheet(header, partial(_parquet_batches, source, header))]


def json_sheets(source: Source) -> list[Sheet]:
    records: Iterable[dict[str, Any]] = source.once(first_records)
    if known_count(name for record in records for name in record):
        # A record leaves out the fields that it has no value for, so any may bring a new one.
        records = (found.value for found in json_records(source) if not isinstance(found, Problem))
    header = list(itertools.islice(dict.fromkeys(name for record in records for name in record), _MOST_JSON_FIELDS))
    return [Sheet(header, partial(_json_batches, source, header))] if header else []


def _parquet_batches(source: Source, header: list[str]) -> Batches:
    line, names = 1, [*header_names(header), "line"]
    with source.open_bytes() as stream:
        for batch in pq.ParquetFile(stream).iter_batches(BATCH_ROWS):
            batch.validate(full=True)  # nothing else checks that its text is UTF-8
            columns = [*map(text_column, batch.columns), pa.array(np.arange(line, line + len(batch)))]
            yield without_filler(pa.table(columns, names), header)
            line += len(batch)


def _json_batches(source: Source, header: list[str]) -> Batches:
    found = json_records(source)
    while records := list(itertools.islice(found, BATCH_ROWS)):
        yield from (record for record in records if isinstance(record, Problem))
        rows = (
            (record.line, [cell_text(record.value.get(name)) for name in header])
            for record in records
            if not isinstance(record, Problem)
        )
        yield from batches_of(rows, header_names(header))
