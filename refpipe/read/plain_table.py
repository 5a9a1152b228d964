"""The plain works, references and gold tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.read.damage import refusing_damage
from refpipe.read.items import Format, Item, Notice, Problem, ReferenceRows, WorkRows
from refpipe.read.json_records import first_records
from refpipe.read.source import Source
from refpipe.read.table.cells import cleaned, lost_values
from refpipe.read.table.columns import REFERENCE_NAMES, WORK_NAMES, columns_among, known_count
from refpipe.read.table.delimited import SUFFIXES
from refpipe.read.table.sheet import Batches, Sheet
from refpipe.read.table.sheets import is_binary_table, sheets

__all__ = ["FORMAT", "cleaned", "column_names", "read_rows"]

_VAGUE_NAMES = ("references", "citations", "ref", "cr", "text", "string")
_TELLING = ("doi", "arxiv_id", "bibcode", "pmid", "container_abbrev", "container", "title", "authors")
_LISTS = ("references", "cited_references", "cr")


def column_names(source: Source) -> list[str]:
    """Lower-case, with '_' between words."""
    return _main_sheet(source).names


def read_rows(source: Source) -> Batches:
    """Batches of text columns under their column_names, and `line`: where each row starts in the file."""
    sheet = _main_sheet(source)
    with refusing_damage(f"{source.path}: "):
        yield from (rows for rows in sheet.batches() if isinstance(rows, Problem) or len(rows))


def _columns_to_read(names: Sequence[str]) -> dict[str, str]:
    """The columns of a table of references or of works, each with its name in `names`; none if it is neither."""
    references, works = columns_among(names, REFERENCE_NAMES), columns_among(names, WORK_NAMES)
    # Tables of works often have a column 'citation' or 'references' too.
    is_vague = references.get("raw") in (*_VAGUE_NAMES, "citation")
    is_of_works = "title" in works and is_vague and not {"ref_id", "citing_id"} & set(names)
    is_plain = references.get("raw") not in _VAGUE_NAMES or 2 * known_count(names) >= len(names)
    if "raw" in references and is_plain and not is_of_works:
        return references
    return (
        works
        if works.keys() & {"title", "doi", "arxiv_id", "bibcode", "pmid"} or len(works.keys() - {"work_id"}) > 1
        else {}
    )


def _main_sheet(source: Source) -> Sheet:
    with refusing_damage(f"{source.path}: "):
        found = sheets(source)
    return max(found, key=_rank, default=Sheet([], lambda: iter(())))


def _rank(sheet: Sheet) -> tuple[bool, bool]:
    """A workbook may keep its gold beside works, references and a page of notes."""
    return {"ref_id", "work_id"} <= set(sheet.names), known_count(sheet.names) > 0


def _read(source: Source) -> Iterator[Item]:
    found = sheets(source)
    if not any(_columns_to_read(sheet.names) for sheet in found):
        raise InputError(_why_unusable(found[0].names) if found else "the table is empty")
    for sheet in found:
        if columns := _columns_to_read(sheet.names):
            yield from _notices(sheet, columns, source)
            yield from _items(sheet, columns)
        else:
            yield Notice(f"skipped the sheet '{sheet.title}': {_why_unusable(sheet.names)}")


def _notices(sheet: Sheet, columns: dict[str, str], source: Source) -> Iterator[Notice]:
    if "raw" in columns and source.works_only and not sheet.title:
        raise InputError(f"it is a table of references (column '{columns['raw']}'); give it as an input, not as works")
    for name in columns.values():
        if f"{name}_2" in sheet.names:
            yield Notice(f"two columns are called '{name}'; the first is read")
    for name in _LISTS:
        if name in sheet.names and "raw" not in columns and not source.works_only:
            yield Notice(f"the column '{name}' is not read; references need a table with one a row, in a column 'raw'")


def _items(sheet: Sheet, columns: dict[str, str]) -> Iterator[Item]:
    counts: Counter[str] = Counter()
    first_lines: dict[str, int] = {}
    for rows in sheet.batches():
        if isinstance(rows, Problem):
            yield rows
            continue
        given = rows.select([*columns.values(), "line"]).rename_columns([*columns, "line"])
        kept = cleaned(given)
        yield from lost_values(given, kept)
        yield from _references(kept) if "raw" in columns else [WorkRows(kept)]
        for doubt, lines in _doubtful_works(given, kept):
            if len(lines):
                counts[doubt] += len(lines)
                first_lines.setdefault(doubt, lines[0].as_py())
    for doubt, count in counts.items():
        yield Notice(
            f"line {first_lines[doubt]} " + (f"and {count - 1:,} more have" if count > 1 else "has") + f" {doubt}"
        )


def _references(rows: pa.Table) -> Iterator[Item]:
    for row in rows.filter(pc.is_null(rows["raw"])).to_pylist():
        yield Problem("the row's raw is empty", row["line"], row.get("ref_id"))
    yield ReferenceRows(rows.filter(pc.is_valid(rows["raw"])))


def _doubtful_works(given: pa.Table, kept: pa.Table) -> Iterator[tuple[str, pa.ChunkedArray]]:
    """What is odd about some rows, and their lines."""
    for name in ("doi", "arxiv_id"):
        if name in kept.column_names:
            is_lost = pc.and_(pc.is_null(kept[name]), pc.greater(pc.binary_length(given[name]), 4))
            yield f"a value under '{name}' that is no such id, and was left out", kept["line"].filter(is_lost)
    # A row of totals or a footnote, perhaps; or a citing work of which nothing but the id is known.
    if blanks := [pc.is_null(kept[name]) for name in _TELLING if name in kept.column_names]:
        yield "no title, author, container or identifier", kept["line"].filter(reduce(pc.and_, blanks))


def _why_unusable(names: list[str]) -> str:
    if {"ref_id", "work_id"} <= set(names):
        return "it is a gold table; give it with --gold"
    shown = ", ".join(name[:30] for name in names[:8]) + (", ..." if len(names) > 8 else "")
    return (
        "a table needs a header with the column 'raw' (references) or with columns such as 'title', 'authors' and "
        f"'year' (works), and this one has: {shown}"
    )


def _recognises(source: Source) -> bool:
    if source.suffix in SUFFIXES or is_binary_table(source) or source.once(first_records):
        return True
    return source.suffix not in (".tex", ".bbl") and any(_is_header(sheet.names) for sheet in sheets(source))


def _is_header(names: list[str]) -> bool:
    """The heading of a typed list, 'References', is none; nor is a sentence with 'title, year' in it."""
    is_mostly_known = known_count(names) >= max(2, len(names) / 4)
    return bool(_columns_to_read(names)) and (is_mostly_known or "raw" in names or names == ["doi"])


FORMAT = Format("plain table", _recognises, _read)
