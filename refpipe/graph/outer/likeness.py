"""The ways in which two spellings can name one work. Each gives one flag per pair."""

from functools import cached_property

import numpy as np
import pyarrow.compute as pc
from rapidfuzz import fuzz

from refpipe.compare.pairs import Side, compared
from refpipe.graph.outer.names import abbreviates, same_first_author, share_a_name
from refpipe.graph.outer.spellings import MOST_ISSUES
from refpipe.graph.pairs import RowPairs
from refpipe.text.columns import lengths, matches

# Scores of names, from 0 to 100.
_UNLIKE, _RELATED, _FAINT, _NEAR, _SAME, _SURE = 50, 60, 70, 80, 88, 95
_LEAST_CUT_TITLE, _TELLING_TITLE = 15, 30  # characters
_SHORT_SHARE = 0.7


class Likeness:
    """For pairs that no identifier, volume or page keeps apart."""

    def __init__(self, pairs: RowPairs, is_identified: np.ndarray) -> None:
        self.pairs = pairs
        self.is_identified = is_identified
        left, right = pairs.left.number("is_titled"), pairs.right.number("is_titled")
        self.are_titled, self.is_one_titled = left & right, left ^ right
        self.has_authors = pairs.both("family")
        self.year, self.years_apart = pairs.same("year"), np.abs(pairs.gap("year"))
        self.volume, self.page = pairs.same("volume"), pairs.same("page")
        self.place = self.volume & self.page

    @property
    def score(self) -> np.ndarray:
        """Where a spelling fits groups that contradict each other, it joins the one that scores highest."""
        return self.name + 100 * self.page + 20 * self.year

    @cached_property
    def by_identifier(self) -> np.ndarray:
        """A database may attach a wrong DOI, and chapters may carry their book's."""
        title_fits = ~self.are_titled | (self.name >= _UNLIKE)
        author_fits = ~self.has_authors | self.author | self.are_titled & (self.name >= _NEAR)
        return self.is_identified & (self.place | title_fits & author_fits)

    @cached_property
    def by_place(self) -> np.ndarray:
        name_fits = (self.name >= _NEAR) | ~self.pairs.both("name")
        # A journal such as JHEP is cited by issue, so its small 'volumes' recur every year.
        year_fits = (self.years_apart <= 1) | (self.pairs.left.number("volume") > MOST_ISSUES)
        untitled = self.author & (self.year | name_fits & year_fits) | ~self.has_authors & self.year & name_fits
        titled = (self.name >= _SURE) | self.author & (self.name >= _RELATED)
        return self.place & np.where(self.are_titled, titled, untitled)

    @cached_property
    def by_title(self) -> np.ndarray:
        """In another year, the title may be that of a new edition, a yearly report or a journal's version."""
        is_one_issue = self.page | self.volume | (self.pairs.similarity("source", fuzz.token_sort_ratio) >= _RELATED)
        year_fits = (self.years_apart == 0) | (self.years_apart == 1) & is_one_issue & (self.name >= _SAME)
        is_titled_alike = (self.name >= _SAME) | (self.name >= _NEAR) & self.year & is_one_issue
        is_named = self.author & is_titled_alike | ~self.has_authors & (self.name >= _SURE)
        return self.are_titled & is_named & year_fits | self._is_quoted

    @cached_property
    def by_title_in_other_year(self) -> np.ndarray:
        """A slip, or a reprint. Not for an organisation, whose reports keep their title from year to year."""
        is_near = self.are_titled & self.author & (self.name >= _SAME) & (self.years_apart <= 2)
        return is_near & ~self.pairs.both("source") & matches(self.pairs.left.text("authors"), ",")

    @cached_property
    def by_name(self) -> np.ndarray:
        """Without a title: the same author, year and source. Only a book may go without its author."""
        is_book = ~self.has_authors & self.year & ~self.pairs.right.has("volume")
        fits = ~self.are_titled & (self.name >= _SAME) & (self.years_apart == 0) & (self.author | is_book)
        # Numbers that were not parsed, such as a report's, still tell works apart.
        return fits & ~self.pairs.numbered_apart(fits & ~self.page & ~self.is_one_titled, "text")

    @property
    def lacks_subtitle(self) -> np.ndarray:
        """The left title is so much shorter that it could begin several."""
        left, right = (lengths(side.text("name")) for side in (self.pairs.left, self.pairs.right))
        return (left < _SHORT_SHARE * right) & (left < _TELLING_TITLE)

    @cached_property
    def name(self) -> np.ndarray:
        """How alike the titles are. A spelling without one is compared with the other's title and with its source."""
        pairs = self.pairs
        score = pairs.similarity("name", fuzz.ratio)
        sizes = np.array([lengths(side.text("name")) for side in (pairs.left, pairs.right)])
        shortest = sizes.min(axis=0)
        # To be cut or abbreviated, the shorter must have most of its letters in the longer, which the score tells.
        is_within = (score * sizes.sum(axis=0) >= 160 * shortest) & (score < _SAME) & (shortest > 0)
        # A long enough piece of a title tells even where the parser took it for the source.
        is_piece = self.are_titled & (shortest >= _LEAST_CUT_TITLE) | self.is_one_titled & (shortest >= _TELLING_TITLE)
        may_be_cut = is_within & is_piece & pairs.same("family")
        is_cut = pairs.where(may_be_cut, "name", _contains)
        score[is_cut | pairs.where(is_within & ~self.are_titled, "name", abbreviates)] = _SAME
        mixed = pairs.only(is_mixed := self.is_one_titled & (score < _SAME))
        score[is_mixed] = np.maximum(
            score[is_mixed], _SAME * np.array(list(map(abbreviates, _sources(mixed.left), _sources(mixed.right))))
        )
        score[pairs.numbered_apart((score >= _RELATED) & (score < 100), "name")] = _UNLIKE
        return score

    @cached_property
    def author(self) -> np.ndarray:
        """With titles to go by, the names need not stand in the same order."""
        pairs = self.pairs
        same = pairs.same("family") & (self.are_titled | ~pairs.differ("initial")) | pairs.same("group") & self.place
        is_open = ~same & self.has_authors & (self.is_identified | self.place | (self.name >= _NEAR))
        same |= pairs.where(is_open & self.are_titled, "authors", share_a_name)
        is_open &= ~self.are_titled
        # Most of these are the authors of two chapters, whose names have too little in common to be looked at.
        rest = pairs.only(is_open)
        found = (
            compared(one.text("family"), other.text("authors"), fuzz.partial_ratio) for one, other in rest.both_ways
        )
        is_open[is_open] = np.maximum(*found) >= _FAINT
        return same | pairs.where(is_open, "authors", same_first_author)

    @property
    def _is_quoted(self) -> np.ndarray:
        """One's title stands in the other's text, where the parser missed it. A chapter's book does not count."""
        is_open = self.year & self.pairs.same("family") & self.pairs.both("text") & (self.name < _SAME)
        is_open &= ~self.pairs.numbered_apart(is_open, "name")
        pairs, found = self.pairs.only(is_open), np.zeros(len(self.pairs), bool)
        for own, other in pairs.both_ways:
            title = own.text("name")
            in_text, in_source = (compared(title, other.text(name), fuzz.partial_ratio) for name in ("text", "source"))
            is_telling = own.number("is_titled") & (lengths(title) >= _TELLING_TITLE)
            found[is_open] |= is_telling & (in_text >= _SURE) & (in_source < _NEAR)
        return found


def _contains(left: str, right: str) -> bool:
    """One title lacks the subtitle, or has run on into the source."""
    return fuzz.partial_ratio(left, right, score_cutoff=_SURE) > 0


def _sources(side: Side) -> list[str]:
    return pc.if_else(side.text("is_titled"), side.text("source"), side.text("name")).to_pylist()
