"""Cells as spreadsheets and statistics programs leave them, made into refpipe's values."""

import datetime
import json
import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.read.items import Problem
from refpipe.read.table.nested import decoded, name_in
from refpipe.read.values import plain_text, work_type
from refpipe.text.columns import blank_to_null, flags, map_distinct, map_where, matches, whole
from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.languages import language_names
from refpipe.text.names import author_list, family_first, name_list
from refpipe.text.numbers import GROUPED, count_in, page_range, year_in

MISSING = ("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "\\N")
_IDS = ("work_id", "ref_id", "citing_id")
_NUMBERS = ("volume", "issue", "first_page", "last_page", "pages", "article_number", "pmid")
_MAY_BE_LISTS = ("authors", "container", "container_abbrev", "subject_areas", "keywords", "affiliations")
_MAY_BE_MISSING = (*_MAY_BE_LISTS, "year", "citing_year", "bibcode", "abstract", "times_cited")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
# What a spreadsheet makes of '3-4' and of a long number.
_SPOILT = rf"^(\d{{4}}-\d\d-\d\d( .*)?|\d\d?[/.]\d\d?[/.]\d{{4}}|\d\d?-{_MONTH}|{_MONTH}-\d\d|\d[.,]\d+E\+\d\d)$"
_GROUPED = f"^{GROUPED}(?:[.,]00)?$"
_MAY_BE_DRESSED_DOI = r"^[^1]|^1[^0]|^[^/]*$|[A-Z\s%?#&;]|[^a-z\d]$|\dv\d|[./][a-z-]+$|/.*/.*/"
_OTHER_STYLE_OF_NAMES = r"^[^,]*[ ;][^,]*$|^[^;]*(,[^;]*,| and | & |\|)[^;]*$|^[^,;]* [A-Z.]+, [^;]* [^;]*$"
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)
_WORD_FOR_TYPE = re.compile(r"(journal|conference|book)[ _]?(article|paper|chapter|section|review)|article", re.I)


def cell_text(value: Any) -> str:
    if isinstance(value, float | np.floating):
        # Spreadsheets and pandas keep whole numbers as floats.
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else str(value)
    if isinstance(value, list | tuple | np.ndarray):
        return "; ".join(filter(None, (cell_text(item) for item in value if not isinstance(item, list))))
    if isinstance(value, dict):
        return name_in(value) or (json.dumps(value, ensure_ascii=False, default=str, skipkeys=True) if value else "")
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)


def text_column(column: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_floating(column.type):
        return map_distinct(column.cast(pa.float64()), cell_text)
    try:
        return column.cast(pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return pa.array(map(cell_text, column.to_pylist()), pa.string())


def cleaned(rows: pa.Table) -> pa.Table:
    """Text columns of a works or references table, with blanks as null, years as numbers and identifiers bare."""
    columns = {name: _cleaned_column(name, whole(rows[name])) for name in rows.column_names}
    if "pages" in columns:
        pages = columns.pop("pages")
        for end in ("first_page", "last_page"):
            found = map_distinct(pages, lambda text, end=end: page_range(text).get(end))  # type: ignore[misc]
            columns[end] = pc.coalesce(columns[end], found) if end in columns else found
    if "other_ids" in columns:
        columns["other_ids"] = pc.split_pattern_regex(columns["other_ids"], r";\s+")
    return pa.table(columns)


def lost_values(given: pa.Table, kept: pa.Table) -> Iterator[Problem]:
    """The numbers that `cleaned` had to leave empty, and ids that a spreadsheet has rounded."""
    for name in given.column_names:
        if name in _IDS:
            lost = matches(given[name], r"^\d[.,]\d+E\+\d\d$")
            cause = f"a spreadsheet seems to have rounded the {name}; format the column as text"
        elif name in _NUMBERS:
            lost = matches(given[name], _SPOILT)
            cause = f"a spreadsheet has made a date or a rounded number of the {name}; the row is read without it"
        elif name in ("year", "citing_year"):
            lost = flags(pc.is_null(kept[name])) & matches(given[name], r"\d")
            cause = f"the {name} has no year of four digits; the row is read without it"
        else:
            continue
        if lost.any():
            for row in given.select([name, "line"]).filter(lost).to_pylist():
                yield Problem(cause, row["line"], row[name])


def bare_number(text: str) -> str | None:
    """'12.0', '1,007', '="061102"' and "'061102" are numbers as a spreadsheet writes or protects them."""
    if re.match(_SPOILT, text):
        return None
    if re.match(_GROUPED, text) and not re.fullmatch(r"\d{3}\.\d{3}", text):  # a session and its talk
        return str(count_in(text) or text)
    return re.sub(r"(?<=\d)[.,]0$", "", _unprotected(text).removeprefix("'")) or None


def _cleaned_column(name: str, column: pa.Array) -> pa.Array:
    if not pa.types.is_string(column.type):
        return column
    trimmed = pc.utf8_trim_whitespace(column)
    if name == "raw":
        return pc.if_else(pc.equal(trimmed, ""), None, column)
    if name in _IDS:
        return blank_to_null(map_where(trimmed, flags(pc.starts_with(trimmed, '="')), _unprotected))
    if name not in _REWRITES and name not in _MAY_BE_MISSING:
        return blank_to_null(trimmed)
    is_missing = flags(pc.less_equal(pc.binary_length(trimmed), 4))
    is_missing[is_missing] = flags(pc.is_in(trimmed.filter(is_missing), pa.array(MISSING)))
    column = pc.if_else(is_missing, None, trimmed) if is_missing.any() else trimmed
    if name in ("year", "citing_year"):
        return map_distinct(column, _year, pa.int32())
    if name == "times_cited":
        return map_distinct(column, count_in, pa.int32())
    if name in _MAY_BE_LISTS:
        column = map_where(column, matches(column, r"^[\[{]"), partial(_written_out, are_people=name == "authors"))
    if name == "authors":
        return _authors(column)
    if name in _REWRITES:
        sign, rewrite = _REWRITES[name]
        return map_where(column, matches(column, sign), rewrite)
    return column


def _written_out(cell: str, are_people: bool) -> str | None:
    """pandas saves a list as "['Ken Ito', 'Jo Roe']". An object that gives no name is of no use."""
    value = decoded(cell)
    if not isinstance(value, list | dict):
        return None if cell.startswith('{"') else cell
    names = (
        cell_text(item).encode(errors="replace").decode() for item in (value if isinstance(value, list) else [value])
    )
    return name_list(family_first(name) if are_people else name for name in names if not name.startswith('{"'))


def _authors(column: pa.Array) -> pa.Array:
    chosen = matches(column, _OTHER_STYLE_OF_NAMES)
    # Among names written 'Family, Given', one without a comma is an organisation's, or already family first.
    has_comma = flags(pc.match_substring(column, ","))
    is_family_first = has_comma & ~chosen
    # 'García Soto, María José' and 'Ken Ito, Jo Roe' look alike, so the other rows say which is meant.
    is_pair = matches(column, r"^[^,;]+ [^,;]+, [^,;]+ [^,;]+$")
    may_be_two = (is_family_first & ~is_pair).sum() <= (chosen & ~is_pair).sum()
    chosen &= has_comma | (2 * (is_family_first & ~(is_pair & may_be_two)).sum() <= len(column) - column.null_count)
    return map_where(column, chosen | is_pair, partial(author_list, is_given_first=bool(may_be_two)))


def _unprotected(text: str) -> str:
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _year(text: str) -> int | None:
    if re.fullmatch(r"[12][0-9]{3}", text):
        return int(text)
    if found := re.fullmatch(r"([12])[ ,.\xa0\u202f']?(\d{3})(?:[.,]0+)?|(19|20)(\d\d)[01]\d[0-3]\d", text):
        return year_in("".join(filter(None, found.groups())))
    if re.fullmatch(r"[1-5]\d{4}(\.\d+)?", text):
        return (_SPREADSHEET_DAY_ZERO + datetime.timedelta(float(text))).year
    return year_in(text)


def _arxiv_id(text: str) -> str | None:
    """As a number, 0704.0010 loses its zeros. Its month says how many digits it had."""
    if found := re.fullmatch(r"([7-9]\d\d|\d{4})[.,](\d{1,5})", text):
        month = found[1].zfill(4)
        text = f"{month}.{found[2].ljust(5 if month >= '1501' else 4, '0')}"
    return clean_arxiv_id(text)


def _type(text: str) -> str | None:
    return work_type(text) if _WORD_FOR_TYPE.fullmatch(text) or text.lower() == work_type(text) else text


# Python sees only the cells in which the pattern is found.
_REWRITES: dict[str, tuple[str, Callable[[str], str | None]]] = {
    "doi": (_MAY_BE_DRESSED_DOI, lambda text: clean_doi(_unprotected(text))),
    "arxiv_id": (".", _arxiv_id),
    "title": (r"</|&#?\w+;|[\n\t\x{a0}]|  ", plain_text),
    "type": (r"[A-Z _]|^article$", _type),
    "language": (".", language_names),
    **dict.fromkeys(_NUMBERS, (rf"^['=]|[.,]0$|{_GROUPED}|{_SPOILT}", bare_number)),
    "pages": (rf"^['=]|[.,]0$|{_SPOILT}", bare_number),
}
