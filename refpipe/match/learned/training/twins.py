"""Works that are nearly another, and records that say less than they might."""

import re
from collections.abc import Callable
from random import Random
from typing import Any, TypeAlias

Work: TypeAlias = dict[str, Any]
_SUBTITLES = ("An Introduction", "Second Edition", "Theory and Practice", "a review of recent results")
_COMMON_TITLES = ("Introduction", "Editorial", "Preface", "Foreword", "Conclusions", "Overview", "Commentary")
INSTITUTIONS = ("Department of Physics, State University", "Institute of Technology", "National Laboratory")
_NO_IDENTIFIERS = {"doi": None, "arxiv_id": None, "bibcode": None, "pmid": None, "other_ids": None}


def twin_of(work: Work, other: Work, random: Random) -> Work:
    """A different work that a reference to `work` must not be linked to. `other` lends unrelated values."""
    make = _other_version if work["title"] in _COMMON_TITLES else random.choice(_TWINS)
    page = random.randint(1, 1500)
    elsewhere = {"first_page": str(page), "last_page": str(page + random.randint(0, 14)), "article_number": None}
    return work | _NO_IDENTIFIERS | elsewhere | make(work, other, random)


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
    title, authors = random.choice([("Comment on {}", other["authors"]), ("Reply to comment on {}", work["authors"])])
    return _later(work, random.randint(0, 1)) | {"title": title.format(work["title"] or ""), "authors": authors}


def _next_part(work: Work, other: Work, random: Random) -> Work:
    ending = random.choice([" II", ". Part 2", f". II. {other['title'] or ''}", f" in {(other['title'] or '')[-18:]}"])
    return _later(work, random.randint(0, 2)) | {"title": (work["title"] or "") + ending}


def _variation(work: Work, other: Work, random: Random) -> Work:
    """The same authors' like study of something else: a word or two of the title differ, or its end is missing."""
    words, others = (work["title"] or "").split(), [word for word in (other["title"] or "").split() if len(word) > 4]
    if len(words) > 5 and random.random() < 0.4:
        words = words[: -random.randint(2, 3)]
    else:
        for at in sorted(range(len(words)), key=lambda at: -len(words[at]) * random.random())[: random.randint(1, 2)]:
            words[at] = random.choice(others or ["children"])
    return _later(work, random.choice([-2, -1, 0, 0, 1, 2])) | {"title": " ".join(words)}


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
    return _venue(other) | {"year": _later(work, random.choice([-2, -1, 1, 2, 3]))["year"]}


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


_TWINS: tuple[Callable[[Work, Work, Random], Work], ...] = (
    _erratum,
    _review,
    _comment,
    _next_part,
    _variation,
    _variation,
    _companion,
    _sequel,
    _sequel,
    _other_version,
    _same_place,
    _namesake,
    _near_namesake,
)


def diversified(work: Work, random: Random) -> Work:
    """The corpora hold few books, reports and editorials, and users' catalogues many."""
    chance = random.random()
    if chance < 0.02:
        page = random.choice(["1", work["first_page"]])
        return work | {"title": random.choice(_COMMON_TITLES), "first_page": page, "last_page": None}
    if chance < 0.04 and work["title"]:
        return _as_book(work) | {"type": None, "container": random.choice(INSTITUTIONS)}
    return _as_book(work) if chance < 0.1 and work["title"] else work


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
