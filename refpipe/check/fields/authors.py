"""Whether an entry names the record's authors: all of them, no others, and in their order."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from refpipe.check.fields.spelling import tight, words
from refpipe.check.results import Row

_CUT_SHORT = re.compile(
    r"(?i)\bet\.?\s*al|\band\s+(\d+\s+)?(others|colleagues|co-?workers)"
    r"|\betc\b|\bu\.\s?a\.|…|\.\s?\.\s?\.|\b[iy] (dr|in|otros)\b"
)
_GROUP = re.compile(
    r"(?i)\b(collaborat\w+|consortium|group|team|committee|network|investigators|project|society|initiative|study|"
    r"organi[sz]ation|association|institute|cent(er|re)|program(me)?|et al|others|anonymous)\b"
)
_YEAR = re.compile(r"(?<![\w/.:–-])(?:19|20)\d\d(?=[a-z]? ?[.),])")
_NO_NAMES = frozenset(("jr", "sr", "ii", "iii", "iv", "nd", "rd", "and", "ed", "eds", "etc"))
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
    ("rn", "m"),
)
_FAMILIAR = """bob robert|bill william|dick richard|ted edward|ted theodore|tony anthony|jim james|mike michael
|tom thomas|joe joseph|drew andrew|jack john|kate catherine|liz elizabeth|beth elizabeth|becky rebecca|sasha alexander
|misha mikhail|chuck charles|peggy margaret|jerry gerald|larry lawrence|harry henry|hal harold|jake jacob"""
_SAME_PERSON = [pair.split() for pair in _FAMILIAR.split("|")]
_LONG_LIST = 20  # styles and databases cut longer ones without saying so
_MOST_COMPARED = 100
_CUT_AFTER = (6, 10)  # and some styles these


class Person(NamedTuple):
    family: tuple[str, ...]
    given: tuple[str, ...]  # names and initials

    @property
    def names(self) -> tuple[str, ...]:
        return self.family + self.given


def people(authors: str | None) -> list[Person]:
    found = []
    for name in (authors or "").split(";")[:_MOST_COMPARED]:
        family, _, given = name.partition(",")
        given = re.sub(r"\b[A-Z]{2,4}\b", lambda run: " ".join(run[0]), given)
        person = Person(
            *(tuple(w for w in words(part) if w.isalpha() and w not in _NO_NAMES) for part in (family, given))
        )
        if person.family and not _GROUP.search(name) and (given or not re.search(r"\d", family)):
            found.append(person)
    return found


def share_of_authors(cited: str | None, recorded: str | None) -> float:
    """How many of the cited people the record has."""
    ours, theirs = people(cited)[:_LONG_LIST], people(recorded)
    return sum(any(_same_family(one, other) for other in theirs) for one in ours) / max(len(ours), 1)


def authors_differ(cited: str, text: str, work: Row, is_exact: bool, names_all: bool) -> bool:
    """Unless the names are `is_exact`, a parser cut them from `text`, which is asked before one counts as wrong."""
    ours, theirs = people(cited)[: _MOST_COMPARED // 2], people(work["authors"])
    if not ours or not theirs:
        return False
    places: list[int] = []
    for number, person in enumerate(ours):
        fitting = [at for at, other in enumerate(theirs) if at not in places and _same_family(person, other)]
        if agreeing := [at for at in fitting if _given_names_fit(person, theirs[at])]:
            places.append(min(agreeing, key=lambda at: abs(at - (places[-1] + 1 if places else 0))))
        elif number >= len(theirs) and (_is_record_cut(theirs, len(ours)) or _GROUP.search(work["authors"])):
            break
        elif fitting or is_exact or not _is_misread(person, text, theirs, work["title"]):
            return True
    if places != sorted(places):
        return True
    # A list that is cut may still end with the last author.
    shown = places[:-1] if len(places) > _CUT_AFTER[0] and places[-1] == len(theirs) - 1 else places
    is_cut = not names_all or _CUT_SHORT.search(text) or _GROUP.search(cited) or len(ours) >= _LONG_LIST
    ends_with_and = re.search(rf"\band (\w+ ){{0,3}}{ours[-1].family[0]}\b", " ".join(words(text)))
    is_usual_length = len(ours) in _CUT_AFTER or (len(shown) in (6, 7) and shown != places)
    is_cut_silently = is_usual_length and not is_exact and not ends_with_and
    due = theirs[: max(shown, default=0) + 1] if is_cut or is_cut_silently else theirs
    return any(at not in places and (is_exact or not _is_in(text, person)) for at, person in enumerate(due))


def _is_record_cut(recorded: list[Person], cited: int) -> bool:
    """A record without full names may have been made from a reference, or from an index of first authors."""
    if any(len(name) > 1 for person in recorded for name in person.given):
        return len(recorded) >= _LONG_LIST
    is_first_only = len(recorded) == 1 and (cited > 3 or not recorded[0].given)
    return is_first_only or len(recorded) in _CUT_AFTER or len(recorded) >= _LONG_LIST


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


def _given_names_fit(one: Person, other: Person) -> bool:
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


def _is_misread(person: Person, text: str, recorded: list[Person], title: str | None) -> bool:
    """Whether a stranger's name is a piece of something else: of the title, of the next entry, or of a spoilt name."""
    family, whole = "".join(person.family), _sound(person.given + person.family)
    if len(family) < 2 or not person.given or tight(title).startswith(family) or len(set(_YEAR.findall(text))) > 1:
        return True
    for other in recorded:
        has_full_name = len(whole) >= 9 and any(len(name) > 1 for name in other.given[:1])
        if has_full_name and fuzz.partial_ratio(whole, _sound(other.given + other.family)) >= 85:
            return True
        if len(_sound(other.family)) >= 5 and len(whole) >= 5 and fuzz.partial_ratio(_sound(other.family), whole) >= 80:
            return True
    return False


def _is_in(text: str, person: Person) -> bool:
    family = _sound(person.family)
    if len(family) < 5:
        return family in map(_sound, words(text))
    return fuzz.partial_ratio(family, _sound(tight(text))) >= 80
