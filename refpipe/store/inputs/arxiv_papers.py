"""The arXiv inputs of a run, fetched and made ready to be read like files."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from refpipe.errors import InputError
from refpipe.online.asking import Asker, commonest
from refpipe.online.papers import Paper, fetch_papers, list_category, paper_items
from refpipe.online.records import ARXIV_FORMAT
from refpipe.online.wanted import PREFIX, Category
from refpipe.read.collect import NOTICES, collect
from refpipe.read.source import Source
from refpipe.store.files import stamp
from refpipe.store.inputs.arxiv_names import ArxivNames
from refpipe.store.inputs.files import Rows
from refpipe.store.run import Run
from refpipe.tables.inputs import INPUT_PROBLEMS


class Bundle(NamedTuple):
    """Papers that are read together, since a Parquet folder for each would cost more than reading it."""

    name: str
    stamp: str
    size: int
    rows: Callable[[], Rows]


def fetch_bundles(run: Run, arxiv: ArxivNames, is_only_input: bool) -> list[Bundle]:
    """Raises InputError if the project would have nothing at all to work on."""
    problems, notices = list(arxiv.problems), []
    names: dict[str, bool] = {}
    is_followed = False
    with Asker(run.project, run.settings.email, run.session.overrides, run.reporter) as asker:
        for text, item, with_source in arxiv.wanted:
            ids, failures = _ids(asker, item)
            names |= {name: with_source or names.get(name, False) for name in ids}
            is_followed |= isinstance(item, Category) and item.last is None and not failures
            if failures or not ids:
                cause = (
                    f"the list of papers is incomplete: {commonest(failures)}" if failures else "arXiv lists no papers"
                )
                problems.append({"source_file": text, "cause": cause})
                notices.append(f"{text}: {cause}")
        papers = fetch_papers(asker, names)
    if is_only_input and not is_followed and not any(paper.is_usable for paper in papers):
        causes = [*notices, *(f"{PREFIX}{paper.name}: {paper.problems[-1]}" for paper in papers)]
        causes += [f"{problem['source_file']}, line {problem.get('line')}: {problem['cause']}" for problem in problems]
        raise InputError(causes[0] + ("; no other paper could be read either" if len(papers) > 1 else ""))
    notices += _notices(papers)
    groups = defaultdict(list)
    for paper in papers:
        groups[paper.id[:-2]].append(paper)
    bundles = [_bundle(f"{PREFIX}{start}", group) for start, group in groups.items()]
    return [Bundle(PREFIX, stamp(problems, notices), 0, partial(_remarks, problems, notices)), *bundles]


def _ids(asker: Asker, item: str | Category) -> tuple[set[str], list[str]]:
    return ({item}, []) if isinstance(item, str) else list_category(asker, item, datetime.now(UTC).date())


def _notices(papers: list[Paper]) -> Iterator[str]:
    if failures := [paper.failure for paper in papers if paper.failure]:
        yield (
            f"{len(failures):,} of {len(papers):,} arXiv papers could not be fetched in full: {commonest(failures)}. "
            "The next run tries them again"
        )
    if others := [paper for paper in papers if paper.problems and not paper.failure]:
        more = f" ({len(others) - 1:,} more without source are in input_problems)" if len(others) > 1 else ""
        yield f"{PREFIX}{others[0].name}: {others[0].problems[0]}{more}"


def _bundle(name: str, papers: list[Paper]) -> Bundle:
    files = [paper.path.stat() for paper in papers if paper.path]
    made_from = stamp(papers, [(status.st_size, status.st_mtime_ns) for status in files])
    return Bundle(name, made_from, sum(status.st_size for status in files), partial(_rows, papers))


def _rows(papers: list[Paper]) -> Rows:
    batches = defaultdict(list)
    for paper in papers:
        source = Source(paper.path or Path(), PREFIX + paper.name)
        for table, rows in collect(paper_items(paper), source, ARXIV_FORMAT):
            batches[table].append(rows)
    return ((table, pa.concat_tables(rows)) for table, rows in batches.items())


def _remarks(problems: list[dict], notices: list[str]) -> Rows:
    yield INPUT_PROBLEMS, INPUT_PROBLEMS.from_rows(problems)
    yield NOTICES, NOTICES.from_rows([{"text": text} for text in notices])
