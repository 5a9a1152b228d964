"""Web of Science's tab-delimited and Excel exports."""

import re
from collections.abc import Iterator

from refpipe.read.formats.wos.record import is_described, wos_format, wos_record
from refpipe.read.items import Item, Problem
from refpipe.read.table.sheets import Row, cut_by_spreadsheet, table_format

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
    "author_keywords": "DE",
    "keywords_plus": "ID",
    "language": "LA",
    "addresses": "C1",
    "times_cited_wos_core": "TC",
    "pubmed_id": "PM",
    "ut_unique_wos_id": "UT",
    "ut_unique_id": "UT",
}
_YEAR_FIELD = re.compile(r"(?:1\d|20)\d\d, ")
_AUTHOR_AND_YEAR = re.compile(r"[^,]{1,80}, (?:[A-Z. -]{1,8}, )?(?:1\d|20)\d\d, ")
_AUTHOR_FIELD = re.compile(r"[^,]{2,40}(?: [A-Z][A-Z. -]{0,8}(?:,|$)|\., )|[^,]{2,40}, [A-Z][A-Z\d ]+(?:,|$)")
_PLACE_FIELD = re.compile(r", (?:V\d|P\d|DOI )")
_BARE_SEPARATOR = re.compile(r";(?![12]-[\dA-Z#](?:[;,\]]|$))")  # but not the one in a DOI's '3.0.CO;2-3'


def split_cited(cell: str, count: int | None) -> list[str]:
    """'; ' also stands inside a few references. The record's own count says how many pieces must be joined again."""
    pieces = cell.split("; ")
    if len(pieces) == 1 and count != 1:
        pieces = _BARE_SEPARATOR.split(cell)
    pieces = [piece for piece in pieces if piece.strip()]
    surplus = len(pieces) - (count or 0)
    doubts = sorted(((_doubt(pieces, at), at) for at in range(1, len(pieces) if surplus else 0)), reverse=True)
    is_counted = count and surplus > 0
    tails = {at for doubt, at in doubts[: surplus if is_counted else None] if doubt >= (1 if is_counted else 5)}
    tails -= set() if is_counted else {at for at in tails if pieces[at].isupper()}  # such as 'STRAB'
    cited: list[list[str]] = []
    for at, piece in enumerate(pieces):
        if at in tails:
            cited[-1].append(piece)
        else:
            cited.append([piece])
    return ["; ".join(parts).strip() for parts in cited]


def _doubt(pieces: list[str], at: int) -> int:
    """How little a piece looks like the start of a reference. Lists are mostly in alphabetical order."""
    before, piece = pieces[at - 1], pieces[at].strip()
    if piece.startswith(("[", "*")) or _AUTHOR_AND_YEAR.match(piece) or _YEAR_FIELD.match(piece):
        return int("," not in before and not before.startswith("["))
    first, own, last = (
        re.sub(r"\W", "", text[:8]).lower()[:3] for text in (before, piece, *pieces[at + 1 : at + 2], "zzz")[:3]
    )
    is_out_of_order = first <= last and not first <= own <= last
    is_open = not _PLACE_FIELD.search(before)
    return (
        1 + 2 * (not _AUTHOR_FIELD.match(piece)) + is_open + piece[0].islower() + is_out_of_order + ("," not in piece)
    )


def _items(row: Row, line: int) -> Iterator[Item]:
    fields = {_TAGS.get(name) or name.upper(): cell for name, cell in row.items()}
    if not is_described(fields):
        yield Problem("the row has no id, title, author or source", line, "\t".join(row.values()))
        return
    cell, count = fields.get("CR", ""), fields.get("NR", "")
    yield from cut_by_spreadsheet(cell, line)
    yield wos_record(fields, split_cited(cell, int(count) if re.fullmatch(r"[0-9]{1,9}", count) else None))


def _recognises(names: set[str]) -> bool:
    has_tags = len(names & {"pt", "au", "ti", "so", "py", "cr", "ut"}) >= 3 or {"ut", "cr"} <= names
    has_names = bool(names & {"ut_unique_wos_id", "ut_unique_id"}) or {"article_title", "cited_references"} <= names
    return (has_tags or has_names) and not names & {"raw", "work_id"}


_TABLE = table_format("table", _recognises, _items)
FORMAT = wos_format(_TABLE.name, _TABLE.recognises, _TABLE.read)
