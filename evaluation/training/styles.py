"""A citation, written in the common families of styles."""

import re
from collections.abc import Callable
from random import Random

from evaluation.training.damage import Citation


def cr_string(cited: Citation, random: Random) -> str:
    family, given = cited.authors[0] if cited.authors else ("[Anonymous]", "")
    forms = (_initials(given), _initials(given, ". "), (given.split() or [""])[0])
    name = f"{family} {forms[0] if cited.is_intact else random.choices(forms, [1, 4, 1])[0]}".strip()
    name = name.upper() if random.random() < 0.25 and "." not in name else name
    source = (
        (cited.abbrev or cited.source or _book_title(cited.title, random)).upper().replace(",", "").replace(".", "")
    )
    note = "IN PRESS" * (cited.note == "in press")
    if note:
        source = random.choice([f"{note} {source}"[:20], f"{source[:11]} {note}"])
    elif not cited.is_intact and (cited.abbrev or cited.source) and random.random() < 0.5:
        source = source[:20]
    return _joined(", ", name, cited.year, source, cited.volume and f"V{cited.volume}", cited.page and f"P{cited.page}")


def without_title(cited: Citation, random: Random) -> str:
    source = _source(cited, random) if cited.volume or not cited.title else cited.title
    if random.random() < 0.7:
        names = _names(cited, random, lambda family, given: f"{family}, {_initials(given, '. ')}".strip())
        return _joined(", ", f"{names} {cited.year}".strip(), source, cited.volume, cited.page, cited.note)
    names = _names(cited, random, lambda family, given: f"{_initials(given, '. ')}{family}")
    numbers = _joined(", ", f"{source} {cited.volume}".strip(), cited.page)
    return _joined(" ", _joined(", ", names, numbers), cited.note, cited.year and f"({cited.year})") + "."


def with_title(cited: Citation, random: Random) -> str:
    source, title = _source(cited, random), cited.title.rstrip(".")
    pages = _joined("-", cited.page, cited.page and cited.last_page)
    volume = cited.volume + (f"({cited.issue})" if cited.volume and cited.issue and random.random() < 0.5 else "")
    match random.randrange(3):
        case 0:
            names = _names(cited, random, lambda family, given: f"{family} {_initials(given)}".strip())
            return (
                _joined(". ", names, title, source, _joined(";", cited.year, _joined(":", volume, pages)), cited.note)
                + "."
            )
        case 1:
            names = _names(cited, random, lambda family, given: f"{family}, {_initials(given, '. ')}".strip())
            head = _joined(" ", names, cited.year and f"({cited.year})")
            return _joined(". ", head, title, _joined(", ", source, volume, pages), cited.note) + "."
        case _:
            names = _names(cited, random, lambda family, given: f"{given} {family}".strip())
            pages = pages if volume or not pages else f"pages {pages}"
            return (
                _joined(". ", names, title, _joined(", ", source, _joined(":", volume, pages), cited.year), cited.note)
                + "."
            )


def _book_title(title: str, random: Random) -> str:
    """In full, or with small words dropped and some others cut, as in older CR strings."""
    words = (word[: random.choice([4, 5, 20, 20])] for word in title.split() if len(word) > 3)
    return title if random.random() < 0.4 else " ".join(words)[:20]


def _names(cited: Citation, random: Random, write: Callable[[str, str], str]) -> str:
    most = random.choice([1, 3, 6, 10])
    is_cut = len(cited.authors) > max(most, 2)
    return ", ".join(write(*name) for name in (cited.authors[:most] if is_cut else cited.authors)) + ", et al." * is_cut


def _initials(given: str, after: str = "") -> str:
    letters = given if given.isupper() and given.isalpha() and len(given) <= 3 else re.findall(r"\b\w", given)
    return "".join(letter.upper() + after for letter in letters)


def _source(cited: Citation, random: Random) -> str:
    return (cited.abbrev if random.random() < 0.7 else cited.source) or cited.source or cited.abbrev


def _joined(separator: str, *parts: str) -> str:
    return separator.join(part for part in parts if part)
