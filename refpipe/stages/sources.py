"""The project's input files, each read once into Parquet and again only when it changes."""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.errors import InputError
from refpipe.project.files import replacing, stamp
from refpipe.read import read_source
from refpipe.read.collect import BATCH_ROWS, LISTED_REFERENCES
from refpipe.read.discover import discover
from refpipe.read.source import Source
from refpipe.stages.stage import Run
from refpipe.tables.declare import Table
from refpipe.tables.inputs import INPUT_PROBLEMS, SOURCE_RECORDS

_BYTES_WORTH_WORKERS = 8 << 20
_OUTCOME = "outcome.json"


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
    groups = {path: [_located(run, source) for source in sources] for path, sources in _find_sources(run).items()}
    files = list({file.source.path: file for group in reversed(groups.values()) for file in group}.values())
    files.sort(key=lambda file: (file.source.name, file.source.path))
    unread = [file for file in files if not file.folder.exists()]
    size = sum(file.source.path.stat().st_size for file in unread)
    done = run.workers.map([partial(_read, file) for file in unread], is_large=size >= _BYTES_WORTH_WORKERS)
    list(run.reporter.track(done, len(unread), "reading files"))
    by_path = {file.source.path: file for file in files}
    for path, group in groups.items():
        _require_use(path, [by_path[file.source.path] for file in group])
    return files


def _find_sources(run: Run) -> dict[Path, list[Source]]:
    """The sources under each recorded path, the inputs first. Gold that lies among them is not one."""
    settings, project = run.settings, run.project
    if not settings.inputs and not settings.works:
        raise InputError(f"{project.folder}: the project has no inputs; name a file or a folder")
    found: dict[Path, list[Source]] = {}
    aside = {project.located(name) for name in (*settings.gold, *settings.works, settings.journals) if name}
    for names, works_only in ((settings.inputs, False), (settings.works, True)):
        for path in map(project.located, names):
            sources = discover(path, works_only=works_only, skip=project.folder)
            found.setdefault(path, [source for source in sources if source.is_named or source.path not in aside])
    return found


def _located(run: Run, source: Source) -> ReadFile:
    status = source.path.stat()
    flags = (source.name, source.is_named, source.works_only)
    name = stamp(run.project.recorded(source.path), flags, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return ReadFile(source, run.project.workspace / "sources" / name)


def _read(file: ReadFile) -> None:
    with replacing(file.folder) as folder:
        folder.mkdir()
        try:
            _write_tables(ReadFile(file.source, folder))
            refusal = None
        except InputError as error:
            refusal = str(error)
            for path in list(folder.iterdir()):
                path.unlink()
        (folder / _OUTCOME).write_text(json.dumps({"refusal": refusal}))


def _write_tables(file: ReadFile) -> None:
    writers: dict[str, pq.ParquetWriter] = {}
    with ExitStack() as stack:
        for table, rows in read_source(file.source):
            if len(rows):
                if table.name not in writers:
                    writers[table.name] = stack.enter_context(pq.ParquetWriter(file.path(table), table.schema))
                writers[table.name].write_table(rows)
    if not writers.keys() & {SOURCE_RECORDS.name, LISTED_REFERENCES.name}:
        raise InputError("it has no readable record" + _first_problem(file))


def _first_problem(file: ReadFile) -> str:
    for problems in file.batches(INPUT_PROBLEMS):
        first = problems.slice(0, 1).to_pylist()[0]
        return f" (line {first['line']}: {first['cause']})" if first["line"] else f" ({first['cause']})"
    return ""


def _require_use(path: Path, files: list[ReadFile]) -> None:
    if not files or not all(file.refusal for file in files):
        return
    if files[0].source.is_named:
        raise InputError(f"{path}: {files[0].refusal}")
    raise InputError(f"{path}: no file in the folder can be read ({files[0].source.name}: {files[0].refusal})")
