"""Gold files: which work each reference truly cites."""

from pathlib import Path

import pyarrow as pa

from refpipe.errors import InputError
from refpipe.read.items import Problem
from refpipe.read.plain_table import cleaned, column_names, read_rows
from refpipe.read.source import Source


def corpus_name(path: Path) -> str:
    """The file's name, or its folder's if it is merely called gold."""
    stem = path.name.partition(".")[0]
    return path.parent.name if stem.lower() == "gold" else stem


def read_gold(path: Path) -> pa.Table:
    """ref_id, work_id and line."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    source = Source(path, path.name)
    if missing := {"ref_id", "work_id"} - set(column_names(source)):
        raise InputError(f"{path}: a gold table needs the column {' and '.join(sorted(missing))}")
    batches = []
    for rows in read_rows(source):
        if isinstance(rows, Problem):
            raise InputError(f"{path}, line {rows.line}: {rows.cause}")
        batches.append(cleaned(rows.select(["ref_id", "work_id", "line"])))
    if not batches:
        raise InputError(f"{path}: the gold table has no rows")
    return pa.concat_tables(batches)
