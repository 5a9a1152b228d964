"""The ADS resolver: the source is the head of a reference, and its numbers fill the head's slots."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from refpipe.compare.journals import journal_names
from refpipe.match.ads.holdings import Holdings
from refpipe.match.ads.resolve import LEAST_SCORE, resolve
from refpipe.match.catalogue import Catalogue
from refpipe.match.matcher import Matcher, Policy, Scored


@dataclass(frozen=True)
class _AdsMatcher:
    journals: Mapping[str, str] = field(compare=False)
    journals_id: int  # makes matchers with one list equal, so that they share what Catalogue.derived keeps
    name: str = "ads"
    policy: Policy = field(default=Policy(threshold=LEAST_SCORE, least_tied=LEAST_SCORE))

    def __call__(self, catalogue: Catalogue) -> Holdings:
        return Holdings(catalogue.fields, self.journals)

    def score(self, references: pa.Table, catalogue: Catalogue) -> Scored:
        return resolve(references, catalogue, catalogue.derived(self))


def ads_matcher(journals: Path | None = None) -> Matcher:
    names = journal_names(journals)
    return _AdsMatcher(names, id(names))
