"""Evidence from the year, the volume and the pages."""

import numpy as np

from refpipe.compare.comparison import FAR, Comparison, Features, every_token
from refpipe.text.alignment import UNKNOWN
from refpipe.text.columns import NO_NUMBER
from refpipe.text.tokens import Tokens

NEITHER, ONLY_WORK, ONLY_CITED = -3, -2, -1  # which sides give a number, where not both do


def _equality(name: str) -> Features:
    def equal(both: Comparison) -> np.ndarray:
        given, own = both.cited.number(name), both.work.number(name)
        return np.select([(given < 0) & (own < 0), given < 0, own < 0], [NEITHER, ONLY_WORK, ONLY_CITED], given == own)

    return {name: equal, f"{name}_in_text": lambda both: _in_text(both, name)}


def _nearness(name: str) -> Features:
    return {
        f"{name}_later": lambda both: _negated(both.difference(name, name, 40)),
        f"{name}_edits": lambda both: both.edits(f"{name}_digits"),
        f"{name}_digits": lambda both: both.work.size(f"{name}_digits").clip(max=5),
        f"{name}_digits_kept": lambda both: both.cited_in_work(f"{name}_digits").subsequence,
    }


def _negated(difference: np.ndarray) -> np.ndarray:
    return np.where(difference == FAR, FAR, -difference)


def _in_text(both: Comparison, name: str) -> np.ndarray:
    return both.work_tokens_in_cited(f"{name}_digits", "text", every_token).share


def _is(both: Comparison, cited: str, work: str) -> np.ndarray:
    return (both.cited.number(cited) >= 0) & (both.cited.number(cited) == both.work.number(work))


def _other_volume_fits_year(both: Comparison) -> np.ndarray:
    """A volume and a year that moved together name another issue; where one moved alone, it is a slip."""
    volumes, years = both.difference("volume", "volume", 999), both.difference("year", "year", 999)
    fits = (volumes * years > 0) & (np.abs(volumes) >= np.abs(years) - 1)
    return np.where((volumes != FAR) & (volumes != 0) & (years != FAR), fits, UNKNOWN)


def _pages_past_end(both: Comparison) -> np.ndarray:
    is_later = both.cited.number("place") >= both.work.number("page")
    return np.where(is_later, _negated(both.difference("last_page", "place", 40)), FAR)


def _page_in_range(both: Comparison) -> np.ndarray:
    is_known = (both.difference("last_page", "place", 1) != FAR) & (both.work.number("page") >= 0)
    return np.where(is_known, (_pages_past_end(both) != FAR) & (_pages_past_end(both) <= 0), UNKNOWN)


def _work_pages(both: Comparison) -> np.ndarray:
    first, last = both.work.number("page"), both.work.number("last_page")
    return np.where((first >= 0) & (last >= 0), (last - first + 1).clip(0, 40), UNKNOWN)


def _outline_misread(both: Comparison) -> np.ndarray:
    found = both.work_in_cited("volume_and_page_outline", "tail_outline")
    return np.where(found.is_known, found.edits_inside.clip(max=3), UNKNOWN)


def _text_after_page(both: Comparison) -> np.ndarray:
    found = both.work_in_cited("volume_and_page", "text_as_digits")
    return np.where(found.inside >= 0.5, (found.text_sizes - found.ends).clip(max=6), UNKNOWN)


def _numbers(found: Tokens) -> np.ndarray:
    return found.numbers != NO_NUMBER


FEATURES: Features = {
    "years_later": lambda both: both.difference("year", "year", 12),
    "years_apart": lambda both: np.abs(both.difference("year", "year", 30)) % -FAR - ~both.pairs.both("year"),
    "year_edits": lambda both: both.edits("year_digits"),
    "year_in_text": lambda both: _in_text(both, "year"),
    "year_misread": lambda both: both.edits_in_text("year_digits"),
    "years_until_cited": lambda both: _negated(both.difference("year", "citing_year", 6)),
    "other_volume_fits_year": _other_volume_fits_year,
    **_equality("volume"),
    **_equality("place"),
    **_equality("last_page"),
    **_equality("issue"),
    **_nearness("volume"),
    **_nearness("place"),
    "volume_is_dated": lambda both: both.work.number("is_dated") | both.cited.number("is_dated"),
    "volume_is_year": lambda both: np.abs(both.difference("year", "volume", 9)) <= 2,
    "volume_is_issue": lambda both: _is(both, "volume", "issue"),
    "swapped": lambda both: _is(both, "volume", "page") * 1 + _is(both, "place", "volume"),
    "page_in_range": _page_in_range,
    "pages_past_end": _pages_past_end,
    "work_pages": _work_pages,
    "page_is_one": lambda both: both.cited.number("place") == 1,
    "page_is_last_or_issue": lambda both: _is(both, "place", "last_page") | _is(both, "place", "issue"),
    "page_inside_cited": lambda both: both.work_in_cited("place_digits").inside,
    "page_letters_differ": lambda both: (
        (both.cited.number("place") >= 0) & (both.cited.hash("page_letters") != both.work.hash("page_letters"))
    ),
    "article_in_text": lambda both: _in_text(both, "article"),
    "work_has_article_number": lambda both: both.work.number("article") >= 0,
    "volume_and_page_misread": lambda both: both.edits_in_text("volume_and_page"),
    "volume_and_page_size": lambda both: both.work.size("volume_and_page").clip(max=9),
    "locator_misread": lambda both: np.where(
        both.work.size("abbrev") > 0, both.work_in_cited("locator", "text_as_digits").inside, UNKNOWN
    ),
    "outline_misread": _outline_misread,
    "text_after_page": _text_after_page,
    "numbers_explained": lambda both: both.cited_tokens_in_work("text", "record", _numbers).shared.clip(max=6),
    "numbers_unexplained": lambda both: both.cited_tokens_in_work("text", "record", _numbers).missing.clip(max=6),
}
