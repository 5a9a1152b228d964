"""Evidence from the journal, book or proceedings."""

import numpy as np

from refpipe.compare.comparison import Comparison, Features
from refpipe.compare.titles import wording_features
from refpipe.compare.wording import Wording
from refpipe.text.alignment import Alignment


def _names(both: Comparison) -> list[Alignment]:
    """Against the full name, the abbreviation, and what the table of journals makes of both sides."""
    written = [both.cited_in_work("tight_source", name) for name in ("tight_source", "tight_abbrev")]
    return [*written, both.cited_in_work("journal")]


def source_wording(both: Comparison) -> Wording:
    """Against the name that fits best."""
    if source_wording not in both.known:
        found = [both.wording(*names) for names in (("source", "source"), ("source", "abbrev"), ("journal_words",) * 2)]
        best = np.argmax([2 * one.cited_share + one.work_share for one in found], axis=0)
        both.known[source_wording] = Wording(*np.array(found)[best, :, np.arange(len(best))].T)
    return both.known[source_wording]


def _section_differs(both: Comparison) -> np.ndarray:
    cited, work = both.cited.hash("section"), both.work.hash("section")
    return (cited != work) * (1 + ((cited != 0) & (work != 0)))


FEATURES: Features = {
    "source": lambda both: np.maximum.reduce([name.similarity for name in _names(both)]),
    "source_abbreviates": lambda both: np.maximum.reduce([name.subsequence for name in _names(both)]),
    "source_inside": lambda both: np.maximum.reduce([name.inside for name in _names(both)[:2]]),
    "source_as_indexed": lambda both: both.cited_in_work("tight_source", "tight_abbrev").similarity,
    "work_source_abbreviates": lambda both: both.work_in_cited("journal").subsequence,
    "acronym": lambda both: both.cited_in_work("acronym").similarity,
    "source_is_acronym": lambda both: both.cited_in_work("tight_source", "acronym").inside,
    "source_size": lambda both: both.cited.size("tight_source").clip(max=30),
    "work_source_size": lambda both: both.work.size("tight_source").clip(max=30),
    "source_in_text": lambda both: np.maximum(
        *(both.work_in_cited(name, "tight_text").inside for name in ("tight_source", "tight_abbrev"))
    ),
    "source_words_in_text": lambda both: both.work_tokens_in_cited("best_source", "text").share,
    "cited_source_words_in_work": lambda both: both.cited_tokens_in_work("source", "record").share,
    "section_differs": _section_differs,
    **wording_features(
        "source",
        source_wording,
        *(
            "shared",
            "swapped",
            "swapped_marks",
            "cited_after",
            "cited_marks",
            "work_before",
            "work_among",
            "work_marks",
        ),
    ),
}
