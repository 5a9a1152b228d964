"""The Python API. It takes and returns pandas DataFrames."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.assets.wiring.launch import PathLike, Request, run_project
from refpipe.catalogue.shared import open_catalogue
from refpipe.catalogue.works import build_catalogue
from refpipe.check.entries import check_entries
from refpipe.check.results import FIELDS
from refpipe.check.retraction_watch import RetractionWatch
from refpipe.check.sources import Sources
from refpipe.compare.taught import taught_sources
from refpipe.errors import InputError
from refpipe.graph.merge import merged_works
from refpipe.match.candidates import questions
from refpipe.match.decide import link as link_parsed
from refpipe.match.registry import MATCHERS, MatcherOptions
from refpipe.match.shared import candidate_rows, copied_records
from refpipe.parsing import parse_references
from refpipe.read.frames import has_own_ids, references_from, to_frame, works_from
from refpipe.store import DEFAULT_FOLDER
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from refpipe.store.results import open_results
from refpipe.store.settings import Settings
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import SOURCE_RECORDS

Paths = PathLike | Sequence[PathLike]


def parse(references: Iterable[str] | pd.DataFrame) -> pd.DataFrame:
    """The fields of each reference, as in parsed_references, with its string in `raw`."""
    raw = references_from(references)
    return _with_raw(parse_references(raw), raw)


def link(
    references: Iterable[str] | pd.DataFrame,
    works: pd.DataFrame | PathLike,
    *,
    matcher: str = Settings.matcher,
    threshold: float | None = None,
    model: PathLike | None = None,
    journals: PathLike | None = None,
) -> pd.DataFrame:
    """Each reference's link among the works or in a catalogue's folder, as in resolved_links, with `raw`."""
    Settings(matcher=matcher, threshold=threshold)  # refuses wrong values
    options = MatcherOptions(threshold, *(None if path is None else Path(path) for path in (model, journals)))
    raw = references_from(references)
    parsed = parse_references(raw)
    if isinstance(works, str | os.PathLike):
        with open_catalogue(Path(works).expanduser()) as shared:
            copied = copied_records(shared, candidate_rows(questions(parsed), shared, MATCHERS[matcher](options)))
        rows = merged_works(SOURCE_RECORDS.empty(), copied)
    else:
        rows = works_from(works)
    chosen = MATCHERS[matcher](replace(options, source_names=taught_sources([raw], lambda: [rows])))
    return _with_raw(link_parsed(parsed, build_catalogue(rows), chosen), raw)


def check(
    references: Iterable[str] | pd.DataFrame, works: pd.DataFrame | PathLike, *, retractions: PathLike | None = None
) -> pd.DataFrame:
    """Each entry's verdict, with the fields of `refpipe check --json`. `retractions` is the Retraction Watch file."""
    raw, reporter = references_from(references), Reporter()
    if has_own_ids(references):
        raw = raw.set_column(raw.column_names.index("key"), "key", raw["ref_id"])
    watch = None if retractions is None else RetractionWatch(Path(retractions), reporter.warn)
    if isinstance(works, str | os.PathLike):
        sources = Sources(WORKS.empty(), reporter, watch, catalogue=Path(works).expanduser())
    else:
        sources = Sources(works_from(works), reporter, watch)
    checked = check_entries(raw, sources)
    return pd.DataFrame([entry.as_row() for entry in checked], columns=FIELDS)


def run(
    inputs: Paths = (),
    *,
    works: Paths = (),
    gold: Paths = (),
    out: PathLike = DEFAULT_FOLDER,
    add: bool = False,
    years: tuple[int, int] | None = None,
    workers: int | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Does what `refpipe run` does, and returns citation_edges. `settings` are those of refpipe.toml."""
    request = Request(_listed(inputs), _listed(works), _listed(gold), add, years, workers, settings)
    run_project(Project(out), request, Reporter())
    return read_table("citation_edges", out)


def read_table(name: str, out: PathLike = DEFAULT_FOLDER) -> pd.DataFrame:
    """A table or view of a project's refpipe.duckdb."""
    with open_results(Project.existing(out).database) as database:
        names = {found.lower(): found for (found,) in database.execute("show tables").fetchall()}
        if name.lower() not in names:
            raise InputError(f"there is no table '{name}'; there are {', '.join(names.values())}")
        return to_frame(database.sql(f'from "{names[name.lower()]}"').to_arrow_table())


def _listed(paths: Any) -> list[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def _with_raw(rows: pa.Table, raw: pa.Table) -> pd.DataFrame:
    strings = raw["raw"].take(pc.index_in(rows["ref_id"], raw["ref_id"].combine_chunks()))
    return to_frame(rows.add_column(2, "raw", strings))
