"""The plain works, references and gold tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import repeat

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.read.collect import digest
from refpipe.read.damage import DAMAGE, refusing_damage
from refpipe.read.items import Format, Item, Notice, Problem, ReferenceRows, WorkRows
from refpipe.read.records.json_records import first_records
from refpipe.read.source import Source
from refpipe.read.table.cells import cleaned, lost_values
from refpipe.read.table.columns import REFERENCE_NAMES, WORK_NAMES, columns_among, known_count
from refpipe.read.table.delimited import SUFFIXES
from refpipe.read.table.sheet import Batches, Sheet
from refpipe.read.table.sheets import is_binary_table, sheets
from refpipe.read.table.unread import unread_columns

__all__ = ["FORMAT", "cleaned", "column_names", "read_rows"]

_VAGUE_NAMES = ("references", "citations", "ref", "cr", "text", "string")
_REVIEW_SHEET = {"verdict", "ref_id", "candidate_1"}
_TELLING = ("doi", "arxiv_id", "bibcode", "pmid", "container_abbrev", "container", "title", "authors")
_SAY_LITTLE = {"work_id", "subject_areas", "keywords", "language", "affiliations", "times_cited"}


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
    if set(names) >= _REVIEW_SHEET:
        return {}
    references, works = columns_among(names, REFERENCE_NAMES), columns_among(names, WORK_NAMES)
    # Tables of works often have a column 'citation' or 'references' too.
    is_vague = references.get("raw") in (*_VAGUE_NAMES, "citation")
    is_of_works = "title" in works and is_vague and not {"ref_id", "citing_id"} & set(names)
    is_plain = references.get("raw") not in _VAGUE_NAMES or 2 * known_count(names) >= len(names)
    if "raw" in references and is_plain and not is_of_works:
        return references
    return (
        works
        if works.keys() & {"title", "doi", "arxiv_id", "bibcode", "pmid"} or len(works.keys() - _SAY_LITTLE) > 1
        else {}
    )


def _without_counts(sheet: Sheet) -> list[str]:
    """The sheet's names, but for a column such as 'citations' that holds how many there are."""
    vague = [name for name in sheet.names if name in (*_VAGUE_NAMES, "citation")]
    rows = next((rows for rows in sheet.batches() if not isinstance(rows, Problem)), None) if vague else None
    if rows is None:
        return sheet.names
    counts = [name for name in vague if pc.all(pc.match_substring_regex(rows[name], r"^[\d.,\s]*$|^N/?A$")).as_py()]
    return [name for name in sheet.names if name not in counts]


def _main_sheet(source: Source) -> Sheet:
    with refusing_damage(f"{source.path}: "):
        found = sheets(source)
    return max(found, key=_rank, default=Sheet([], lambda: iter(())))


def _rank(sheet: Sheet) -> tuple[bool, bool]:
    """A workbook may keep its gold beside works, references and a page of notes."""
    return {"ref_id", "work_id"} <= set(sheet.names), known_count(sheet.names) > 0


def _read(source: Source) -> Iterator[Item]:
    found = sheets(source)
    usable = [_without_counts(sheet) for sheet in found]
    if not any(map(_columns_to_read, usable)):
        raise InputError(_why_unusable(found[0].names) if found else "the table is empty")
    for sheet, names in zip(found, usable, strict=True):
        if columns := _columns_to_read(names):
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
    if "raw" not in columns:
        yield from unread_columns(sheet, columns, wants_references=not source.works_only)


def _items(sheet: Sheet, columns: dict[str, str]) -> Iterator[Item]:
    counts: Counter[str] = Counter()
    first_lines: dict[str, int] = {}
    digests = _list_digests(sheet, columns) if "raw" in columns and "ref_id" not in columns else None
    for rows in sheet.batches():
        if isinstance(rows, Problem):
            yield rows
            continue
        given = rows.select([*columns.values(), "line"]).rename_columns([*columns, "line"])
        kept = cleaned(given)
        yield from lost_values(given, kept)
        yield from _references(kept, digests) if "raw" in columns else [WorkRows(kept)]
        for doubt, lines in _doubtful_works(given, kept):
            if len(lines):
                counts[doubt] += len(lines)
                first_lines.setdefault(doubt, lines[0].as_py())
    for doubt, count in counts.items():
        yield Notice(
            f"line {first_lines[doubt]} " + (f"and {count - 1:,} more have" if count > 1 else "has") + f" {doubt}"
        )


def _list_digests(sheet: Sheet, columns: dict[str, str]) -> dict[str | None, str]:
    """Without ids, only its whole content tells a list that came twice from another list of the same paper."""
    digests: dict[str | None, str] = {}
    names = [name for name in ("citing_id", "raw") if name in columns]
    with suppress(*DAMAGE):  # reported when the rows are read
        for rows in sheet.batches():
            if not isinstance(rows, Problem):
                kept = cleaned(pa.table({name: rows[columns[name]] for name in names})).to_pydict()
                for citing_id, raw in zip(kept.get("citing_id") or repeat(None), kept["raw"], strict=False):
                    if raw is not None:
                        digests[citing_id] = digest(digests.get(citing_id), raw)
    return digests


def _references(rows: pa.Table, digests: dict[str | None, str] | None) -> Iterator[Item]:
    for row in rows.filter(pc.is_null(rows["raw"])).to_pylist():
        yield Problem("the row's raw is empty", row["line"], row.get("ref_id"))
    yield ReferenceRows(rows.filter(pc.is_valid(rows["raw"])), digests)


def _doubtful_works(given: pa.Table, kept: pa.Table) -> Iterator[tuple[str, pa.ChunkedArray]]:
    """What is odd about some rows, and their lines."""
    for name in ("doi", "arxiv_id"):
        if name in kept.column_names:
            is_lost = pc.and_(pc.is_null(kept[name]), pc.greater(pc.binary_length(given[name]), 4))
            yield f"a value under '{name}' that is no such id, and was left out", kept["line"].filter(is_lost)
    for name in ("authors", "container"):
        if name in kept.column_names:
            is_lost = pc.and_(pc.is_null(kept[name]), pc.match_substring_regex(given[name], r"^\[?\s*\{"))
            yield f"an object under '{name}' that gives no name, and was left out", kept["line"].filter(is_lost)
    # A footnote, perhaps; or a citing work of which nothing but the id is known.
    if blanks := [pc.is_null(kept[name]) for name in _TELLING if name in kept.column_names]:
        yield "no title, author, container or identifier", kept["line"].filter(reduce(pc.and_, blanks))


def _why_unusable(names: list[str]) -> str:
    if set(names) >= _REVIEW_SHEET:
        return "it is a review sheet; give it to 'refpipe review'"
    if {"ref_id", "work_id"} <= set(names):
        return "it is a gold table; give it with --gold"
    shown = ", ".join(name[:30] for name in names[:8]) + (", ..." if len(names) > 8 else "")
    return (
        "a table needs a header with the column 'raw' (references) or with columns such as 'title', 'authors' and "
        f"'year' (works), and this one has: {shown}"
    )


def _recognises(source: Source) -> bool:
    if source.suffix in (*SUFFIXES, ".xls") or is_binary_table(source) or source.once(first_records):
        return True
    return source.suffix not in (".tex", ".bbl") and any(_is_header(sheet.names) for sheet in sheets(source))


def _is_header(names: list[str]) -> bool:
    """The heading of a typed list, 'References', is none; nor is a sentence with 'title, year' in it."""
    is_mostly_known = known_count(names) >= max(2, len(names) / 4)
    return bool(_columns_to_read(names)) and (is_mostly_known or "raw" in names or names == ["doi"])


FORMAT = Format("plain table", _recognises, _read)
