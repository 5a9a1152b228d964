"""Whether two names can be those of one journal, book or meeting."""

import csv
import re
from functools import cache
from itertools import pairwise
from pathlib import Path

from rapidfuzz import fuzz

from refpipe.check.fields.spelling import tight, words
from refpipe.compare.journals import journal_names
from refpipe.compare.words import NUMBER_WORDS, SMALL_WORDS

_MEETING = frozenset(
    "proc procs proceedings conf conference conferences workshop symp symposium meeting congress".split()  # noqa: SIM905
)
_GENERIC = _MEETING | frozenset(
    """annual ann annu international int intl joint ieee acm cvf volume vol papers long short main companion poster
    posters session sessions demonstration demonstrations pages pp advances""".split()  # noqa: SIM905
)
_JOURNAL = frozenset(("journal", "transactions", "letters"))
_JOINING = frozenset(("of", "the", "for", "on", "in", "and"))
_MOST_WORDS = 12  # of a name that are compared
# A series holds many meetings and books, and a style may name it in their place.
_SERIES = re.compile(r"^(lect\w* notes|ln[cab][si]|pmlr|proc\w* (of )?mach\w* learn\w* res|ceur|jmlr w|openreview)")
_PLACE_OR_MEDIUM = re.compile(
    r"( (of )?(the )?(u s a|usa|u s|us|united states( of america)?|engl|in english|lond|london|online|internet|print|"
    r"n y|ny|new york|camb|oxf|basel|berl))+$"
)
_SUBTITLE = re.compile(r"\s*(?:[:=(\[/]|\s[-–—]\s).*")


def is_meeting(name: str | None) -> bool:
    own = words(name)
    return bool((_MEETING - {"proc", "proceedings"}).intersection(own) or _meetings_in(own))


def venue_differs(cited: str, text: str, recorded: list[str], at_meeting: bool) -> bool:
    """`recorded` holds the record's full and short name. `text` is the entry without its title, if a parser cut it."""
    if _SERIES.match(" ".join(words(cited))) or _SERIES.match(" ".join(words(recorded[0]))):
        return False
    if at_meeting or is_meeting(cited):
        return not _same_meeting(cited, text, recorded, at_meeting)
    if any(_same_journal(cited, name) for name in recorded):
        return False
    if any(
        len(tight(name)) > 15 and tight(name) in tight(text) and len(tight(cited)) < len(tight(name))
        for name in recorded
    ):
        return False
    # The parser may have cut the name short, or taken something else for it.
    clauses = (clause for clause in re.split(r"[,;\d]|(?:(?<=[a-z]{5})|\))\. ", text) if tight(clause) != tight(cited))
    return not any(_same_journal(clause, name) for clause in clauses for name in recorded if words(clause))


def _same_journal(cited: str, recorded: str) -> bool:
    for ours in _readings(cited):
        for theirs in _readings(recorded):
            if _abbreviates(ours, theirs) or _abbreviates(theirs, ours):
                return True
            if fuzz.ratio("".join(ours), "".join(theirs)) >= 90 and ours[-1][0] == theirs[-1][0] and len(ours[-1]) > 1:
                return True
    return False


def _readings(name: str) -> list[list[str]]:
    """The telling words of the name, of it without a subtitle, and of what the table of journals makes of it."""
    forms = [" ".join(words(form)) for form in (name, _SUBTITLE.sub("", name))]
    forms += [journal_names().get(form, "") for form in forms]
    forms += [_PLACE_OR_MEDIUM.sub("", form) for form in forms]
    forms += [re.sub(r"^(ieee|acm) ", "", form) for form in forms]
    dropped = SMALL_WORDS | {"part", "series", "ser", "section", "sect"}
    found = ([word for word in form.split() if word not in dropped and word.isalpha()] for form in dict.fromkeys(forms))
    return [reading[:_MOST_WORDS] for reading in found if reading]


def _abbreviates(short: list[str], full: list[str]) -> bool:
    """Word for word, or with words run together: 'PNAS', 'J Neurosci', 'ApJ'."""
    if not short or not full:
        return not short and not full
    word = short[0]
    if (_shortens(word, full[0]) or _shortens(full[0], word)) and _abbreviates(short[1:], full[1:]):
        return True
    return any(
        full[0].startswith(word[:size]) and _abbreviates([word[size:], *short[1:]], full[1:])
        for size in range(1, min(len(word), len(full[0]) + 1))
    )


def _shortens(short: str, full: str) -> bool:
    letters = iter(full)
    return short[0] == full[0] and (
        full.startswith(short) or (len(short) <= 6 and all(one in letters for one in short))
    )


@cache
def _meetings() -> list[tuple[str, str]]:
    """Each spelling of a well-known meeting with its acronym, the longest first."""
    with (Path(__file__).parents[1] / "data" / "meetings.csv").open(encoding="utf-8") as file:
        rows = [f"{row['acronyms']}; {row['name']}".split("; ") for row in csv.DictReader(file)]
    return sorted(((name, row[0]) for row in rows for name in row), key=lambda pair: -len(pair[0]))


def _meetings_in(own: list[str]) -> set[str]:
    text, found = "".join(word for word in own if word not in _JOINING), set()
    # PDFs lose and gain spaces.
    tokens = {*own, *(one + other for one, other in pairwise(own) if len(one) == 1)}
    for name, acronym in _meetings():
        if " " not in name:
            found |= {acronym} if {name, f"the{name}", f"of{name}", f"in{name}"} & tokens else set()
        elif (letters := "".join(word for word in name.split() if word not in _JOINING)) in text:
            text = text.replace(letters, "|")
            found.add(acronym)
    return found


def _same_meeting(cited: str, text: str, recorded: list[str], at_meeting: bool) -> bool:
    """Nobody gives a meeting's name as its proceedings do, so only plainly other words count."""
    ours, theirs = words(cited), [word for name in recorded for word in words(name)]
    known, known_recorded = _meetings_in(words(f"{cited} | {text}")), _meetings_in(theirs)
    if known & known_recorded or any(_same_journal(cited, name) for name in recorded):
        return True
    if "workshop" in ours and "workshop" in theirs and set(_telling(ours)) <= known:  # as in 'ACL Workshop'
        return True
    if known and known_recorded and "workshop" not in ours + theirs:
        return False
    if _JOURNAL.intersection(ours) and not (_JOURNAL.intersection(theirs) or is_meeting(cited)):
        return False
    telling, said = _telling(ours), _telling(words(f"{cited} {text}"))
    if not telling:
        return True
    for name in recorded:
        own = _telling(words(name))
        initials = "".join(word[0] for word in words(name) if word.isalpha())
        if not own or any(
            3 <= len(word) <= 8 and _spells(word, initials, own) for word in _acronyms(f"{cited} {text}")
        ):
            return True
        if fuzz.ratio("".join(telling), "".join(own)) >= 90:
            return True
        acronyms = [] if known_recorded else [word for word in _acronyms(name) if len(word) > 2]
        if any(_spells(word, "".join(one[0] for one in ours), telling) for word in acronyms):
            return True
        if _share(telling, own) > 0.6 + 0.2 * bool(known_recorded) or (_share(own, said) > 0.6 and not known_recorded):
            return True
    # A workshop is often cited by the conference that it was part of, and an unknown acronym cannot be refuted.
    is_unknown = not known and set(telling) <= set(_acronyms(cited)) and not known_recorded
    is_hosted = bool(known) and not known_recorded and not {"conference", "symposium", "journal"}.intersection(theirs)
    is_workshop = "workshop" in ours and not known_recorded and _share(telling, theirs) >= 0.3
    return is_unknown or is_workshop or (is_hosted and at_meeting)


def _telling(own: list[str]) -> list[str]:
    return [
        w for w in own if w.isalpha() and len(w) > 1 and not (w in _GENERIC or w in SMALL_WORDS or w in NUMBER_WORDS)
    ]


def _acronyms(name: str) -> list[str]:
    found = (word.lower() for word in re.findall(r"[A-Za-z]+", name) if sum(map(str.isupper, word)) > 1)
    return [word for word in found if word not in _GENERIC]


def _spells(acronym: str, initials: str, own: list[str]) -> bool:
    letters = iter(initials)
    return acronym in own or all(letter in letters for letter in acronym)


def _share(own: list[str], others: list[str]) -> float:
    joined = "".join(others)
    return sum(
        (len(word) > 4 and word in joined)
        or any(
            other.startswith(word) or (word.startswith(other) and len(other) > 2) or fuzz.ratio(word, other) >= 80
            for other in others
        )
        for word in own
    ) / len(own)
