"""The order of the search, and each candidate's score and reason."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue
from refpipe.compare.pairs import Pairs
from refpipe.match.ads.arrays import Postings, best_of_each
from refpipe.match.ads.holdings import Holdings
from refpipe.match.ads.hypotheses import CONTRADICTED, CORE, HYPOTHESES
from refpipe.match.ads.readings import all_readings, parsed_readings
from refpipe.match.ads.repairs import MOST_DARING, repair_names
from refpipe.match.ads.search import Fits, look_up, try_out
from refpipe.match.matcher import Scored
from refpipe.text.columns import lengths, whole

LEAST_SCORE = 0.5
_CONTRADICTED_SCORE = 0.25
_IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid")
_NAMES = pa.array([*(f"hypothesis '{hypothesis.name}'" for hypothesis in HYPOTHESES), CONTRADICTED.name])
_REPAIRS = pa.array(
    ["", *(", after repairs: " + ", ".join(repair_names(repairs)) for repairs in range(1, MOST_DARING))]
)


def resolve(pairs: Pairs, catalogue: Catalogue, holdings: Holdings) -> Scored:
    """Most references resolve at once from their parsed fields. Only the others are read again and repaired."""
    references = pairs.reference.fields
    core = try_out(CORE, look_up(parsed_readings(references), catalogue.fields, holdings))
    has_identifier = np.logical_or.reduce([lengths(references[name]) > 0 for name in _IDENTIFIERS])
    is_open = np.ones(len(references), bool)
    is_open[core.references[core.is_identified | ~has_identifier[core.references]]] = False

    rows = np.flatnonzero(is_open)
    unresolved = references.take(rows)
    hits = pairs.only(is_open[pairs.reference.rows])
    indexed = Postings(np.searchsorted(rows, hits.reference.rows), hits.work.rows)
    evidence = look_up(all_readings(unresolved), catalogue.fields, holdings, indexed)
    relaxed = try_out((*HYPOTHESES, CONTRADICTED), evidence)
    relaxed = relaxed._replace(references=rows[relaxed.references])

    fits = Fits(*(np.concatenate(column) for column in zip(core, relaxed, strict=True)))
    scores = _scores(fits)
    kept = best_of_each(fits.references * len(catalogue) + fits.works, scores)
    fits = Fits(*(column[kept] for column in fits))
    return Scored(fits.references, fits.works, scores[kept], _reasons(fits, catalogue))


def _scores(fits: Fits) -> np.ndarray:
    """By hypothesis; within one, by closeness, and then by the daring of the repairs."""
    within = 0.9 * (1 - fits.closeness) + 0.05 * fits.repairs / MOST_DARING
    scores = 1 - (1 - LEAST_SCORE) * (fits.hypotheses + within) / len(HYPOTHESES)
    return np.where(fits.hypotheses < len(HYPOTHESES), scores.round(5), _CONTRADICTED_SCORE)


def _reasons(fits: Fits, catalogue: Catalogue) -> pa.Array:
    identified = Postings(fits.references[fits.is_identified], fits.works[fits.is_identified])
    at, others = identified.find(np.where(fits.is_identified, -1, fits.references))
    other = np.full(len(fits.works), -1)
    other[at] = others
    other_ids = whole(catalogue.fields["work_id"]).take(pa.array(other, mask=other < 0))
    conflict = pc.binary_join_element_wise("; the cited identifier is that of another work, ", other_ids, "")
    parts = (_NAMES.take(fits.hypotheses), _REPAIRS.take(fits.repairs), conflict.fill_null(""))
    return pc.binary_join_element_wise(*parts, "")
