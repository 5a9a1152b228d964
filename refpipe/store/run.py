"""What an asset's function is given: the project, its tables and the workers."""

import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.compare.memory import Memory
from refpipe.match.registry import MatcherOptions
from refpipe.online.session import Session
from refpipe.store.chunks import CHUNK_ROWS, Chunk, Store, write_chunk
from refpipe.store.files import keep_only, stamp
from refpipe.store.project import Project
from refpipe.store.recovery import published_store
from refpipe.store.reporter import Reporter
from refpipe.store.settings import Settings
from refpipe.store.workers import Workers, on_disk
from refpipe.tables.declare import Table

_ROWS_WORTH_WORKERS = 2 * CHUNK_ROWS


@dataclass
class Run:
    project: Project
    settings: Settings
    store: Store
    reporter: Reporter = field(default_factory=Reporter)
    workers: Workers = field(default_factory=Workers)
    session: Session = field(default_factory=Session)
    years: frozenset[str] | None = None  # the partitions to work on; None: all of them
    recipe: str = ""  # of the asset being made: all that it depends on, but for the tables that have years
    will_publish: bool = False
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    at_end: ExitStack = field(default_factory=ExitStack)
    memo: dict[str, Any] = field(default_factory=dict)  # what several assets need, found once in a run

    @property
    def matcher_options(self) -> MatcherOptions:
        model, journals = (
            name and self.project.located(name) for name in (self.settings.model, self.settings.journals)
        )
        return MatcherOptions(self.settings.threshold, model or None, journals or None)

    def memories(self, table: Table, source: Table, recipe: str) -> dict[Chunk, Path]:
        """A file for each chunk of the source, for a Memory. Those of other recipes and chunks are removed."""
        folder, chunks = self.project.memory / table.name, self.store.chunks(source)
        years = groupby(chunks, lambda chunk: chunk.partition)
        paths = {chunk: folder / stamp(recipe, year, at) for year, own in years for at, chunk in enumerate(own)}
        keep_only(folder, {path.name for path in paths.values()})
        return paths

    def map_chunks(
        self,
        table: Table,
        function: Callable[..., pa.Table],
        sources: Sequence[Table],
        memories: Mapping[Chunk, Path] | None = None,
    ) -> None:
        """Makes each chunk from the chunks in the same place of the sources, on the workers, if anything changed.

        The function must be picklable, and depend on nothing but those chunks and `recipe`. With `memories`, it is
        also given its chunk's.
        """
        known = {chunk.recipe: chunk for chunk in self.store.chunks(table)}
        lines = [
            (stamp(self.recipe, line[0].partition, [chunk.digest for chunk in line]), line)
            for line in zip(*(self.store.chunks(source, self.years) for source in sources), strict=True)
        ]
        wanted = {recipe: line for recipe, line in lines if recipe not in known}
        is_large = sum(line[0].rows for line in wanted.values()) >= _ROWS_WORTH_WORKERS
        pa.default_memory_pool().release_unused()  # what earlier work freed, before the workers need theirs
        is_sent = self.workers.sends(len(wanted), is_large=is_large)
        with on_disk(function, self.project.workspace) if is_sent else nullcontext(function) as shared:
            tasks = [
                partial(
                    _map_chunk,
                    shared,
                    self.store,
                    table,
                    list(zip(sources, line, strict=True)),
                    recipe,
                    (memories or {}).get(line[0]),
                )
                # The largest first, so that the workers finish together.
                for recipe, line in sorted(wanted.items(), key=lambda item: -item[1][0].rows)
            ]
            done = self.workers.map(tasks, is_large=is_large)
            known |= {chunk.recipe: chunk for chunk in self.reporter.track(done, len(tasks), table.name)}
        self.store.commit(table, [known[recipe] for recipe, _ in lines], self.years)


@contextmanager
def published_run(project: Project, reporter: Reporter) -> Iterator[Run]:
    """For the commands that read the results: the tables as they were published, with today's columns."""
    with project.locked(reporter.warn), published_store(project) as store, closing(Workers()) as workers:
        yield Run(project, project.settings(), store, reporter, workers)


def _map_chunk(
    function: Callable[..., pa.Table],
    store: Store,
    table: Table,
    given: list[tuple[Table, Chunk]],
    recipe: str,
    remembered: Path | None,
) -> Chunk:
    rows = (pq.ParquetFile(store.path(source, chunk)).read(use_threads=False) for source, chunk in given)
    memory = Memory(remembered)
    made = function(*rows, memory) if remembered else function(*rows)
    memory.save()
    return write_chunk(store.folder(table), given[0][1].partition, made, recipe)
