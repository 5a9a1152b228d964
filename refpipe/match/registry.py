"""The matchers by name."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from refpipe.match.matcher import Matcher
from refpipe.match.rules.tables import CWTS, IFQ, WOS


@dataclass(frozen=True)
class MatcherOptions:
    threshold: float | None = None  # for the learned matcher
    model: Path | None = None  # one that `refpipe train` wrote
    journals: Path | None = None  # a list of source names and their abbreviations


MATCHERS: dict[str, Callable[[MatcherOptions], Matcher]] = {
    "wos": lambda _: WOS,
    "cwts": lambda _: CWTS,
    "ifq": lambda _: IFQ,
}
