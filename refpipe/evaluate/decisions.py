"""The user's own data in DIR/decisions: verdicts, and the samples that were drawn. Nothing here is ever rewritten."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from refpipe.errors import InputError
from refpipe.evaluate.anchors import Anchor
from refpipe.graph.rulings import Ruling
from refpipe.store.files import replacing, write_text

FORMAT_VERSION = 1

Name = tuple[str, str | None]  # of one of a pair: an id and a DOI, or the text of a spelling
_Record = TypeVar("_Record")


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


@dataclass(frozen=True)
class PairVerdict:
    one: Name
    other: Name
    verdict: str  # a Ruling's, or withdraw
    note: str | None = None
    origin: str = ""

    @property
    def names(self) -> frozenset[str]:
        return frozenset((self.one[0], self.other[0]))

    def ruling(self, one: str, other: str) -> Ruling:
        return Ruling(one, other, cast(Any, self.verdict))


@dataclass(frozen=True)
class DrawnPair:
    row_id: str
    one: Name
    other: Name
    ids: tuple[str, str]  # as the sheet showed them
    status: str  # the verdict that 'ok' stands for


@dataclass(frozen=True)
class PairSample:
    name: str
    rows: list[DrawnPair]


class Decisions:
    def __init__(self, project_folder: Path) -> None:
        self.folder = project_folder / "decisions"
        self.verdicts_file = self.folder / "verdicts.jsonl"

    def files(self) -> list[Path]:
        """What the links and their measures depend on. A sample counts only through the verdicts on it."""
        return [self.verdicts_file, *self._sample_files()] if self.verdicts_file.exists() else []

    def verdicts(self) -> dict[int, Verdict]:
        """By line, oldest first."""
        return _by_line(self.verdicts_file, lambda values: Verdict(_anchor(values.pop("reference")), **values))

    def pair_file(self, kind: str) -> Path:
        """Each kind has its own, so that a verdict makes only its own asset stale."""
        return self.folder / f"{kind}.jsonl"

    def pair_verdicts(self, kind: str) -> dict[int, PairVerdict]:
        return _by_line(self.pair_file(kind), _pair_verdict)

    def add_verdicts(self, verdicts: Sequence[Verdict | PairVerdict], kind: str | None = None) -> None:
        path = self.pair_file(kind) if kind else self.verdicts_file
        before = path.read_bytes() if path.exists() else b""
        if before and not before.endswith(b"\n"):
            before += b"\n"
        with replacing(path) as beside, beside.open("wb") as stream:
            stream.write(before + "".join(_stamped(verdict) + "\n" for verdict in verdicts).encode())
            stream.flush()
            os.fsync(stream.fileno())

    def samples(self) -> list[Sample]:
        found = []
        for path in self._sample_files():
            with _reading(str(path), path.read_bytes()) as values:
                found.append(Sample(rows=list(map(_drawn, values.pop("rows"))), **values))
        return found

    def pair_samples(self, kind: str) -> list[PairSample]:
        found = []
        for path in self._sample_files(kind):
            with _reading(str(path), path.read_bytes()) as values:
                rows = [DrawnPair(**_with_tuples(row)) for row in values.pop("rows")]
                found.append(PairSample(rows=rows, **values))
        return found

    def unused_name(self, stem: str = "sample") -> str:
        numbers = (int(path.stem.rpartition("-")[2]) for path in self._sample_files(stem))
        return f"{stem}-{max(numbers, default=0) + 1}"

    def add_sample(self, sample: Sample | PairSample) -> None:
        write_text(self.folder / "samples" / f"{sample.name}.json", _stamped(sample) + "\n")

    def _sample_files(self, stem: str = "sample") -> list[Path]:
        paths = (path for path in self.folder.glob(f"samples/{stem}-*.json") if path.stem.partition("-")[2].isdecimal())
        return sorted(paths, key=lambda path: (len(path.name), path.name))


def _by_line(path: Path, build: Callable[[dict[str, Any]], _Record]) -> dict[int, _Record]:
    found = {}
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else [], 1):
        if line.strip():
            with _reading(f"{path}, line {number}", line) as values:
                found[number] = build(values)
    return found


def _with_tuples(values: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in values.items()}


def _pair_verdict(values: dict[str, Any]) -> PairVerdict:
    verdict = PairVerdict(**_with_tuples(values))
    for name in (verdict.one, verdict.other):
        if not isinstance(name, tuple) or list(map(type, name)) not in ([str, str], [str, type(None)]):
            raise TypeError("one and other must each be a name and a DOI or null")
    if verdict.verdict not in ("same", "editions", "different", "withdraw"):
        raise ValueError(f"'{verdict.verdict}' is no verdict")
    return verdict


def _stamped(record: Verdict | Sample | PairVerdict | PairSample) -> str:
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
