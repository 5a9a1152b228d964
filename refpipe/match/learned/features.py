"""The evidence on which the model scores a pair. UNKNOWN, or FAR for a difference, stands for a missing value."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from refpipe.match.learned.comparison import Comparison, Spellings
from refpipe.text.alignment import UNKNOWN
from refpipe.text.columns import NO_NUMBER
from refpipe.text.tokens import Tokens, hashed

Features: TypeAlias = dict[str, np.ndarray]
_Named: TypeAlias = Iterator[tuple[str, np.ndarray]]

FAR = -9999
_PART_MARKS = hashed(pa.array(["i", "ii", "iii", "iv", "vi", "vii", "viii", "ix", "xi", "xii"]))
_MEETING = r"\b(proc|proceedings|conf|conference|workshop|symp|symposium|meeting|congress)\b"
_REPORT = r"\bthesis|dissertation|\btech(nical|\.)? ?rep|working paper|\b(research|internal) report|^report|manuscript"
_INSTITUTION = r"\b(department|dept|universit\w+|univ|institute?|laborator\w+|school of|faculty)\b"
_ERRATUM = r"\b(errat(um|a)|corrigend(um|a)|addendum|retraction)\b|^(author |publisher )?correction (to|for)\b"
_RESPONSE = (
    r"^(re|reply|response|comments?|commentary|discussion|review) (to|on|of)\b|^book review|\b(reply|rejoinder)$"
)


def features_of(comparison: Comparison) -> Features:
    groups = (_authors, _years, _sources, _numbers, _titles, _kinds)
    return {name: values.astype(np.float32) for group in groups for name, values in group(comparison)}


def _authors(both: Comparison) -> _Named:
    cited, work = both.cited, both.work
    spellings = [both.cited_in_work("plain_family", name).similarity for name in ("plain_family", "plain_indexed")]
    yield "family", np.maximum(*spellings)
    yield "family_in_name", both.cited_in_work("plain_family", "plain_name").inside
    yield "work_family_in_name", both.work_in_cited("plain_family", "plain_name").inside
    yield "family_among_authors", both.cited_in_work("plain_family", "plain_families").inside
    yield "family_size", cited.size("family").clip(max=12)
    yield "work_family_size", work.size("family").clip(max=12)
    yield "family_rarity", both.statistics.name_rarity(work.hash("family")).round()
    initials = [both.cited_in_work("initials", name) for name in ("initials", "indexed_initials")]
    yield "initials", np.maximum(*(found.similarity for found in initials))
    shorter = np.maximum(np.minimum(initials[0].pattern_sizes, initials[0].text_sizes), 1)
    yield "initials_fit", np.where(initials[0].is_known, initials[0].common / shorter, UNKNOWN)
    in_text = both.work_in_cited("family", "tight_text")
    yield "family_in_text", in_text.inside
    yield (
        "family_place_in_text",
        np.where(in_text.inside >= 0.7, (in_text.ends - in_text.pattern_sizes).clip(0, 60), 99),
    )
    is_typed = ~cited.says("kind", "^cr$")
    later = {name: both.work_in_cited(name, "tight_text") for name in ("second_family", "third_family")}
    for name, found in later.items():
        yield f"{name}_in_text", np.where(is_typed, found.inside, UNKNOWN)
    # Letters beyond those that any text would match by chance.
    surplus = sum(
        np.maximum(found.pattern_sizes - 2 * found.edits_inside - 1, 0) for found in (in_text, *later.values())
    )
    yield "author_letters_in_text", np.minimum(surplus, 20)
    yield (
        "authors_misread",
        sum((found.inside >= 0.6) & (found.inside < 1) for found in (in_text, *later.values()))
        * np.ones(len(is_typed)),
    )
    yield "second_family", both.cited_in_work("second_family").similarity
    yield "cited_authors_in_work", both.cited_tokens_in_work("families", "families", _long_words).share
    yield (
        "authors_in_text",
        np.where(is_typed, both.work_tokens_in_cited("families", "text", _long_words).share, UNKNOWN),
    )
    is_complete = is_typed & ~cited.says("text", r"\bet\.? ?a[lt]\b|others") & (cited.size("families") > 0)
    yield "more_authors", np.where(is_complete, (work.author_count() - cited.author_count()).clip(-3, 3), FAR)


def _years(both: Comparison) -> _Named:
    cited, own, citing = both.cited.number("year"), both.work.number("year"), both.cited.number("citing_year")
    yield "years_later", _difference(own, cited, 12)
    yield "year_edits", _edits(both, "year_digits")
    yield "year_in_text", both.work_tokens_in_cited("year_digits", "text", _all).share
    yield "year_misread", _edits_inside(both, "year_digits")
    yield "years_until_cited", _difference(citing, own, 3)
    sources = np.where(both.work.size("abbrev") > 0, both.work.hash("abbrev"), both.work.hash("source"))
    # A volume and year that belong together name another issue; ones that do not are a slip.
    usual = both.statistics.year_of_volume(sources, both.cited.number("volume"))
    is_other = both.cited.number("volume") != both.work.number("volume")
    yield (
        "other_volume_fits_year",
        np.where(is_other & (usual >= 0) & (cited >= 0), np.abs(usual - cited) <= 1, UNKNOWN),
    )


def _sources(both: Comparison) -> _Named:
    full, short = (both.cited_in_work("tight_source", name) for name in ("tight_source", "tight_abbrev"))
    journal = both.cited_in_work("journal")
    yield "source", np.maximum.reduce([full.similarity, short.similarity, journal.similarity])
    yield "source_abbreviates", np.maximum.reduce([full.subsequence, short.subsequence, journal.subsequence])
    yield "source_inside", np.maximum(full.inside, short.inside)
    yield "work_source_abbreviates", both.work_in_cited("journal").subsequence
    yield "acronym", both.cited_in_work("acronym").similarity
    yield "source_is_acronym", both.cited_in_work("tight_source", "acronym").inside
    yield "source_size", both.cited.size("tight_source").clip(max=30)
    in_text = [both.work_in_cited(name, "tight_text").inside for name in ("tight_source", "tight_abbrev")]
    yield "source_in_text", np.maximum(*in_text)
    yield "source_words_in_text", both.work_tokens_in_cited("best_source", "text", _long_words).share
    yield "cited_source_words_in_work", both.cited_tokens_in_work("source", "record", _long_words).share
    sections = both.cited.hash("section"), both.work.hash("section")
    yield "section_differs", (sections[0] != sections[1]) * (1 + ((sections[0] != 0) & (sections[1] != 0)))
    as_title = both.cited_in_work("tight_source", "tight_title")
    yield "source_in_title", as_title.subsequence
    yield "source_inside_title", as_title.inside


def _numbers(both: Comparison) -> _Named:
    cited, work = both.cited, both.work
    for name in ("volume", "place", "last_page", "issue"):
        given, own = cited.number(name), work.number(name)
        yield name, np.select([(given < 0) & (own < 0), given < 0, own < 0], [-3, -2, -1], given == own)
        yield f"{name}_in_text", both.work_tokens_in_cited(f"{name}_digits", "text", _all).share
    for name in ("volume", "place"):
        yield f"{name}_later", _difference(cited.number(name), work.number(name), 40)
        yield f"{name}_edits", _edits(both, f"{name}_digits")
        yield f"{name}_digits", work.size(f"{name}_digits").clip(max=5)
        yield f"{name}_digits_kept", both.cited_in_work(f"{name}_digits").subsequence
    page, volume = cited.number("place"), cited.number("volume")
    first, last, issue = work.number("page"), work.number("last_page"), work.number("issue")
    yield "page_in_range", np.where((page >= 0) & (first >= 0) & (last >= 0), (first <= page) & (page <= last), UNKNOWN)
    yield "page_is_one", page == 1
    yield "page_is_last_or_issue", (page >= 0) & ((page == last) | (page == issue))
    yield "volume_is_issue", (volume >= 0) & (volume == issue)
    yield "swapped", ((volume >= 0) & (volume == first)) * 1 + ((page >= 0) & (page == work.number("volume")))
    articles = both.work_tokens_in_cited("article_digits", "text", _all).share
    yield "article_in_text", articles
    yield "page_letters_differ", (page >= 0) & (cited.hash("page_letters") != work.hash("page_letters"))
    yield "volume_and_page_misread", _edits_inside(both, "volume_and_page")
    yield (
        "locator_misread",
        np.where(work.size("abbrev") > 0, both.work_in_cited("locator", "text_as_digits").inside, UNKNOWN),
    )
    outline = both.work_in_cited("volume_and_page_outline", "tail_outline")
    yield "outline_misread", np.where(outline.is_known, outline.edits_inside.clip(max=3), UNKNOWN)
    found = both.work_in_cited("volume_and_page", "text_as_digits")
    yield "text_after_page", np.where(found.inside >= 0.5, (found.text_sizes - found.ends).clip(max=6), UNKNOWN)
    yield "work_has_article_number", work.number("article") >= 0
    yield "volume_and_page_size", work.size("volume_and_page").clip(max=9)
    numbers = both.cited_tokens_in_work("text", "record", lambda found: found.numbers != NO_NUMBER)
    yield "numbers_explained", numbers.shared.clip(max=6)
    yield "numbers_unexplained", numbers.missing.clip(max=6)


def _titles(both: Comparison) -> _Named:
    def rarity(found: Tokens) -> np.ndarray:
        return both.statistics.word_rarity(found.hashes) * np.minimum(found.sizes / 4, 1)

    def part_marks(found: Tokens) -> np.ndarray:
        return np.isin(found.hashes, _PART_MARKS) | (found.numbers >= 0)

    has_title = both.cited.size("title") > 0
    yield "title_in_text", both.work_in_cited("tight_title", "tight_text").inside
    yield "title_start_in_text", both.work_in_cited("title_start", "tight_text").inside
    yield "title_end_in_text", both.work_in_cited("title_end", "tight_text").inside
    cited = both.cited_in_work("tight_title")
    yield "title", cited.similarity
    yield "cited_title_inside", cited.inside
    yield "cited_title_end_inside", both.cited_in_work("title_end", "tight_title").inside
    beyond_main = np.abs(both.cited.size("tight_title") - both.work.number("main_title_size"))
    yield "cites_main_title", (beyond_main <= 2) & (cited.inside >= 0.9) & (cited.ends <= cited.pattern_sizes + 2)
    yield "title_size", both.work.size("tight_title").clip(max=80)
    yield "cited_title_size", both.cited.size("tight_title").clip(max=80)
    words = both.work_tokens_in_cited("title", "text", rarity)
    yield "title_words_in_text", words.share
    yield "title_words_weight", words.shared.clip(max=50).round()
    yield "title_words_missing", words.missing.clip(max=30).round()
    own = both.cited_tokens_in_work("title", "record", rarity)
    yield "cited_title_words", np.where(both.work.size("title") > 0, own.share, UNKNOWN)
    marks = (
        both.work_tokens_in_cited("title", "title", part_marks),
        both.cited_tokens_in_work("title", "title", part_marks),
    )
    yield (
        "parts_differ",
        (has_title & (both.work.size("title") > 0)) * ((marks[0].missing > 0) * 1 + (marks[1].missing > 0)),
    )
    yield (
        "words_unexplained",
        both.cited_tokens_in_work("text", "record", lambda found: found.sizes > 4).missing.clip(max=12),
    )


def _kinds(both: Comparison) -> _Named:
    cited, work = both.cited, both.work
    yield "is_cr", cited.says("kind", "^cr$")
    yield "is_garbled", np.where(cited.says("kind", "^cr$"), 0, cited.number("garbled").clip(max=4))
    is_forthcoming = cited.says("text", r"in press|to appear|forthcoming|accepted|submitted|\bunpub")
    yield "cites_forthcoming", is_forthcoming
    yield "cites_preprint", cited.says("text", r"arxiv|preprint|biorxiv|\bcorr\b")
    is_report = work.says("source", _REPORT) | work.says("type", _REPORT)
    is_report |= work.says("source", _INSTITUTION) & ~work.says("source", _MEETING) & (work.number("place") < 0)
    is_published = ~is_report & ~work.says("title", _REPORT) & (work.size("best_source") > 0)
    yield "only_cited_is_report", cited.says("text", _REPORT) & is_published & ~is_forthcoming
    yield "work_is_report", is_report
    yield "cites_meeting", cited.says("text", _MEETING)
    yield "work_is_meeting", work.says("source", _MEETING) | work.says("type", "^proceedings")
    yield "work_is_book_or_thesis", work.says("type", "^(book|thesis)$")
    yield "work_is_preprint", work.says("type", "^preprint$")
    cites_erratum = cited.says("text", rf"{_ERRATUM}|\(e\)|\bcorrection\b")
    cites_erratum |= both.pairs.equal("volume") & both.pairs.equal("page")
    yield "only_work_is_erratum", is_erratum(work) & ~cites_erratum
    yield "work_is_response", work.says("type", "^book-review$") | work.says("title", _RESPONSE)


def is_erratum(work: Spellings) -> np.ndarray:
    return work.says("type", "^erratum$") | work.says("title", _ERRATUM)


def _difference(left: np.ndarray, right: np.ndarray, most: int) -> np.ndarray:
    return np.where((left >= 0) & (right >= 0), (left - right).clip(-most, most), FAR)


def _edits(both: Comparison, name: str) -> np.ndarray:
    found = both.cited_in_work(name)
    return np.where(found.is_known, found.edits.clip(max=3), UNKNOWN)


def _edits_inside(both: Comparison, name: str) -> np.ndarray:
    found = both.work_in_cited(name, "text_as_digits")
    return np.where(found.is_known, found.edits_inside.clip(max=4), UNKNOWN)


def _all(found: Tokens) -> np.ndarray:
    return np.ones(len(found.hashes))


def _long_words(found: Tokens) -> np.ndarray:
    return (found.numbers == NO_NUMBER) & (found.sizes >= 2)
