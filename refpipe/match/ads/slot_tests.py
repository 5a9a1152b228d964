"""Quick tests of a reading's head and numbers, beyond those of the rule matchers. Each gives one flag per pair."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import OSA, Levenshtein

from refpipe.compare.pairs import Pairs, compared
from refpipe.match.ads.authority import ABBREVIATION
from refpipe.match.ads.holdings import Holdings
from refpipe.match.ads.readings import PROSE, qualifiers
from refpipe.match.ads.repairs import ILLEGIBLE, MISREAD_ABBREVIATION, NUMERALS
from refpipe.match.agreement import Agreement
from refpipe.text.columns import NO_NUMBER, flags, matches

_MONTHS = 12
_SERIES = 3  # pages or article numbers this close are those of the next paper in a series, not a slip


class Found(NamedTuple):
    """What the look-up knows of each pair."""

    by_bibcode: np.ndarray
    by_index: np.ndarray
    source: np.ndarray  # the work's source, if it is one of the head's readings, or -1
    similarity: np.ndarray  # of the head to that source, or 0
    is_best_reading: np.ndarray


class SlotTests(Agreement):
    def __init__(self, pairs: Pairs, found: Found, holdings: Holdings) -> None:
        super().__init__(pairs)
        self.found = found
        self.holdings = holdings

    @cached_property
    def identifier(self) -> np.ndarray:
        return self.doi | self.other_identifier

    @cached_property
    def built_bibcode(self) -> np.ndarray:
        return self.found.by_bibcode

    @cached_property
    def titled(self) -> np.ndarray:
        """The shared index, which knows names and titles, gave the work, and the reading has words for a title."""
        return self.found.by_index & (self.reference.has("title") | ~self.head)

    @cached_property
    def first_letter(self) -> np.ndarray:
        own = pc.utf8_slice_codeunits(self.work.text("family"), 0, 1)
        return flags(pc.equal(self.reference.text("initial"), own)) & self.reference.has("family")

    @cached_property
    def is_cr(self) -> np.ndarray:
        return self.reference.number("is_cr")

    @cached_property
    def scanned(self) -> np.ndarray:
        """The reference shows the scars of OCR, so a wrong digit or letter is likelier than another paper."""
        is_misspelt = (
            self.found.is_best_reading & (self.found.similarity > 0.7) & (self.found.similarity < ABBREVIATION)
        )
        is_repaired = self.reference.number("repairs") & (MISREAD_ABBREVIATION | NUMERALS) > 0
        return self.reference.number("scanned") | ((is_misspelt | is_repaired) & ~self.is_cr & ~self.has_prose_title)

    @cached_property
    def has_prose_title(self) -> np.ndarray:
        return matches(self.reference.fields["title"], PROSE)[self.reference.rows]

    # Head

    @cached_property
    def head(self) -> np.ndarray:
        """The work's source is one of the head's five best readings."""
        return self.found.source >= 0

    @cached_property
    def sure_head(self) -> np.ndarray:
        similarity = self.found.similarity
        return (similarity >= ABBREVIATION) | (self.found.is_best_reading & (similarity >= 0.7))

    # Volume and year

    @cached_property
    def _years_of_volume(self) -> tuple[np.ndarray, np.ndarray]:
        return self.holdings.years_of(self.found.source, self.reference.number("volume"))

    @cached_property
    def volume_gives_year(self) -> np.ndarray:
        """Not so where the volumes start from 1 every year."""
        first, last = self._years_of_volume
        return (last - first <= 1) | (self.reference.number("volume") > _MONTHS)

    @cached_property
    def volume_fits_year(self) -> np.ndarray:
        """The catalogue has the cited volume in the cited year, so neither looks wrong."""
        first, last = self._years_of_volume
        year = self.reference.number("year")
        return (first <= year) & (year <= last)

    @cached_property
    def no_year(self) -> np.ndarray:
        return ~self.reference.number("prints_year") | ~self.work.has("year")

    @cached_property
    def year_or_none(self) -> np.ndarray:
        return self.year | self.no_year

    @cached_property
    def no_volume(self) -> np.ndarray:
        return ~self.reference.number("prints_volume") | ~self.work.has("volume")

    @cached_property
    def volume_misspelt(self) -> np.ndarray:
        return self._edits(self.reference.number("volume"), self.work.number("volume")) == 1

    @cached_property
    def volume_is_issue(self) -> np.ndarray:
        """JHEP's issue 5 of 2016 is cited, and catalogued, as volume 5, 1605 or 2016."""
        cited, year, volume = self.reference.number("volume"), self.work.number("year"), self.work.number("volume")
        cited = np.where(cited < 0, self.reference.number("issue"), cited)
        issue = np.where((volume == year) | (volume < 0), self.work.number("issue"), volume % 100)
        is_dated = (cited == year % 100 * 100 + issue) & (self.year | ~self.reference.has("year"))
        is_either = self.year & ((cited == year) | (cited == issue))
        is_yearly = (volume <= _MONTHS) | (volume == year) | (volume // 100 == year % 100)
        return is_yearly & (issue > 0) & (issue <= _MONTHS) & (is_dated | is_either)

    # Page

    @cached_property
    def qualifier(self) -> np.ndarray:
        return flags(pc.equal(self.reference.text("qualifier"), self._own_qualifier))

    @cached_property
    def place_but_for_letter(self) -> np.ndarray:
        """L27 may be cited as 27, and read as 127."""
        misread = pc.replace_substring_regex(self.work.text("page_text"), "^l", "1")
        return self.place | (flags(pc.equal(self.reference.text("page_text"), misread)) & self.reference.has("page"))

    @cached_property
    def last_page(self) -> np.ndarray:
        return self.pairs.equal("page", "last_page")

    @cached_property
    def digits_swapped(self) -> np.ndarray:
        is_slip = self._place_edits == 1
        cited = np.where(is_slip, self.reference.number("place"), NO_NUMBER)
        return is_slip & (compared(_digits(cited), _digits(self._own_place), Levenshtein.distance) == 2)

    @cached_property
    def page_misspelt(self) -> np.ndarray:
        """One digit is wrong, missing or added. Unless the text was scanned, the page must be long and not the next."""
        cited, own = self.reference.number("place"), self._own_place
        is_next = (np.abs(cited - own) <= _SERIES) | (np.abs(cited - self.work.number("last_page")) <= _SERIES)
        return (self._place_edits == 1) & (self.scanned | ((np.maximum(cited, own) >= 100) & ~is_next & ~self.page_one))

    @cached_property
    def page_shortened(self) -> np.ndarray:
        """The last four digits of an article id, as they stand in its bibcode."""
        cited = self.reference.number("place")
        return (cited >= 1000) & (self._own_place >= 10_000) & (self._own_place % 10_000 == cited)

    @cached_property
    def no_page(self) -> np.ndarray:
        """No reading of the text as printed has a page, or the work has none."""
        return ~(self.reference.number("prints_page") | self.reference.has("place")) | (self._own_place < 0)

    @cached_property
    def no_page_in_either(self) -> np.ndarray:
        return ~self.reference.number("prints_page") & (self._own_place < 0)

    @cached_property
    def page_illegible(self) -> np.ndarray:
        return self._is_damaged & ~self.reference.number("prints_page")

    @cached_property
    def other_place(self) -> np.ndarray:
        """Both sides give a volume and a page, and neither agrees."""
        has_volume = self.reference.number("prints_volume") & self.work.has("volume")
        has_page = self.reference.has("page") & self.work.has("page")
        return has_volume & has_page & ~(self.volume | self.place | self.page_in_range)

    @cached_property
    def two_misread(self) -> np.ndarray:
        """One of year, volume and page is right, and each of the others is one digit off or illegible."""
        is_right = (self.year, self.volume, self.place_but_for_letter)
        holds = self.head & self.scanned & (sum(is_right) == 1)
        # The year alone is weak: a group's papers of one year lie in neighbouring volumes.
        holds &= ~self.year | (~self.volume_fits_year & self.reference.has("page"))
        owns = (self.work.number("year"), self.work.number("volume"), self._own_place)
        for name, own, right in zip(("year", "volume", "place"), owns, is_right, strict=True):
            cited = self.reference.number(name)
            is_illegible = (cited < 0) & (self._is_damaged | (name == "year"))
            holds &= right | is_illegible | (self._edits(np.where(holds, cited, NO_NUMBER), own) == 1)
        return holds

    @cached_property
    def _is_damaged(self) -> np.ndarray:
        return self.reference.number("repairs") & (NUMERALS | ILLEGIBLE) > 0

    @cached_property
    def _own_place(self) -> np.ndarray:
        return np.where(self.work.has("page"), self.work.number("page"), self.work.number("article"))

    @cached_property
    def _own_qualifier(self) -> pa.Array:
        return qualifiers(self.work.text("page_text"))

    @cached_property
    def _place_edits(self) -> np.ndarray:
        """Counted only within the cited volume."""
        return self._edits(
            np.where(self.volume & self.head, self.reference.number("place"), NO_NUMBER), self._own_place
        )

    @staticmethod
    def _edits(cited: np.ndarray, own: np.ndarray) -> np.ndarray:
        return compared(_digits(cited), _digits(own), OSA.distance, np.inf)


def _digits(numbers: np.ndarray) -> pa.Array:
    return pa.array(numbers, mask=numbers < 0).cast(pa.string()).fill_null("")
