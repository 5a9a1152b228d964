"""What printed identifiers and preprint versions add to the model's odds.

The gold corpora take their labels from the identifiers and so hide them, which leaves nothing to learn this from.
"""

from typing import NamedTuple

import numpy as np

from refpipe.match.agreement import Agreement
from refpipe.match.learned.comparison import Comparison
from refpipe.match.learned.features import FAR, Features
from refpipe.match.learned.rivals import any_of_reference, best_other
from refpipe.text.alignment import UNKNOWN

IDENTIFIER_NAMES = ("", "DOI", "arXiv id", "bibcode", "PubMed id")
_SUPPORTED, _ALONE, _CONTRADICTED = 7.0, 5.0, -2.5  # log-odds
_SURE, _DOUBTFUL = 2.5, -1.0
_OTHER_DOI = 3.0
_OUT = -20.0


class Weighed(NamedTuple):
    margins: np.ndarray
    identifier: np.ndarray  # which of IDENTIFIER_NAMES names this work
    is_contradicted: np.ndarray  # by the rest of the reference
    names_rival: np.ndarray  # which of IDENTIFIER_NAMES names another work instead
    has_other_doi: np.ndarray


def weigh_identifiers(margins: np.ndarray, features: Features, both: Comparison) -> Weighed:
    rows, agreement = both.pairs.reference.rows, Agreement(both.pairs)
    identifier = np.select([agreement.doi, agreement.arxiv_id, agreement.bibcode, agreement.pmid], [1, 2, 3, 4], 0)
    is_named = identifier > 0
    is_supported, is_opposed = _support(features)
    # Where the fields clearly name another work, they win: an identifier is more easily pasted from the wrong line.
    is_outdone = (margins < _DOUBTFUL) & (best_other(margins, rows) > _SURE)
    is_contradicted = is_named & ((is_opposed & ~is_supported) | is_outdone)
    is_trusted = is_named & ~is_contradicted
    # A preprint's record often carries the DOI of a published paper, and not always the right one.
    is_borrowed = agreement.doi & (features["work_is_preprint"] > 0) & ~agreement.arxiv_id
    is_trusted &= ~(is_borrowed & any_of_reference(is_trusted & agreement.doi & ~is_borrowed, rows))

    doi = both.cited_in_work("doi")
    is_cut_short = (doi.edits_inside == 0) | (both.work_in_cited("doi").edits_inside == 0)
    has_other_doi = agreement.doi_differs & ~is_named
    # One paper can have two DOIs, and a DOI can be mistyped, but only a page or a title can show that.
    is_pinned = (features["place"] == 1) | (features["title"] > 0.9)
    doubted = np.where(is_pinned, margins - _OTHER_DOI * ~is_cut_short, np.minimum(margins - _OTHER_DOI, _DOUBTFUL))

    weighed = np.select(
        [is_trusted, is_contradicted, any_of_reference(is_trusted, rows), has_other_doi],
        [
            np.where(is_supported, _SUPPORTED, _ALONE) + np.logaddexp(0, margins),
            _CONTRADICTED,
            np.minimum(margins, 0),
            doubted,
        ],
        margins,
    )
    rival = np.maximum(best_other(identifier.astype(float), rows), 0).astype(int) * ~is_named
    return Weighed(_one_version(weighed, features, both), identifier, is_contradicted, rival, has_other_doi)


def _support(features: Features) -> tuple[np.ndarray, np.ndarray]:
    """Whether the rest of the reference speaks for the work, and whether it speaks against it."""
    is_long = features["work_family_size"] >= 4
    author = np.maximum.reduce([features[name] for name in ("family", "family_among_authors")]) >= 0.8
    author |= is_long & (np.maximum(features["family_in_text"], features["work_family_in_name"]) >= 0.85)
    title = (features["title_in_text"] >= 0.8) & (features["title_size"] >= 15) | (features["title"] >= 0.8)
    other_title = (features["title"] != UNKNOWN) & (features["cited_title_words"] < 0.3) & ~title
    year = np.abs(features["years_later"]) <= 1
    other_year = (features["years_later"] != FAR) & ~year
    source = features["source_abbreviates"] >= 0.85
    volume, page = features["volume"] == 1, features["place"] == 1
    agreeing = 2 * author + 3 * title + year + source + volume + 2 * page
    other_author = (features["family"] != UNKNOWN) & ~author
    other_source = (features["source_abbreviates"] != UNKNOWN) & (features["source_abbreviates"] < 0.6)
    differing = 2 * other_author + 2 * other_title + other_year + other_source
    differing += (features["volume"] == 0) * 1 + (features["place"] == 0)
    return (agreeing >= 2) & (agreeing >= differing), differing >= 3


def _one_version(margins: np.ndarray, features: Features, both: Comparison) -> np.ndarray:
    """A preprint and its published version are no rivals: the one that the reference describes gets the odds."""
    is_preprint = features["work_is_preprint"] > 0
    if not is_preprint.any():
        return margins
    rows = both.pairs.reference.rows
    _, paper = np.unique(
        both.work.hash("title_start") + both.work.hash("family") + rows.astype(np.uint64), return_inverse=True
    )
    is_versioned = any_of_reference(is_preprint, paper) & any_of_reference(~is_preprint, paper)
    is_placed = (features["volume"] == 1) | (features["place"] == 1) | (features["source_abbreviates"] >= 0.85)
    cites_published = any_of_reference(is_placed & ~is_preprint, paper) | (features["cites_preprint"] == 0)
    is_meant = is_preprint != cites_published
    best, best_meant = np.full((2, paper.max() + 1), _OUT)
    np.maximum.at(best, paper, margins)
    np.maximum.at(best_meant, paper[is_meant], margins[is_meant])
    credited = np.where(is_meant, margins + (best - best_meant)[paper], _OUT)
    return np.where(is_versioned & (both.work.size("title") > 0), credited, margins)
