"""The matchers by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from refpipe.compare.journals import journal_names
from refpipe.compare.model import load_model, shipped_model
from refpipe.compare.taught import with_taught
from refpipe.match.ads import ads_matcher
from refpipe.match.learned import DEFAULT_THRESHOLD, LearnedMatcher
from refpipe.match.matcher import Matcher
from refpipe.match.rules.tables import CWTS, IFQ, WOS
from refpipe.tables.links import SOURCE_NAMES


@dataclass(frozen=True)
class MatcherOptions:
    threshold: float | None = None  # for the learned matcher
    model: Path | None = None  # one that `refpipe train` wrote
    journals: Path | None = None  # a list of source names and their abbreviations
    source_names: pa.Table = field(default_factory=SOURCE_NAMES.empty)  # what the collection teaches


def learned_matcher(options: MatcherOptions) -> LearnedMatcher:
    model = load_model(options.model) if options.model else shipped_model("links")
    journals = with_taught(journal_names(options.journals), options.source_names)
    return LearnedMatcher(model, journals, options.threshold or DEFAULT_THRESHOLD)


def trained_papers(options: MatcherOptions) -> frozenset[str]:
    """The citing papers that the user's own model has seen."""
    return frozenset(load_model(options.model).trained_papers if options.model else ())


MATCHERS: dict[str, Callable[[MatcherOptions], Matcher]] = {
    "learned": learned_matcher,
    "wos": lambda _: WOS,
    "cwts": lambda _: CWTS,
    "ifq": lambda _: IFQ,
    "ads": lambda options: ads_matcher(options.journals),
}
