"""All that a run recorded about a reference, a work or an outer work. It reads only tables, which every release has."""

import re
from dataclasses import dataclass
from textwrap import shorten
from typing import Any, TypeAlias

import duckdb
from anyascii import anyascii

from refpipe.errors import InputError
from refpipe.text.identifiers import clean_arxiv_id, clean_doi

Row: TypeAlias = dict[str, Any]
FIELDS = (
    *("authors", "year", "title", "container", "volume", "issue", "first_page", "last_page", "article_number"),
    *("doi", "arxiv_id", "bibcode", "pmid"),
)
MOST_LISTED = 20
DIFFERS, ABBREVIATED = "differs", "abbreviated"
_MAY_BE_ABBREVIATED = ("authors", "title", "container")


@dataclass(frozen=True)
class Part:
    fields: Row
    link: Row
    candidates: list[Row]  # each with its work's fields
    outer: Row | None


@dataclass(frozen=True)
class Reference:
    entry: Row
    parts: list[Part]
    alike: int = 1  # entries with the same text


@dataclass(frozen=True)
class Spellings:
    """Distinct strings, the commonest first, each with its fields, `times` and one `ref_id`."""

    rows: list[Row]
    count: int


@dataclass(frozen=True)
class Work:
    fields: Row
    merged: list[Row]
    versions: list[Row]
    cited_as: Spellings
    passed_over: Spellings  # references that had it as their best candidate, and were not linked to it
    own_references: dict[str, int]  # by status


@dataclass(frozen=True)
class OuterWork:
    fields: Row
    cited_as: Spellings


@dataclass(frozen=True)
class Choices:
    references: Spellings
    works: list[Row]


def explain(database: duckdb.DuckDBPyConnection, wanted: str) -> Reference | Work | OuterWork | Choices:
    """`wanted` is an id of any kind, or else words of a reference or of a work's title and authors."""
    wanted = wanted.strip().encode(errors="replace").decode()
    if reference := _reference(database, wanted):
        return reference
    if works := _rows(database, "select work_id from work_ids where source_id = ?", wanted):
        return _work(database, works[0]["work_id"])
    if outer := _rows(database, "from outer_works where outer_id = ?", wanted):
        return _outer_work(database, outer[0])
    return _by_identifier(database, wanted) or _by_words(database, wanted)


def beside(cited: Row, work: Row) -> list[tuple[str, str, str, str]]:
    """Each field that either side has: the reference's value, the work's, and how they differ."""
    shown = work | {"container": " = ".join(_values(work, "container"))}
    rows = [(name, brief(cited.get(name)), brief(shown.get(name)), _mark(name, cited, work)) for name in FIELDS]
    return [row for row in rows if any(row[1:])]


def differing(cited: Row, work: Row) -> list[str]:
    return [name for name in FIELDS if _mark(name, cited, work) == DIFFERS]


def brief(value: object, width: int = 200) -> str:
    text = " ".join(("" if value is None else str(value)).split())
    return shorten(text, width) if " " in text[:width] else text[:width]


def _values(work: Row, name: str) -> list[str]:
    also = {"container": "container_abbrev"}.get(name, name)
    return list(dict.fromkeys(str(value) for value in (work.get(name), work.get(also)) if value))


def _mark(name: str, cited: Row, work: Row) -> str:
    """Case, accents, punctuation and leading zeros make no difference. Nor does a field that one side lacks."""
    if not cited.get(name) or not (values := _values(work, name)):
        return ""
    value = str(cited[name])
    if any("".join(_words(value)) == "".join(_words(own)) for own in values):
        return ""
    if name == "last_page" and values[0].endswith(value):
        return ABBREVIATED
    if name == "authors":
        people = zip(value.split(";"), values[0].split(";"), strict=False)
        return ABBREVIATED if all(_may_be_one_person(*pair) for pair in people) else DIFFERS
    is_short = name in _MAY_BE_ABBREVIATED and any(
        _abbreviates(value, own) or _abbreviates(own, value) for own in values
    )
    return ABBREVIATED if is_short else DIFFERS


def _words(text: str) -> list[str]:
    return [word.lstrip("0") or "0" for word in re.findall(r"[a-z]+|\d+", anyascii(text).lower())]


def _may_be_one_person(one: str, other: str) -> bool:
    (family, given), (own_family, own_given) = (
        ["".join(_words(part)) for part in name.partition(",")[::2]] for name in (one, other)
    )
    return family == own_family and (not given or not own_given or given[0] == own_given[0])


def _abbreviates(short: str, full: str) -> bool:
    """Each of its words is one of the other's, in order, or that word's first letter and some of the rest."""
    remaining = iter(_words(full))
    return all(any(_shortens(word, own) for own in remaining) for word in _words(short))


def _shortens(word: str, full: str) -> bool:
    letters = iter(full)
    return word == full if word.isdigit() else word[0] == full[0] and all(letter in letters for letter in word)


def _rows(database: duckdb.DuckDBPyConnection, query: str, *values: object) -> list[Row]:
    found = database.execute(query, values)
    names = [column[0] for column in found.description]
    return [dict(zip(names, row, strict=True)) for row in found.fetchall()]


def _reference(database: duckdb.DuckDBPyConnection, ref_id: str, alike: int = 1) -> Reference | None:
    def rows(source: str, order: str) -> list[Row]:
        return _rows(database, f"from {source} where ref_id = ? order by {order}", ref_id)

    if not (entries := rows("raw_references", "position")):
        return None
    candidates = rows("candidate_matches join works using (work_id)", "rank")
    outer = {row["part"]: row for row in rows("outer_links join outer_works using (outer_id)", "part")}
    parts = [
        Part(fields, link, [work for work in candidates if work["part"] == link["part"]], outer.get(link["part"]))
        for fields, link in zip(rows("parsed_references", "part"), rows("resolved_links", "part"), strict=True)
    ]
    return Reference(entries[0], parts, alike)


def _spellings(database: duckdb.DuckDBPyConnection, chosen: str, *values: object) -> Spellings:
    """`chosen` selects ref_id and part."""
    query = f"""with counted as (
        select text, count(*) as times, min(struct_pack(ref_id, part)) as one, count(*) over () as spellings
        from parsed_references semi join ({chosen}) using (ref_id, part)
        group by text order by times desc, text limit {MOST_LISTED}
    )
    select parsed.*, times, spellings, status, work_id, reason
    from counted join parsed_references parsed on parsed.ref_id = one.ref_id and parsed.part = one.part
    join resolved_links using (ref_id, part) order by times desc, parsed.text"""
    rows = _rows(database, query, *values)
    return Spellings(rows, rows[0]["spellings"] if rows else 0)


def _work(database: duckdb.DuckDBPyConnection, work_id: str) -> Work:
    passed_over = """select ref_id, part from candidate_matches best join resolved_links link using (ref_id, part)
        where rank = 1 and best.work_id = ? and link.work_id is distinct from best.work_id"""
    own = """select status, count(*) as n from resolved_links join raw_references using (ref_id)
        join work_ids on source_id = citing_id where work_ids.work_id = ? group by all order by n desc, status"""
    return Work(
        _rows(database, "from works where work_id = ?", work_id)[0],
        _rows(database, "from work_ids where work_id = ? and source_id <> work_id order by source_id", work_id),
        _rows(database, "from version_links where status = 'resolved' and ? in (work_id, preprint_id)", work_id),
        _spellings(database, "select ref_id, part from resolved_links where work_id = ?", work_id),
        _spellings(database, passed_over, work_id),
        {row["status"]: row["n"] for row in _rows(database, own, work_id)},
    )


def _outer_work(database: duckdb.DuckDBPyConnection, fields: Row) -> OuterWork:
    chosen = "select ref_id, part from outer_links where outer_id = ?"
    return OuterWork(fields, _spellings(database, chosen, fields["outer_id"]))


def _by_identifier(database: duckdb.DuckDBPyConnection, wanted: str) -> Work | OuterWork | None:
    if " " in wanted:
        return None
    ids = (clean_doi(wanted), clean_arxiv_id(wanted))
    if works := _rows(database, "from works where doi = ? or arxiv_id = ? order by type = 'preprint', work_id", *ids):
        return _work(database, works[0]["work_id"])
    outer = _rows(database, "from outer_works where doi = ? or arxiv_id = ? order by citations desc, outer_id", *ids)
    return _outer_work(database, outer[0]) if outer else None


def _by_words(database: duckdb.DuckDBPyConnection, wanted: str) -> Reference | Work | Choices:
    words = re.findall(r"[^\W_]+", wanted)[:50] or ["\0"]

    def holds(text: str) -> str:
        return " and ".join([f"contains(lower(strip_accents({text})), lower(strip_accents(?)))"] * len(words))

    # A passage as it is printed comes before its words in any order.
    passage = "select ref_id, part from parsed_references join raw_references using (ref_id) where contains(raw, ?)"
    references = _spellings(database, passage, wanted or "\0")
    if not references.count:
        references = _spellings(database, f"select ref_id, part from parsed_references where {holds('text')}", *words)
    described = holds("concat_ws(' ', authors, year, title)")
    works = _rows(database, f"from works where {described} order by year, work_id limit {MOST_LISTED + 1}", *words)
    if references.count == 1:
        [row] = references.rows
        return _reference(database, row["ref_id"], row["times"]) or Choices(references, works)
    if not references.count and len(works) == 1:
        return _work(database, works[0]["work_id"])
    if not references.count and not works:
        raise InputError(f"there is no reference, work or outer work with the id or the words '{wanted}'")
    return Choices(references, works)
