"""People's names, however a database writes them, as 'Family, Given; Family, Given'."""

import re
from collections.abc import Iterable

_PARTICLES = frozenset(
    ("al", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "dos", "du", "el", "la", "le", "ten", "ter")
) | {"van", "von", "zu", "zur"}
_SUFFIXES = frozenset(("jr", "jr.", "sr", "sr.", "ii", "iii", "iv"))
_ORGANISATION = re.compile(
    r"\b(agency|association|cent(er|re)|collaboration|collaborators|commission|committee|consortium|council|department|"
    r"foundation|group|institute|investigators|ministry|network|organi[sz]ation|project|society|team|university)\b",
    re.IGNORECASE,
)
_INITIALS = re.compile(r"(?:-?[^\W\d_]\.){1,6}|[^\W\d_]{1,4}|[^\W\d_]-[^\W\d_]\.?")


def name_list(names: Iterable[str | None]) -> str | None:
    return "; ".join(name.replace(";", ",") for name in names if name) or None


def person(family: str | None, given: str | None = None) -> str:
    return ", ".join(part for part in ((family or "").strip(), (given or "").strip()) if part)


def family_first(name: str) -> str:
    """'Ludwig van Beethoven' gives 'van Beethoven, Ludwig', and 'Gong B.' gives 'Gong, B.'."""
    words = name.split()
    if len(words) > 2 and words[-1].lower() in _SUFFIXES and not words[-1].isupper():
        words = [*words[:-2], words[-2].rstrip(",")]
    if len(words) < 2 or any("," in word for word in words) or _ORGANISATION.search(name):
        return " ".join(words)
    if is_initials(words[-1]) and not is_initials(words[0]):
        return from_initials_last(" ".join(words))
    start = next((at for at, word in enumerate(words[1:], 1) if _is_particle(word, words[0])), len(words) - 1)
    start = 0 if words[0] in _PARTICLES else start
    return person(" ".join(words[start:]), " ".join(words[:start]))


def _is_particle(word: str, first_word: str) -> bool:
    is_lower_case = word[0].islower() and first_word[0].isupper() and not word.endswith(".")
    return is_lower_case or word in _PARTICLES or word in ("Van", "Von", "De", "Di", "Le")


def from_initials_last(name: str) -> str:
    """'Van Eck N. J.' gives 'Van Eck, N. J.'."""
    words = name.split()
    end = len(words)
    while end > 1 and is_initials(words[end - 1]):
        end -= 1
    return person(" ".join(words[:end]), " ".join(words[end:]))


def is_initials(word: str) -> bool:
    return word.isupper() and bool(_INITIALS.fullmatch(word))


def are_whole_names(parts: list[str], is_given_first: bool = False) -> bool:
    """Whether what commas part are people, each given name first, and not one person's family and given names."""
    names = [part.split() for part in parts]
    if len(names) < 2 or any(len(words) < 2 or is_initials(words[-1]) for words in names):
        return False
    has_initial = any(is_initials(word) and ("." in word or len(word) == 1) for word in names[0])
    return len(names) > 2 or has_initial or (is_given_first and not _is_particle(names[0][0], "A"))


def author_list(text: str, is_given_first: bool = False) -> str | None:
    """A cell of authors in any usual style. One that is already in refpipe's, or in none, stays as it is.

    'Ken Ito, Jo Roe' is two people only if the names around it are `is_given_first`.
    """
    text = re.sub(r",? et al\.?$", "", text)
    if text.startswith("["):
        return text
    if ";" in text:
        names = [name.strip() for name in text.split(";")]
        return text if "," in text else name_list(map(family_first, names))
    parts = [part.strip() for part in re.split(r",| and | & |\|", text) if part.strip()]
    if len(parts) > 1 and all(map(_has_initials_last, parts[:2])):
        return name_list(from_initials_last(_without_full_stop(part)) for part in parts)
    are_initials = [all(map(is_initials, part.split())) for part in parts]
    if are_initials[1:4] == [True, False, True]:
        return "".join((", " if is_given else "; ") + part for part, is_given in zip(parts, are_initials, strict=True))[
            2:
        ]
    if _ORGANISATION.search(text):
        return text
    if (len(parts) > 2 and all(" " in part for part in parts)) or are_whole_names(parts, is_given_first):
        return name_list(map(family_first, parts))
    names = re.split(r" and | & |\|", text)
    return name_list(map(family_first, names)) if all(name.count(",") < 2 for name in names) else text


def _has_initials_last(name: str) -> bool:
    words = _without_full_stop(name).split()
    return is_initials(words[-1]) and not is_initials(words[0]) and words[-1] not in ("II", "III")


def _without_full_stop(name: str) -> str:
    """PubMed ends its list with one: 'Park SM.'."""
    return name[:-1] if re.search(r" [A-Z]{2,4}\.$", name) else name
