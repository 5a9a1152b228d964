"""Whether an entry words the title as the record does."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from rapidfuzz import fuzz

from refpipe.check.fields.spelling import GREEK, folded, is_word, tight, words
from refpipe.compare.words import NUMBER_WORDS, SMALL_WORDS

RETRACTED_TITLE = re.compile(r"(?i)^\W*(retracted|withdrawn)( article| paper| chapter)?\s*[:\]]\s*")
_BREAK = re.compile(r"[:?!.;]\s|:|\s[-–—]+\s|--|[–—]|\s[(\[]")
_GREEK = re.compile("|".join(sorted(GREEK, key=len, reverse=True)))
_ARTICLES = ("a", "an", "the")
_REGIONAL = {
    "z": "s",
    "our": "or",
    "ae": "e",
    "oe": "e",
    "ll": "l",
    "ph": "f",
    "tre": "ter",
    "gue": "g",
    "mme": "m",
    "wards": "ward",
    "dgem": "dgm",
}


def title_differs(cited: str, text: str, recorded: str, is_exact: bool) -> bool:
    """`is_exact`: markup gave the cited title. Otherwise a parser cut it from `text`, which a scan may have spoilt."""
    recorded = RETRACTED_TITLE.sub("", recorded)
    cited = RETRACTED_TITLE.sub("", cited)
    if any(_are_alike(words(cited), words(form), is_exact) for form in _forms(recorded)):
        return False
    # Records often lack a subtitle too, and some break off where italics begin.
    if SMALL_WORDS.intersection(words(recorded)[-1:]) and tight(cited).startswith(tight(recorded)):
        return False
    if any(_are_alike(words(form), words(recorded), is_exact) for form in _forms(cited)):
        return False
    if is_exact:
        return True
    # Where the two share a main title, it is their subtitles that differ.
    shorter = {tight(form) for form in _forms(cited)}
    forms = [form for form in _forms(recorded) if tight(form) not in shorter and len(words(form)) > 2]
    return not any(_stands_in(text, form, cited) for form in (recorded, *forms))


def shared_words(cited: str, recorded: str) -> float:
    """The share of the two titles' words that stand in both, in order."""
    return max(fuzz.ratio(words(cited), words(form)) for form in _forms(recorded)) / 100


def _forms(title: str) -> Iterator[str]:
    """The title, without each subtitle, and without the heading of a journal's section ('Cell biology. ...')."""
    yield title
    yield from re.findall(r"\[(.{20,})\]\W*$", title)  # the original, after a translation
    for found in _BREAK.finditer(title):
        before, after = title[: found.start()], title[found.end() :]
        if tight(before) and tight(after):
            yield before
            if found[0][0] == "." and len(words(before)) <= 4 < len(words(after)):
                yield after


def _stands_in(text: str, title: str, cited: str) -> bool:
    """Whether the title is a clause of the string, where the parser took too much or too little."""
    plain, wanted = folded(text), words(title)
    spans = list(re.finditer(r"[a-z]+|\d+", plain))
    letters = "".join(span[0] for span in spans)
    found = fuzz.partial_ratio_alignment("".join(wanted), letters, score_cutoff=80)
    if not found or not wanted:
        return False
    inside, at = [], 0
    for number, span in enumerate(spans):
        if found.dest_start <= at + len(span[0]) / 2 <= found.dest_end:
            inside.append(number)
        at += len(span[0])
    if not inside or not _are_alike([spans[number][0] for number in inside], wanted, False):
        return False
    first, last, own = inside[0], inside[-1], words(cited)
    neighbours = ((first - 1, first - 1, own[:1]), (last + 1, last, own[-1:]))
    for beside, left, cited_end in neighbours:
        if (
            0 <= beside < len(spans)
            and cited_end
            and spans[beside][0] in own
            and spans[beside][0] not in ("in", "proc")
        ):
            is_joined = plain[spans[left].end() : spans[left + 1].start()].strip() in ("", "-")
            if is_joined and len(own) > len(wanted) and spans[beside][0].isalpha():
                return False
    return True


def _are_alike(cited: list[str], recorded: list[str], is_exact: bool) -> bool:
    cited, recorded = (side[1:] if side[:1] and side[0] in _ARTICLES else side for side in (cited, recorded))
    if _plain(cited) == _plain(recorded):
        return True
    gaps = SequenceMatcher(None, cited, recorded, autojunk=False).get_opcodes()
    return all(_is_harmless(cited[a:b], recorded[c:d], is_exact) for kind, a, b, c, d in gaps if kind != "equal")


def _plain(run: list[str]) -> str:
    joined = "".join(str(NUMBER_WORDS.get(word, word)) for word in run)
    for regional, plain in _REGIONAL.items():
        joined = joined.replace(regional, plain)
    return joined


def _is_harmless(cited: list[str], recorded: list[str], is_exact: bool) -> bool:
    ours, theirs = "".join(cited), "".join(recorded)
    if ours == theirs or _plain(cited) == _plain(recorded):
        return True
    if _GREEK.sub(lambda name: name[0][0], ours) == _GREEK.sub(lambda name: name[0][0], theirs):
        return True
    if is_exact:
        return False
    if not (ours and theirs) and ours + theirs in _ARTICLES:
        return True
    # A symbol that a PDF lost or garbled.
    if len(ours) <= 1 and (theirs in GREEK or not (theirs or ours == "a" or ours.isdigit())) and ours not in GREEK:
        return True
    if not ours or not theirs or re.sub(r"\D", "", ours) != re.sub(r"\D", "", theirs) != "":
        return False
    if not all(map(is_word, cited + recorded)):
        return fuzz.ratio(ours, theirs) >= 75
    return len(cited) != len(recorded) and fuzz.ratio(ours, theirs) >= 88
