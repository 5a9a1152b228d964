"""'ibid.', 'idem' and dashes, which stand for something in the reference before."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.rows import Row, only_matching, replace_rows
from refpipe.text.columns import flags, map_distinct

# The labeller reads an ordinary name or journal in the mark's place, and `inherit` exchanges it for the real one.
_SOME_AUTHOR, _SOME_JOURNAL = "Smith, J.", "Phys. Rev."
_AUTHORS, _JOURNAL, _WORK = "authors", "journal", "work"

_DASHES = r"(?:[—–―⸺⸻_-]\s?){2,}|[—―⸺⸻]|[–_-](?=[.,:]|\s?\(?\d{4})"
_SAME_AUTHORS = re.compile(rf"(?:{_DASHES}|(?i:idem|eadem|iidem|ders|dies|id|ead)(?=[.,:])|(?i:idem)\b)[.,:\s]*")
_BULLET = re.compile(r"(?:--?|[–—])\s+(?=(?:[A-Z]\.[ -]?)+\w\w|[A-Z][\w'-]+,? [A-Z]{1,3}\b[., ])")
_CO_AUTHORS = re.compile(r"(?:and|&|et al)\b|& |[A-Z][\w'-]+, [A-Z]\.|[A-Z]\.[ -]?[A-Z]")
_FURTHER_DASHES = re.compile(rf"(?:(?:and |& )?(?:{_DASHES})[.,:\s]*)+")
_IBID = re.compile(r"(?i)\b(?:ibid(?:em)?\b\.?|ebd\.|ebenda\b|loc\. ?cit\.)")
_CORRECTION = re.compile(r"(?i)(?:erratum|addendum|corrigendum)(?: in)?[\s:,.-]*")
_PAGE_ALONE = re.compile(r"[\s,:]*(?:at )?(\d+(?:[-–]\d+)?)\.?")
_MAY_HOLD_MARK = (
    r"(?i)^([—–―⸺⸻_-]|(i?idem|eadem|ders|dies|id|ead|erratum|addendum|corrigendum)\b)|ibid|\bebd\.|ebenda|loc\. ?cit"
)
_MARKED = pa.struct([("text", pa.string()), ("ditto", pa.string())])

_NAMES = ("first_author_family", "authors", "collaboration")
_DESCRIPTION = ("editors", "year", "title", "container", "volume", "publisher")
_WORDED = ("editors", "title", "container", "volume", "issue", "publisher", "other_information")
_LOCATION = ("issue", "first_page", "last_page", "article_number", "doi", "arxiv_id", "bibcode", "pmid", "isbn")


def may_take_from_before(text: str) -> bool:
    return re.search(_MAY_HOLD_MARK, text.lstrip("0123456789[](). \t")) is not None


def with_stand_ins(texts: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The texts as the labeller should read them, and what each takes from the reference before (mostly null)."""
    marked = map_distinct(only_matching(texts, _MAY_HOLD_MARK), _with_stand_in, _MARKED)
    return pc.coalesce(pc.struct_field(marked, "text"), texts), pc.struct_field(marked, "ditto")


def _with_stand_in(text: str) -> tuple[str, str | None]:
    if (found := _CORRECTION.match(text)) and re.match(r"(?i)ibid|[^:]{0,40}\d", text[found.end() :]):
        text = text[found.end() :]
    if found := _BULLET.match(text):
        text = text[found.end() :]
    taken = []
    if found := _SAME_AUTHORS.match(text):
        rest = text[(_FURTHER_DASHES.match(text, found.end()) or found).end() :]
        text = f"{_SOME_AUTHOR}{',' if _CO_AUTHORS.match(rest) else ''} {rest}"
        taken.append(_AUTHORS)
    if found := _IBID.search(text):
        before, rest = text[: found.start()], text[found.end() :]
        if page := _PAGE_ALONE.fullmatch(rest):
            rest = f", pp. {page[1]}."
        if not any(map(str.isalnum, before)):
            before = f"{_SOME_AUTHOR}, "
            taken += [_AUTHORS, _WORK]
        text = before + _SOME_JOURNAL + rest
        taken.append(_JOURNAL)
    return text, " ".join(taken) or None


def inherit(fields: pa.Table, follows: np.ndarray) -> pa.Table:
    """Resolves the column `ditto`. `follows` says which rows may take from the row above them."""
    is_bare_part = flags(pc.and_(pc.greater(fields["part"], 1), pc.is_null(fields["first_author_family"])))
    takers = np.flatnonzero(flags(pc.is_valid(fields["ditto"])) | is_bare_part)
    fields = fields.append_column("has_inherited_authors", pa.array(np.zeros(len(fields), bool)))
    above = fields.take(np.maximum(takers - 1, 0)).to_pylist()
    done: dict[int, Row] = {}
    for place, row, before in zip(takers.tolist(), fields.take(takers).to_pylist(), above, strict=True):
        done[place] = _completed(row, done.get(place - 1, before) if follows[place] else dict.fromkeys(row))
    return replace_rows(fields, takers, list(done.values()))


def _completed(row: Row, before: Row) -> Row:
    taken = (row["ditto"] or "").split()
    if _AUTHORS in taken or (row["part"] > 1 and not row["first_author_family"]):
        _take_authors(row, before)
    if _JOURNAL in taken or (row["part"] > 1 and row["volume"] and not row["container"]):
        _take_journal(row, before)
    if _WORK in taken and all(row[name] in (None, before[name]) for name in ("year", "volume", "title")):
        names = _DESCRIPTION + _LOCATION if _is_within(row["first_page"], before) else _DESCRIPTION
        if before["first_page"] and names is not _DESCRIPTION:
            row |= {"first_page": None, "last_page": None}  # it was the page quoted, not the work's first
        row |= {name: before[name] for name in names if row[name] is None}
    return row


def _remove_stray_stand_in(row: Row) -> None:
    """The labeller may have read the stand-in as part of another field."""
    family = _SOME_AUTHOR.partition(",")[0]
    for name in _WORDED:
        if family in (row[name] or "") and family not in row["text"]:
            rest = re.sub(rf"{family}(?:, J\b)?", "", row[name]).strip(" ,.;")
            row[name] = _SOME_AUTHOR if name == "editors" else rest or None


def _take_authors(row: Row, before: Row) -> None:
    _remove_stray_stand_in(row)
    co_authors = (row["authors"] or "").removeprefix(_SOME_AUTHOR).partition("; ")[2]
    row |= {name: before[name] for name in _NAMES}
    row["has_inherited_authors"] = before["first_author_family"] is not None
    if co_authors and before["authors"]:
        row["authors"] = f"{before['authors'].partition('; ')[0]}; {co_authors}"
    elif not row["has_inherited_authors"]:
        row["editors"] = row["editors"] if row["editors"] not in (None, _SOME_AUTHOR) else before["editors"]
    if row["editors"] == _SOME_AUTHOR:
        row["editors"] = before["authors"]


def _take_journal(row: Row, before: Row) -> None:
    if row["title"] and _SOME_JOURNAL[:-1] in row["title"]:
        row["title"] = row["title"].partition(_SOME_JOURNAL[:-1])[0].strip(" ,.") or None
    series = re.search(r" [A-E]$", row["container"] or "")
    journal = before["container"]
    row["container"] = re.sub(r" [A-E]$", "", journal) + series[0] if journal and series else journal
    if row["volume"] in (None, before["volume"]) and row["year"] in (None, before["year"]):
        row |= {"volume": before["volume"], "year": before["year"]}


def _is_within(page: str | None, work: Row) -> bool:
    """Whether the page may be one of the work's."""
    if page is None or work["first_page"] is None:
        return True
    first, last = work["first_page"], work["last_page"] or work["first_page"]
    return (len(first), first) <= (len(page), page) <= (len(last), last)
