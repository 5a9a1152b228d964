"""Works that are nearly another, and records that say less than they might."""

import re
from collections.abc import Callable
from random import Random
from typing import Any, TypeAlias

from evaluation.training.retitling import retitled

Work: TypeAlias = dict[str, Any]
_SUBTITLES = ("An Introduction", "Second Edition", "Theory and Practice", "a review of recent results")
_COMMON_TITLES = ("Introduction", "Editorial", "Preface", "Foreword", "Conclusions", "Overview", "Commentary")
INSTITUTIONS = ("Department of Physics, State University", "Institute of Technology", "National Laboratory")
_REPORTS = ("Technical Memo No. {}", "{} State Univ Dep Anthr", "Working Paper {}", "Data Tape, No.{}", "Circular {}")
_NO_IDENTIFIERS = {"doi": None, "arxiv_id": None, "bibcode": None, "pmid": None, "other_ids": None}


def twins_of(work: Work, other: Work, random: Random) -> tuple[Work, Work]:
    """The work, perhaps with a number in its title, and one that must not be taken for it. `other` lends values."""
    make = _other_version if work["title"] in _COMMON_TITLES else random.choices(list(_TWINS), list(_TWINS.values()))[0]
    make = random.choice([_variation, _variation, _sequel]) if work["type"] == "book" else make
    page = random.randint(1, 1500)
    elsewhere = {"first_page": str(page), "last_page": str(page + random.randint(0, 14)), "article_number": None}
    changes = make(work, other, random)
    work = work | changes.pop("original", {})
    return work, work | _NO_IDENTIFIERS | (elsewhere if work["first_page"] or work["article_number"] else {}) | changes


def _later(work: Work, years: int) -> Work:
    volume = work["volume"] and re.sub(
        r"\d+", lambda found: str(max(int(found[0]) + years, 1)), work["volume"], count=1
    )
    return {"year": work["year"] and work["year"] + years, "volume": volume, "issue": None}


def _venue(other: Work) -> Work:
    return {name: other[name] for name in ("container", "container_abbrev", "volume", "issue", "type")}


def _erratum(work: Work, _: Work, random: Random) -> Work:
    title = random.choice(["Erratum: {}", "Correction to: {}", "Corrigendum to {}", "{}"]).format(work["title"] or "")
    return _later(work, random.randint(0, 1)) | {"title": title, "type": random.choice(["erratum", work["type"]])}


def _review(work: Work, other: Work, random: Random) -> Work:
    year = _later(work, random.randint(0, 2))["year"]
    return _venue(other) | {"authors": other["authors"], "year": year, "type": random.choice(["book-review", None])}


def _comment(work: Work, other: Work, random: Random) -> Work:
    return _later(work, random.randint(0, 1)) | {"title": f"Comment on {work['title']}", "authors": other["authors"]}


def _variation(work: Work, other: Work, random: Random) -> Work:
    """The same authors' like study, next part or reply. It may be the very next paper."""
    own, title = retitled(work["title"] or "Notes", other["title"] or "", random)
    # A journal takes two such papers in a year, and a meeting seldom.
    years = random.choice([-2, -1, 0, 1, 1, 2, 4] + [0] * 3 * bool(work["volume"]))
    place = _companion(work, other, random) if random.random() < 0.15 else _later(work, years)
    return place | (_venue(other) if random.random() < 0.1 else {}) | {"title": title, "original": {"title": own}}


def _recurrence(work: Work, _: Work, random: Random) -> Work:
    """A column, a yearly report or an updated review, under one title."""
    if work["volume"] and random.random() < 0.25:
        pages = random.choice([{}, dict.fromkeys(("first_page", "last_page", "article_number"))])
        own, twin = random.sample("123456", 2)
        column = pages | {"title": " ".join((work["title"] or "Notes").split()[: random.randint(1, 6)])}
        return column | {"issue": twin, "original": column | {"issue": own}}
    return _later(work, random.choice([1, 2, 2, 3, 4, 5, 7, 10])) if work["container"] else _variation(work, _, random)


def _same_numbers(work: Work, other: Work) -> Work:
    return {name: work[name] for name in ("first_page", "last_page", "article_number")} | {"title": other["title"]}


def _other_section(work: Work, other: Work, random: Random) -> Work:
    """Sections of a journal run through the same volumes and pages."""
    names = ("container", "container_abbrev")
    own, twin = ({name: work[name] and f"{work[name]} {mark}" for name in names} for mark in random.sample("ABCDE", 2))
    return _same_numbers(work, other) | twin | {"original": own}


def _lettered_page(work: Work, other: Work, random: Random) -> Work:
    page, letter = str(random.randint(1, 150)), random.choice("LLLSE")
    own = {"first_page": page, "last_page": str(int(page) + 9), "article_number": None}
    return own | {"first_page": letter + page, "last_page": None, "title": other["title"], "original": own}


def _other_issue(work: Work, other: Work, random: Random) -> Work:
    """Where the volume is the year, each issue numbers its papers from 1."""
    first, second = random.sample(range(1, 13), 2)
    own = {
        "volume": str(work["year"]),
        "issue": str(first),
        "first_page": f"{random.randint(1, 150):03}",
        "last_page": None,
    }
    return own | {"issue": str(second), "title": other["title"], "original": own}


def _same_page(work: Work, other: Work, random: Random) -> Work:
    """Two abstracts of one meeting."""
    own = {"last_page": work["first_page"]}
    return _same_numbers(work | own, other) | {"original": own}


def _next_report(work: Work, other: Work, random: Random) -> Work:
    """Of a numbered series, which references name in place of the title."""
    form, number = random.choice(_REPORTS), random.randint(1, 99)
    own, twin = (
        _as_book(work) | {"title": None, "type": None, "container": form.format(number + step)}
        for step in (0, random.randint(1, 9))
    )
    return twin | {"original": own}


def _chapter(work: Work, other: Work, random: Random) -> Work:
    """The paper that grew into the book."""
    book = _as_book(work)
    title = random.choice([f"{book['title']}: {(other['title'] or '')[:30]}", book["title"]])
    return (
        {name: work[name] for name in book} | _later(work, -random.randint(1, 6)) | {"title": title, "original": book}
    )


def _companion(work: Work, other: Work, random: Random) -> Work:
    """The next paper in the issue, by the same authors."""
    end = work["article_number"] or work["last_page"] or ""
    place = re.sub(r"\d+", lambda found: str(int(found[0]) + random.choice([1, 1, 2, 11])), end, count=1)
    if not place:
        return {"title": other["title"]}
    numbered = {"article_number": work["article_number"] and place, "last_page": None}
    return numbered | {"first_page": work["first_page"] and place, "title": other["title"]}


def _sequel(work: Work, other: Work, random: Random) -> Work:
    """Another year's paper by the same author in the same journal, which may well start on the same page."""
    place = {"first_page": work["first_page"], "last_page": None} if random.random() < 0.4 else {}
    return _later(work, random.choice([-6, -4, -3, -2, -1, 1, 2, 3, 4, 6])) | place | {"title": other["title"]}


def _other_version(work: Work, other: Work, random: Random) -> Work:
    if work["title"] in _COMMON_TITLES:
        return _venue(other) | {"first_page": work["first_page"]}
    # Proceedings go by many names, so only a journal's or a later meeting's version can be told from them.
    years = [-2, -1, 1, 2, 3] if work["volume"] or other["volume"] else [-3, -2, 2, 3]
    return _venue(other) | {"year": _later(work, random.choice(years))["year"]}


def _same_place(work: Work, other: Work, random: Random) -> Work:
    """Someone else's paper with the same numbers: in another journal, another year, or on the same page."""
    place = {name: work[name] for name in ("first_page", "last_page", "article_number")}
    changes = random.choice([_venue(other) | {"volume": work["volume"]}] * 2 + [{"year": other["year"]}, {}])
    return place | changes | {"authors": other["authors"], "title": other["title"]}


def _namesake(work: Work, other: Work, random: Random) -> Work:
    """The same name and volume or page, by chance."""
    family = (work["authors"] or "").partition(",")[0]
    year = random.choice([work, other])["year"]
    shared = random.choice(["volume", "first_page"])
    authors = random.choice([work["authors"], f"{family}, {(other['authors'] or '').partition(',')[2]}"])
    return _venue(other) | {"authors": authors, "title": other["title"], shared: work[shared], "year": year}


def _near_namesake(work: Work, other: Work, random: Random) -> Work:
    """The numbers and the first letters of the name, on which Web of Science links wrongly, and no title."""
    family = (work["authors"] or "").partition(",")[0]
    family = family[: random.randint(4, 8)] + random.choice(["", "", "er", "son", "ini"])
    numbers = {name: work[name] for name in ("volume", "first_page")}
    given = (random.choice([work, other])["authors"] or "").partition(";")[0].partition(",")[2]
    return _venue(other) | numbers | {"authors": f"{family}, {given}", "title": None}


_TWINS: dict[Callable[[Work, Work, Random], Work], float] = {
    _variation: 12,
    _recurrence: 2.5,
    _lettered_page: 3,  # only its references without a title teach anything
    _sequel: 1.5,
    _other_version: 1.5,
    **dict.fromkeys((_erratum, _companion, _same_place, _namesake, _near_namesake), 1),
    **dict.fromkeys((_other_section, _other_issue, _same_page, _chapter), 1),
    **dict.fromkeys((_review, _comment, _next_report), 0.7),
}


def diversified(work: Work, random: Random, book_share: float) -> Work:
    """The corpora hold few books, reports and editorials, and users' catalogues many."""
    chance = random.random()
    if chance < 0.02:
        page = random.choice(["1", work["first_page"]])
        return work | {"title": random.choice(_COMMON_TITLES), "first_page": page, "last_page": None}
    if chance < 0.04 and work["title"]:
        return _as_book(work) | {"type": None, "container": random.choice(INSTITUTIONS)}
    return _as_book(work) if chance < 0.04 + book_share and work["title"] else work


def _as_book(work: Work) -> Work:
    places = ("container", "container_abbrev", "volume", "issue", "first_page", "last_page", "article_number")
    authors = ";".join((work["authors"] or "").split(";")[:3])
    title = re.split(r"[:?.] ", work["title"] or "")[0]
    return work | dict.fromkeys(places) | {"type": "book", "authors": authors, "title": " ".join(title.split()[:7])}


def thinned(work: Work, random: Random) -> Work:
    """The record as another catalogue would have it: poorer, or with a subtitle that nobody cites."""
    losses: list[Work] = [
        {"title": None},
        {"authors": (work["authors"] or "").partition(";")[0]},
        {"last_page": None, "issue": None},
        {"container": None, "container_abbrev": work["container_abbrev"] or work["container"]},
    ]
    chance = random.choice([0.3, 0.9])
    rare: list[Work] = [{"volume": None, "issue": None, "first_page": None, "last_page": None}, {"year": None}]
    (losses if work["type"] == "book" else rare).append(
        {"title": work["title"] and f"{work['title']}: {random.choice(_SUBTITLES)}"}
    )
    chosen = [loss for loss in losses if random.random() < chance] + [loss for loss in rare if random.random() < 0.04]
    return work | {name: value for loss in chosen for name, value in loss.items()}
