"""What an asset's function is given: the project, its tables and the workers."""

import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, groupby
from pathlib import Path
from typing import Any

import pyarrow as pa

from refpipe.match.registry import MatcherOptions
from refpipe.online.session import Session
from refpipe.store.chunks import CHUNK_ROWS, Chunk, Store
from refpipe.store.described import DescribedChunk
from refpipe.store.files import keep_only, stamp
from refpipe.store.jobs import Job, Maker, bundled, mapped
from refpipe.store.project import Project
from refpipe.store.recovery import published_store
from refpipe.store.reporter import Reporter
from refpipe.store.settings import Settings
from refpipe.store.workers import Workers, on_disk
from refpipe.tables.declare import Table
from refpipe.tables.links import PARSED_REFERENCES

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

    def described(self, chunk: Chunk) -> DescribedChunk:
        return DescribedChunk(self.store.path(PARSED_REFERENCES, chunk), self.project.described)

    def memories(self, table: Table, recipe: str) -> dict[Chunk, Path]:
        """A file for each chunk of parsed_references, for a Memory. Those of other recipes and chunks are removed."""
        folder, chunks = self.project.memory / table.name, self.store.chunks(PARSED_REFERENCES)
        years = groupby(chunks, lambda chunk: chunk.partition)
        paths = {chunk: folder / stamp(recipe, year, at) for year, own in years for at, chunk in enumerate(own)}
        keep_only(folder, {path.name for path in paths.values()})
        return paths

    def map_chunks(
        self,
        table: Table,
        function: Callable[..., pa.Table],
        sources: Mapping[Table, list[str] | None],
        afterwards: Callable[[Path, pa.Table], None] | None = None,
    ) -> None:
        """Makes a chunk from these columns of the sources' chunks in its place. `afterwards` gets its file and it."""
        self.remake_chunks(table, list(sources), partial(mapped, function, self.store, sources, afterwards))

    def remake_chunks(self, table: Table, sources: Sequence[Table], make: Maker) -> None:
        """Has the workers make the chunks whose sources or `recipe` changed, which must be all that they depend on."""
        known = {chunk.recipe: chunk for chunk in self.store.chunks(table)}
        lines = [
            (stamp(self.recipe, line[0].partition, [chunk.digest for chunk in line]), line)
            for line in zip(*(self.store.chunks(source, self.years) for source in sources), strict=True)
        ]
        wanted = {recipe: line for recipe, line in lines if recipe not in known}
        is_large = sum(line[0].rows for line in wanted.values()) >= _ROWS_WORTH_WORKERS
        pa.default_memory_pool().release_unused()  # what earlier work freed, before the workers need theirs
        # The largest first, so that the workers finish together.
        jobs = sorted((Job(self.store.folder(table), *item) for item in wanted.items()), key=lambda job: -job.rows)
        bundles = bundled(jobs, self.workers.count)
        is_sent = self.workers.sends(len(bundles), is_large=is_large)
        with on_disk(make, self.project.workspace) if is_sent else nullcontext(make) as shared:
            done = self.workers.map([partial(shared, bundle) for bundle in bundles], is_large=is_large)
            made = self.reporter.track(chain.from_iterable(done), len(jobs), table.name)
            known |= {chunk.recipe: chunk for chunk in made}
        self.store.commit(table, [known[recipe] for recipe, _ in lines], self.years)


@contextmanager
def published_run(project: Project, reporter: Reporter) -> Iterator[Run]:
    """For the commands that read the results: the tables as they were published, with today's columns."""
    with project.locked(reporter.warn), published_store(project) as store, closing(Workers()) as workers:
        yield Run(project, project.settings(), store, reporter, workers)
