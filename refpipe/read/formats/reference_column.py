"""A spreadsheet of one column, with a reference in each row and no header."""

from collections.abc import Iterator

from refpipe.read.formats.reference_list.signs import reads_as_reference
from refpipe.read.items import Bibliography, Format, Item, Notice, Problem
from refpipe.read.source import Source
from refpipe.read.table.columns import known_count
from refpipe.read.table.delimited import SUFFIXES
from refpipe.read.table.sheets import is_binary_table, lone_column, sheets


def _recognises(source: Source) -> bool:
    if source.suffix not in (*SUFFIXES, ".xls") and not is_binary_table(source):
        return False
    if any(known_count(sheet.names) for sheet in sheets(source)) or not (column := lone_column(source)):
        return False
    cells = column.sample(["raw"])["raw"]
    return 2 * sum(reads_as_reference(cell.strip()) for cell in cells) > len(cells)


def _read(source: Source) -> Iterator[Item]:
    column = lone_column(source)
    assert column
    entries: list[str] = []
    for rows in column.batches():
        if isinstance(rows, Problem):
            yield rows
            continue
        for cell, line in zip(rows["raw"].to_pylist(), rows["line"].to_pylist(), strict=True):
            if entries or reads_as_reference(cell.strip()) or len(cell) > 60:
                entries.append(cell)
            else:
                yield Notice(f"line {line}, '{cell}', was taken for a heading")
    yield Bibliography(entries)


FORMAT = Format("column of references", _recognises, _read)
