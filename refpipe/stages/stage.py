"""What a stage is, and what it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.errors import InputError
from refpipe.match.registry import MatcherOptions
from refpipe.online.session import Session
from refpipe.store.chunks import CHUNK_ROWS, Chunk, Store, write_chunk
from refpipe.store.files import stamp
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from refpipe.store.settings import Settings
from refpipe.store.workers import Workers, on_disk
from refpipe.tables.declare import Table

_ROWS_WORTH_WORKERS = 2 * CHUNK_ROWS


@dataclass
class Run:
    project: Project
    settings: Settings
    partitions: frozenset[str] | None = None  # None: all of them
    workers: Workers = field(default_factory=Workers)
    reporter: Reporter = field(default_factory=Reporter)
    session: Session = field(default_factory=Session)
    will_publish: bool = False
    at_end: ExitStack = field(default_factory=ExitStack)
    memo: dict[str, Any] = field(default_factory=dict)  # what several stages need, found once in a run

    @cached_property
    def store(self) -> Store:
        return Store(self.project.workspace / "tables")

    @property
    def matcher_options(self) -> MatcherOptions:
        model, journals = (
            name and self.project.located(name) for name in (self.settings.model, self.settings.journals)
        )
        return MatcherOptions(self.settings.threshold, model or None, journals or None)

    def is_current(self, recipe: str, *tables: Table) -> bool:
        return all(self.store.recipe(table) == recipe for table in tables)

    def derive(self, table: Table, compute: Callable[[], Iterable[pa.Table]], *ingredients: object) -> None:
        """Writes a table from batches, unless it was last made from the same ingredients."""
        recipe = stamp(table.name, *ingredients)
        if not self.is_current(recipe, table):
            self.store.write(table, compute(), recipe, self.partitions)

    def map_chunks(
        self, table: Table, function: Callable[..., pa.Table], sources: Sequence[Table], *ingredients: object
    ) -> None:
        """Makes each chunk from the chunks in the same place of the sources, on the workers, if they changed.

        The function must be picklable, and depend on nothing but those chunks and the ingredients.
        """
        known = {chunk.recipe: chunk for chunk in self.store.chunks(table)}
        shared_recipe = stamp(table.name, *ingredients)
        lines = [
            (stamp(shared_recipe, line[0].partition, [chunk.digest for chunk in line]), line)
            for line in self._aligned(sources)
        ]
        wanted = {recipe: line for recipe, line in lines if recipe not in known}
        is_large = sum(line[0].rows for line in wanted.values()) >= _ROWS_WORTH_WORKERS
        pa.default_memory_pool().release_unused()  # what earlier work freed, before the workers need theirs
        is_sent = self.workers.sends(len(wanted), is_large=is_large)
        with on_disk(function, self.project.workspace) if is_sent else nullcontext(function) as shared:
            tasks = [
                partial(_map_chunk, shared, self.store, table, list(zip(sources, line, strict=True)), recipe)
                # The largest first, so that the workers finish together.
                for recipe, line in sorted(wanted.items(), key=lambda item: -item[1][0].rows)
            ]
            done = self.workers.map(tasks, is_large=is_large)
            known |= {chunk.recipe: chunk for chunk in self.reporter.track(done, len(tasks), table.name)}
        chunks = [known[recipe]._replace(origin=_origin(line[0])) for recipe, line in lines]
        self.store.commit(table, chunks, partitions=self.partitions)

    def _aligned(self, sources: Sequence[Table]) -> list[tuple[Chunk, ...]]:
        """Refuses sources that stem from different inputs, as after a run of only some assets."""
        first, *others = (self.store.chunks(source, self.partitions) for source in sources)
        for source, chunks in zip(sources[1:], others, strict=True):
            is_stale = any(chunk.origin not in ("", _origin(head)) for head, chunk in zip(first, chunks, strict=False))
            if is_stale or [chunk.partition for chunk in chunks] != [chunk.partition for chunk in first]:
                raise InputError(f"{source.name} is older than {sources[0].name}; materialise it first")
        return list(zip(first, *others, strict=True))


def _origin(chunk: Chunk) -> str:
    return chunk.origin or chunk.digest


def _map_chunk(
    function: Callable[..., pa.Table], store: Store, table: Table, given: list[tuple[Table, Chunk]], recipe: str
) -> Chunk:
    rows = (pq.ParquetFile(store.path(source, chunk)).read(use_threads=False) for source, chunk in given)
    return write_chunk(store.folder(table), given[0][1].partition, function(*rows), recipe)


class Adjustment(NamedTuple):
    """A change to the matcher's links. `apply` is picklable, and takes a chunk's links and its raw_references."""

    apply: Callable[[pa.Table, pa.Table], pa.Table]
    ingredients: object  # whose repr changes whenever the result may


class Check(NamedTuple):
    name: str
    table: Table
    description: str
    fault: Callable[[Run], str | None]  # what is wrong, or None
    is_blocking: bool = True


@dataclass(frozen=True)
class Stage:
    """Makes tables, which are all partitioned by year or all whole, or else one file.

    `run` may return notes for the Dagster UI: numbers, or Markdown.
    """

    name: str
    run: Callable[[Run], Mapping[str, Any] | None]
    tables: tuple[Table, ...] = ()
    needs: tuple[str, ...] = ()  # names of tables, or of stages that make a file
    checks: tuple[Check, ...] = ()
    description: str = ""  # of the file

    @property
    def by_year(self) -> bool:
        return any(table.by_year for table in self.tables)
