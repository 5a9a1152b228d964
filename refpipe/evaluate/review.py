"""From a filled-in sheet to verdicts."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import duckdb
import pyarrow as pa

from refpipe.errors import InputError
from refpipe.evaluate.anchors import Anchor, Part, anchors_of, current_ids, locate, parts_table
from refpipe.evaluate.decisions import Decisions, Drawn, Verdict
from refpipe.evaluate.gold import MARKS, UNKNOWN_MARK, plain_mark
from refpipe.evaluate.verdicts import Ruling, rulings_in_force
from refpipe.text.identifiers import clean_doi

_MEANINGS = {
    word: meaning
    for meaning, words in {
        "ok": "ok correct right",
        "yes": "yes y true",
        "no": "no n false wrong incorrect",
        "none": "none absent 0",
        "unsure": "unsure ? skip",
        "withdraw": "withdraw",
    }.items()
    for word in words.split()
}
_NUMBER_OR_DATE = re.compile(r"[\d\W][\deE\W]*")  # which a spreadsheet may rewrite

_Name = tuple[str | None, str | None]  # of a work: an id and a DOI
_ABSENT: _Name = (None, None)
_Said = TypeVar("_Said")


class RowError(Exception):
    """Why a row cannot be taken."""


class _Answer(NamedTuple):
    line: int
    reference: Anchor
    work: _Name
    mark: str | None
    note: str | None
    is_withdrawal: bool


@dataclass
class Review(Generic[_Said]):
    verdicts: list[_Said] = field(default_factory=list)  # those that are new
    displaced: list[_Said] = field(default_factory=list)  # withdrawals of the stored ones that they contradict
    known: int = 0  # rows that say what is stored already
    unanswered: int = 0
    problems: list[tuple[int, str]] = field(default_factory=list)  # line and cause


def read_review(
    database: duckdb.DuckDBPyConnection, decisions: Decisions, path: Path, table: pa.Table, may_replace: bool
) -> Review[Verdict]:
    names = set(table.column_names)
    if not names & {"row_id", "ref_id"} or not names & {"verdict", "work_id"}:
        raise InputError(
            f"{path}: a sheet needs the column row_id or ref_id, and the column verdict or work_id; "
            "or, for pairs, verdict and the two id columns that 'refpipe sample --of' writes"
        )
    review = Review[Verdict]()
    rows = table.to_pylist()
    if "verdict" not in names:  # as in gold, an empty work_id then means that the work is absent
        rows = [row | {"verdict": None if row["work_id"] else "none"} for row in rows]
    drawn = {row.row_id: row for sample in decisions.samples() for row in sample.rows}
    current = _as_linked_now(database, [_part(row) for row in rows if not row.get("row_id")])
    answers = []
    for row in rows:
        try:
            if meaning_of(row) == "unsure" or not any(map(row.get, ("verdict", "work_id", "mark"))):
                review.unanswered += 1
            else:
                answers.append(_answer(row, _shown(row, drawn, current)))
        except RowError as error:
            review.problems.append((row["line"], str(error)))
    _take(database, answers, rulings_in_force(database, decisions).by_part, review, may_replace, path)
    return review


def _part(row: dict[str, Any]) -> Part:
    number = (row.get("part") or "1").removesuffix(".0")
    return row.get("ref_id") or "", int(number) if number.isdecimal() and len(number) < 6 else 0


def _as_linked_now(database: duckdb.DuckDBPyConnection, parts: list[Part]) -> dict[Part, Drawn]:
    """What a sheet would have shown for references that the user named by id."""
    anchors = anchors_of(database, parts)
    database.register("chosen", parts_table(list(anchors)))
    links = database.execute(
        "select ref_id, part, status, work_id from resolved_links join chosen using (ref_id, part)"
    )
    return {
        (ref_id, part): Drawn("", ref_id, anchors[ref_id, part], None, status, [(work_id, None)] if work_id else [])
        for ref_id, part, status, work_id in links.fetchall()
    }


def _shown(row: dict[str, Any], drawn: dict[str, Drawn], current: dict[Part, Drawn]) -> Drawn:
    ref_id = row.get("ref_id")
    if not row.get("row_id"):
        if _part(row) not in current:
            part = f" and the part '{row['part']}'" if row.get("part") else ""
            raise RowError(f"there is no reference with the id '{ref_id}'{part}" if ref_id else "it names no reference")
        return current[_part(row)]
    if not (shown := drawn.get(row["row_id"])):
        raise RowError(f"no sample of this project has the row_id '{row['row_id']}'")
    check_shown_id(shown.ref_id, ref_id, "reference")
    return shown


def check_shown_id(written: str, found: str | None, noun: str) -> None:
    if found and written not in (found, found[1:]) and not _NUMBER_OR_DATE.fullmatch(written):
        raise RowError(f"its row_id belongs to '{written}', not to '{found}'; empty it to name another {noun}")


def origin(sheet: Path, line: int) -> str:
    return f"{sheet.name}, row {line}, {date.today()}"


def meaning_of(row: dict[str, Any]) -> str:
    word = (row.get("verdict") or "").lower().removesuffix(".0")
    return _MEANINGS.get(word, word)


def _answer(row: dict[str, Any], shown: Drawn) -> _Answer:
    meaning, mark = meaning_of(row), plain_mark(row["mark"]) if row.get("mark") else None
    if mark and mark not in MARKS:
        raise RowError(UNKNOWN_MARK)
    if meaning == "withdraw":
        work = _ABSENT
    elif named := row.get("work_id"):
        work = (named, clean_doi(named))
        if meaning not in ("", "no") and not set(filter(None, _meant(meaning, row, shown))) & set(work):
            raise RowError(f"the verdict '{row['verdict']}' contradicts the work_id '{named}'")
    else:
        work = _meant(meaning or "yes", row, shown)
    return _Answer(row["line"], shown.reference, work, mark, row.get("note"), meaning == "withdraw")


def _meant(meaning: str, row: dict[str, Any], shown: Drawn) -> _Name:
    if meaning == "none":
        return _ABSENT
    if meaning in ("1", "2", "3"):
        if not shown.row_id or int(meaning) > len(shown.candidates):
            raise RowError(f"the row has no candidate {meaning}")
        return shown.candidates[int(meaning) - 1]
    if meaning not in ("ok", "yes", "no"):
        raise RowError(f"'{row['verdict']}' is no verdict; write ok, 1, 2, 3, none or withdraw, or fill in work_id")
    if shown.status == "resolved":
        return _ABSENT if meaning == "no" else shown.candidates[0]
    if meaning != "ok" or shown.status == "ambiguous":
        raise RowError("the reference has no link to judge; write a candidate's number or none, or fill in work_id")
    return _ABSENT


def _take(
    database: duckdb.DuckDBPyConnection,
    answers: list[_Answer],
    stored: dict[Part, Ruling],
    review: Review[Verdict],
    may_replace: bool,
    sheet: Path,
) -> None:
    """Checks the answers against the project, against each other and against the stored verdicts."""
    located = locate(database, [answer.reference for answer in answers])
    work_ids = current_ids(database, [answer.work for answer in answers])
    dois = dict(
        database.execute(
            "select work_id, doi from works where work_id in (select unnest(?::varchar[]))", [work_ids]
        ).fetchall()
    )
    by_part: dict[Part, list[tuple[int, Verdict]]] = defaultdict(list)
    for answer, parts, work_id in zip(answers, located, work_ids, strict=True):
        if not parts:
            review.problems.append((answer.line, "the inputs no longer hold this reference"))
        elif answer.work != _ABSENT and not work_id:
            review.problems.append((answer.line, f"there is no work with the id or DOI '{answer.work[0]}'"))
        else:
            action, place = "withdraw" if answer.is_withdrawal else "add", origin(sheet, answer.line)
            verdict = Verdict(answer.reference, work_id, dois.get(work_id), answer.mark, answer.note, action, place)
            by_part[parts[0]].append((answer.line, verdict))
    for part, given in by_part.items():
        lines, verdict, earlier = [line for line, _ in given], given[0][1], stored.get(part)
        if len({(other.work_id, other.mark, other.action) for _, other in given}) > 1:
            review.problems += [(line, f"rows {', '.join(map(str, lines))} contradict each other") for line in lines]
            continue
        said = None if verdict.action == "withdraw" else (verdict.work_id, verdict.mark)
        if said == (earlier and earlier[:2]):
            review.known += len(given)
        elif not earlier or not said:
            review.verdicts.append(verdict)
        elif may_replace:
            review.verdicts.append(replace(verdict, action="replace"))
        else:
            was = ", ".join(filter(None, (earlier.work_id or "none", earlier.mark)))
            cause = f"it contradicts the stored verdict ({was}); --replace takes the new one"
            review.problems += [(line, cause) for line in lines]
