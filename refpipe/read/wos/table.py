"""Web of Science's tab-delimited and Excel exports."""

import re
from collections.abc import Iterator

from refpipe.read.items import Item, Problem
from refpipe.read.table.sheets import Row, cut_by_spreadsheet, table_format
from refpipe.read.wos.record import is_described, wos_format, wos_record

_TAGS = {
    "authors": "AU",
    "author_full_names": "AF",
    "book_authors": "BA",
    "book_author_full_names": "BF",
    "book_group_authors": "GP",
    "group_authors": "CA",
    "article_title": "TI",
    "source_title": "SO",
    "document_type": "DT",
    "abstract": "AB",
    "cited_references": "CR",
    "cited_reference_count": "NR",
    "journal_abbreviation": "J9",
    "journal_iso_abbreviation": "JI",
    "publication_year": "PY",
    "early_access_date": "EA",
    "volume": "VL",
    "issue": "IS",
    "start_page": "BP",
    "end_page": "EP",
    "article_number": "AR",
    "doi": "DI",
    "wos_categories": "WC",
    "research_areas": "SC",
    "pubmed_id": "PM",
    "ut_unique_wos_id": "UT",
    "ut_unique_id": "UT",
}
_YEAR_FIELD = re.compile(r"(?:^|, )(?:1\d|20)\d\d(?:,|$)")
_AUTHOR_FIELD = re.compile(r"[\[*]|[^,]{2,40} [A-Z][A-Z. -]{0,8}(?:,|$)")
_PLACE_FIELD = re.compile(r", (?:V\d|P\d|DOI )")
_BARE_SEPARATOR = re.compile(r";(?![12]-[\dA-Z#](?:[;,\]]|$))")  # but not the one in a DOI's '3.0.CO;2-3'


def split_cited(cell: str, count: int | None) -> list[str]:
    """'; ' also stands inside a few references. The record's own count says how many pieces must be joined again."""
    pieces = cell.split("; ")
    if len(pieces) == 1 and count != 1:
        pieces = _BARE_SEPARATOR.split(cell)
    pieces = [piece for piece in map(str.strip, pieces) if piece]
    if count is not None and len(pieces) <= count:
        return pieces
    doubts = sorted(((_doubt(pieces[at - 1], pieces[at]), at) for at in range(1, len(pieces))), reverse=True)
    chosen = doubts[: len(pieces) - count] if count else doubts
    tails = {at for doubt, at in chosen if doubt >= (1 if count else 5)}
    cited: list[list[str]] = []
    for at, piece in enumerate(pieces):
        if at in tails:
            cited[-1].append(piece)
        else:
            cited.append([piece])
    return ["; ".join(parts) for parts in cited]


def _doubt(before: str, piece: str) -> int:
    """How little the piece looks like the start of a reference."""
    if _YEAR_FIELD.search(piece):
        return int("," not in before and not _AUTHOR_FIELD.match(before))
    is_open = not _PLACE_FIELD.search(before)
    return 1 + 2 * (not _AUTHOR_FIELD.match(piece)) + is_open + piece[0].islower()


def _items(row: Row, line: int) -> Iterator[Item]:
    fields = {_TAGS.get(name) or name.upper(): cell for name, cell in row.items()}
    if not is_described(fields):
        yield Problem("the row has no id, title, author or source", line, "\t".join(row.values()))
        return
    cell, count = fields.get("CR", ""), fields.get("NR", "")
    yield from cut_by_spreadsheet(cell, line)
    yield wos_record(fields, split_cited(cell, int(count) if re.fullmatch(r"[0-9]{1,9}", count) else None))


def _recognises(names: set[str]) -> bool:
    has_tags = len(names & {"pt", "au", "ti", "so", "py", "cr", "ut"}) >= 3
    has_names = bool(names & {"ut_unique_wos_id", "ut_unique_id"}) or {"article_title", "cited_references"} <= names
    return (has_tags or has_names) and not names & {"raw", "work_id"}


_TABLE = table_format("table", _recognises, _items)
FORMAT = wos_format(_TABLE.name, _TABLE.recognises, _TABLE.read)
