"""Tables whose values have types: Parquet, and JSON records."""

import itertools
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.read.items import Problem
from refpipe.read.json_records import first_records, json_records
from refpipe.read.source import Source
from refpipe.read.table.cells import cell_text, text_column
from refpipe.read.table.columns import header_names
from refpipe.read.table.sheet import BATCH_ROWS, Batches, Sheet, batches_of, without_filler


def parquet_sheets(source: Source) -> list[Sheet]:
    with source.open_bytes() as stream:
        header = pq.read_schema(stream).names
    return [Sheet(header_names(header), partial(_parquet_batches, source, header))]


def json_sheets(source: Source) -> list[Sheet]:
    header = list(dict.fromkeys(name for record in source.once(first_records) for name in record))
    return [Sheet(header_names(header), partial(_json_batches, source, header))] if header else []


def _parquet_batches(source: Source, header: list[str]) -> Batches:
    line, names = 1, [*header_names(header), "line"]
    with source.open_bytes() as stream:
        for batch in pq.ParquetFile(stream).iter_batches(BATCH_ROWS):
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
