"""Spellings into outer works, and those into families of editions."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.compare.memory import Memory
from refpipe.graph.groups import NEVER, Edges, grouped
from refpipe.graph.outer.judging import IDENTIFIED, KEYS_A_ROW, block_keys, candidate_pairs
from refpipe.graph.outer.neighbourhoods import grouped_by_neighbourhood
from refpipe.graph.outer.spellings import marks_of
from refpipe.graph.rulings import Ruling, ruled
from refpipe.store.files import keep_only

_SHARD_ROWS = 600_000
_USUAL = 5  # references
_MOST_SHARDS = 200  # each is an open file


class Grouping(NamedTuple):
    works: np.ndarray  # for each spelling, the first of its outer work
    families: np.ndarray
    marks: dict[str, np.ndarray]


def group_spellings(
    batches: Iterable[pa.Table],
    hashes: np.ndarray,
    spellings: np.ndarray,
    citing: np.ndarray,
    judge: Callable[..., Edges],
    rulings: tuple[Sequence[Ruling], Mapping[str, int]],
    scratch: Path,
    memory_folder: Path | None,
) -> Grouping:
    """`batches` holds spelling_fields and each spelling's `number`, which is its place in the sorted `hashes`.

    `spellings` holds each reference's number, and `citing` a hash of its citing work, or 0.
    """
    uses = np.bincount(spellings).astype(np.int32)
    marks: dict[str, np.ndarray] = {}
    parts, kept = [], ["groups"]

    def remembered(name: str) -> Memory:
        return Memory(memory_folder and memory_folder / name)

    for fields, shard, count in _shards(_noting(batches, marks, len(uses)), len(uses), scratch):
        kept.append(f"pairs-{shard}-of-{count}")
        memory = remembered(kept[-1])
        parts.append(judge(fields, *candidate_pairs(fields, shard, count), memory=memory))
        memory.save()
        del fields
    pa.default_memory_pool().release_unused()
    if not len(uses):
        return Grouping(uses, uses, marks)
    _part_listed_together(parts, marks["place"], spellings, citing)

    def group(rows: np.ndarray, edges: Edges) -> tuple[np.ndarray, np.ndarray]:
        named = {text: int(np.searchsorted(rows, row)) for text, row in rulings[1].items()}
        named = {text: at for text, at in named.items() if at < len(rows) and rows[at] == rulings[1][text]}
        return _grouped(
            edges, hashes[rows], uses[rows], {name: marks[name][rows] for name in marks}, (rulings[0], named)
        )

    memory = remembered(kept[0])
    found = grouped_by_neighbourhood(parts, hashes, [uses, *marks.values()], list(rulings[1].values()), group, memory)
    memory.save()
    if memory_folder:
        keep_only(memory_folder, set(kept))
    return Grouping(*found, marks)


def _grouped(
    edges: Edges,
    hashes: np.ndarray,
    uses: np.ndarray,
    marks: dict[str, np.ndarray],
    rulings: tuple[Sequence[Ruling], Mapping[str, int]],
) -> tuple[np.ndarray, np.ndarray]:
    def level(roots: np.ndarray, joining: tuple[str, ...], *names: str) -> np.ndarray:
        def group(walls: Edges) -> np.ndarray:
            return grouped(roots, Edges.joined([edges, walls]), uses, [marks[name] for name in names], hashes)

        return ruled(group, roots, *rulings, *joining)[0]

    of_works = ("same",), "doi", "arxiv_id", "other", "volume", "edition"
    works = level(np.arange(len(uses), dtype=np.int32), *of_works)
    families = level(works, ("same", "editions"), "doi_of_paper", "arxiv_id", "other", "volume")
    _mend_years(marks["edition"], works, families, uses)
    edges = edges.only(families[edges.left] == families[edges.right])
    return level(works, *of_works), families


def _part_listed_together(parts: list[Edges], places: np.ndarray, spellings: np.ndarray, citing: np.ndarray) -> None:
    """Where one list has both, other numbers are no slip: they are a paper and its companion."""
    is_doubted, doubted = np.zeros(len(places), bool), []
    for left, right, margins in parts:
        ours, theirs = places[left], places[right]
        at = np.flatnonzero((ours != theirs) & (ours != 0) & (theirs != 0) & (margins > 0) & (margins < IDENTIFIED))
        is_doubted[left[at]] = is_doubted[right[at]] = True
        doubted.append(at)
    chosen, lists = is_doubted[spellings] & (citing != 0), defaultdict(set)
    for spelling, paper in zip(spellings[chosen].tolist(), citing[chosen].tolist(), strict=True):
        lists[spelling].add(paper)
    for (left, right, margins), at in zip(parts, doubted, strict=True):
        pairs = zip(left[at].tolist(), right[at].tolist(), strict=True)
        margins[at[[not lists[one].isdisjoint(lists[other]) for one, other in pairs]]] = NEVER


def _mend_years(years: np.ndarray, works: np.ndarray, families: np.ndarray, uses: np.ndarray) -> None:
    """A year that one reference gives, next to one that many give, is a slip and no edition."""
    cited = np.bincount(works, uses)[works]
    usual = families.astype(np.int64)[cited >= _USUAL] << 32 | years[cited >= _USUAL]
    lone = np.flatnonzero((cited == 1) & (years > 0))
    for step in (1, -1, 2, -2):
        is_slip = np.isin(families[lone].astype(np.int64) << 32 | years[lone].astype(np.int64) + step, usual)
        years[lone[is_slip]], lone = years[lone[is_slip]].astype(np.int64) + step, lone[~is_slip]


def _noting(batches: Iterable[pa.Table], marks: dict[str, np.ndarray], count: int) -> Iterator[pa.Table]:
    for fields in batches:
        for name, values in marks_of(fields).items():
            if name not in marks:
                marks[name] = np.zeros(count, np.uint32)
            marks[name][fields["number"].to_numpy()] = values
        yield fields


def _shards(batches: Iterable[pa.Table], rows: int, scratch: Path) -> Iterator[tuple[pa.Table, int, int]]:
    """Tables small enough for memory, each with its number and their count. Rows that share a key meet in one."""
    if rows <= _SHARD_ROWS:
        if rows:
            yield pa.concat_tables(batches), 0, 1
        return
    # About half full, to leave room for the arrays of all rows. The count seldom changes, since memories go by it.
    count = min(1 << round(np.log2(2 * KEYS_A_ROW * rows / _SHARD_ROWS)), _MOST_SHARDS)
    paths = [scratch / f"{shard}.arrows" for shard in range(count)]
    with ExitStack() as stack:
        writers: list[pa.ipc.RecordBatchStreamWriter] = []
        for fields in batches:
            options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
            writers = writers or [
                stack.enter_context(pa.ipc.new_stream(str(path), fields.schema, options=options)) for path in paths
            ]
            keys = np.stack([keys for keys, _ in block_keys(fields)])
            is_home = np.zeros((count, len(fields)), bool)
            is_home[keys[keys != 0] % np.uint64(count), np.nonzero(keys)[1]] = True
            for writer, chosen in zip(writers, is_home, strict=True):
                writer.write_table(fields.take(np.flatnonzero(chosen)))
    for shard, path in enumerate(paths):
        yield _taken_from(path), shard, count


def _taken_from(path: Path) -> pa.Table:
    with pa.OSFile(str(path)) as file:
        fields = pa.ipc.open_stream(file, options=pa.ipc.IpcReadOptions(use_threads=False)).read_all()
    path.unlink()
    fields = fields.combine_chunks()
    pa.default_memory_pool().release_unused()
    return fields
