"""Making or extending a shared catalogue. Nothing that readers see changes until the new manifest is in place."""

import json
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from filelock import FileLock, Timeout

from refpipe.catalogue.folder import (
    DATA,
    LOCK,
    MANIFEST,
    STAGING,
    File,
    Manifest,
    check_files,
    commit,
    finished,
    path_of,
    read_manifest,
    remove_unnamed,
)
from refpipe.catalogue.index import MOST_WORKS, Postings
from refpipe.catalogue.layers import Run, index_stamp, merge_runs
from refpipe.catalogue.shared import SharedCatalogue
from refpipe.catalogue.staging import Reading, added_sources, index_part, read_group, state_of
from refpipe.errors import InputError
from refpipe.read.discover import discover, told_apart
from refpipe.read.source import Source
from refpipe.store.files import remove
from refpipe.store.reporter import Reporter
from refpipe.store.workers import Workers, open_workers
from refpipe.text.columns import distinct
from refpipe.text.threads import in_threads

_BYTES_A_TASK = 64 << 20
_BYTES_WORTH_WORKERS = 8 << 20
_ROWS_WORTH_WORKERS = 150_000
_LEAST_TASKS = 16
_LAYER_GROWTH = 4  # each layer is this much larger than the next, so there are few, and a large one is seldom rewritten
_IDS_AT_ONCE = 100_000


class Added(NamedTuple):
    files: int
    known_files: int  # that were added before
    records: int
    deletions: int
    works_before: int
    works: int


def add_files(
    folder: Path, paths: Sequence[Path], reporter: Reporter, workers: int | None = None, scheduler: str | None = None
) -> Added:
    """Also indexes the records again, if the index is from another release or there are no paths and it is damaged."""
    found = [source for path in paths for source in discover(path, works_only=True, skip=folder)]
    sources = list({source.path.resolve(): source for source in told_apart(found).values()}.values())
    order = {source.path: at for at, source in enumerate(found)}
    sources.sort(key=lambda source: order[source.path])
    with (
        _writing(folder, reporter, may_be_new=bool(paths)) as old,
        closing(open_workers(workers, scheduler, folder / STAGING, reporter.warn)) as pool,
    ):
        known = added_sources(folder, old.sources)
        states = {source["state"] for source in known}
        read = _read(folder, old, [source for source in sources if state_of(source) not in states], pool, reporter)
        _report(read, paths, sources, reporter)
        new, deletions = old, 0
        if read.parts or old.index_stamp != index_stamp():
            new, deletions = _indexed(SharedCatalogue(folder, old), read.parts, pool, reporter)
            listed = known + read.sources
            new = replace(new, sources=_written(folder, "json", json.dumps(listed).encode(), len(listed)))
            commit(folder, new)
        remove_unnamed(folder, new)
        remove(folder / STAGING)
    repeated = len(sources) - len(read.sources) - len(read.refusals)
    return Added(len(read.sources), repeated, new.rows - old.rows - deletions, deletions, old.works, new.works)


@contextmanager
def _writing(folder: Path, reporter: Reporter, *, may_be_new: bool) -> Iterator[Manifest]:
    """One `add` at a time."""
    is_absent = not folder.exists()
    is_unused = is_absent or (folder.is_dir() and ((folder / STAGING).is_dir() or not any(folder.iterdir())))
    if not (is_unused and may_be_new) or (folder / MANIFEST).exists():
        read_manifest(folder)  # a folder that holds anything else is refused before it is touched
    try:
        (folder / STAGING).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the catalogue cannot be written ({error.strerror})") from error
    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        reporter.warn(f"another 'catalogue add' is writing to {folder}; waiting for it to finish")
        lock.acquire()
    try:
        for name in (DATA, STAGING):
            (folder / name).mkdir(exist_ok=True)
        yield _sound(folder, may_be_new) if (folder / MANIFEST).exists() else Manifest()
    except InputError:
        if is_absent and not any((folder / DATA).iterdir()):
            remove(folder)
        raise
    finally:
        lock.release()


def _sound(folder: Path, has_paths: bool) -> Manifest:
    """The manifest, without an index that is of no use."""
    manifest = read_manifest(folder)
    bare = replace(manifest, keys=(), ids=(), index_stamp="")
    check_files(folder, bare.files)
    try:
        check_files(folder, [*manifest.keys, *manifest.ids], thoroughly=not has_paths)
    except InputError:
        if has_paths:
            raise
        return bare
    return manifest if manifest.index_stamp == index_stamp() else bare


def _read(folder: Path, old: Manifest, sources: list[Source], pool: Workers, reporter: Reporter) -> Reading:
    sizes = [source.path.stat().st_size for source in sources]
    if sum(sizes) >= _BYTES_WORTH_WORKERS:
        pool.start()  # so that they are ready to index even one file's parts
    most = min(max(sum(sizes) // _LEAST_TASKS, _BYTES_WORTH_WORKERS // 4), _BYTES_A_TASK)
    groups: list[list[Source]] = []
    held = most
    for source, size in zip(sources, sizes, strict=True):
        if held + size > most or not groups:
            groups.append([])
            held = 0
        groups[-1].append(source)
        held += size
    tasks = [partial(read_group, folder, old.sources, group) for group in groups]
    read = Reading()
    for done in reporter.track(pool.map(tasks, is_large=sum(sizes) >= _BYTES_WORTH_WORKERS), len(tasks), "reading"):
        read.parts += done.parts
        read.sources += done.sources
        read.refusals |= done.refusals
        for warning in done.warnings:
            reporter.warn(warning)
    return read


def _report(read: Reading, paths: Sequence[Path], sources: list[Source], reporter: Reporter) -> None:
    """Raises InputError if a file that the user named, or every file of a folder, is of no use."""
    for path in paths if read.refusals else ():
        files = [str(source.path) for source in sources if source.path.is_relative_to(path)]
        if files and all(file in read.refusals for file in files):
            raise InputError(f"{files[0]}: {read.refusals[files[0]]}. Nothing was added")
    for file, cause in read.refusals.items():
        reporter.warn(f"skipped {file}: {cause}")


def _indexed(old: SharedCatalogue, parts: list[File], pool: Workers, reporter: Reporter) -> tuple[Manifest, int]:
    """The manifest with these parts, and how many deletions they hold."""
    folder, new = old.folder, replace(old.manifest, parts=(*old.manifest.parts, *parts), index_stamp=index_stamp())
    if new.rows > MOST_WORKS:
        raise InputError(f"{folder}: a catalogue holds at most {MOST_WORKS:,} records, the replaced ones included")
    unindexed = parts if new.keys else new.parts
    first_rows = new.rows - np.cumsum([part.items for part in unindexed][::-1])[::-1]
    tasks = [partial(index_part, folder, part) for part in unindexed]
    done = pool.map(tasks, is_large=new.rows - first_rows[0] >= _ROWS_WORTH_WORKERS)
    staged = list(zip(reporter.track(done, len(tasks), "indexing"), first_rows.tolist(), strict=True))
    pool.rest()

    gone = np.zeros(-(-new.rows // 8), np.uint8)
    gone[: -(-old.manifest.rows // 8)] = old.gone()
    deletions = np.concatenate([np.fromfile(path / "deletions", np.int64) + first for path, first in staged])

    def runs(name: str) -> list[Run]:
        return [Run(path / name, (path / name).stat().st_size // 8, first) for path, first in staged]

    def track(description: str) -> Callable[[range], Iterator[int]]:
        return lambda steps: reporter.track(steps, len(steps), description)

    # The new ids are a layer of their own first, so that only they are sought in the others.
    ids = merge_runs(folder, runs("ids"), gone)
    with_ids = SharedCatalogue(folder, replace(new, ids=(*new.ids, ids)))
    for rows in (*_superseded(with_ids, track("replacing")), deletions):
        np.bitwise_or.at(gone, rows >> 3, (1 << (rows & 7)).astype(np.uint8))
    return replace(
        new,
        works=new.rows - int(np.bincount(gone, minlength=256) @ [value.bit_count() for value in range(256)]),
        gone=_written(folder, "gone", gone.tobytes(), new.rows),
        ids=_layered(folder, new.ids, [Run(path_of(folder, ids), ids.items)], gone, iter),
        keys=_layered(folder, new.keys, runs("keys"), gone, track("sorting")),
    ), int((deletions >= old.manifest.rows).sum())


def _layered(
    folder: Path, layers: Sequence[File], runs: list[Run], gone: np.ndarray, track: Callable[[range], Iterator[int]]
) -> tuple[File, ...]:
    kept = list(layers)
    while kept and kept[-1].items <= _LAYER_GROWTH * sum(run.entries for run in runs):
        last = kept.pop()
        runs = [*runs, Run(path_of(folder, last), last.items)]
    return *kept, merge_runs(folder, runs, gone, track)


def _superseded(catalogue: SharedCatalogue, track: Callable[[range], Iterator[int]]) -> Iterator[np.ndarray]:
    """The rows that lose an id of the last layer. The later one wins, unless its source dates it earlier."""
    index = catalogue.index(catalogue.manifest.ids)
    new = index.layers[-1].entries

    def losers(start: int) -> np.ndarray:
        postings = Postings(index, distinct(new[start : start + _IDS_AT_ONCE] & ~np.uint64(MOST_WORKS - 1)))
        owners, rows = postings.works()
        rows = distinct(rows[postings.sizes[owners] > 1])
        records = catalogue.records(rows).select(["work_id", "revised"]).to_pydict()
        current: dict[str, tuple[int, str | None]] = {}
        for row, work_id, revised in zip(rows.tolist(), *records.values(), strict=True):
            _, latest = current.get(work_id, (0, None))
            if not (revised and latest and revised < latest):
                current[work_id] = row, revised
        return np.setdiff1d(rows, np.array([row for row, _ in current.values()], np.int64), assume_unique=True)

    return in_threads(losers, track(range(0, len(new), _IDS_AT_ONCE)))


def _written(folder: Path, suffix: str, content: bytes, items: int) -> File:
    path = folder / DATA / f"{uuid.uuid4().hex}.{suffix}"
    path.write_bytes(content)
    return finished(path, items)
