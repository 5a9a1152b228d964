"""The project's input files, each read once into Parquet and again only when it changes."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.errors import InputError
from refpipe.online.candidates import check_online_settings
from refpipe.read import read_source
from refpipe.read.collect import BATCH_ROWS, LISTED_REFERENCES
from refpipe.read.discover import discover, told_apart
from refpipe.read.formats.pdf.scans import has_tesseract
from refpipe.read.revisions import REVISIONS
from refpipe.read.source import Source
from refpipe.store.files import replacing, stamp
from refpipe.store.inputs.arxiv_names import ArxivNames, arxiv_names
from refpipe.store.run import Run
from refpipe.tables.declare import Table
from refpipe.tables.inputs import INPUT_PROBLEMS, SOURCE_RECORDS

_BYTES_WORTH_WORKERS = 8 << 20
_OUTCOME = "outcome.json"
Rows = Iterator[tuple[Table, pa.Table]]


@dataclass(frozen=True)
class ReadFile:
    source: Source
    folder: Path

    @property
    def refusal(self) -> str | None:
        """Why the file is of no use."""
        return json.loads((self.folder / _OUTCOME).read_bytes())["refusal"]

    def path(self, table: Table) -> Path:
        return self.folder / f"{table.name}.parquet"

    def batches(self, table: Table, columns: list[str] | None = None) -> Iterator[pa.Table]:
        if self.path(table).exists():
            for batch in pq.ParquetFile(self.path(table)).iter_batches(BATCH_ROWS, columns=columns):
                yield pa.Table.from_batches([batch])


def read_files(run: Run) -> list[ReadFile]:
    """Raises InputError if a file that the user named, or every file of a folder, is of no use."""
    check_online_settings(run.settings, run.session.overrides)
    arxiv = arxiv_names(run.project, run.settings)
    found = _find_sources(run, arxiv.inputs)
    groups = {path: [_located(run, source) for source in sources] for path, sources in found.items()}
    files = list({file.source.path: file for group in reversed(groups.values()) for file in group}.values())
    files.sort(key=lambda file: (file.source.name, file.source.path))
    unread = [file for file in files if not file.folder.exists()]
    size = sum(path.stat().st_size for file in unread for path in file.source.files)
    _on_workers(run, [partial(_read, file) for file in unread], size, "reading files")
    by_path = {file.source.path: file for file in files}
    for path, group in groups.items():
        _require_use(path, [by_path[file.source.path] for file in group])
    # Last, so that a fault in a local file does not come to light only after hours of downloads.
    return files + (_arxiv_files(run, arxiv, is_only_input=not files) if arxiv.inputs else [])


def _arxiv_files(run: Run, arxiv: ArxivNames, is_only_input: bool) -> list[ReadFile]:
    from refpipe.store.inputs.arxiv_papers import fetch_bundles

    run.session.has_arxiv_inputs = True
    bundles = {
        ReadFile(Source(run.project.folder, bundle.name), run.project.workspace / "sources" / bundle.stamp): bundle
        for bundle in fetch_bundles(run, arxiv, is_only_input)
    }
    unread = {file: bundle for file, bundle in bundles.items() if not file.folder.exists()}
    tasks = [partial(_read, file, bundle.rows) for file, bundle in unread.items()]
    _on_workers(run, tasks, sum(bundle.size for bundle in unread.values()), "reading papers")
    return list(bundles)


def _on_workers(run: Run, tasks: Sequence[Callable[[], None]], size: int, description: str) -> None:
    done = run.workers.map(tasks, is_large=size >= _BYTES_WORTH_WORKERS)
    list(run.reporter.track(done, len(tasks), description))


def _find_sources(run: Run, others: set[str]) -> dict[Path, list[Source]]:
    """The sources under each recorded path, the inputs first. Gold that lies among them is not one."""
    settings, project = run.settings, run.project
    if not settings.inputs and not settings.works:
        raise InputError(f"{project.folder}: the project has no inputs; name a file or a folder")
    found: dict[Path, list[Source]] = {}
    aside = {
        project.located(name)
        for name in (*settings.gold, *settings.works, settings.journals, settings.retractions)
        if name
    }
    for names, works_only in ((settings.inputs, False), (settings.works, True)):
        for path in (project.located(name) for name in names if name not in others):
            sources = discover(path, works_only=works_only, skip=project.folder)
            found.setdefault(path, [source for source in sources if source.is_named or source.path not in aside])
    apart = told_apart(source for sources in found.values() for source in sources)
    return {path: [apart[source] for source in sources] for path, sources in found.items()}


def _located(run: Run, source: Source) -> ReadFile:
    states = [
        (path.name, (status := path.stat()).st_size, status.st_mtime_ns, status.st_ctime_ns) for path in source.files
    ]
    flags = (source.name, source.is_named, source.works_only, source.has_namesakes)
    # A scan that was passed over is read once Tesseract is installed.
    may_hold_scans = source.suffix in (".pdf", ".zip", ".tar", ".tgz")
    name = stamp(run.project.recorded(source.path), flags, states, may_hold_scans and has_tesseract())
    return ReadFile(source, run.project.workspace / "sources" / name)


def _read(file: ReadFile, rows: Callable[[], Rows] | None = None) -> None:
    """Writes the given rows, or else those of the file, which must then hold a record."""
    with replacing(file.folder) as folder:
        folder.mkdir()
        try:
            beside = ReadFile(file.source, folder)
            written = _write_tables(beside, rows() if rows else read_source(file.source))
            if not rows and not written & {SOURCE_RECORDS.name, LISTED_REFERENCES.name, REVISIONS.name}:
                raise InputError("it has no readable record" + _first_problem(beside))
            refusal = None
        except InputError as error:
            refusal = str(error)
            for path in list(folder.iterdir()):
                path.unlink()
        (folder / _OUTCOME).write_text(json.dumps({"refusal": refusal}))


def _write_tables(file: ReadFile, batches: Rows) -> set[str]:
    writers: dict[str, pq.ParquetWriter] = {}
    with ExitStack() as stack:
        for table, rows in batches:
            if len(rows):
                if table.name not in writers:
                    writers[table.name] = stack.enter_context(pq.ParquetWriter(file.path(table), table.schema))
                writers[table.name].write_table(rows)
    return set(writers)


def _first_problem(file: ReadFile) -> str:
    for problems in file.batches(INPUT_PROBLEMS):
        first = problems.slice(0, 1).to_pylist()[0]
        return f" (line {first['line']}: {first['cause']})" if first["line"] else f" ({first['cause']})"
    return "; a reference list is given as an input, not with --works" if file.source.works_only else ""


def _require_use(path: Path, files: list[ReadFile]) -> None:
    if not files or not all(file.refusal for file in files):
        return
    if files[0].source.is_named:
        raise InputError(f"{path}: {files[0].refusal}")
    raise InputError(f"{path}: no file in the folder can be read ({files[0].source.name}: {files[0].refusal})")
