"""What printed identifiers and preprint versions add to the model's odds.

The gold corpora take their labels from the identifiers and so hide them, which leaves nothing to learn this from.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.evidence import Evidence
from refpipe.compare.reasons import DIFFERENT, NOT_GIVEN, SAME, grades, is_supported, worded
from refpipe.match.agreement import Agreement
from refpipe.match.learned.rivals import any_of_reference, best_other

_NAMES = ("DOI", "arXiv id", "bibcode", "PubMed id")
_CONTRADICTIONS = ["", *(f"conflict: the {name} names this work, but the rest contradicts it; " for name in _NAMES)]
_RIVALS = ["", *(f"; conflict: the {name} names another work" for name in _NAMES)]
_SUPPORTED, _ALONE, _CONTRADICTED = 7.0, 5.0, -2.5  # log-odds
_SURE, _DOUBTFUL = 2.5, -1.0
_OTHER_DOI = 3.0
_OUT = -20.0


class Weighed(NamedTuple):
    margins: np.ndarray
    is_named: np.ndarray  # by an identifier
    reasons: pa.Array


def weigh_identifiers(margins: np.ndarray, found: Evidence) -> Weighed:
    rows, agreement, both, graded = found.pairs.reference.rows, Agreement(found.pairs), found.both, grades(found)
    identifier = np.select([agreement.doi, agreement.arxiv_id, agreement.bibcode, agreement.pmid], [1, 2, 3, 4], 0)
    is_named = identifier > 0
    is_backed, is_opposed = is_supported(graded)
    # Where the fields clearly name another work, they win: an identifier is more easily pasted from the wrong line.
    is_outdone = (margins < _DOUBTFUL) & (best_other(margins, rows) > _SURE)
    is_contradicted = is_named & ((is_opposed & ~is_backed) | is_outdone)
    is_trusted = is_named & ~is_contradicted
    # A preprint's record often carries the DOI of a published paper, and not always the right one.
    is_borrowed = agreement.doi & (found["work_is_preprint"] > 0) & ~agreement.arxiv_id
    is_trusted &= ~(is_borrowed & any_of_reference(is_trusted & agreement.doi & ~is_borrowed, rows))

    doi = both.cited_in_work("doi")
    is_cut_short = (doi.edits_inside == 0) | (both.work_in_cited("doi").edits_inside == 0)
    has_other_doi = agreement.doi_differs & ~is_named
    # One paper can have two DOIs, and a DOI can be mistyped, but only a page or a title can show that.
    is_pinned = (found["place"] == 1) | (found["title"] > 0.9)
    doubted = np.where(is_pinned, margins - _OTHER_DOI * ~is_cut_short, np.minimum(margins - _OTHER_DOI, _DOUBTFUL))

    weighed = np.select(
        [is_trusted, is_contradicted, any_of_reference(is_trusted, rows), has_other_doi],
        [
            np.where(is_backed, _SUPPORTED, _ALONE) + np.logaddexp(0, margins),
            _CONTRADICTED,
            np.minimum(margins, 0),
            doubted,
        ],
        margins,
    )
    rival = np.maximum(best_other(identifier.astype(float), rows), 0).astype(int) * ~is_named
    named = {name: SAME * ((identifier == at) & ~is_contradicted) for at, name in enumerate(_NAMES, 1)}
    named["DOI"] += DIFFERENT * (has_other_doi & (rival == 0))
    is_inside = (found["page_in_range"] == 1) & (found["place"] == 0) & (found["volume"] == 1)
    graded["page"] = np.where(is_inside, NOT_GIVEN, graded["page"])
    reasons = pc.binary_join_element_wise(
        pa.array(_CONTRADICTIONS).take(identifier * is_contradicted),
        worded(named | graded),
        pc.if_else(is_inside, "; the page lies inside the work", ""),
        pa.array(_RIVALS).take(rival),
        "",
    )
    return Weighed(_one_version(weighed, found), is_named, reasons)


def _one_version(margins: np.ndarray, found: Evidence) -> np.ndarray:
    """A preprint and its published version are no rivals: the one that the reference describes gets the odds."""
    is_preprint = found["work_is_preprint"] > 0
    if not is_preprint.any():
        return margins
    rows, both = found.pairs.reference.rows, found.both
    _, paper = np.unique(
        both.work.hash("title_start") + both.work.hash("family") + rows.astype(np.uint64), return_inverse=True
    )
    is_versioned = any_of_reference(is_preprint, paper) & any_of_reference(~is_preprint, paper)
    is_placed = (found["volume"] == 1) | (found["place"] == 1) | (found["source_abbreviates"] >= 0.85)
    cites_published = any_of_reference(is_placed & ~is_preprint, paper) | (found["cites_preprint"] == 0)
    is_meant = is_preprint != cites_published
    best, best_meant = np.full((2, paper.max() + 1), _OUT)
    np.maximum.at(best, paper, margins)
    np.maximum.at(best_meant, paper[is_meant], margins[is_meant])
    credited = np.where(is_meant, margins + (best - best_meant)[paper], _OUT)
    return np.where(is_versioned & (both.work.size("title") > 0), credited, margins)
