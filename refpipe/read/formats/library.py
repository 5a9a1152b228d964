"""What reference managers save, and how it differs from a database's export."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from refpipe.read.entries import tagged_entry
from refpipe.read.items import Bibliography, Format, Item, Notice, Problem, Record
from refpipe.read.source import Source
from refpipe.read.table.sheets import Row, table_format


class LibraryItem(NamedTuple):
    work: dict[str, Any]
    raw: str
    key: str | None


def library(source: Source, found: Iterable[LibraryItem | Problem], kind: str) -> Iterator[Item]:
    """Given as works, a library is a catalogue. As an input, it is one paper's bibliography."""
    entries = []
    for item in found:
        if isinstance(item, Problem):
            yield item
        elif not source.works_only:
            entries.append(tagged_entry(item.raw, item.work, item.key))
        elif any(value for name, value in item.work.items() if name != "type"):
            yield Record(item.work | {"authors": item.work.get("authors") or item.work.get("editors")})
        else:
            yield Problem("the entry has no field that describes a work", text=item.raw)
    yield Bibliography(entries, kind)


def export(source: Source, items: Iterable[Item], advice: str) -> Iterator[Item]:
    """A database's items, and how to get the references if it was exported without them."""
    has_records = has_references = False
    for item in items:
        if isinstance(item, Record):
            has_records = True
            has_references |= bool(item.entries)
        yield item
    if has_records and not has_references and not source.works_only:
        yield Notice(f"the export has no references. {advice}")


def database_table(
    name: str,
    recognises: Callable[[set[str]], bool],
    items: Callable[[Row, int], Iterator[Item]],
    advice: str,
    sign: re.Pattern[str] | None = None,
) -> Format:
    """A table_format that is an export."""
    table = table_format(name, recognises, items, sign)
    return replace(table, read=lambda source: export(source, table.read(source), advice))
