"""From a reader's items to batches of rows, with their ids."""

import hashlib
import json
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, cast

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.read.items import Bibliography, Deletion, Entry, Item, Notice, Problem, Record, ReferenceRows, WorkRows
from refpipe.read.limits import REFERENCE_CHARACTERS
from refpipe.read.revisions import REVISIONS
from refpipe.read.source import Source
from refpipe.read.values import clean_work
from refpipe.tables.declare import TEXT, Column, Table
from refpipe.tables.inputs import BULKY_COLUMNS, INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS
from refpipe.text.columns import lengths, places

BATCH_ROWS = 50_000
_BATCH_CHARACTERS = 64_000_000

LISTED_REFERENCES = Table(
    "listed_references",
    "raw_references of one file, before lists that came twice are dropped.",
    (*RAW_REFERENCES.columns, Column("list_id", TEXT, "Equal for equal lists of one work; null for rows with ids.")),
)
NOTICES = Table("notices", "Warnings about files that were read.", (Column("text", TEXT, "The warning."),))
COLLECTED = (SOURCE_RECORDS, LISTED_REFERENCES, REVISIONS, INPUT_PROBLEMS, NOTICES)

_IDENTIFYING = (
    *("doi", "arxiv_id", "bibcode", "pmid", "title", "authors", "year", "container"),
    *("container_abbrev", "volume", "issue", "first_page", "article_number"),
)


def digest(*values: object) -> str:
    text = unicodedata.normalize("NFC", "\x1f".join(["" if value is None else str(value) for value in values]))
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=8).hexdigest()


def made_work_id(work: dict[str, Any]) -> str:
    return "w" + digest(*(work.get(name) for name in _IDENTIFYING))


def collect(
    items: Iterable[Item], source: Source, format_name: str, seen_lists: set[str] | None = None
) -> Iterator[tuple[Table, pa.Table]]:
    """Yields batches, each with the one of COLLECTED that it belongs to. Lists in `seen_lists` are left out."""
    collector = _Collector(source, format_name, set() if seen_lists is None else seen_lists)
    for item in items:
        match item:
            case Record():
                collector.add_record(item)
            case Deletion():
                collector.add_revision({"work_id": item.work_id})
            case Bibliography():
                collector.add_bibliography(item)
            case WorkRows():
                yield SOURCE_RECORDS, collector.work_rows(item.rows)
            case ReferenceRows() if not source.works_only:
                yield LISTED_REFERENCES, collector.within_limit(collector.reference_rows(item))
            case Problem():
                collector.problems.append({"source_file": source.name, **vars(item)})
            case Notice():
                yield NOTICES, NOTICES.from_rows([{"text": f"{source.name}: {item.text}"}])
        if collector.is_full:
            yield from collector.flush()
    yield from collector.flush()


class _Collector:
    def __init__(self, source: Source, format_name: str, seen_lists: set[str]) -> None:
        self.source = source
        self.origin = {"source_file": source.name, "source_format": format_name}
        self.works: list[dict[str, Any]] = []
        self.problems: list[dict[str, Any]] = []
        self.revisions: list[dict[str, Any]] = []
        self.places = count()
        self.lists: list[dict[str, Any]] = []
        self.entries: list[str | Entry] = []
        self.raws: list[str] = []
        self.characters = 0
        self.seen_lists = seen_lists
        self.own_lists: set[str] = set()
        self.positions: Counter[str] = Counter()

    @property
    def is_full(self) -> bool:
        return (
            len(self.entries) + 5 * (len(self.works) + len(self.problems)) + len(self.revisions) >= BATCH_ROWS
            or self.characters > _BATCH_CHARACTERS
        )

    def add_record(self, record: Record) -> None:
        work: dict[str, Any] = clean_work(record.work) | self.origin | {"id_origin": record.id_origin}
        if not work.get("work_id"):
            work |= {"work_id": made_work_id(work), "id_origin": "made"}
        self.works.append(work)
        if work["year"] is None and any(map(str.isdigit, year := str(record.work.get("year") or ""))):
            cause = f"the date of {work['work_id']} has no year of four digits; the record is read without it"
            self.problems.append({"source_file": self.source.name, "cause": cause, "text": year})
        self.characters += sum(len(work.get(name) or "") for name in ("authors", *BULKY_COLUMNS))
        list_id = self._add_list(record.entries, work["work_id"], work["year"], record.kind)
        revised = (record.revised or record.updated or "") if self.source.for_catalogue else record.revised
        if revised is not None:
            self.add_revision(
                {"work_id": work["work_id"], "year": work["year"], "revised": revised, "list_id": list_id}
            )

    def add_revision(self, revision: dict[str, Any]) -> None:
        origin = {"source_file": self.source.name, "place": next(self.places), "is_input": not self.source.works_only}
        self.revisions.append(revision | origin)

    def add_bibliography(self, found: Bibliography) -> None:
        # Many papers' files are called main.bbl, so the name alone would not tell them apart.
        citing_id = found.citing_id or f"{self.source.stem}-{digest(*_raws(found.entries))[:8]}"
        self._add_list(found.entries, citing_id, found.citing_year, found.kind)

    def _add_list(
        self, entries: Sequence[str | Entry], citing_id: str, year: int | None, kind: str | None
    ) -> str | None:
        if not entries or self.source.works_only:
            return None
        raws = _raws(entries)
        joined = "\x1e".join(raws)
        list_id = digest(citing_id, joined)
        if list_id not in self.seen_lists:
            self.seen_lists.add(list_id)
            self.entries.extend(entries)
            self.raws.extend(raws)
            self.characters += len(joined)
            self.lists.append(
                {"list_id": list_id, "citing_id": citing_id, "citing_year": year, "kind": kind, "size": len(entries)}
            )
        return list_id

    def work_rows(self, rows: pa.Table) -> pa.Table:
        constant = {name: pa.repeat(value, len(rows)) for name, value in self.origin.items()}
        given = SOURCE_RECORDS.conform(rows)
        ids, has_id = given["work_id"], pc.is_valid(given["work_id"])
        if ids.null_count:
            ids = pa.array(
                [
                    work["work_id"] or made_work_id(work)
                    for work in given.select(["work_id", *_IDENTIFYING]).to_pylist()
                ],
                pa.string(),
            )
        columns = dict(zip(given.column_names, given.columns, strict=True))
        origin = pc.if_else(has_id, "user", "made")
        return SOURCE_RECORDS.conform(columns | constant | {"work_id": ids, "id_origin": origin})

    def reference_rows(self, found: ReferenceRows) -> pa.Table:
        given = LISTED_REFERENCES.conform(found.rows)
        paper = self.source.bare_name if self.source.has_namesakes else self.source.stem
        citing_ids = given["citing_id"].fill_null(paper).to_pylist()
        positions = []
        for citing_id in citing_ids:
            self.positions[citing_id] += 1
            positions.append(self.positions[citing_id])
        columns = dict(zip(given.column_names, given.columns, strict=True))
        columns |= {"citing_id": citing_ids, "position": positions}
        columns["source_file"] = pa.repeat(self.source.name, len(given))
        if found.list_digests is not None:
            return self._new_lists(columns, given["citing_id"].to_pylist(), found.list_digests, paper)
        if given["ref_id"].null_count:
            made = zip(given["ref_id"].to_pylist(), citing_ids, positions, given["raw"].to_pylist(), strict=True)
            columns["ref_id"] = [ref_id or "r" + digest(*identity) for ref_id, *identity in made]
        return LISTED_REFERENCES.conform(columns)

    def _new_lists(
        self, columns: dict[str, Any], owners: list[str | None], digests: Mapping[str | None, str], paper: str
    ) -> pa.Table:
        """A table's rows under the ids of their lists, without the lists that an earlier member of an archive had."""
        ids = {owner: digest(owner or paper, digests[owner]) for owner in set(owners)}
        self.own_lists |= set(ids.values()) - self.seen_lists
        self.seen_lists |= set(ids.values())
        lists = pa.array([ids[owner] for owner in owners], pa.string())
        ref_ids = _ref_ids(lists, pa.array(columns["position"], pa.int64()))
        is_new = pa.array([ids[owner] in self.own_lists for owner in owners], pa.bool_())
        return LISTED_REFERENCES.conform(columns | {"list_id": lists, "ref_id": ref_ids}).filter(is_new)

    def within_limit(self, references: pa.Table) -> pa.Table:
        if lengths(references["raw"]).max(initial=0) <= REFERENCE_CHARACTERS:
            return references
        is_long = pc.greater(pc.utf8_length(references["raw"]), REFERENCE_CHARACTERS)
        for row in references.filter(is_long).to_pylist():
            cause = (
                f"reference {row['position']} of {row['citing_id']} is longer than the limit of "
                f"{REFERENCE_CHARACTERS:,} characters"
            )
            self.problems.append({"source_file": self.source.name, "cause": cause, "text": row["raw"]})
        return references.filter(pc.invert(is_long))

    def flush(self) -> Iterator[tuple[Table, pa.Table]]:
        if self.works:
            yield SOURCE_RECORDS, SOURCE_RECORDS.from_rows(self.works)
        if self.entries:
            yield LISTED_REFERENCES, self.within_limit(self._entry_rows())
        if self.revisions:
            yield REVISIONS, REVISIONS.from_rows(self.revisions)
            self.revisions = []
        if self.problems:
            yield INPUT_PROBLEMS, INPUT_PROBLEMS.from_rows(self.problems)
        self.works, self.problems, self.lists, self.entries, self.raws, self.characters = [], [], [], [], [], 0

    def _entry_rows(self) -> pa.Table:
        sizes = [found["size"] for found in self.lists]
        owner = np.repeat(np.arange(len(sizes)), sizes)
        lists = LISTED_REFERENCES.from_rows(self.lists).select(["list_id", "citing_id", "citing_year", "kind"])
        columns = dict(zip(lists.column_names, lists.take(owner).columns, strict=True))
        position = pa.array(places(owner) + 1)
        columns |= {
            "ref_id": _ref_ids(columns["list_id"], position),
            "position": position,
            "raw": pa.array(self.raws, pa.string()),
            "source_file": pa.repeat(self.source.name, len(owner)),
        }
        if self.entries != self.raws:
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


def _ref_ids(list_ids: pa.Array, positions: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise("r", list_ids, "-", positions.cast(pa.string()), "")


def _raws(entries: Sequence[str | Entry]) -> list[str]:
    if Entry not in set(map(type, entries)):
        return cast(list[str], entries)
    return [entry if isinstance(entry, str) else entry.raw for entry in entries]
