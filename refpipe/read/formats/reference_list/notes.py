"""The references in a paper's footnotes and endnotes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from refpipe.read.formats.reference_list.likeness import DATE, LOCATION, is_prose, likeness, signs_of_prose
from refpipe.read.formats.reference_list.signs import IDENTIFIER, starts_with_name
from refpipe.read.items import Entry

_SIGNAL = (
    r"(?:[Ss]ee|[Cc]ompare|[Ss]iehe|[Vv]oir|[Vv]éase|[Vv]edi|[Zz]ie|[Vv]ergleiche)\b|(?:[Vv]gl|[Cc]fr?|См"
    r"|(?<![\w.])s)\."
)
_FILLER = (
    r"also|e\. ?g\.|for (?:example|instance)|generally|especially|in particular|further|auch|dazu|hierzu|etwa|nur"
    r"|z\. ?B\."
    r"|u\. ?a\.|bspw\.|beispielsweise|insbesondere|ausführlich(?:er)?|aussi|notamment|también"
)
_LEAD_IN = re.compile(rf"(?<![^\s(])(?:{_SIGNAL})(?:[\s,:]+(?:{_FILLER})(?!\w))*[\s,:]*")
_CAPITALISED = r"[A-ZÀ-ÝĀ-ŽА-Я](?:[^\W\d_]|['’-]){1,30}+"
_INITIALS = r"(?:[A-ZÀ-ÝĀ-ŽА-Я]\.[ -]?){1,3}+"
# Notes give names in their natural order.
_AUTHOR = (
    rf"(?:{_INITIALS}|{_CAPITALISED} (?:{_INITIALS})?)(?:(?:v[ao]n|de[rn]?) ){{0,2}}{_CAPITALISED}(?: {_CAPITALISED})?"
)
_AUTHORS = re.compile(rf"{_AUTHOR}(?:[,:] | ?/|,? (?:and|und|et|&) | \((?:[Ee]ds?|Hg|Hrsg)\b| u\. ?a\.)")
_AUTHORS_IN_A_REMARK = re.compile(
    rf"(?:\b(?:by|von|bei|par|[Nn]ach:?) |(?<=[a-z] )(?={_INITIALS}))(?={_AUTHORS.pattern})"
)
_REST_OF_A_LEAD_IN = re.compile(r"[a-zäöü]+ [a-zäöü][^,:\d\"“„]{2,80}: ")
_NEXT_WORK = re.compile(r"(?:; (?:(?:and|und|sowie|et) )?|, (?:sowie|as well as) )")
_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\d_]{4})|(?<=[\d)\]”\"“»])|(?<=\df)|(?<=[\d ]ff))[.?!][”\"“»]? (?=[A-ZÄÖÜÉ])(?!In\b)"
)
_POINTER = re.compile(r"(?i)(?:ibid|ebd|ebenda|id\.|op\. ?cit|a\. ?a\. ?O|loc\. ?cit|supra)")
_SHORT_CITATION = re.compile(r"\(?[^\d(]{2,40}\(?(?:1[5-9]|20)\d\d[a-z]?\b(?:[,:]? ?(?:(?:S|pp?)\. ?)?[\df–-]+)?\W*")
_WORD = re.compile(r"[^\W\d_]{4,}")
_LONGEST = 5_000


def references_in_notes(notes: Iterable[tuple[str | None, str]], listed: Sequence[Entry] = ()) -> list[Entry]:
    """An entry for each work that the notes describe and that is not `listed`. A note is a label and a text."""
    entries = [
        Entry(cited, label)
        for label, text in notes
        if DATE.search(text) or IDENTIFIER.search(text)
        for clause in _clauses(text[:_LONGEST])
        if (cited := _cited_in(clause))
    ]
    sure = [entry for entry in entries if _is_sure(entry.raw)]
    if not listed:
        return entries if sure or len(entries) > 3 else []
    # Beside a list, most notes are remarks, or cite in short what the list has.
    known = [_words(entry) for entry in listed] if sure else []
    return [entry for entry in sure if not _is_among(_words(entry), known)]


def _is_sure(text: str) -> bool:
    is_whole = LOCATION.search(text) is not None and len(_WORD.findall(text)) > 3
    return is_whole and _is_named(text) and not signs_of_prose(text) and likeness(text) > 0


def _words(entry: Entry) -> set[str]:
    return set(_WORD.findall((entry.clean_text or entry.raw).lower()))


def _is_among(words: set[str], known: list[set[str]]) -> bool:
    return any(len(words & others) >= 0.7 * len(words) for others in known)


def _clauses(note: str) -> Iterator[str]:
    """The note, cut at each 'see', and where another author follows a work that has its year."""
    for clause in _LEAD_IN.split(note):
        start = 0
        for cut in _NEXT_WORK.finditer(clause):
            rest = clause[cut.end() :]
            if DATE.search(clause, start, cut.start()) and _is_named(rest):
                yield clause[start : cut.start()]
                start = cut.end()
        yield clause[start:]


def _cited_in(clause: str) -> str | None:
    """The clause without the remarks before and after its reference."""
    bounds = [0, *(found.end() for found in _SENTENCE_END.finditer(clause)), len(clause)]
    for at, (start, end) in enumerate(pairwise(bounds)):
        remark = None if _AUTHORS.match(clause, start) else _AUTHORS_IN_A_REMARK.search(clause, start, end)
        start = remark.end() if remark and not re.search(r"[,\"“„(]", clause[start : remark.start()]) else start
        start = rest.end() if (rest := _REST_OF_A_LEAD_IN.match(clause, start, end)) else start
        parts = (stop for begin, stop in pairwise([start, *bounds[at + 1 :]]) if _is_part(clause[begin:stop]))
        text = clause[start : max(parts, default=start)].strip(" ;,(")
        if _is_reference(text, clause[start:end]):
            return text
    return None


def _is_reference(text: str, first_sentence: str) -> bool:
    if _POINTER.match(text) or not (DATE.search(text) or IDENTIFIER.search(text)):
        return False
    if not (LOCATION.search(text) or IDENTIFIER.search(text) or _AUTHORS.match(text)):
        return False
    if not re.search(r"[^\W\d_]{2}|\d, ?\d", _SHORT_CITATION.sub("", text)) and text.count(".") < 3:
        return False
    if _is_named(text):
        return not is_prose(re.split(r"[:“\"„‘]", first_sentence)[0]) or likeness(text) > 0
    return _is_part(first_sentence) and not is_prose(first_sentence) and "," in first_sentence


def _is_named(text: str) -> bool:
    return _AUTHORS.match(text) is not None or starts_with_name(text)


def _is_part(sentence: str) -> bool:
    is_located = LOCATION.search(sentence) or IDENTIFIER.search(sentence)
    return bool(is_located) or (DATE.search(sentence) is not None and not is_prose(sentence))
