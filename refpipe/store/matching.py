"""What matching, evaluation and training all take from the store."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import build_catalogue, load_catalogue
from refpipe.compare.memory import Memory
from refpipe.match.candidates import answers
from refpipe.match.decide import count_citations
from refpipe.match.registry import MATCHERS, MatcherOptions
from refpipe.match.rematching import key_states, rematched
from refpipe.store.chunks import Chunk
from refpipe.store.described import DescribedChunk
from refpipe.store.files import keep_only, replacing, stamp
from refpipe.store.jobs import Job, Maker
from refpipe.store.run import Run
from refpipe.store.years import partition_of
from refpipe.tables import sql
from refpipe.tables.declare import Table
from refpipe.tables.graph import WORK_IDS, WORKS
from refpipe.tables.inputs import BULKY_COLUMNS, CATALOGUE_RECORDS
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, SOURCE_NAMES
from refpipe.text.columns import whole

INDEXED_TABLES = (WORKS, WORK_IDS, CATALOGUE_RECORDS)  # what catalogue_folder reads


def catalogue_folder(run: Run) -> Path:
    """The index of the current works, built if need be."""
    hidden = _named_only_by_labels(run)
    folder = run.project.workspace / "index" / stamp(run.store.version(WORKS), hidden.to_pylist())
    if not folder.exists():
        with replacing(folder) as beside:
            beside.mkdir()
            columns = [name for name in WORKS.schema.names if name not in BULKY_COLUMNS]
            works = (rows.filter(~pc.field("work_id").isin(hidden)) for rows in run.store.batches(WORKS, columns))
            build_catalogue(works).save(beside)
        keep_only(folder.parent, {folder.name})
    return folder


def _named_only_by_labels(run: Run) -> pa.Array:
    """Works copied from a shared catalogue for gold or a verdict alone, which would tell a matcher the answer."""
    records = run.store.read(CATALOGUE_RECORDS, ["work_id", "is_matched"])
    ids = records.filter(~pc.field("is_matched")).select(["work_id"])
    if len(ids):
        merged = run.store.read(WORK_IDS, ["source_id", "work_id"]).filter(pc.field("source_id") != pc.field("work_id"))
        ids = ids.filter(~pc.field("work_id").isin(whole(merged["work_id"])))
    return whole(ids["work_id"])


def candidates_maker(run: Run, matcher_version: str) -> Maker:
    index, options = catalogue_folder(run), replace(run.matcher_options, source_names=run.store.read(SOURCE_NAMES))
    matcher, states = MATCHERS[run.settings.matcher](options), index / "states" / f"{run.recipe}.npy"
    if not states.exists():
        with replacing(states) as beside:
            np.save(beside, key_states(load_catalogue(index), matcher.journals))
        keep_only(states.parent, {states.name})
    memories = run.memories(CANDIDATE_MATCHES, matcher_version)
    files = {
        chunk: (run.described(chunk), None if matcher.policy.reads_all_works else memory)
        for chunk, memory in memories.items()
    }
    return partial(_candidates, index, states, run.settings.matcher, options, files)


def _candidates(
    index: Path,
    states: Path,
    name: str,
    options: MatcherOptions,
    files: Mapping[Chunk, tuple[DescribedChunk, Path | None]],
    jobs: list[Job],
) -> list[Chunk]:
    chunks = ((chunk.described(), Memory(memory)) for chunk, memory in (files[job.given[0]] for job in jobs))
    match = partial(answers, catalogue=load_catalogue(index), matcher=MATCHERS[name](options))
    found = rematched(chunks, np.asarray(np.load(states, mmap_mode="r")), match)
    return [job.write(rows) for job, rows in zip(jobs, found, strict=True)]


def amended_links(decided: Callable[..., pa.Table], amendments: list[Callable], *chunks: pa.Table) -> pa.Table:
    links = decided(*chunks)
    for amend in amendments:
        links = amend(links)
    return links


def citation_counts(run: Run) -> pa.Table:
    """Over all years, since a tie in one goes to the work that is cited most in any."""
    batches = [CANDIDATE_MATCHES.empty(), *run.store.batches(CANDIDATE_MATCHES, ["work_id", "rank", "score"])]
    counts = pa.concat_tables(map(count_citations, batches))
    return sql.query("select work_id, sum(citations)::bigint as citations from counts group by all", counts=counts)


def parsed_rows_of(run: Run, ref_ids: pa.ChunkedArray) -> pa.Table:
    wanted = pc.unique(ref_ids)
    return pa.concat_tables(
        rows.filter(pc.is_in(rows["ref_id"], wanted)) for rows in run.store.batches(PARSED_REFERENCES)
    )


def years_naming_gone_works(table: Table, run: Run) -> set[str]:
    with run.store.connect(table, WORKS) as database:
        gone = f"from {table.name} anti join works using (work_id) where work_id is not null"
        return {partition_of(year) for (year,) in database.sql(f"select distinct citing_year {gone}").fetchall()}
