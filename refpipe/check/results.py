"""What a check says about an entry."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias

from refpipe.check.notices import Notice, is_retracted

Row: TypeAlias = dict[str, Any]
FIELDS = ("file", "position", "key", "raw", "verdict", "work", "differences", "notices", "reason", "nearest")


class Verdict(StrEnum):
    """The worst first."""

    NOT_FOUND = "not_found"
    DIFFERS = "differs"
    AMBIGUOUS = "ambiguous"
    UNCHECKED = "unchecked"
    CONFIRMED = "confirmed"


class Difference(NamedTuple):
    field: str  # a column of works
    cited: str | int | None
    recorded: str | int | None


@dataclass
class Finding:
    """About one cited work."""

    verdict: Verdict
    work: Row | None = None
    differences: list[Difference] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    reason: str | None = None
    nearest: list[Row] = field(default_factory=list)  # where no one work was found

    @property
    def is_retracted(self) -> bool:
        return is_retracted(self.notices)

    @property
    def gravity(self) -> tuple[bool, int, int]:
        """Sorts the worst first."""
        return not self.is_retracted, list(Verdict).index(self.verdict), -len(self.differences)


@dataclass
class Checked:
    """An entry of a bibliography, with a finding for each work that it cites."""

    file: str | None
    position: int | None
    key: str | None
    raw: str
    text: str  # without markup
    findings: list[Finding]

    @property
    def passes(self) -> bool:
        return all(found.verdict is Verdict.CONFIRMED and not found.is_retracted for found in self.findings)

    @property
    def worst(self) -> Finding:
        return min(self.findings, key=lambda found: found.gravity[1:])

    def as_row(self) -> Row:
        worst = self.worst
        differences = [difference._asdict() for difference in worst.differences]
        notices = [notice._asdict() for found in self.findings for notice in found.notices]
        values = (self.file, self.position, self.key, self.raw, worst.verdict.value, worst.work, differences, notices)
        return dict(zip(FIELDS, (*values, worst.reason, worst.nearest), strict=True))
