"""The records that a project copies from its shared catalogue."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.shared import SharedCatalogue, open_catalogue
from refpipe.compare.memory import Memory
from refpipe.evaluate.decisions import Decisions
from refpipe.evaluate.gold import read_gold
from refpipe.match.registry import MATCHERS, MatcherOptions
from refpipe.match.shared import candidate_rows, check_matcher, copied_records
from refpipe.store.chunks import CHUNK_ROWS
from refpipe.store.described import DescribedChunk
from refpipe.store.files import keep_only, replacing, stamp
from refpipe.store.run import Run
from refpipe.store.workers import on_disk
from refpipe.tables.inputs import CATALOGUE_RECORDS, SOURCE_RECORDS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import filled, flags


def check_catalogue(run: Run) -> None:
    """Raises InputError if the project has a shared catalogue that it cannot use."""
    if run.settings.catalogue:
        with open_catalogue(run.project.located(run.settings.catalogue)):
            check_matcher(MATCHERS[run.settings.matcher](run.matcher_options))


def records_to_copy(run: Run, matcher_version: str) -> Iterator[pa.Table]:
    """Rows of catalogue_records."""
    if not run.settings.catalogue:
        return
    check_catalogue(run)
    with open_catalogue(run.project.located(run.settings.catalogue)) as shared:
        found = _candidates(run, shared, matcher_version)
        rows = np.union1d(found, shared.rows_of(_labelled_works(run)))
        for start in range(0, len(rows), CHUNK_ROWS):
            some = rows[start : start + CHUNK_ROWS]
            yield copied_records(shared, some).append_column("is_matched", pa.array(np.isin(some, found)))


def _candidates(run: Run, shared: SharedCatalogue, matcher_version: str) -> np.ndarray:
    """A chunk of references is looked up again only if it, the catalogue or the matcher has changed."""
    folder, recipe = run.project.workspace / "candidates", stamp(shared.manifest, matcher_version)
    chunks = {folder / stamp(recipe, chunk.digest): chunk for chunk in run.store.chunks(PARSED_REFERENCES)}
    wanted = sorted((path for path in chunks if not path.exists()), key=lambda path: -chunks[path].rows)
    look_up = partial(_look_up, shared, run.settings.matcher, run.matcher_options)
    memories = run.memories(CATALOGUE_RECORDS, matcher_version)
    with on_disk(look_up, run.project.workspace) as sent:
        tasks = [partial(sent, run.described(chunks[path]), memories[chunks[path]], path) for path in wanted]
        done = run.workers.map(tasks, is_large=sum(chunks[path].rows for path in wanted) >= 2 * CHUNK_ROWS)
        list(run.reporter.track(done, len(tasks), "catalogue_records"))
    keep_only(folder, {path.name for path in chunks})
    return np.unique(np.concatenate([np.zeros(0, np.int64), *(np.fromfile(path, np.int64) for path in chunks)]))


def _look_up(
    shared: SharedCatalogue, name: str, options: MatcherOptions, chunk: DescribedChunk, remembered: Path, found: Path
) -> None:
    memory = Memory(remembered)
    rows = candidate_rows(chunk.described(), shared, MATCHERS[name](options), memory)
    memory.save()
    with replacing(found) as beside:
        rows.tofile(beside)


def _labelled_works(run: Run) -> pa.Array:
    """The ids that gold and verdicts give, and the project's own records lack."""
    given = [filled(read_gold(run.project.located(name))[0]["work_id"]) for name in run.settings.gold]
    verdicts = Decisions(run.project.folder).verdicts().values()
    ids = pc.unique(pa.concat_arrays([*given, pa.array([one.work_id or "" for one in verdicts], pa.string())]))
    ids = pa.concat_arrays([ids, pc.replace_substring_regex(ids, r"^(\d+)\.0$", r"\1")])  # as pandas writes numbers
    return ids.filter(~flags(pc.is_in(ids, filled(run.store.read(SOURCE_RECORDS, ["work_id"])["work_id"]))))
