"""Olensky's inaccuracy codes for the fields in which a reference differs from its target. Case is no difference."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from anyascii import anyascii
from rapidfuzz.distance import DamerauLevenshtein

_Test = Callable[[str, str], bool]
_WORD = re.compile(r"[^\W_]+")
_FILLER = re.compile("an?|and|das|de[lrs]?|die|du|et|for|fur|in|l[ae]|of|on|the|und")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_cached = lru_cache(maxsize=1 << 16)


class Inaccuracy(NamedTuple):
    field: str
    code: str
    cited: str | None
    correct: str | None


def inaccuracies(reference: Mapping[str, Any], work: Mapping[str, Any]) -> list[Inaccuracy]:
    """For a row of parsed_references and one of works. A field that the work lacks cannot be assessed."""
    named = reference.get("authors") or reference.get("first_author_family") or reference.get("collaboration")
    numbers = {
        "G1": work.get("issue"),
        "G2": work.get("first_page"),
        "G3": work.get("last_page"),
        "G4": work.get("volume"),
    }
    pages = _given(work, "first_page", "article_number")
    cited_pages = _given(reference, "first_page", "article_number") or ("",)
    page, own_page = next(
        ((value, value) for value in cited_pages if value in pages), (cited_pages[0], (*pages, "")[0])
    )
    return [
        *_author((named or "").partition(";")[0], work.get("authors") or "", work.get("first_author_indexed") or ""),
        *_number("year", str(reference.get("year") or ""), str(work.get("year") or ""), {}),
        *_source(
            reference.get("container") or "", reference.get("annotation"), _given(work, "container_abbrev", "container")
        ),
        *_number("volume", reference.get("volume") or "", work.get("volume") or "", numbers),
        *_number("page", page, own_page, numbers),
    ]


def _given(row: Mapping[str, Any], *names: str) -> tuple[str, ...]:
    return tuple(row[name] for name in names if row.get(name))


def _code(cited: str, correct: str, tests: Mapping[str, _Test]) -> str | None:
    """The first code whose test holds."""
    cited, correct = cited.lower(), correct.lower()
    if cited == correct:
        return None
    if not cited:
        return "E"
    return next((code for code, holds in (_SURFACE | dict(tests)).items() if holds(cited, correct)), "D")


# How values are written


def _words(text: str) -> list[str]:
    return _WORD.findall(anyascii(text).lower())


def _letters(text: str) -> str:
    return "".join(_words(text))


def _spellings(text: str) -> set[str]:
    return {_letters(text), _letters(text.translate(_UMLAUTS))}


def _is_misspelt(cited: str, correct: str) -> bool:
    cited, correct = _letters(cited), _letters(correct)
    return DamerauLevenshtein.distance(cited, correct) <= min(max(len(correct) // 3, 1), 2) < len(correct)


def _is_jumbled(cited: str, correct: str) -> bool:
    return sorted(_letters(cited)) == sorted(_letters(correct))


_SURFACE: dict[str, _Test] = {
    "K": lambda cited, correct: "".join(cited.split()) == "".join(correct.split()),
    "R": lambda cited, correct: "".join(_WORD.findall(cited)) == "".join(_WORD.findall(correct)),
    "Q": lambda cited, correct: bool(_spellings(cited) & _spellings(correct) - {""}),
}


# Year, volume and page


def _is_off_by_little(cited: str, correct: str) -> bool:
    """By 1 or 2, in the whole number or in one of its digits."""
    if not (cited.isdecimal() and correct.isdecimal()) or max(len(cited), len(correct)) > 18:
        return False
    if abs(int(cited) - int(correct)) <= 2:
        return True
    steps = [abs(int(one) - int(other)) for one, other in zip(cited, correct, strict=False) if one != other]
    return len(cited) == len(correct) and len(steps) == 1 and steps[0] <= 2


def _is_cropped(short: str, full: str) -> bool:
    """One digit of three fits by chance too often."""
    return (full.startswith(short) or full.endswith(short)) and (len(short) > 1 or len(full) == 2)


_NUMBER: dict[str, _Test] = {
    "F": _is_cropped,
    "S": lambda cited, correct: _is_cropped(correct, cited),
    "H": _is_jumbled,
    "T": _is_off_by_little,
}


def _number(field: str, cited: str, correct: str, others: Mapping[str, str | None]) -> Iterator[Inaccuracy]:
    if correct and cited != correct and (code := _code(cited, correct, _NUMBER)):
        held = (other for other, value in others.items() if value == cited)
        yield Inaccuracy(field, next(held, code) if cited else code, cited or None, correct)


# Source


def _main_words(text: str) -> list[str]:
    words = _words(text)
    return [word for word in words if not _FILLER.fullmatch(word)] or words


def _shortens(short: str, full: str) -> bool:
    """'dtsch' shortens 'deutsche', and stands for the same word as 'deut'."""
    rest = iter(full)
    is_contraction = len(short) > 2 and short.startswith(re.sub("[aeiou]", "", full)) and len(full) > 2
    return short[0] == full[0] and (is_contraction or all(letter in rest for letter in short))


def _is_run_together(letters: str, words: list[str]) -> bool:
    """The letters are the starts of all the words."""
    if not words:
        return not letters
    starts = (words[0][:size] for size in range(1, min(len(words[0]), 12) + 1))
    return any(letters.startswith(start) and _is_run_together(letters[len(start) :], words[1:]) for start in starts)


def _abbreviates(short: list[str], full: list[str]) -> bool:
    """Word by word and in order, leaving out at most a third of the words; or run together, as 'AJA' and 'JARCHSCI'."""
    if len(short) == 1 and 1 < len(full) <= 8 and _is_run_together(short[0], full):
        return True
    rest = iter(full)
    fits = all(any(_shortens(word, other) or _shortens(other, word) for other in rest) for word in short)
    return fits and 3 * len(short) >= 2 * len(full)


def _is_abbreviation(cited: str, correct: str) -> bool:
    one, other = _main_words(cited), _main_words(correct)
    return _abbreviates(one, other) or (len(one) > len(other) == 1 and _abbreviates(other, one))


def _has_typo(cited: str, correct: str) -> bool:
    """Misspelt, and not merely cut off at another letter."""
    words = zip(_main_words(cited), _main_words(correct), strict=False)
    return _is_misspelt(cited, correct) and not all(a.startswith(b) or b.startswith(a) for a, b in words)


def _shares_words(cited: str, correct: str) -> bool:
    one, other = ({word[:4] for word in _main_words(text)} for text in (cited, correct))
    return 2 * len(one & other) >= max(len(one), len(other))


_SOURCE: dict[str, _Test] = {
    "N": lambda cited, correct: f" {' '.join(_words(correct))} " in f" {' '.join(_words(cited))} ",
    "F": lambda cited, correct: (
        _letters(correct).startswith(_letters(cited)) and len(_words(cited)) < len(_words(correct))
    ),
    "B": _has_typo,
    "I": _is_abbreviation,
    "J": _shares_words,
}
_NEAREST_FIRST = (None, *"KRQBIFNJMGODE")


@_cached
def _source(cited: str, annotation: str | None, names: tuple[str, ...]) -> list[Inaccuracy]:
    """Against the full or the abbreviated name, whichever is nearer."""
    if not names:
        return []
    code, name = min(
        ((_code(cited, name, _SOURCE), name) for name in names), key=lambda pair: _NEAREST_FIRST.index(pair[0])
    )
    found = [Inaccuracy("source", code, cited or None, name)] if code else []
    if annotation and code != "N":
        found.append(Inaccuracy("source", "N", f"{annotation} {cited}".strip(), name))
    return found


# First author


class _Name(NamedTuple):
    family: str
    given: list[str]  # each name or initial as written, with its full stop

    @property
    def initials(self) -> str:
        return "".join(_letters(name)[:1] for name in self.given)


def _name(text: str) -> _Name:
    family, _, rest = text.partition(",")
    given: list[str] = []
    for word in re.findall(r"[^\W\d_]+\.?", rest):
        is_initials = word.isupper() and len(word) <= 3 and not word.endswith(".")
        given += list(word) if is_initials else [word]
    return _Name(family.strip(), given)


_FAMILY: dict[str, _Test] = {
    "H": lambda cited, correct: _is_jumbled(cited, correct) and not _is_misspelt(cited, correct),
    "F": lambda cited, correct: _letters(correct).startswith(_letters(cited)),
    "B": lambda cited, correct: _is_misspelt(cited, correct) and len(_words(cited)) == len(_words(correct)),
    "J": lambda cited, correct: (
        _letters(correct) in _letters(cited)
        or _letters(cited) in _letters(correct)
        or _is_misspelt(cited, correct)
        or any(len(word) > 3 for word in set(_words(cited)) & set(_words(correct)))
    ),
}
_GIVEN: dict[str, _Test] = {
    "U": lambda cited, correct: (
        _letters(cited)[:1] == _letters(correct)[:1] and 1 in map(len, map(_letters, (cited, correct)))
    ),
    "F": _FAMILY["F"],
    "B": _is_misspelt,
}


@_cached
def _author(cited: str, authors: str, indexed: str) -> list[Inaccuracy]:
    """Against the first author as the record or as the index spells it, whichever is nearer."""
    first, *others = authors.split(";")
    name, coauthors = _name(cited), [_letters(other.partition(",")[0]) for other in others]
    readings = [list(_name_faults(name, _name(own), coauthors)) for own in (indexed, first) if own.strip()]
    return min(readings, key=len, default=[])


def _name_faults(cited: _Name, correct: _Name, coauthors: list[str]) -> Iterator[Inaccuracy]:
    code = _code(cited.family, correct.family, _FAMILY)
    if code and code not in ("E", *_SURFACE) and (misreading := _misreading(cited, correct, coauthors)):
        yield Inaccuracy("last_name", misreading, cited.family, correct.family)
        if misreading == "G6" and cited.initials[:1] == _letters(correct.family)[:1]:
            yield Inaccuracy("first_initial", "G5", cited.given[0], correct.given[0])
        return
    if code:
        yield Inaccuracy("last_name", code, cited.family or None, correct.family)
    if cited.family and correct.given:
        yield from _initial_faults(cited, correct)


def _misreading(cited: _Name, correct: _Name, coauthors: list[str]) -> str | None:
    """A fault that explains the whole name."""
    family, own_words = _letters(cited.family), _words(correct.family)
    lost, gained = set(own_words) - set(_words(cited.family)), set(_words(cited.family)) - set(own_words)
    is_split = bool(lost) and not gained and any(word[0] in cited.initials[1:] for word in lost)
    is_joined = bool(gained) and not lost and any(word[0] in correct.initials for word in gained)
    tests = {
        "O": any(family == other or (len(family) >= 8 and other.startswith(family)) for other in coauthors),
        "M": is_split or is_joined,
        "G6": bool(correct.given)
        and (
            family == _letters(correct.given[0])
            or (
                len(_letters(correct.given[0])) == 1
                and family[:1] == correct.initials[:1]
                and bool(cited.given)
                and _letters(cited.given[0]) == _letters(correct.family)
            )
        ),
    }
    return next((code for code, holds in tests.items() if holds), None)


def _initial_faults(cited: _Name, correct: _Name) -> Iterator[Inaccuracy]:
    for place, field in enumerate(("first_initial", "second_initial")):
        given, own, other = (
            (*name.given, "", "")[at] for name, at in ((cited, place), (correct, place), (correct, 1 - place))
        )
        code = _code(given, own, _GIVEN) if own else "N" if given else None
        if (
            code in ("D", "N")
            and other
            and _letters(given)[:1] == _letters(other)[:1]
            and cited.initials[:2] != correct.initials[:1] * 2
        ):
            code = ("G7", "G6")[place]
        elif code in ("D", "N") and _letters(given) == _letters(correct.family):
            code = "G5"
        if code:
            yield Inaccuracy(field, code, given or None, own or None)
