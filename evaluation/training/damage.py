"""The errors that citing authors make, after Olensky's inaccuracy codes."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from string import ascii_lowercase
from typing import Any

from evaluation.training.twins import INSTITUTIONS


@dataclass
class Citation:
    """What a reference says of a work. Missing fields are ''."""

    authors: list[tuple[str, str]]  # family and given name
    year: str
    title: str
    source: str
    abbrev: str
    volume: str
    issue: str
    page: str
    last_page: str
    note: str = ""
    is_intact: bool = False  # so that Web of Science would link it, and write it in its own way

    @classmethod
    def of(cls, work: dict[str, Any]) -> "Citation":
        names = (name.partition(",") for name in (work["authors"] or "").split(";") if name.strip())
        fields = ("year", "title", "container", "container_abbrev", "volume", "issue", "first_page", "last_page")
        citation = cls(
            [(family.strip(), given.strip()) for family, _, given in names], *(str(work[name] or "") for name in fields)
        )
        if citation.volume == citation.year and citation.issue:
            citation.volume, citation.issue = citation.issue, ""
        citation.page = citation.page or work["article_number"] or ""
        return citation


_DRESSINGS = ("{} [Romanian]", "[{}]. [Japanese]", "{} (in Chinese)", "Chapter 7: {}", "The {}", "{} [Review]", "{}")


def misspelt(text: str, random: Random) -> str:
    if len(text) < 4:
        return text
    at, letter = random.randrange(1, len(text) - 1), random.choice(ascii_lowercase)
    edited = random.choice([letter, letter + text[at], "", text[at + 1] + text[at]])
    return text[:at] + edited + text[at + max(len(edited) * (edited[:1] != letter), 1) :]


def _shifted(number: str, step: int) -> str:
    return re.sub(r"\d+", lambda found: str(max(int(found[0]) + step, 1)), number, count=1)


def _mistyped(number: str, random: Random) -> str:
    """One digit wrong (T), two jumbled (H), or one lost (F)."""
    if not number.isdigit() or len(number) < 2:
        return _shifted(number, random.choice([-1, 1]))
    at = random.randrange(len(number) - 1)
    anywhere = random.randrange(len(number))
    return random.choice(
        [
            *[number[:anywhere] + str(random.randrange(10)) + number[anywhere + 1 :]] * 3,
            number[:at] + number[at + 1] + number[at] + number[at + 2 :],
            number[:anywhere] + number[anywhere + 1 :],
        ]
    )


def _first_author(change: Callable[[str, str, Random], tuple[str, str]]) -> Callable[[Citation, Random], None]:
    def damage(citation: Citation, random: Random) -> None:
        if citation.authors:
            citation.authors[0] = change(*citation.authors[0], random)

    return damage


def _set(**changes: Callable[[Citation, Random], Any]) -> Callable[[Citation, Random], None]:
    def damage(citation: Citation, random: Random) -> None:
        vars(citation).update({name: change(citation, random) for name, change in changes.items()})

    return damage


def _blank(_: Citation, __: Random) -> str:
    return ""


def _inside(citation: Citation, random: Random) -> str:
    first, last = citation.page, citation.last_page
    is_range = first.isdigit() and last.isdigit() and int(last) > int(first)
    return str(random.randint(int(first), int(last))) if is_range else _shifted(first, random.randint(1, 6))


def _reworded(title: str, random: Random) -> str:
    """As a title is miscopied, or as a database dresses it."""
    parts = title.split()
    if len(parts) < 5 or random.random() < 0.25:
        dressed = random.choice(_DRESSINGS).format(title)
        return re.sub(r"\b(II|2)\b", lambda found: "2" if found[0] == "II" else "II", dressed)
    at = random.randrange(len(parts))
    slips = [[misspelt(parts[at], random)]] * 3
    edits = [
        *slips,
        [],
        [parts[at] + "s"],
        ["the", parts[at]],
        [parts[at][0], "?", parts[at][3:]],
        [parts[at][:3] + "-", parts[at][3:]],
    ]
    return " ".join([*parts[:at], *random.choice(edits), *parts[at + 1 :]])


def _with_other_pages(citation: Citation, random: Random) -> None:
    """As in the preliminary proceedings."""
    step = random.choice([random.randint(-12, 12), random.randint(-100, 900)])
    citation.page, citation.last_page = _shifted(citation.page, step), _shifted(citation.last_page, step)


def _as_early_access(citation: Citation, random: Random) -> None:
    """Before it has an issue, a paper starts on page 1, and citers make a volume of whatever number they see."""
    if citation.volume and citation.page:
        citation.year = _shifted(citation.year, -random.choice([0, 0, 1, 1, 2, 3]))
        citation.volume = random.choice(["", "", citation.year, "0", str(random.randint(1000, 9999))])
        citation.page, citation.last_page, citation.issue = "1", "", ""


def _with_stray_number(title: str, random: Random) -> str:
    """The number of the page on which the entry was printed."""
    words = title.split()
    at = random.randint(0, len(words))
    return " ".join([*words[:at], str(random.randint(100, 1500)), *words[at:]]) if title else title


def _title_as_source(citation: Citation, random: Random) -> str:
    return " ".join(word[: random.choice([4, 20, 20, 20])] for word in citation.title.split() if len(word) > 3)


def _year_of_draft(citation: Citation, random: Random) -> str:
    return random.choice(["", citation.year, citation.year, _shifted(citation.year, -1)])


def _shortened(name: str, random: Random) -> str:
    return " ".join(word[: random.randint(1, 6)] for word in name.split() if len(word) > 3) or name


_OMITTED = {"volume": _blank, "issue": _blank, "page": _blank, "last_page": _blank}
_WRONG_SOURCES = ("Annual Review", "Science", "Journal of Research", "Studies", "Bulletin", "Rev Int", "Acta")

# Code, how often it is drawn, and what it does. O is the order of authors, U a given name in full.
DAMAGES: tuple[tuple[str, float, Callable[[Citation, Random], None]], ...] = (
    ("B", 7, _first_author(lambda family, given, random: (misspelt(family, random), given))),
    ("B", 7, _set(title=lambda c, random: _reworded(c.title, random))),
    ("D", 3, _set(year=lambda c, r: _shifted(c.year, r.choice([-17, -10, -5, -3, -2, 2, 3, 4, 7, 10]) * bool(c.page)))),
    ("D", 4, _with_other_pages),
    ("D", 3, _as_early_access),
    ("D", 4, _set(volume=lambda c, random: c.volume and str(random.randint(1, 120)))),
    ("D", 3, _set(page=lambda c, random: c.page and str(random.randint(1, 900)), last_page=_blank)),
    ("D", 3, _set(page=lambda c, _: c.page and "1", last_page=_blank)),
    ("D", 2, _set(source=lambda _, random: random.choice(_WRONG_SOURCES), abbrev=_blank)),
    ("D", 5, _set(**_OMITTED, source=_title_as_source, abbrev=_blank, year=_year_of_draft)),
    ("D", 2, _first_author(lambda family, _, random: (family, random.choice(ascii_lowercase).upper()))),
    ("E", 5, _first_author(lambda family, given, random: (family, given[: random.randint(0, 1)]))),
    ("E", 3, _set(year=_blank)),
    ("E", 4, _set(volume=_blank, issue=_blank)),
    ("E", 5, _set(page=_blank, last_page=_blank)),
    ("E", 4, _set(**_OMITTED)),
    ("E", 5, _set(**_OMITTED, note=lambda *_: "in press", year=_year_of_draft)),
    ("E", 3, _set(**_OMITTED, year=_year_of_draft)),
    ("E", 4, _set(authors=lambda *_: [])),
    ("F", 2, _first_author(lambda family, given, _: (family[:8], given))),
    ("F", 5, _set(title=lambda c, _: re.split(r"[:?.] ", c.title)[0])),
    ("G1", 4, _set(volume=lambda c, random: c.issue or str(random.randint(1, 6)), issue=_blank)),
    ("G1", 1, _set(page=lambda c, _: c.issue or c.page, last_page=_blank)),
    ("G2 G4", 1, _set(volume=lambda c, _: c.page, page=lambda c, _: c.volume, last_page=_blank)),
    ("G3", 1, _set(page=lambda c, _: c.last_page or c.page, last_page=_blank)),
    (
        "G5 G6",
        1,
        _first_author(
            lambda family, given, _: (given, family) if given.isalpha() and len(given) > 3 else (family, given)
        ),
    ),
    ("G7", 1, _first_author(lambda family, given, _: (family, " ".join(given.split()[::-1])))),
    ("H F T", 6, _set(page=lambda c, random: _mistyped(c.page, random))),
    ("H F T", 4, _set(volume=lambda c, random: _mistyped(c.volume, random))),
    ("I", 7, _set(abbrev=lambda c, random: _shortened(c.source or c.abbrev, random))),
    ("I", 2, _set(abbrev=lambda c, _: "".join(word[0] for word in c.source.split() if len(word) > 3) or c.abbrev)),
    ("N", 2, _set(title=lambda c, random: _with_stray_number(c.title, random))),
    ("I", 3, _set(abbrev=lambda c, _: c.source or c.abbrev)),
    ("J", 3, _first_author(lambda family, given, random: (random.choice(re.split(r"[ -]+", family)), given))),
    ("K R", 1, _first_author(lambda family, given, _: (re.sub(r"[ '-]", "", family), given))),
    ("M Q", 1, _first_author(lambda family, given, _: (re.sub(r"[^ -~]", "", family), given))),
    (
        "N",
        1,
        _set(abbrev=lambda c, random: f"{c.abbrev or c.source} {random.choice(['Suppl', 'Jan', 'Oct', 'London'])}"),
    ),
    ("O", 3, _set(authors=lambda c, _: [*c.authors[1:2], *c.authors[:1], *c.authors[2:]])),
    ("O", 1, _set(authors=lambda c, random: random.sample(c.authors, len(c.authors)))),
    ("S", 0.5, _set(page=lambda c, _: c.page and "0" + c.page)),
    ("T", 9, _set(year=lambda c, random: _shifted(c.year, random.choice([-1, -1, 1])))),
    ("T", 3, _set(page=lambda c, random: _shifted(c.page, random.choice([-2, -1, 1, 2, 10, -10])))),
    ("T", 3, _set(page=_inside, last_page=_blank)),
)


def damage(citation: Citation, count: int, random: Random, codes: str | None = None) -> None:
    allowed = [row for row in DAMAGES if codes is None or row[0].split()[0] in codes.split()]
    for _, _, apply in random.choices(allowed, [weight for _, weight, _ in allowed], k=count):
        apply(citation, random)


def as_report(citation: Citation, random: Random) -> Citation:
    """The report or thesis of the same name, which is another work."""
    kind = random.choice(
        ["Technical Report TR-{}", "Tech. Rep. {}", "Working Paper {}", "PhD thesis", "Master's thesis"]
    )
    source = f"{kind.format(random.randint(1, 99))}, {random.choice(INSTITUTIONS)}"
    year = _shifted(citation.year, random.choice([-2, -1, 0, 0]))
    return Citation(citation.authors, year, citation.title, source, "", "", "", "", "")


def as_unlisted(citation: Citation, title: str, random: Random) -> Citation:
    """The same author's book, whose name may start as the journal's does, or an undated paper in that journal."""
    books = (title, f"{citation.abbrev} {title}", f"{citation.source} {title}")
    if random.random() < 0.05:
        return Citation(citation.authors, "", "", citation.source, citation.abbrev, "", "", "", "")
    page = random.choice(["", "", citation.page, str(random.randint(1, 400))])
    return Citation(citation.authors, citation.year, "", random.choice(books), "", "", "", page, "")
