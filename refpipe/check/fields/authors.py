"""Whether an entry names the record's authors: all of them, no others, and in their order."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from refpipe.check.fields.spelling import tight, words
from refpipe.check.results import Row

_CUT_SHORT = re.compile(
    r"(?i)\bet\.?\s*al|\band\s+(\d+\s+)?(others|colleagues|co-?workers)"
    r"|\bu\.\s?a\.|…|\.\s?\.\s?\.|\b[iy] (dr|in|otros)\b"
)
_GROUP = re.compile(
    r"(?i)\b(collaborat\w+|consortium|group|team|committee|network|investigators|project|society|initiative|study|"
    r"organi[sz]ation|association|institute|cent(er|re)|program(me)?|et al|others|anonymous)\b"
)
_NO_NAMES = frozenset(("jr", "sr", "ii", "iii", "iv", "nd", "rd", "and", "ed", "eds"))
_PARTICLES = frozenset(("al", "da", "de", "del", "den", "der", "di", "dos", "du", "el", "la", "le", "van", "von"))
_SOUNDS = (
    ("ue", "u"),
    ("oe", "o"),
    ("ae", "a"),
    ("aa", "a"),
    ("y", "i"),
    ("j", "i"),
    ("kh", "h"),
    ("w", "v"),
    ("ff", "v"),
    ("ss", "s"),
)
_FAMILIAR = """bob robert|bill william|dick richard|ted edward|ted theodore|tony anthony|jim james|mike michael
|tom thomas|joe joseph|drew andrew|jack john|kate catherine|liz elizabeth|beth elizabeth|becky rebecca|sasha alexander
|misha mikhail|chuck charles|peggy margaret|jerry gerald|larry lawrence|harry henry|hal harold|jake jacob"""
_SAME_PERSON = [pair.split() for pair in _FAMILIAR.split("|")]
_LONG_LIST = 20  # styles and databases cut longer ones without saying so
_CUT_AFTER = (6, 10)  # and some styles these


class Person(NamedTuple):
    family: tuple[str, ...]
    given: tuple[str, ...]  # names and initials

    @property
    def names(self) -> tuple[str, ...]:
        return self.family + self.given


def people(authors: str | None) -> list[Person]:
    found = []
    for name in (authors or "").split(";"):
        family, _, given = name.partition(",")
        given = re.sub(r"\b[A-Z]{2,4}\b", lambda run: " ".join(run[0]), given)
        person = Person(
            *(tuple(w for w in words(part) if w.isalpha() and w not in _NO_NAMES) for part in (family, given))
        )
        if person.family and not _GROUP.search(name):
            found.append(person)
    return found


def share_of_authors(cited: str | None, recorded: str | None) -> float:
    """How many of the cited people the record has."""
    ours, theirs = people(cited)[:_LONG_LIST], people(recorded)
    return sum(any(_same_family(one, other) for other in theirs) for one in ours) / max(len(ours), 1)


def authors_differ(cited: str, text: str, work: Row, is_exact: bool, names_all: bool) -> bool:
    """Unless the names are `is_exact`, a parser cut them from `text`, which is asked before one counts as wrong."""
    recorded = work["authors"] or ""
    ours, theirs = people(cited), people(recorded)
    if not ours or not theirs:
        return False
    # A record that has only initials may have been made from a reference.
    is_secondhand = all(len(name) == 1 for person in theirs for name in person.given)
    is_record_cut = (
        len(theirs) >= _LONG_LIST or (is_secondhand and len(theirs) in _CUT_AFTER) or _GROUP.search(recorded)
    )
    places: list[int] = []
    for number, person in enumerate(ours):
        fitting = [at for at, other in enumerate(theirs) if at not in places and _same_family(person, other)]
        agreeing = [at for at in fitting if _given_names_fit(person, theirs[at], is_exact)]
        if agreeing:
            places.append(min(agreeing, key=lambda at: abs(at - (places[-1] + 1 if places else 0))))
        elif fitting:
            return True
        elif number >= len(theirs) and is_record_cut:
            break
        elif is_exact or not (_is_debris(person, theirs) or tight(work["title"]).startswith("".join(person.family))):
            return True
    if places != sorted(places):
        return True
    is_cut = not names_all or bool(_CUT_SHORT.search(text) or _GROUP.search(cited)) or len(ours) >= _LONG_LIST
    is_cut |= not is_exact and len(ours) in _CUT_AFTER and places == list(range(len(ours)))
    # A list that is cut may still end with the last author.
    shown = (places[:-1] if len(places) > 5 else places) or [0]
    due = theirs[: shown[-1] + 1] if is_cut else theirs
    return any(at not in places and (is_exact or not _is_in(text, person)) for at, person in enumerate(due))


def _sound(names: tuple[str, ...] | str) -> str:
    joined = "".join(names)
    for written, plain in _SOUNDS:
        joined = joined.replace(written, plain)
    return joined


def _are_near(one: str, other: str) -> bool:
    """Short names that differ in a letter are different names: Li and Liu, Wang and Yang."""
    return OSA.distance(one, other) <= (max(len(one), len(other)) - 1) // 5


def _same_family(one: Person, other: Person) -> bool:
    """Sources disagree on where a family name starts, and on which name it is."""
    if _are_near(_sound(one.family), _sound(other.family)) or _are_near(_sound(one.names), _sound(other.names)):
        return True
    ours, theirs = ({_sound(w) for w in side.family if len(w) > 1 and w not in _PARTICLES} for side in (one, other))
    if ours & theirs or _sound(one.given + one.family) == _sound(other.given + other.family):
        return True
    shorter, longer = sorted((_sound(one.family), _sound(other.family)), key=len)
    if len(shorter) >= 5 and shorter in longer:
        return True
    is_among_given = ours & set(map(_sound, other.given)) or theirs & set(map(_sound, one.given))
    return bool(is_among_given) and (_initials(one) <= _initials(other) or _initials(other) <= _initials(one))


def _initials(person: Person) -> set[str]:
    return {name[0] for name in person.names}


def _given_names_fit(one: Person, other: Person, is_exact: bool) -> bool:
    if not one.given or not other.given or one.family != other.family:
        return True
    if fuzz.ratio(_sound(one.given), _sound(other.given)) >= 75:
        return True
    ours, theirs = ([name for name in side.given if len(name) > 1] for side in (one, other))
    are_first_names = len(one.given[0]) > 1 and len(other.given[0]) > 1
    for cited in ours if are_first_names else one.given:
        for recorded in theirs if are_first_names else other.given:
            if _is_form_of(cited, recorded) or _is_form_of(recorded, cited):
                return True
    # Some go by their middle name.
    return are_first_names and (one.given[0][0] in other.given[1:] or other.given[0][0] in one.given[1:])


def _is_form_of(short: str, full: str) -> bool:
    if _sound(full).startswith(_sound(short)[:3]) or (len(short) > 2 and fuzz.ratio(short, full) >= 70):
        return True
    return any(
        (short in (familiar, familiar[0]) and full == formal) or (short, full) == (formal[0], familiar)
        for familiar, formal in _SAME_PERSON
    )


def _is_debris(person: Person, recorded: list[Person]) -> bool:
    """A piece of a recorded name, which the parser took for someone else, or a name that OCR spoilt."""
    name = _sound(person.family)
    if len(name) < 2 or any(name in map(_sound, other.names) and not person.given for other in recorded):
        return True
    whole = _sound(person.given + person.family)
    return any(
        len(whole) >= 9
        and fuzz.partial_ratio(whole, _sound(other.given + other.family)) >= 85
        and len(other.given) > 0
        and len(other.given[0]) > 1
        for other in recorded
    ) or any(len(family := _sound(other.family)) >= 5 and fuzz.partial_ratio(family, whole) >= 80 for other in recorded)


def _is_in(text: str, person: Person) -> bool:
    family = _sound(person.family)
    if len(family) < 5:
        return family in map(_sound, words(text))
    return fuzz.partial_ratio(family, _sound(tight(text))) >= 80
