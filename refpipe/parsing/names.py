"""From a printed list of names to 'Family, Given; Family, Given'."""

import re
from functools import lru_cache
from typing import NamedTuple

import pyarrow as pa

Names = tuple[str | None, str | None, str | None]
NAMES = pa.struct([(name, pa.string()) for name in ("family", "people", "group")])

_UPPER = "A-ZÀ-ÖØ-ÞĀ-ĮİĆČĐŁŐŘŚŞŠŹŻŽА-Я"
_ET_AL = re.compile(
    r"[\"“]?(?:(?:(?<![a-z]{2})et|et(?= al)|\b[ceo][tlcr])\.? ?al+(?:ii)?\b(?!-)"  # OCR gives 'ct al' and 'el al'
    r"|\band (?:\d+ )?(?:others|colleagues)|\bu\. ?a\.|\.\.\.|…|等$)[.\"”]*"
)
_ROLE = re.compile(r"[(\[]?\b(?:[Ee]ds?|[Ee]ditors?|Hrsg|Hg|dir|coord)\b\.?(?:[)\]]|$)|^(?:[Ee]dited )?by ")
_CONJUNCTION = re.compile(
    r" (?:and|AND|und|et|&|[–—/]|-(?= [A-Z]\.)) |&|(?<=[.a-z])/(?=[A-Z])|(?<=[ .,])and(?=[A-Z])|(?<=[.,])and "
)
_GROUP = re.compile(
    r"(?i)\b(?:collab(?:orations?|\.|\b)|coll\.|consortium|team\b|group\b|investigators|committee|commission|council"
    r"|organi[sz]ation|association|society|institut|universit|department|ministry|minist[eè]re|agency|bureau|office\b"
    r"|cent(?:er|re)s?\b|foundation|academy|administration|survey\b|project\b|network\b|corporation|inc\b|ltd\b|board\b"
    r"|national\b|international\b|united (?:nations|states)|world bank|government|laboratory|services?\b|task force)"
    r"|(?<=[a-z])collaboration"
)
_COLLABORATION = re.compile(r"(?i)collab|coll\.|consortium|team\b|group\b|investigators")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]?")
_SUFFIX = re.compile(r"(?:^| )(Jr|Sr|JR|II|III|IV|2nd|3rd|4th)\b\.?")
_PARTICLE = re.compile(
    r"(?i)(?:van|von|vom|der|den|de|del|dell[ae]?|degli|des|di|da|das|do|dos|du|la|le|el|al|ten|ter|te|zu|st\.?|af|'t)"
)
_DOTTED = rf"(?:(?:[{_UPPER}]|Yu|Ya|Ch|Th|Ph|Zh|Kh|Sh|Chr|Wm)(?:-[a-z])? ?\.[ -]{{0,3}}|[{_UPPER}]-(?=[{_UPPER}]))"
_INITIALS = rf"(?:{_DOTTED}|[{_UPPER}] ){{0,5}}(?:{_DOTTED}|[{_UPPER}]{{1,3}}(?:-[A-Za-z])?\.?|(?<=-)[a-z]\.?)"
_ONLY_INITIALS = re.compile(rf"{_INITIALS}(?: (?:van|von|de|da|del|di|du|der|den|dos|la|le))*")
_INITIALS_LAST = re.compile(
    rf"(.*?[^\W\d_]{{2}}['’]?)(?:\.? |(?<=[a-z])(?=[A-Z]\.))({_INITIALS}|(?<=[a-z] )[A-Z]{{4}})"
)
_INITIALS_FIRST = re.compile(rf"((?:{_DOTTED}|[{_UPPER}]{{1,3}} )+)(\S.+)")
_CAPITALS_FIRST = re.compile(
    r"[A-Z]{3} [A-Z]{1,2}$|[A-Z]{2} [A-Z]$|[A-Z]+ [A-Z]{3,} \w|(?:LE|DE|VAN|WU|LI|LEE|KIM|LIU) "
)
_INNER_INITIALS = re.compile(rf"(.+ (?:{_DOTTED}|[{_UPPER}] )+)(\S.+)")
_FAMILY_FIRST = re.compile(r"[^\s,.]{2,}(?: [^\s,.]{3,}){0,2}(?:[,.] ?| )[A-Z]{1,2}[.,]")
_TURNS_TO_INITIALS_FIRST = re.compile(r"(?:[A-Z]\.?,|and|&) (?:[A-Z]\.[ -]?)+(?:[a-z]+ )*[A-Z][a-z]+(?:,|\.?$| and)")
_STOP_FOR_COMMA = re.compile(
    r"\.(?:(?<=[a-z]{2}\.)(?= [A-Z]{1,2}[.,])|(?<=\.\.)|((?<=[A-Z]\.))(?= [A-Z][a-z]{2,}[,.]? [A-Z]{1,2}[.,]))"
)
_FAMILIES_ALONE = re.compile(r"(?:[\w'-]{3,}, )+[\w'-]{3,},? (?:and|&) [\w'-]{3,}\W*")
_BRACKETED_INITIALS = re.compile(rf" ?\(({_DOTTED}+)\)")
_HAS_INITIAL = re.compile(rf", (?:.* )?[{_UPPER}]{{1,3}}\b")
_MAY_END_OPEN = re.compile(r"al+(?:ii)?\b|others|colleagues|u\. ?a\.|\.\.\.|…|等")
_MAY_HOLD_CONJUNCTION = re.compile(r"[&/–—]|nd[ A-Z]|ND |et | -")
_MAY_HOLD_ROLE = re.compile(r"[Ee]d(?:s|itors?)?\b|Hrsg|Hg|dir|coord|by ")


def _regular(name: str, order: int) -> tuple[re.Pattern[str], re.Pattern[str], int]:
    return re.compile(rf"(?:{name}(?:,? (?:and|&) |[,;] |[,. ]*;?$))+"), re.compile(name), order


_PLAIN_FAMILY = r"([A-Z][a-zß-ÿ]+(?:-?[A-Z][a-zß-ÿ]+)?)"
_PLAIN_INITIALS = r"([A-Z]\.(?:[ -]?[A-Z]\.){0,3})"
_REGULAR = (
    _regular(rf"{_PLAIN_FAMILY},? {_PLAIN_INITIALS}", 1),
    _regular(rf"{_PLAIN_FAMILY} ([A-Z]{{1,3}})\b", 1),
    _regular(rf"{_PLAIN_FAMILY}, (?!III)([A-Z]{{1,3}}\b(?:\.$)?)", 1),
    _regular(rf"{_PLAIN_INITIALS} ?(?!\w*(?:Collab|Team|Group)|Jr|Sr){_PLAIN_FAMILY}", -1),
)


class _Piece(NamedTuple):
    """What stands between two commas."""

    kind: str  # whole (a name with initials), words, word, initials, suffix, group or nothing
    text: str
    family: str = ""
    name: str = ""  # as 'Family, Given', if the piece is a name by itself


def read_names(printed: str) -> Names:
    """The first author's family name or group name, the people, and the groups."""
    printed = _ET_AL.sub(";", printed) if _MAY_END_OPEN.search(printed) else printed
    return _read_regular(printed) or _read_any(printed)


def _read_regular(printed: str) -> Names | None:
    """Most lists are nothing but plain names in one form, which one pattern reads many times faster."""
    for whole_list, name, order in _REGULAR:
        if whole_list.fullmatch(printed):
            people = [person[::order] for person in name.findall(printed)]
            return people[0][0], "; ".join(map(", ".join, people)), None
    return None


def _read_any(printed: str) -> Names:
    groups: list[str] = []
    printed = printed.replace("ollaboration: ", "ollaboration, ")
    printed = _ROLE.sub("", printed) if _MAY_HOLD_ROLE.search(printed) else printed
    if "(" in printed or "[" in printed:
        printed = _BRACKETED_INITIALS.sub(r", \1", printed)
        groups += [inner.strip() for inner in _BRACKETED.findall(printed) if _is_bracketed_group(inner)]
        printed = _BRACKETED.sub(",", printed)
    if _FAMILY_FIRST.match(printed) and not _TURNS_TO_INITIALS_FIRST.search(printed):  # OCR reads commas as stops
        printed = _STOP_FOR_COMMA.sub(lambda stop: "," if stop[1] is None else ".,", printed)
    has_conjunction = _MAY_HOLD_CONJUNCTION.search(printed)
    if has_conjunction and _FAMILIES_ALONE.fullmatch(printed):
        printed = printed.replace(",", ";")
    people: list[str] = []
    for stretch in (_CONJUNCTION.sub(";", printed) if has_conjunction else printed).split(";"):
        _gather([piece for piece in map(_read_piece, stretch.split(",")) if piece.kind != "nothing"], people, groups)
    if not groups:
        return people[0].partition(",")[0] if people else None, "; ".join(people) or None, None
    if not _COLLABORATION.search(printed) and not any(_HAS_INITIAL.search(person) for person in people):
        whole = printed.strip(" .,;:")  # 'Food and Drug Administration' is one name
        return whole, None, whole
    family = people[0].partition(",")[0] if people else groups[0]
    # 'Gaia Collaboration, Prusti, T.' is filed under the group, but 'CMS collaboration, A. Tumasyan' under the person.
    if printed.startswith(groups[0]) and re.match(rf"\W*{re.escape(family)}", printed[len(groups[0]) :]):
        family = groups[0]
    return family, "; ".join(people) or None, "; ".join(groups)


def _is_bracketed_group(inner: str) -> bool:
    return bool(_COLLABORATION.search(inner) or re.fullmatch(r"[A-Z][A-Z\d-]{2,}", inner))


def _gather(pieces: list[_Piece], people: list[str], groups: list[str]) -> None:
    """Pairs each family name with the given names that follow its comma."""
    place = 0
    while place < len(pieces):
        piece = pieces[place]
        place += 1
        if piece.kind == "group":
            groups.append(piece.text)
            continue
        if piece.kind == "suffix":
            if people:
                people[-1] += f" {piece.text}" if "," in people[-1] else f", {piece.text}"
            continue
        if piece.kind == "initials" and ("." in piece.text or len(piece.text) == 1):  # cut off by a stray comma
            if people and "," in people[-1]:
                people[-1] += f" {piece.text}"
            continue
        suffix = ""
        is_before_suffix = place + 1 < len(pieces) and pieces[place].kind == "suffix"
        if is_before_suffix and piece.kind != "whole" and pieces[place + 1].kind == "initials":
            suffix = f" {pieces[place].text}"
            place += 1
        after = pieces[place] if place < len(pieces) else None
        if after and after.kind == "group" and piece.kind == "word" and _COLLABORATION.search(after.text):
            pieces[place] = after._replace(text=f"{piece.text}, {after.text}")
        elif after and _are_family_and_given(piece, after, is_first=not people, is_pair=len(pieces) == 2):
            given = after.text if after.kind == "initials" else _without_stop(after.text)
            people.append(f"{piece.family if piece.kind == 'word' else piece.text}, {given}{suffix}")
            place += 1
        else:
            people.append(piece.name or piece.text)


def _are_family_and_given(piece: _Piece, after: _Piece, *, is_first: bool, is_pair: bool) -> bool:
    if after.kind == "initials":
        return piece.kind != "whole" or not ("." in piece.text or piece.text.startswith(piece.family))
    if piece.kind == "word":
        return after.kind in ("word", "words") or (after.kind == "whole" and after.text.startswith(after.family))
    if piece.kind == "words" and is_first:
        return after.kind == "word" or (after.kind == "whole" and after.text.startswith(after.family) and is_pair)
    return False


@lru_cache(maxsize=100_000)
def _read_piece(text: str) -> _Piece:
    text = text.strip(' :"“”*').lstrip(". ").replace(" .", ".")
    if text[:4] in ("and ", "AND ", "for ") and len(text) > 5:
        text = text[4:]
    if not any(map(str.isalpha, text)):
        return _Piece("nothing", "")
    if len(text) > 6 and _GROUP.search(text):
        return _Piece("group", text.rstrip("."))
    suffix = ""
    if (found := _SUFFIX.search(text)) and (found[1] not in ("II", "IV", "JR") or text.count(" ") > 1):
        suffix, text = f" {found[0].strip()}", (text[: found.start()] + text[found.end() :]).strip()
        if not text:
            return _Piece("suffix", suffix.strip())
    if len(text) > 80 or (text[0] >= "\u2e80" and " " not in text):  # a name in ideographs has no parts
        return _Piece("whole", text, text, text.rstrip("."))
    if _ONLY_INITIALS.fullmatch(text):
        return _Piece("initials", text + suffix)
    found = _INITIALS_FIRST.fullmatch(text)
    # In 'LEE KH' and 'LE GOFF Jacques' the capitals are the family name.
    if found and ("." in found[1] or len(found[1]) == 2 or not _CAPITALS_FIRST.match(text)):
        return _whole(text, _without_stop(found[2]), found[1].strip() + suffix)
    if found := _INITIALS_LAST.fullmatch(text):
        given = _without_stop(found[2])
        return _whole(text, found[1], given + suffix)
    text = text.rstrip(".")
    if found := _INNER_INITIALS.fullmatch(text):
        return _whole(text, found[2], found[1].strip() + suffix)
    return _read_words(text, suffix)


def _whole(text: str, family: str, given: str) -> _Piece:
    return _Piece("whole", text, family, f"{family}, {given}")


def _read_words(text: str, suffix: str) -> _Piece:
    """A name without initials: 'Vega', 'de la Vega', 'Maria de la Vega' or 'VEGA Maria'."""
    words = text.split()
    start = next((place for place, word in enumerate(words[:-1]) if _PARTICLE.fullmatch(word)), len(words) - 1)
    if words[0].isupper() and not words[-1].isupper():
        family = " ".join(word for word in words if word.isupper())
        given = " ".join(word for word in words if not word.isupper())
    elif start or (len(words) == 2 and words[0] in ("Al", "Di", "Le", "Te")):  # these are given names too
        family, given = " ".join(words[start or 1 :]), " ".join(words[: start or 1])
    else:
        return _Piece("word", text, text, text)
    return _Piece("words", text, family, f"{family}, {given}{suffix}")


def _without_stop(text: str) -> str:
    """Drops the stop that ends a list, but not that of an initial."""
    return (
        text.rstrip(".")
        if len(text) > 2 and text[-3:-1].isalpha() and not text.endswith(("Yu.", "Ya.", "Jr."))
        else text
    )
