"""What a reference may mean, in order of daring. The first hypothesis that holds for a work gives its score."""

from typing import NamedTuple


class Hypothesis(NamedTuple):
    """Tests are names in Evidence, all of which must hold; with a leading '-', must not."""

    name: str
    slots: str  # quick tests, made on every candidate
    checks: str  # slow ones, made on the candidates that are left


def _serial(name: str, slots: str, checks: str) -> Hypothesis:
    """Numbers never link against a printed DOI or title."""
    return Hypothesis(name, f"{slots} -doi_differs", f"{checks} -other_title")


CORE = (
    Hypothesis("identifier, volume and page", "identifier volume place", "-contradicted"),
    _serial("bibcode", "sure_head built_bibcode", "-other_authors"),
    _serial("bibcode by its parts", "sure_head year volume place qualifier first_letter", "-other_authors"),
)

HYPOTHESES = (
    *CORE,
    Hypothesis(
        "bibcode, though the DOI differs",
        "sure_head year volume place -page_one",
        "doi_differs first_author -other_title",
    ),
    Hypothesis("identifier", "identifier", "-contradicted"),
    # One part of the bibcode is relaxed, and the authors must make up for it.
    _serial("another first author", "sure_head year volume place qualifier -first_letter", "authors"),
    _serial("another reading of the source", "head year volume place qualifier", "authors"),
    _serial("letter page", "head year volume place_but_for_letter", "authors"),
    _serial("no authors", "sure_head year_or_none volume place qualifier", "no_own_authors"),
    _serial("no year", "head no_year volume place", "close_authors"),
    _serial("volume, year, page and authors", "year volume place", "first_author"),
    Hypothesis("title, volume and page", "volume place -doi_differs", "title"),
    _serial("issue as volume", "head volume_is_issue place", "close_authors"),
    _serial("year from the volume", "head volume place_but_for_letter volume_gives_year", "close_authors"),
    _serial("no volume", "head year place -page_one no_volume", "first_author"),
    _serial("volume from the year", "head year place_but_for_letter -volume_fits_year -page_one", "first_author"),
    _serial("volume misspelt", "head year place_but_for_letter -page_one", "volume_misspelt first_author"),
    _serial("volume and page interchanged", "head year swapped", "first_author"),
    _serial("last page", "head year volume last_page", "first_author"),
    _serial("page within the range", "head year volume page_in_range qualifier", "first_author"),
    _serial("swapped digits", "head year volume digits_swapped", "first_author"),
    _serial("article id shortened", "head year volume page_shortened", "first_author"),
    # Works that have no volume and page, or are cited without them.
    Hypothesis("thesis", "year cites_thesis is_thesis -doi_differs", "first_author institution"),
    Hypothesis("title and page", "year_or_none place -is_notice -doi_differs", "title -other_authors"),
    Hypothesis("title", "titled year -other_place -is_notice -doi_differs", "close_authors title"),
    Hypothesis("start of a monograph's title", "year is_book -doi_differs", "first_author title_start"),
    _serial("page in a collection", "year place -page_one no_volume", "same_author"),
    _serial("number in a series", "year volume no_page_in_either -is_cr", "same_author"),
    # The last resorts.
    _serial("page misspelt", "head year volume page_misspelt -is_cr", "first_author"),
    _serial("page left out", "sure_head year volume no_page", "same_author"),
    _serial("page illegible", "sure_head year_or_none volume page_illegible", "sure_author"),
    _serial("two numerals misread", "two_misread", "sure_author"),
    Hypothesis("title, no year", "titled no_year -other_place -is_notice -doi_differs", "first_author title"),
    Hypothesis(
        "title, no authors", "titled year_or_none -other_place -is_notice -doi_differs", "no_authors long_title"
    ),
    Hypothesis(
        "title, year ±1", "titled year_near -other_place -is_notice -doi_differs", "first_author title same_edition"
    ),
)

# Kept as a candidate so that the reason can tell of it, but never linked.
CONTRADICTED = Hypothesis("its identifier is cited, but the other fields contradict it", "identifier", "contradicted")
