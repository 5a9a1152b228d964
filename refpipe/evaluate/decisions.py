"""The user's own data in DIR/decisions: verdicts, and the samples that were drawn. Nothing here is ever rewritten."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from refpipe.errors import InputError
from refpipe.evaluate.anchors import Anchor
from refpipe.store.files import replacing, write_text

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Verdict:
    reference: Anchor
    work_id: str | None  # None: the cited work is not in the catalogue
    work_doi: str | None = None
    mark: str | None = None
    note: str | None = None
    action: str = "add"  # or replace, or withdraw
    origin: str = ""  # the sheet, its row and the day


@dataclass(frozen=True)
class Drawn:
    """A row of a sheet as it was written, since a spreadsheet may change the cells that it shows."""

    row_id: str
    ref_id: str
    reference: Anchor
    stratum: str | None
    status: str
    candidates: list[tuple[str, str | None]]  # work_id and DOI; the link, if there is one, is the first


@dataclass(frozen=True)
class Sample:
    name: str
    matcher: str
    seed: int
    strata: dict[str, int]  # the references in each when it was drawn; empty unless the draw was random
    rows: list[Drawn]


class Decisions:
    def __init__(self, project_folder: Path) -> None:
        self.folder = project_folder / "decisions"
        self.verdicts_file = self.folder / "verdicts.jsonl"

    def files(self) -> list[Path]:
        """What a run's results depend on. A sample counts only through the verdicts on it."""
        return [self.verdicts_file, *self._sample_files()] if self.verdicts_file.exists() else []

    def verdicts(self) -> dict[int, Verdict]:
        """By line, oldest first."""
        lines = self.verdicts_file.read_bytes().splitlines() if self.verdicts_file.exists() else []
        found = {}
        for number, line in enumerate(lines, 1):
            if line.strip():
                with _reading(f"{self.verdicts_file}, line {number}", line) as values:
                    found[number] = Verdict(_anchor(values.pop("reference")), **values)
        return found

    def add_verdicts(self, verdicts: Sequence[Verdict]) -> None:
        before = self.verdicts_file.read_bytes() if self.verdicts_file.exists() else b""
        if before and not before.endswith(b"\n"):
            before += b"\n"
        with replacing(self.verdicts_file) as beside, beside.open("wb") as stream:
            stream.write(before + "".join(_stamped(verdict) + "\n" for verdict in verdicts).encode())
            stream.flush()
            os.fsync(stream.fileno())

    def samples(self) -> list[Sample]:
        found = []
        for path in self._sample_files():
            with _reading(str(path), path.read_bytes()) as values:
                found.append(Sample(rows=list(map(_drawn, values.pop("rows"))), **values))
        return found

    def unused_name(self) -> str:
        numbers = (int(path.stem.rpartition("-")[2]) for path in self._sample_files())
        return f"sample-{max(numbers, default=0) + 1}"

    def add_sample(self, sample: Sample) -> None:
        write_text(self.folder / "samples" / f"{sample.name}.json", _stamped(sample) + "\n")

    def _sample_files(self) -> list[Path]:
        paths = (path for path in self.folder.glob("samples/sample-*.json") if path.stem.partition("-")[2].isdecimal())
        return sorted(paths, key=lambda path: (len(path.name), path.name))


def _stamped(record: Verdict | Sample) -> str:
    return json.dumps({"format_version": FORMAT_VERSION} | asdict(record), ensure_ascii=False)


def _anchor(values: dict[str, Any]) -> Anchor:
    anchor = Anchor(**values)
    if not isinstance(anchor.raw, str) or not isinstance(anchor.part, int):
        raise TypeError("raw must be text, and part a whole number")
    return anchor


def _drawn(values: dict[str, Any]) -> Drawn:
    candidates = [(work_id, doi) for work_id, doi in values.pop("candidates")]
    return Drawn(reference=_anchor(values.pop("reference")), candidates=candidates, **values)


@contextmanager
def _reading(place: str, text: bytes) -> Iterator[dict[str, Any]]:
    try:
        values = dict(json.loads(text))
        if (version := values.pop("format_version")) > FORMAT_VERSION:
            raise InputError(f"{place}: has format version {version}, from a newer refpipe. Upgrade refpipe to use it")
        yield values
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"{place}: is damaged ({error}); mend it or restore it from a backup") from error
