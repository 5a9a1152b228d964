"""Whether a run has anything to do, told from the sizes and times of files and without any heavy import."""

import json
import os
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

from refpipe.store.files import read_text, stamp, write_text
from refpipe.store.project import Project
from refpipe.store.settings import Settings

_FileState = tuple[str, int, int, int]


def inputs_stamp(project: Project, settings: Settings) -> str:
    """Changes with the settings, the files that they name and the user's decisions."""
    single = (settings.model, settings.journals, settings.retractions, settings.catalogue, "decisions")
    names = (*settings.inputs, *settings.works, *settings.gold, *single)
    return stamp(settings, [list(_inputs_under(project, name)) for name in names if name])


def input_states(project: Project, settings: Settings) -> list[list[_FileState]]:
    return [list(_inputs_under(project, name)) for name in (*settings.inputs, *settings.works)]


def input_bytes(project: Project, settings: Settings) -> int:
    return sum(size for name in settings.inputs for _, size, *_ in _inputs_under(project, name))


def files_stamp(*paths: Path) -> str:
    """Survives a move of the project, and the change of a file's link count."""
    return stamp([[state[:3] for state in _states(path, path.name, set())] for path in paths])


def remember_run(project: Project, inputs: str, outcome: dict[str, Any]) -> None:
    """After a whole run. `inputs` was stamped before it began, so what arrived meanwhile counts as new."""
    record = {"inputs": inputs, "results": _results_stamp(project), "outcome": outcome}
    write_text(_last_run(project), json.dumps(record))


def recall_run(project: Project, inputs: str) -> dict[str, Any] | None:
    """The last run's outcome, if another would change nothing."""
    record = json.loads(read_text(_last_run(project)) or "{}")
    if record.get("inputs") != inputs or not project.history.exists():
        return None
    return record["outcome"] if record["results"] == _results_stamp(project) else None


def _last_run(project: Project) -> Path:
    return project.workspace / "last-run.json"


def _results_stamp(project: Project) -> str:
    published = (project.database, project.database_log, project.parquet, project.report)
    return files_stamp(*published, project.cache, project.tables)


def _inputs_under(project: Project, name: str) -> Iterator[_FileState]:
    return _states(project.located(name), name, set(), project.outputs)


def _states(path: Path, name: str, seen: set[Path], skipped: Container[Path] = ()) -> Iterator[_FileState]:
    """A file that cannot be reached has no state; the run says what is wrong with it."""
    try:
        if not path.is_dir():
            status = path.stat()
            yield name, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        elif (real := path.resolve()) not in seen:
            seen.add(real)
            for child in sorted(os.listdir(real)):
                if not child.startswith((".", "~$")) and real / child not in skipped:
                    yield from _states(real / child, f"{name}/{child}", seen, skipped)
    except OSError:
        return
