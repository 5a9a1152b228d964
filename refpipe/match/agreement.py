"""Named tests of how a reference agrees with a work. Each gives one flag per pair."""

from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import DamerauLevenshtein, Levenshtein
from rapidfuzz.fuzz import partial_ratio

from refpipe.compare.pairs import Pairs, compared, listed
from refpipe.text.columns import flags, lengths, whole
from refpipe.text.tokens import squashed


class Agreement:
    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self.reference = pairs.reference
        self.work = pairs.work

    # Identifiers

    @cached_property
    def doi(self) -> np.ndarray:
        own = self.pairs.equal("doi") | listed(self.work.text("doi"), self.reference.text("other_dois"))
        return own | listed(self.reference.text("doi"), self.work.text("other_ids"), "doi:")

    @cached_property
    def doi_differs(self) -> np.ndarray:
        return self.reference.has("doi") & self.work.has("doi") & ~self.doi

    @cached_property
    def arxiv_id(self) -> np.ndarray:
        return self._identifier("arxiv_id", "arxiv:")

    @cached_property
    def bibcode(self) -> np.ndarray:
        return self._identifier("bibcode", "bibcode:")

    @cached_property
    def pmid(self) -> np.ndarray:
        return self._identifier("pmid", "pmid:")

    @cached_property
    def other_identifier(self) -> np.ndarray:
        return self.arxiv_id | self.bibcode | self.pmid

    @cached_property
    def record_id(self) -> np.ndarray:
        record_id = self.reference.text("record_id")
        found = self.pairs.equal("record_id", "work_id") | listed(record_id, self.work.text("other_ids"))
        for name in ("pmid", "doi"):
            found |= flags(pc.equal(record_id, pc.binary_join_element_wise(name, self.work.text(name), ":")))
        return found

    def _identifier(self, name: str, scheme: str) -> np.ndarray:
        return self.pairs.equal(name) | listed(self.reference.text(name), self.work.text("other_ids"), scheme)

    # First author

    @cached_property
    def family(self) -> np.ndarray:
        return self.pairs.equal("family") | self.pairs.equal("family", "indexed_family")

    @cached_property
    def initial(self) -> np.ndarray:
        cited = pc.utf8_slice_codeunits(self.reference.text("initials"), 0, 1)
        spellings = (pc.utf8_slice_codeunits(self.work.text(name), 0, 1) for name in ("initials", "indexed_initials"))
        return ~self.work.has("initials") | np.logical_or.reduce([flags(pc.equal(cited, own)) for own in spellings])

    @cached_property
    def initials(self) -> np.ndarray:
        equal = self.pairs.equal
        return ~self.work.has("initials") | equal("initials") | equal("initials", "indexed_initials")

    @cached_property
    def author(self) -> np.ndarray:
        return self.family & self.initial

    @cached_property
    def soundex(self) -> np.ndarray:
        return self.family | self.pairs.equal("soundex")

    @cached_property
    def author_near(self) -> np.ndarray:
        """Within one Damerau-Levenshtein edit, or two for a long name."""
        cited = self.reference.text("family")
        names = (self.work.text(name) for name in ("family", "indexed_family"))
        edits = np.minimum.reduce([compared(cited, name, DamerauLevenshtein.distance, np.inf) for name in names])
        return edits <= np.clip(lengths(cited) // 4, 0, 2)

    @cached_property
    def coauthor(self) -> np.ndarray:
        """The name stands among the work's family names."""
        cited, names = self.reference.text("family"), squashed(self.work.text("families"))
        return (compared(cited, names, partial_ratio) == 100) & (lengths(cited) >= 3)

    @cached_property
    def author_omitted(self) -> np.ndarray:
        """Nothing speaks for another first author: one side has none, or the names have much in common."""
        return compared(self.reference.text("family"), self.work.text("family"), partial_ratio, 100) >= 70

    # Year

    @cached_property
    def years_later(self) -> np.ndarray:
        """How much later the work is than the reference says; NaN if either has no year."""
        is_known = self.reference.has("year") & self.work.has("year")
        return np.where(is_known, self.work.number("year") - self.reference.number("year"), np.nan)

    @cached_property
    def year(self) -> np.ndarray:
        return self.years_later == 0

    @cached_property
    def year_near(self) -> np.ndarray:
        return np.abs(self.years_later) <= 1

    @cached_property
    def next_year(self) -> np.ndarray:
        return self.years_later == 1

    # Source

    @cached_property
    def source(self) -> np.ndarray:
        return self.pairs.equal("source") | self.pairs.equal("source", "abbrev")

    @cached_property
    def source_near(self) -> np.ndarray:
        """Levenshtein against the full name, in which the letters that an abbreviation leaves out are free."""
        known = pc.if_else(self.work.has("source"), self.work.text("source"), self.work.text("abbrev"))
        cited = self.reference.text("source")
        # Web of Science may end a name with a place, as in SENSORS-BASEL.
        readings = (cited, pc.replace_substring_regex(cited, r"^(.{7,}) [a-z]{2,}$", r"\1"))
        return np.logical_or.reduce([_abbreviates(squashed(reading), squashed(known)) for reading in readings])

    @cached_property
    def abbrev_near(self) -> np.ndarray:
        """Damerau-Levenshtein against the abbreviated name, or the full one if there is none."""
        known = pc.if_else(self.work.has("abbrev"), self.work.text("abbrev"), self.work.text("source"))
        cited = squashed(self.reference.text("source"))
        return self.source | (compared(cited, squashed(known), DamerauLevenshtein.normalized_similarity) >= 0.75)

    # Numbers

    @cached_property
    def volume(self) -> np.ndarray:
        return self.pairs.equal("volume") | self.pairs.equal("volume_text")

    @cached_property
    def volume_or_neither(self) -> np.ndarray:
        return self.volume | ~(self.reference.has("volume_text") | self.work.has("volume_text"))

    @cached_property
    def volume_omitted(self) -> np.ndarray:
        return ~self.reference.has("volume_text") | ~self.work.has("volume_text")

    @cached_property
    def volume_near(self) -> np.ndarray:
        return self._number_near("volume", 1)

    @cached_property
    def issue_as_volume(self) -> np.ndarray:
        return self.pairs.equal("volume", "issue")

    @cached_property
    def page(self) -> np.ndarray:
        return self.pairs.equal("page") | self.pairs.equal("page_text")

    @cached_property
    def page_one(self) -> np.ndarray:
        """What a paper that is only online yet is cited with."""
        return self.reference.number("page") == 1

    @cached_property
    def page_omitted(self) -> np.ndarray:
        return ~self.reference.has("page_text") & ~self.reference.has("article")

    @cached_property
    def page_in_neither(self) -> np.ndarray:
        return self.page_omitted & ~self.work.has("page_text")

    @cached_property
    def page_in_range(self) -> np.ndarray:
        page = self.reference.number("page")
        return self.work.has("page") & (self.work.number("page") <= page) & (page <= self.work.number("last_page"))

    @cached_property
    def page_near(self) -> np.ndarray:
        return self._number_near("page", 2)

    @cached_property
    def article(self) -> np.ndarray:
        equal = self.pairs.equal
        return equal("article") | equal("page", "article") | equal("article", "page")

    @cached_property
    def place(self) -> np.ndarray:
        return self.page | self.article

    @cached_property
    def place_or_neither(self) -> np.ndarray:
        return self.place | self.page_in_neither

    @cached_property
    def swapped(self) -> np.ndarray:
        return self.pairs.equal("volume", "page") & self.pairs.equal("page", "volume")

    def _number_near(self, name: str, most: int) -> np.ndarray:
        """Off by at most `most`, or, from three digits on, by one mistyped or transposed digit."""
        cited, own = self.reference.number(name), self.work.number(name)
        digits = (whole(pa.array(side)).cast(pa.string()) for side in (cited, own))
        is_typo = (compared(next(digits), next(digits), DamerauLevenshtein.distance) <= 1) & (own >= 100)
        return (cited >= 0) & (own >= 0) & ((np.abs(cited - own) <= most) | is_typo)


def _abbreviates(cited: pa.Array, full: pa.Array) -> np.ndarray:
    left_out = np.maximum(lengths(full) - lengths(cited), 0)
    edits = compared(cited, full, Levenshtein.distance, np.inf) - left_out
    return (edits <= lengths(cited) // 8) & _same_start(cited, full)


def _same_start(left: pa.Array, right: pa.Array) -> np.ndarray:
    start = pc.utf8_slice_codeunits(left, 0, 1)
    names = (right, pc.replace_substring_regex(right, "^the", ""))
    return np.logical_or.reduce([flags(pc.equal(start, pc.utf8_slice_codeunits(name, 0, 1))) for name in names])
