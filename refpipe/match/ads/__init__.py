"""The ADS resolver: the source is the head of a reference, and its numbers fill the head's slots.

Where this departs from Demleitner et al. and from ADS's slides, or fills in what they leave open:

- Their head similarity, as printed, rises with the edit distance. Here it is 1 if equal, 0.9 for an abbreviation, and
  otherwise at most 0.85 by Levenshtein. Only a head's rarest trigrams are looked up, so that long lists stay quick.
- A plain bibcode checks one letter of one author. Here their author distance must be above 0 too.
- They stop at the first match. Here all readings are ranked, so that ties are seen.
- They allow one field in error. Here scanned text with sure authors may have two.
- A misspelt page is never assumed in a CR string, where it often finds the author's next paper.
- They remove titles. Here a different title vetoes a link, unless year, volume, page and first author agree.
- The repair patterns, the signs of OCR and the scores are our own. So are the hypotheses for a differing DOI, a missing
  author, year or page, an issue as volume, interchanged numbers, a shortened article id, collections and series, two
  misread numerals, and titles other than a monograph's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from refpipe.catalogue.works import Catalogue
from refpipe.compare.journals import journal_names
from refpipe.compare.pairs import Pairs
from refpipe.match.ads.holdings import Holdings
from refpipe.match.ads.resolve import LEAST_SCORE, resolve
from refpipe.match.matcher import Matcher, Policy, Scored


@dataclass(frozen=True)
class _AdsMatcher:
    journals: Mapping[str, str] = field(compare=False)
    journals_id: int  # makes matchers with one list equal, so that they share what Catalogue.derived keeps
    name: str = "ads"
    policy: Policy = field(default=Policy(threshold=LEAST_SCORE, least_tied=LEAST_SCORE, reads_all_works=True))

    def __call__(self, catalogue: Catalogue) -> Holdings:
        return Holdings(catalogue.fields, self.journals)

    def score(self, pairs: Pairs, catalogue: Catalogue) -> Scored:
        return resolve(pairs, catalogue, catalogue.derived(self))


def ads_matcher(journals: Path | None = None) -> Matcher:
    names = journal_names(journals)
    return _AdsMatcher(names, id(names))
