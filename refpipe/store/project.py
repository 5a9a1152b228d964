"""Where everything is in a project folder."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from refpipe.errors import InputError
from refpipe.store.settings import Settings, load_settings


class Project:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).resolve()
        self.settings_file = self.folder / "refpipe.toml"
        self.database = self.folder / "refpipe.duckdb"
        self.database_log = self.folder / "refpipe.duckdb.wal"  # left by an analyst who wrote to the file
        self.parquet = self.folder / "parquet"
        self.report = self.folder / "report.html"
        self.kept = self.folder / "kept"  # replaced databases that held an analyst's own work
        self.cache = self.folder / "cache"
        self.history = self.folder / "dagster"
        self.workspace = self.folder / ".refpipe"  # all of it can be made again from the inputs
        self.tables = self.workspace / "tables"
        self.memory = self.workspace / "memory"  # of what was worked out, to save a rerun time
        self.described = self.memory / "described"
        self.running = self.workspace / "running"  # holds the id of a run that has not ended well

    @classmethod
    def existing(cls, folder: str | os.PathLike[str]) -> "Project":
        project = cls(folder)
        if not project.settings_file.is_file():
            raise InputError(f"{folder}: is not a refpipe project; make one with 'refpipe run INPUT --out {folder}'")
        project.settings()
        return project

    @property
    def outputs(self) -> set[Path]:
        """What runs write, which is no input even if the project lies in an input folder."""
        return {
            self.settings_file,
            self.database,
            self.database_log,
            self.parquet,
            self.report,
            self.kept,
            self.cache,
            self.history,
        }

    def settings(self) -> Settings:
        return load_settings(self.settings_file)

    def recorded(self, path: str | os.PathLike[str]) -> str:
        """A path that the user gave, as the settings hold it."""
        if str(path).lower().startswith("arxiv:"):
            return str(path)
        given = Path(os.path.abspath(Path(path).expanduser()))
        full = given.parent.resolve() / given.name
        return full.relative_to(self.folder).as_posix() if full.is_relative_to(self.folder) else str(full)

    def located(self, recorded: str) -> Path:
        return self.folder / recorded

    @contextmanager
    def locked(self, on_wait: Callable[[str], None]) -> Iterator[None]:
        """One run at a time. The system frees the lock of a killed run, and a holder may take it again."""
        try:
            self.workspace.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.folder}: cannot be used as the project folder ({error.strerror})") from error
        lock = FileLock(self.workspace / "lock", is_singleton=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            on_wait(f"another run is using {self.folder}; waiting for it to finish")
            lock.acquire()
        try:
            yield
        finally:
            lock.release()
