"""Splits an entry that cites several works. Punctuation proposes a cut; the labeller must find two works there."""

import re
from itertools import pairwise

import numpy as np
import pyarrow as pa

from refpipe.parsing.free_text import read_fields
from refpipe.parsing.rows import Row, expanded
from refpipe.text.columns import matches

_DATED = r"(?:(?:\b|[a-z])(?:1[6-9]|20)\d\d[a-z]?\b|\d{4}\.\d{4}|/\d{7}|in press|unpublished|private comm|to be publ)"
_CORRECTION = r"(?:[Ee]rratum|[Aa]ddendum|[Cc]orrigendum)"
_MAY_CUT = rf";\s*\D|;\s*\d+[a-z]?[, ]|\([b-z]\)|[Ss]ee also|{_CORRECTION}|ibid|[\d)][.,]\s+(?:and )?[A-Z]\."
_MAY_HAVE_PARTS = rf"(?s){_DATED}.*(?:{_MAY_CUT})"
_IS_DATED = re.compile(_DATED)
_NUMBERS_ALONE = (
    r"\d+,\s*[A-Z]?\d+(?:[-–]\d+)?(?:\s*\(\d{4}\)|,\s\d{4}\b)|\d+\s*\(\d{4}\),?\s*[A-Z]?\d|\d{4}[a-z]?,\s+[A-Za-z]"
)
_LEAD_IN = r"(?:(?:and|but|[Ss]ee,?(?: also| e\.g\.,?)?|also|cf\.|\(?[b-z]\))\s+)*"
_CUT = re.compile(
    rf";\s*{_LEAD_IN}(?=[^\W\d]|[—–_-]|{_NUMBERS_ALONE})"
    rf"|(?<=[.,])\s+(?:\([b-z]\)|(?:and )?[Ss]ee also:?)\s+"
    rf"|[,;]?\s*[\[(]?(?={_CORRECTION})"
    r"|(?<=[\d)]),?\s+(?:and\s+)?(?=ibid)"
    r"|(?<=[\d)])[.,]\s+(?:and\s+)?(?=(?:[A-Z]\.[\s-]?){1,3}[A-Z][a-z]+(?:,|\sand\s|\set\sal))"
)


def split_into_parts(texts: pa.Array, may_split: np.ndarray) -> tuple[pa.Array, np.ndarray]:
    """The text of each cited work, and the place of its entry."""
    suspects = np.flatnonzero(may_split & matches(texts, _MAY_HAVE_PARTS))
    strings = texts.take(suspects).to_pylist()
    proposals = {text: pieces for text in dict.fromkeys(strings) if len(pieces := _propose(text)) > 1}
    if not proposals:
        return texts, np.arange(len(texts))
    pieces = pa.array([text[start:end] for text, bounds in proposals.items() for start, end in bounds])
    works = iter(read_fields(pieces).to_pylist())
    parts = {text: _confirm(text, bounds, [next(works) for _ in bounds]) for text, bounds in proposals.items()}
    return expanded(texts, suspects, [parts.get(text, [text]) for text in strings])


def _propose(text: str) -> list[tuple[int, int]]:
    """Stretches that each hold a date or an identifier, which the names in a list of authors never do."""
    bounds: list[tuple[int, int]] = []
    start = searched = 0
    for cut in _CUT.finditer(text):
        if _IS_DATED.search(text, searched, cut.start()):
            bounds.append((start, cut.start()))
            start = cut.end()
        searched = cut.end()
    if bounds and not _IS_DATED.search(text, start):
        start = bounds.pop()[0]
    return [*bounds, (start, len(text))]


def _confirm(text: str, bounds: list[tuple[int, int]], works: list[Row]) -> list[str]:
    kept = [bounds[0]]
    for (start, end), (before, after) in zip(bounds[1:], pairwise(works), strict=True):
        if _are_two_works(before, after):
            kept.append((start, end))
        else:
            kept[-1] = (kept[-1][0], end)
    return [text[start:end] for start, end in kept]


def _are_two_works(before: Row, after: Row) -> bool:
    if before["arxiv_id"] and after["arxiv_id"]:
        return before["arxiv_id"] != after["arxiv_id"]
    is_finished = _any(before, "first_page", "article_number", "publisher", "arxiv_id", "doi", "annotation")
    if (
        "," in (after["authors"] or "")
        or (after["editors"] and after["publisher"] and after["title"])
        or after["collaboration"]
    ):
        is_dated = _any(after, "year", "arxiv_id", "annotation")
        is_found = _any(after, "container", "title", "arxiv_id", "annotation")
        return (
            is_dated and is_found and (is_finished or (_any(before, "authors") and _any(before, "title", "container")))
        )
    return is_finished and not after["title"] and all(after[name] for name in ("year", "volume", "first_page"))


def _any(work: Row, *names: str) -> bool:
    return any(work[name] for name in names)
