"""From a reader's items to batches of rows, with their ids."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.read.items import Bibliography, Entry, Item, Notice, Problem, Record, ReferenceRows, WorkRows
from refpipe.read.source import Source
from refpipe.read.values import clean_work
from refpipe.tables.declare import TEXT, Column, Table
from refpipe.tables.inputs import INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS
from refpipe.text.columns import places

BATCH_ROWS = 50_000

LISTED_REFERENCES = Table(
    "listed_references",
    "raw_references of one file, before lists that came twice are dropped.",
    (*RAW_REFERENCES.columns, Column("list_id", TEXT, "Equal for equal lists of one work; null for a table's rows.")),
)
NOTICES = Table("notices", "Warnings about files that were read.", (Column("text", TEXT, "The warning."),))
COLLECTED = (SOURCE_RECORDS, LISTED_REFERENCES, INPUT_PROBLEMS, NOTICES)

_IDENTIFYING = ("doi", "arxiv_id", "bibcode", "title", "authors", "year", "container", "volume", "first_page")


def digest(*values: object) -> str:
    text = "\x1f".join("" if value is None else str(value) for value in values)
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=8).hexdigest()


def made_work_id(work: dict[str, Any]) -> str:
    return "w" + digest(*(work.get(name) for name in (*_IDENTIFYING, "article_number", "issue")))


def collect(items: Iterable[Item], source: Source, format_name: str) -> Iterator[tuple[Table, pa.Table]]:
    """Yields batches, each with the one of COLLECTED that it belongs to."""
    collector = _Collector(source, format_name)
    for item in items:
        match item:
            case Record():
                collector.add_record(item)
            case Bibliography():
                collector.add_bibliography(item)
            case WorkRows():
                yield SOURCE_RECORDS, collector.work_rows(item.rows)
            case ReferenceRows() if not source.works_only:
                yield LISTED_REFERENCES, collector.reference_rows(item.rows)
            case Problem():
                collector.problems.append({"source_file": source.name, **vars(item)})
            case Notice():
                yield NOTICES, NOTICES.from_rows([{"text": f"{source.name}: {item.text}"}])
        if collector.is_full:
            yield from collector.flush()
    yield from collector.flush()


class _Collector:
    def __init__(self, source: Source, format_name: str) -> None:
        self.source = source
        self.origin = {"source_file": source.name, "source_format": format_name}
        self.stem = PurePosixPath(source.name).name.partition(".")[0]
        self.works: list[dict[str, Any]] = []
        self.problems: list[dict[str, Any]] = []
        self.lists: list[dict[str, Any]] = []
        self.entries: list[str | Entry] = []
        self.seen_lists: set[str] = set()
        self.positions: Counter[str] = Counter()

    @property
    def is_full(self) -> bool:
        return len(self.entries) + 5 * (len(self.works) + len(self.problems)) >= BATCH_ROWS

    def add_record(self, record: Record) -> None:
        work: dict[str, Any] = clean_work(record.work) | self.origin | {"id_origin": record.id_origin}
        if not work.get("work_id"):
            work |= {"work_id": made_work_id(work), "id_origin": "made"}
        self.works.append(work)
        self._add_list(record.entries, work["work_id"], work["year"], record.kind)

    def add_bibliography(self, found: Bibliography) -> None:
        # Many papers' files are called main.bbl, so the name alone would not tell them apart.
        citing_id = found.citing_id or f"{self.stem}-{digest(*_raws(found.entries))[:8]}"
        self._add_list(found.entries, citing_id, found.citing_year, found.kind)

    def _add_list(self, entries: Sequence[str | Entry], citing_id: str, year: int | None, kind: str | None) -> None:
        if not entries or self.source.works_only:
            return
        list_id = digest(citing_id, "\x1e".join(_raws(entries)))
        if list_id not in self.seen_lists:
            self.seen_lists.add(list_id)
            self.entries.extend(entries)
            self.lists.append(
                {"list_id": list_id, "citing_id": citing_id, "citing_year": year, "kind": kind, "size": len(entries)}
            )

    def work_rows(self, rows: pa.Table) -> pa.Table:
        constant = {name: pa.repeat(value, len(rows)) for name, value in self.origin.items()}
        given = SOURCE_RECORDS.conform(rows)
        ids, has_id = given["work_id"], pc.is_valid(given["work_id"])
        if ids.null_count:
            ids = pa.array([work["work_id"] or made_work_id(work) for work in given.to_pylist()], pa.string())
        columns = dict(zip(given.column_names, given.columns, strict=True))
        origin = pc.if_else(has_id, "user", "made")
        return SOURCE_RECORDS.conform(columns | constant | {"work_id": ids, "id_origin": origin})

    def reference_rows(self, rows: pa.Table) -> pa.Table:
        given = LISTED_REFERENCES.conform(rows)
        citing_ids = given["citing_id"].fill_null(self.stem).to_pylist()
        positions = []
        for citing_id in citing_ids:
            self.positions[citing_id] += 1
            positions.append(self.positions[citing_id])
        ref_ids = given["ref_id"]
        if ref_ids.null_count:
            made = zip(ref_ids.to_pylist(), citing_ids, positions, given["raw"].to_pylist(), strict=True)
            ref_ids = pa.array([ref_id or "r" + digest(*identity) for ref_id, *identity in made], pa.string())
        return LISTED_REFERENCES.conform(
            dict(zip(given.column_names, given.columns, strict=True))
            | {"ref_id": ref_ids, "citing_id": citing_ids, "position": positions}
            | {"source_file": pa.repeat(self.source.name, len(rows))}
        )

    def flush(self) -> Iterator[tuple[Table, pa.Table]]:
        if self.works:
            yield SOURCE_RECORDS, SOURCE_RECORDS.from_rows(self.works)
        if self.problems:
            yield INPUT_PROBLEMS, INPUT_PROBLEMS.from_rows(self.problems)
        if self.entries:
            yield LISTED_REFERENCES, self._entry_rows()
        self.works, self.problems, self.lists, self.entries = [], [], [], []

    def _entry_rows(self) -> pa.Table:
        sizes = [found["size"] for found in self.lists]
        owner = np.repeat(np.arange(len(sizes)), sizes)
        lists = LISTED_REFERENCES.from_rows(self.lists).select(["list_id", "citing_id", "citing_year", "kind"])
        columns = dict(zip(lists.column_names, lists.take(owner).columns, strict=True))
        position = pa.array(places(owner) + 1)
        columns |= {
            "ref_id": pc.binary_join_element_wise("r", columns["list_id"], "-", position.cast(pa.string()), ""),
            "position": position,
            "raw": _raws(self.entries),
            "source_file": pa.repeat(self.source.name, len(owner)),
        }
        if any(isinstance(entry, Entry) for entry in self.entries):
            full = [entry if isinstance(entry, Entry) else Entry(entry) for entry in self.entries]
            columns |= {
                "kind": pc.coalesce(pa.array([entry.kind for entry in full], pa.string()), columns["kind"]),
                "key": [entry.key for entry in full],
                "clean_text": [entry.clean_text for entry in full],
                "tagged_fields": [
                    json.dumps(entry.fields, ensure_ascii=False) if entry.fields else None for entry in full
                ],
            }
        return LISTED_REFERENCES.conform(columns)


def _raws(entries: Sequence[str | Entry]) -> list[str]:
    return [entry if isinstance(entry, str) else entry.raw for entry in entries]
