"""Spellings into groups: firm pairs first, and then the vague spellings that fit one group alone."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pyarrow as pa

from refpipe.graph.groups import Groups, Mark
from refpipe.graph.outer.blocks import FIRM, IDENTICAL, KEYS_A_ROW, LOOSE, TITLED, block_keys, similar_pairs
from refpipe.text.columns import lengths, places

_SHARD_ROWS = 600_000
_MOST_SHARDS = 200  # each is an open file
_MARKED = ("doi", "arxiv_id", "volume", "sure_page", "part_number")
_USUAL_SHARE = 0.75
_LOOSE_ROUNDS = 2  # a string without a volume may wait for one without a page


def group_spellings(
    batches: Iterable[pa.Table], uses: np.ndarray, hashes: np.ndarray, scratch: Path
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The group of each row of spelling_fields, and which rows have a doi, an arxiv_id and a family."""
    marks = {name: np.zeros(len(uses), np.uint32) for name in _MARKED}
    is_named = np.zeros(len(uses), bool)
    found = [np.zeros((4, 0), np.int32)]
    for fields, shard, count in _shards(_noting(batches, marks, is_named), len(uses), scratch):
        found.append(similar_pairs(fields, shard, count))
        del fields
    pa.default_memory_pool().release_unused()
    left, right, grade, score = np.concatenate(found, axis=1)
    del found
    order = np.lexsort((hashes[left] ^ hashes[right], -(uses[left] + uses[right]), -score))
    left, right, grade = left[order], right[order], grade[order]

    groups = Groups(len(uses))
    groups.join(left[grade == IDENTICAL], right[grade == IDENTICAL], [Mark(marks["doi"])])
    every_mark = [Mark(values) for values in marks.values()]
    groups.join(left[grade == FIRM], right[grade == FIRM], every_mark)
    groups.join(*_best_of_lesser(groups.roots, uses, left[grade == TITLED], right[grade == TITLED]), every_mark)
    vague, fuller = left[grade == LOOSE], right[grade == LOOSE]
    # A book that is cited without its author or year goes to its usual spelling, though some cite a page of it.
    is_book = np.logical_and.reduce([values[fuller] == 0 for values in marks.values()])
    groups.join(*_undisputed(groups.roots, uses, vague[is_book], fuller[is_book], _USUAL_SHARE), every_mark)
    for _ in range(_LOOSE_ROUNDS):
        groups.join(*_undisputed(groups.roots, uses, vague, fuller, 1), every_mark)
    return groups.roots, {name: marks[name] != 0 for name in ("doi", "arxiv_id")} | {"family": is_named}


def _noting(batches: Iterable[pa.Table], marks: dict[str, np.ndarray], is_named: np.ndarray) -> Iterator[pa.Table]:
    """Numbers the rows and notes their marks, and whether they name an author, as they pass."""
    first = 0
    for fields in batches:
        for name, values in marks.items():
            column = fields[name].to_numpy()
            values[first : first + len(fields)] = column + 1 if column.dtype.kind == "i" else column
        is_named[first : first + len(fields)] = lengths(fields["family"]) > 0
        yield fields.append_column("number", pa.array(np.arange(first, first + len(fields), dtype=np.int32)))
        first += len(fields)


def _shards(batches: Iterable[pa.Table], rows: int, scratch: Path) -> Iterator[tuple[pa.Table, int, int]]:
    """Tables small enough for memory, each with its number and their count. Rows that share a key meet in one."""
    if rows <= _SHARD_ROWS:
        if rows:
            yield pa.concat_tables(batches).combine_chunks(), 0, 1
        return
    count = min(
        KEYS_A_ROW * rows // _SHARD_ROWS * 2, _MOST_SHARDS
    )  # half full, to leave room for the arrays of all rows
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
        fields = pa.ipc.open_stream(file, options=pa.ipc.IpcReadOptions(use_threads=False)).read_all().combine_chunks()
    path.unlink()
    pa.default_memory_pool().release_unused()
    return fields


def _best_of_lesser(
    roots: np.ndarray, uses: np.ndarray, left: np.ndarray, right: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each group's first pair with a more cited one. Having one pair, it cannot bridge two such groups."""
    cited = np.bincount(roots, uses)
    is_turned = cited[roots[left]] > cited[roots[right]]
    lesser, greater = np.where(is_turned, right, left), np.where(is_turned, left, right)
    apart = np.flatnonzero(roots[lesser] != roots[greater])
    first = apart[np.sort(np.unique(roots[lesser[apart]], return_index=True)[1])]
    return lesser[first], greater[first]


def _undisputed(
    roots: np.ndarray, uses: np.ndarray, vague: np.ndarray, fuller: np.ndarray, share: float
) -> tuple[np.ndarray, np.ndarray]:
    """For each vague group, the group with this share of the references to all that it fits, if there is one."""
    own, other = np.divmod(np.unique(roots[vague].astype(np.int64) << 32 | roots[fuller]), 1 << 32)
    own, other = own[own != other], other[own != other]
    cited = np.bincount(roots, uses)[other]
    owners = np.cumsum(places(own) == 0) - 1
    chosen = cited >= share * np.bincount(owners, cited)[owners]
    return own[chosen], other[chosen]
