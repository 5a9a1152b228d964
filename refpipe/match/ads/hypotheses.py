"""What a reference may mean, in order of daring. The first hypothesis that holds for a work gives its score."""

from typing import NamedTuple


class Hypothesis(NamedTuple):
    """Tests are names in Evidence, all of which must hold; with a leading '-', must not."""

    name: str
    slots: str  # quick tests, made on every candidate
    checks: str  # slow ones, made on the candidates that are left


def _by_title(name: str, slots: str, checks: str) -> Hypothesis:
    """A title never links against a printed DOI or place, nor to the erratum or review that bears it too."""
    return Hypothesis(name, f"titled {slots} -other_place -is_notice -doi_differs", checks)


def _by_numbers(name: str, slots: str, checks: str) -> Hypothesis:
    """Numbers never link against a printed DOI or title."""
    return Hypothesis(name, f"{slots} -doi_differs", f"{checks} -other_title")


CORE = (
    Hypothesis("identifier, volume and page", "identifier volume place", "-contradicted"),
    _by_numbers("bibcode", "sure_head built_bibcode", "-other_authors"),
    _by_numbers("bibcode by its parts", "sure_head year volume place qualifier first_letter", "-other_authors"),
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
    _by_numbers("another first author", "sure_head year volume place qualifier -first_letter", "authors"),
    _by_numbers("another reading of the source", "head year volume place qualifier", "authors"),
    _by_numbers("letter page", "head year volume place_but_for_letter", "authors"),
    _by_numbers("no authors", "sure_head year_or_none volume place qualifier", "no_own_authors"),
    _by_numbers("no year", "head no_year volume place", "close_authors"),
    _by_numbers("volume, year, page and authors", "year volume place", "first_author"),
    Hypothesis("title, volume and page", "volume place -doi_differs", "title"),
    _by_numbers("issue as volume", "head volume_is_issue place", "close_authors"),
    _by_numbers("year from the volume", "head volume place_but_for_letter volume_gives_year", "close_authors"),
    _by_numbers("no volume", "head year place -page_one no_volume", "first_author"),
    _by_numbers("volume from the year", "head year place_but_for_letter -volume_fits_year -page_one", "first_author"),
    _by_numbers("volume misspelt", "head year place_but_for_letter -page_one", "volume_misspelt first_author"),
    _by_numbers("volume and page interchanged", "head year swapped", "first_author"),
    _by_numbers("last page", "head year volume last_page", "first_author"),
    _by_numbers("page within the range", "head year volume page_in_range qualifier", "first_author"),
    _by_numbers("swapped digits", "head year volume digits_swapped", "first_author"),
    _by_numbers("article id shortened", "head year volume page_shortened", "first_author"),
    # Works that have no volume and page, or are cited without them.
    Hypothesis("thesis", "year cites_thesis is_thesis -doi_differs", "first_author institution"),
    Hypothesis("title and page", "year_or_none place -is_notice -doi_differs", "title -other_authors"),
    _by_title("title", "year", "close_authors title"),
    Hypothesis("start of a monograph's title", "year is_book -doi_differs", "first_author title_start"),
    _by_numbers("page in a collection", "year place -page_one no_volume", "same_author"),
    _by_numbers("number in a series", "year volume no_page_in_either -is_cr", "same_author"),
    # The last resorts.
    _by_numbers("page misspelt", "head year volume page_misspelt -is_cr", "first_author"),
    _by_numbers("page left out", "sure_head year volume no_page", "same_author"),
    _by_numbers("page illegible", "sure_head year_or_none volume page_illegible", "sure_author"),
    _by_numbers("two numerals misread", "two_misread", "sure_author"),
    _by_title("title, no year", "no_year", "first_author title"),
    _by_title("title, no authors", "year_or_none", "no_authors long_title"),
    _by_title("title, year ±1", "year_near", "first_author title same_edition"),
)

# Kept as a candidate so that the reason can tell of it, but never linked.
CONTRADICTED = Hypothesis("its identifier is cited, but the other fields contradict it", "identifier", "contradicted")
