"""From a filled-in sheet of pairs to verdicts."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from refpipe.errors import InputError
from refpipe.evaluate.decisions import Decisions, DrawnPair, PairVerdict
from refpipe.evaluate.pairs.kinds import KINDS, Kind, Thing, standing, things_named
from refpipe.evaluate.pairs.verdicts import Agreeing, in_force, latest, numbered, pairs_now
from refpipe.evaluate.review import Review, RowError, check_shown_id, meaning_of, origin

_SYNONYMS = {"join": "same", "merge": "same", "one work": "same", "edition": "editions"}
_SYNONYMS |= dict.fromkeys(("part", "split", "apart"), "different")


def kind_of(sheet: pa.Table) -> Kind | None:
    """By its row ids, or else its columns. None for a sheet of links."""
    names = set(sheet.column_names)
    starts = {name.partition("-")[0] for name in sheet["row_id"].drop_null().to_pylist()} if "row_id" in names else ()
    by_rows = (kind for kind in KINDS.values() if kind.name in starts)
    by_columns = (kind for kind in KINDS.values() if set(kind.id_columns) <= names and "ref_id" not in names)
    return next(by_rows, None) or next(by_columns, None)


def read_pairs(
    database: duckdb.DuckDBPyConnection,
    decisions: Decisions,
    kind: Kind,
    path: Path,
    sheet: pa.Table,
    may_replace: bool,
) -> Review[PairVerdict]:
    if "verdict" not in sheet.column_names:
        raise InputError(f"{path}: a sheet of pairs needs the column verdict")
    review, answers, rows = Review[PairVerdict](), {}, sheet.to_pylist()
    drawn = {row.row_id: row for sample in decisions.pair_samples(kind.name) for row in sample.rows}
    named = [row.get(name) for row in rows if not row.get("row_id") for name in kind.id_columns]
    things = things_named(database, kind, list(filter(None, named)))
    for row in rows:
        try:
            if meaning_of(row) in ("", "unsure"):
                review.unanswered += 1
                continue
            shown = _shown(kind, row, drawn) if row.get("row_id") else _named(kind, row, things)
            said = _verdict(kind, row, shown)
            answers[row["line"]] = PairVerdict(shown.one, shown.other, said, row.get("note"), origin(path, row["line"]))
        except RowError as error:
            review.problems.append((row["line"], str(error)))
    _take(database, kind, answers, latest(decisions, kind), review, may_replace)
    return review


def _shown(kind: Kind, row: dict[str, Any], drawn: dict[str, DrawnPair]) -> DrawnPair:
    if not (shown := drawn.get(row["row_id"])):
        raise RowError(f"no sample of {kind.name} in this project has the row_id '{row['row_id']}'")
    for column, written in zip(kind.id_columns, shown.ids, strict=True):
        check_shown_id(written, row.get(column), "pair")
    return shown


def _named(kind: Kind, row: dict[str, Any], things: dict[str, Thing]) -> DrawnPair:
    """What a sheet would have shown. A verdict on what is gone may still be withdrawn."""
    one, other = (row.get(column) or "" for column in kind.id_columns)
    if not one or not other:
        raise RowError(f"it names no pair; fill in {' and '.join(kind.id_columns)}")
    if (unknown := {one, other} - things.keys()) and meaning_of(row) != "withdraw":
        raise RowError(kind.lacking.format(min(unknown)))
    first, second = (
        (things[name]["name"], things[name]["doi"]) if name in things else (name, None) for name in (one, other)
    )
    return DrawnPair("", first, second, (one, other), "" if unknown else standing(things[one], things[other]))


def _verdict(kind: Kind, row: dict[str, Any], shown: DrawnPair) -> str:
    meaning = meaning_of(row)
    verdict = shown.status if meaning == "ok" else _SYNONYMS.get(meaning, meaning)
    if verdict not in (*kind.verdicts, "withdraw"):
        raise RowError(f"'{row['verdict']}' is no verdict here; write {', '.join(kind.verdicts)}, ok or withdraw")
    return verdict


def _take(
    database: duckdb.DuckDBPyConnection,
    kind: Kind,
    answers: dict[int, PairVerdict],
    stored: dict[int, PairVerdict],
    review: Review[PairVerdict],
    may_replace: bool,
) -> None:
    """Checks the answers against the project, against each other and against the stored verdicts."""
    held, _ = in_force(database, kind, stored)
    lines = {verdict.names: line for line, verdict in stored.items()}

    def withdraw(line: int, answer: PairVerdict) -> PairVerdict:
        held.rulings.pop(line, None)
        return replace(stored.pop(line), verdict="withdraw", note=answer.note, origin=answer.origin)

    said, clashes = Agreeing(kind), dict[int, str]()
    now = pairs_now(database, kind, [(answer.one, answer.other) for answer in answers.values()])
    for (row, answer), pair in zip(answers.items(), now, strict=True):
        if answer.verdict == "withdraw":
            ruled = {lines.get(answer.names), *([] if isinstance(pair, str) else held.on_pair(*pair))}
            review.known += not (gone := sorted(line for line in ruled if line in stored))
            review.verdicts += [withdraw(line, answer) for line in gone]
        elif isinstance(pair, str):
            review.problems.append((row, pair))
        elif against := said.opposing(answer.ruling(*pair)):
            clashes |= dict.fromkeys([*against, row], f"{numbered('row', [*against, row])} contradict each other")
        else:
            said.add(row, answer.ruling(*pair))
    review.problems += clashes.items()
    for row, ruling in said.rulings.items():
        if row in clashes:
            continue
        if any(held.rulings[line].verdict == ruling.verdict for line in held.on_pair(*ruling[:2])):
            review.known += 1
            continue
        while (against := [line for line in held.opposing(ruling) if line > 0]) and may_replace:
            review.displaced.append(withdraw(against[0], answers[row]))
        if against:
            was = "; ".join("{2}: '{0}' and '{1}'".format(*held.rulings[line]) for line in against)
            review.problems.append((row, f"it contradicts what is stored ({was}); --replace takes the new one"))
        else:
            held.add(-row, ruling)  # the stored ones are numbered from 1
            review.verdicts.append(answers[row])
