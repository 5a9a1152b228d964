"""The slower tests, of authors, title and kind of work. Each gives one flag per pair."""

from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import LCSseq, Prefix
from rapidfuzz.fuzz import partial_ratio, ratio

from refpipe.compare.pairs import compared
from refpipe.match.ads.authors import AuthorAgreement, author_agreement
from refpipe.match.ads.slot_tests import Found, SlotTests
from refpipe.text.columns import filled, lengths, map_distinct, matches
from refpipe.text.tokens import squashed

_THESIS = r"\b(?:t[hb]es[il1t]s|d[il]ssert|diss\b|ph\.? ?d\b|m\.? ?sc\b)"
_ANY_INSTITUTION = r"\b(?:aa|univ\w*|inst\w*|of|the|ph ?d|thesis)\b"
_LONG_TITLE = 25  # letters; a shorter one may stand inside another by chance


class Evidence(SlotTests):
    def only(self, chosen: np.ndarray) -> "Evidence":
        return Evidence(self.pairs.only(chosen), Found(*(column[chosen] for column in self.found)), self.holdings)

    @cached_property
    def closeness(self) -> np.ndarray:
        """From 0 to 1. It tells apart works for which one hypothesis holds."""
        titles = np.where(self.reference.has("title") | self.title, self._title_similarity / 100, 1)
        return (np.nan_to_num(self._authors.agreement) + self._initials_fit + 2 * titles) / 4

    @cached_property
    def contradicted(self) -> np.ndarray:
        """Nothing that the reference says speaks for the work, or its title and place are another's."""
        is_supported = self.authors | self.title | (self.volume & self.place)
        is_silent = self.no_authors & ~self.other_place & ~self.other_title
        return ~(is_supported | is_silent) | (self.other_title & self.other_place)

    # Authors

    @cached_property
    def _authors(self) -> AuthorAgreement:
        found = author_agreement(self.reference.text("families"), self.work.text("families"))
        # 'Van der Berg' and 'Vanderberg' have no word in common.
        return found._replace(agreement=np.where(self.family & (found.near_names == 0), 1, found.agreement))

    @cached_property
    def authors(self) -> np.ndarray:
        return self._authors.agreement > 0

    @cached_property
    def close_authors(self) -> np.ndarray:
        is_close = self._authors.agreement > np.where(self.scanned, 0.25, 0.5)
        return is_close | self.several_authors | (self.authors & (self._first_alike >= 75))

    @cached_property
    def several_authors(self) -> np.ndarray:
        return self._authors.near_names >= 2

    @cached_property
    def no_authors(self) -> np.ndarray:
        return np.isnan(self._authors.agreement)

    @cached_property
    def no_own_authors(self) -> np.ndarray:
        """A dash takes its authors from the entry before, which a sorted or cut list may have lost."""
        return self.no_authors | self.reference.number("has_inherited_authors")

    @cached_property
    def other_authors(self) -> np.ndarray:
        return ~(self.authors | self.no_authors)

    @cached_property
    def first_author(self) -> np.ndarray:
        """The first authors are alike, or less so in scanned text or beside a co-author who fits."""
        is_alike = self.close_authors & (self._first_alike >= np.where(self.scanned, 50, 75))
        is_supported = (self._first_alike >= 50) & (self._authors.near_coauthors >= 1)
        return (is_alike & (self._initials_fit | self.scanned)) | is_supported

    @cached_property
    def sure_author(self) -> np.ndarray:
        """Enough to stand in for a number."""
        return self.first_author & (
            self.several_authors | ((self._first_alike >= 85) & (self._authors.agreement > 0.5))
        )

    @cached_property
    def same_author(self) -> np.ndarray:
        return self.family & self._initials_fit & (self._authors.agreement > 0.5)

    @cached_property
    def _first_alike(self) -> np.ndarray:
        """From 0 to 100. The text gives only the first word of a double name."""
        cited, own = self.reference.text("family"), self.work.text("family")
        is_first_word = (compared(cited, own, Prefix.similarity) == lengths(cited)) & (lengths(cited) >= 4)
        return np.where(self.family | is_first_word, 100, compared(cited, own, ratio))

    @cached_property
    def _initials_fit(self) -> np.ndarray:
        """One side's initials start with the other's."""
        cited, fits = self.reference.text("initials"), np.zeros(len(self.pairs), bool)
        for own in map(self.work.text, ("initials", "indexed_initials")):
            fits |= compared(cited, own, Prefix.similarity) == np.minimum(lengths(cited), lengths(own))
        return fits

    # Title

    @cached_property
    def _own_title(self) -> pa.Array:
        return squashed(self.work.text("title"))

    @cached_property
    def _cited_title(self) -> pa.Array:
        """A book's title may have been taken for a source, and in a CR string always is."""
        return squashed(pc.if_else(self.reference.has("title"), *map(self.reference.text, ("title", "source"))))

    @cached_property
    def _title_similarity(self) -> np.ndarray:
        """To the parsed title or, a little less, to the likeliest stretch of the text."""
        parsed = compared(self._cited_title, self._own_title, ratio)
        text, size = squashed(self.reference.text("text")), lengths(self._own_title)
        may_be_titled = self.reference.has("title") | (lengths(self._cited_title) >= size * 0.8)
        is_telling = (size >= 2 * _LONG_TITLE) | ((size >= _LONG_TITLE) & (size >= lengths(self._cited_title) * 0.6))
        is_asked = (parsed < 90) & is_telling & (lengths(text) > size) & may_be_titled
        is_asked &= ~self.other_authors | (self.volume & self.place)
        return np.maximum(parsed, compared(self._own_title, pc.if_else(is_asked, text, ""), partial_ratio) - 3)

    @cached_property
    def title(self) -> np.ndarray:
        return self._title_similarity >= np.where(self.scanned, 85, 90)

    @cached_property
    def long_title(self) -> np.ndarray:
        return self.title & (lengths(self._own_title) >= 2 * _LONG_TITLE)

    @cached_property
    def title_start(self) -> np.ndarray:
        """One title is the start of the other, or a CR string abbreviates it."""
        cited, own = self._cited_title, self._own_title
        shorter, common = np.minimum(lengths(cited), lengths(own)), compared(cited, own, Prefix.similarity)
        within = compared(pc.if_else(self.is_cr, cited, ""), pc.utf8_slice_codeunits(own, 0, 50), LCSseq.similarity)
        return (shorter >= 10) & ((common == shorter) | ((within == lengths(cited)) & (common >= 3)))

    @cached_property
    def other_title(self) -> np.ndarray:
        """The cited title is not the work's. Equal numbers and authors outweigh it: it may be a translation."""
        has_both = self.has_prose_title & self.work.has("title")
        is_outweighed = self.year & self.volume & self.place & (self._first_alike >= 75)
        return has_both & (self._title_similarity < 62) & ~self.title_start & ~is_outweighed

    # Kind of work

    @cached_property
    def is_thesis(self) -> np.ndarray:
        by_type = matches(self.work.text("type"), "(?i)thesis|dissertation")
        return by_type | matches(self.work.text("bibcode"), "PhDT|MsT")

    @cached_property
    def is_book(self) -> np.ndarray:
        return matches(self.work.text("type"), "(?i)^(book|monograph|report)$")

    @cached_property
    def is_notice(self) -> np.ndarray:
        """It bears another work's title."""
        return matches(self.work.text("type"), "(?i)erratum|book-review")

    @cached_property
    def same_edition(self) -> np.ndarray:
        """A title recurs from a conference to a journal, so the source or a number must agree too."""
        holds, is_asked = self.sure_head | self.volume | self.place, self.title & ~self.year
        asked = self.only(is_asked)
        holds[is_asked] |= asked.source_near | asked.abbrev_near
        return holds

    @cached_property
    def cites_thesis(self) -> np.ndarray:
        return matches(self._thesis_text, _THESIS)

    @cached_property
    def _thesis_text(self) -> pa.Array:
        rows = pa.array(self.reference.rows, mask=~self.is_thesis)
        return filled(self.reference.fields["text"].take(rows))

    @cached_property
    def institution(self) -> np.ndarray:
        """The thesis's container, in which catalogues keep its institution, stands in the text or one names none."""
        own = pc.replace_substring_regex(pc.if_else(self.is_thesis, self.work.text("source"), ""), _ANY_INSTITUTION, "")
        names_one = matches(self._thesis_text, r"\b(?:univ|inst|coll)")
        return ~names_one | (compared(_longest_word(own), self._thesis_text, partial_ratio, 100) >= 75)


def _longest_word(phrases: pa.Array) -> pa.Array:
    return map_distinct(phrases, lambda phrase: max(phrase.split(), key=len, default=""))
