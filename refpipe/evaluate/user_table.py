"""A table of labels that the user filled in, read whole."""

from pathlib import Path

import pyarrow as pa

from refpipe.errors import InputError
from refpipe.read.formats.plain_table import cleaned, column_names, read_rows
from refpipe.read.items import Problem
from refpipe.read.source import Source


def read_table(path: Path) -> tuple[pa.Table, list[dict]]:
    """Trimmed text columns and `line`; and the rows that could not be read, as label_problems."""
    if not path.is_file():
        raise InputError(f"{path}: {'is not a file' if path.exists() else 'no such file'}")
    source = Source(path, path.name)
    batches, problems = [], []
    names = column_names(source)
    for rows in read_rows(source) if names else ():
        if isinstance(rows, Problem):
            problems.append({"source_file": str(path), "line": rows.line, "cause": rows.cause, "text": rows.text})
        else:
            batches.append(cleaned(rows))
    if not batches:
        return pa.table({name: pa.array([], pa.string()) for name in names}), problems
    return pa.concat_tables(batches, promote_options="default"), problems
