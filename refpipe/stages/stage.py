"""What a stage is, and what it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.match.registry import MatcherOptions
from refpipe.project.files import stamp
from refpipe.project.folder import Project
from refpipe.project.settings import Settings
from refpipe.project.store import CHUNK_ROWS, Chunk, Store, write_chunk
from refpipe.stages.reporter import Reporter
from refpipe.stages.workers import Workers
from refpipe.tables.declare import Table

_ROWS_WORTH_WORKERS = 2 * CHUNK_ROWS


@dataclass
class Run:
    project: Project
    settings: Settings
    partitions: frozenset[str] | None = None  # None: all of them
    workers: Workers = field(default_factory=Workers)
    reporter: Reporter = field(default_factory=Reporter)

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
        recipes, tasks, rows = [], {}, 0
        for given in zip(*(self.store.chunks(source, self.partitions) for source in sources), strict=True):
            recipe = stamp(table.name, [chunk.digest for chunk in given], *ingredients)
            recipes.append(recipe)
            if recipe not in known:
                paths = [self.store.path(source, chunk) for source, chunk in zip(sources, given, strict=True)]
                tasks[recipe] = partial(
                    _map_chunk, function, paths, self.store.folder(table), given[0].partition, recipe
                )
                rows += given[0].rows
        done = self.workers.map(list(tasks.values()), is_large=rows >= _ROWS_WORTH_WORKERS)
        known |= {chunk.recipe: chunk for chunk in self.reporter.track(done, len(tasks), table.name)}
        self.store.commit(table, [known[recipe] for recipe in recipes], partitions=self.partitions)


def _map_chunk(
    function: Callable[..., pa.Table], paths: list[Path], folder: Path, partition: str, recipe: str
) -> Chunk:
    return write_chunk(folder, partition, function(*(pq.ParquetFile(path).read() for path in paths)), recipe)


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
