"""What kind of thing a description names, whatever type its source gave it, and the evidence from that."""

import numpy as np
import pyarrow as pa

from refpipe.compare.comparison import Comparison, Features
from refpipe.compare.spellings import Spellings
from refpipe.text.columns import lengths, matches

ONE_WORK, COLLECTION, SERIAL = range(3)  # how many works share a source
MOST_USES = 5  # of a spelling; more say no more
_MEETING = (
    r"\b(proc|proceedings|conf|conference|workshop|symp|symposium|meeting|congress)\b|^p |\b(int|ieee|ann) [cs]\b"
)
_THESIS = r"\bthes[ie]s?\b|\bdiss(ertation)?\b|\btes[ie]s?\b|\bph ?d\b"
_REPORT = r"\bthesis|dissertation|\btech(nical|\.)? ?rep|working paper|\b(research|internal) report|^report|manuscript"
_INSTITUTION = r"\b(department|dept|universit\w+|univ|institute?|laborator\w+|school of|faculty)\b"
_RESPONSE = (
    r"^(re|reply|response|comments?|commentary|discussion|review) (to|on|of)\b|^book review|\b(reply|rejoinder)$"
)
_PREPRINT_TYPE = r"(?i)^(pre-?print|e-?print|posted-content)$"
_PREPRINT_SERVER = r"(?i)^([a-z]*rxiv|ssrn|research square|preprints?)\b|^corr$"


def is_preprint(works: pa.Table) -> np.ndarray:
    is_placed = sum(lengths(works[name]) for name in ("type", "container", "volume", "doi")) > 0
    is_printed = matches(works["volume"], r"^\d+$") & (lengths(works["first_page"]) > 0)
    return (
        matches(works["type"], _PREPRINT_TYPE)
        | (matches(works["container"], _PREPRINT_SERVER) & ~is_printed)
        | (matches(works["doi"], r"^10\.48550/") & (lengths(works["container"]) == 0))
        | ((lengths(works["arxiv_id"]) > 0) & ~is_placed)
    )


def _is_forthcoming(side: Spellings) -> np.ndarray:
    return side.says("text", r"in ?press|to appear|forthcoming|accepted|submitted|\bunpub")


def _is_report(work: Spellings) -> np.ndarray:
    at_institution = work.says("source", _INSTITUTION) & ~work.says("source", _MEETING) & (work.number("place") < 0)
    return work.says("source", _REPORT) | work.says("type", _REPORT) | at_institution


def _only_cited_is_report(both: Comparison) -> np.ndarray:
    is_published = ~_is_report(both.work) & ~both.work.says("title", _REPORT) & (both.work.size("best_source") > 0)
    return both.cited.says("text", _REPORT) & is_published & ~_is_forthcoming(both.cited)


def _only_work_is_erratum(both: Comparison) -> np.ndarray:
    cites_erratum = both.cited.says("text", r"\b(errat(um|a)|corrigend(um|a)|correction|addendum|retraction)\b|\(e\)")
    return both.work.number("is_erratum") & ~cites_erratum & ~(both.pairs.equal("volume") & both.pairs.equal("page"))


def _uses_of_slip(both: Comparison) -> np.ndarray:
    """A wrong number is seldom given twice. Another year is no such sign, since editions are each much cited."""
    uses = np.minimum(both.cited.number("uses"), both.work.number("uses")).clip(max=MOST_USES)
    return np.where(both.pairs.differ("page") | both.pairs.differ("volume"), uses, 1)


FEATURES: Features = {
    "is_cr": lambda both: both.cited.is_cr,
    "work_is_cr": lambda both: both.work.is_cr,
    "is_garbled": lambda both: both.cited.number("garbled"),
    "work_is_garbled": lambda both: both.work.number("garbled"),
    "cites_forthcoming": lambda both: _is_forthcoming(both.cited),
    "cites_preprint": lambda both: both.cited.says("text", r"arxiv|preprint|biorxiv|\bcorr\b"),
    "only_cited_is_report": _only_cited_is_report,
    "work_is_report": lambda both: _is_report(both.work),
    "theses": lambda both: both.cited.says("source", _THESIS) * 1 + both.work.says("source", _THESIS),
    "cites_meeting": lambda both: both.cited.says("text", _MEETING),
    "work_is_meeting": lambda both: both.work.says("source", _MEETING) | both.work.says("type", "^proceedings"),
    "work_is_book_or_thesis": lambda both: both.work.says("type", "^(book|thesis)$"),
    "work_is_preprint": lambda both: both.work.says("type", "^preprint$"),
    "types_differ": lambda both: both.pairs.differ("type"),
    "only_work_is_erratum": _only_work_is_erratum,
    "work_is_response": lambda both: both.work.says("type", "^book-review$") | both.work.says("title", _RESPONSE),
    "serials": lambda both: sum(side.number("sharing") == SERIAL for side in (both.cited, both.work)),
    "collections": lambda both: sum(side.number("sharing") >= COLLECTION for side in (both.cited, both.work)),
    "fewer_uses": _uses_of_slip,
    "work_uses": lambda both: both.work.number("uses").clip(max=MOST_USES),
}
