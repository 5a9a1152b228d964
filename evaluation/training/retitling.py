"""Two titles that are nearly one, and name different works."""

import re
from collections.abc import Callable
from functools import cache
from random import Random

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Prefix
from wordfreq import top_n_list

_NUMERALS = (
    ("I", "II", "III", "IV", "V", "VI"),
    ("1", "2", "3", "4", "5", "6"),
    ("one", "two", "three", "four", "five", "six"),
    ("A", "B", "C", "D", "E", "F"),
)
_SERIES = ("{}, part {}", "{}. Part {}", "{} {}", "{}, Volume {}", "{} (version {})", "{}: phase {}", "{}, book {}")
_ABOUT = (
    *('Comment on "{}"', "Reply to comment on {}", "Response to {}", "Re: {}", "Discussion of {}", "Editorial on {}"),
    *("{}: a reply", "{} - comment", "{}: authors' response", "{}: a rejoinder", "Retraction: {}", "Beyond {}"),
    *("Supplement to {}", "{} revisited", "{}: an update", "{}: a replication", "Data for {}", "A critique of {}"),
)


def retitled(title: str, other: str, random: Random) -> tuple[str, str]:
    """`other` lends unrelated words."""
    make = random.choices(list(_WAYS), list(_WAYS.values()))[0]
    one, twin = make(title.rstrip(".").split(), content_words(other) or ["children"], random)
    return one, twin if twin != one else f"{one} II"


def content_words(title: str) -> list[str]:
    return [word for word in re.findall(r"[A-Za-z]+", title) if len(word) > 3 and word.lower() not in _common()]


def _places(words: list[str], random: Random) -> list[int]:
    """Of the words that carry meaning, in any order."""
    found = [at for at, word in enumerate(words) if content_words(word)] or [0]
    return random.sample(found, len(found))


def _with(words: list[str], at: int, new: list[str], replaced: int = 1) -> str:
    return " ".join([*words[:at], *new, *words[at + replaced :]])


def _other_word(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    count = random.choice([1, 1, 1, 2])
    new = [random.choice(random.choice([others, others, _vocabulary()[:8000]])) for _ in range(count)]
    return " ".join(words), _with(words, _places(words, random)[0], new, count)


def _like_word(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    """A real word that looks like the one it replaces, as most opposites do."""
    for at in _places(words, random)[:3]:
        if found := _lookalikes(words[at].lower()):
            return " ".join(words), _with(words, at, [random.choice(found)])
    return _other_word(words, others, random)


def _numbers(random: Random) -> tuple[str, str]:
    first = random.choice([0, 0, 0, 1, 2, 3])
    numerals = random.choices(_NUMERALS, [3, 3, 1, 1])[0]
    return numerals[first], numerals[first + random.choice([1, 1, 2])]


def _next_part(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    form, (first, second), title = random.choice(_SERIES), _numbers(random), " ".join(words)
    at = random.randint(3, max(len(words), 3)) if random.random() < 0.4 else len(words)
    head, tail = " ".join(words[:at]), " ".join(words[at:])
    one, twin = (form.format(head, number) + (tail and f": {tail}") for number in (first, second))
    return title if random.random() < 0.3 else one, twin


def _other_mark(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    """A letter, a version or a year within the title."""
    year, size = random.randint(1985, 2022), random.randint(1, 60)
    marks = random.choice([_numbers(random), _numbers(random), (year, year + 1), (size, size + random.randint(1, 9))])
    at = random.choice([_places(words, random)[0] + 1, len(words), 1])
    one, twin = (_with(words, at, [str(mark)], 0) for mark in marks)
    return " ".join(words) if random.random() < 0.2 else one, twin


def _narrowed(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    added = [random.choice(["in", "for", "with", "of"]), *random.choices(others, k=random.randint(1, 3))]
    at = random.choice([len(words), len(words), _places(words, random)[0] + 1])
    return " ".join(words), _with(words, at, added, 0)


def _about(words: list[str], others: list[str], random: Random) -> tuple[str, str]:
    return " ".join(words), random.choice(_ABOUT).format(" ".join(words))


_WAYS: dict[Callable[[list[str], list[str], Random], tuple[str, str]], int] = {
    _other_word: 6,
    _like_word: 3,
    _next_part: 3,
    _other_mark: 3,
    _narrowed: 2,
    _about: 2,
}


@cache
def _common() -> frozenset[str]:
    return frozenset(top_n_list("en", 150))


@cache
def _vocabulary() -> list[str]:
    return [word for word in top_n_list("en", 40_000)[150:] if word.isalpha() and len(word) > 2]


@cache
def _lookalikes(word: str) -> list[str]:
    found = process.extract(word, _vocabulary(), scorer=fuzz.ratio, score_cutoff=72, limit=12)
    return [near for near, *_ in found if Prefix.similarity(word, near) < min(len(word), len(near)) - 3][:4]
