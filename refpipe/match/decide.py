"""From ranked candidates to links."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue
from refpipe.match.candidates import find_candidates
from refpipe.match.matcher import Matcher, Policy
from refpipe.tables.links import RESOLVED_LINKS
from refpipe.text.columns import filled, part_keys, places, whole

NO_CANDIDATE = "no work in the catalogue fits"


def link(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher) -> pa.Table:
    """Rows of resolved_links for rows of parsed_references, in one step."""
    candidates = find_candidates(parsed, catalogue, matcher)
    citations = count_citations(candidates) if matcher.policy.ties_to_most_cited else None
    return decide(parsed, candidates, matcher.name, matcher.policy, citations)


def count_citations(candidates: pa.Table) -> pa.Table:
    """work_id and citations: how often each work is a reference's one best candidate."""
    first = np.flatnonzero(whole(candidates["rank"]).to_numpy() == 1)
    rivals = _rivals(candidates, first, 1.0)
    counts = pc.value_counts(whole(candidates["work_id"]).take(first[rivals == 1]))
    return pa.table({"work_id": counts.field("values"), "citations": counts.field("counts")})


def decide(
    parsed: pa.Table, candidates: pa.Table, matcher: str, policy: Policy, citations: pa.Table | None = None
) -> pa.Table:
    """One link for each row of `parsed`. A reference's candidates must stand together, by rank."""
    first = np.flatnonzero(whole(candidates["rank"]).to_numpy() == 1)
    rivals = _rivals(candidates, first, policy.rival_share)
    rivals = np.maximum(rivals, _sharers(candidates, first, policy))
    chosen = first if citations is None else _most_cited(candidates, first, rivals, citations)
    scores = whole(candidates["score"]).to_numpy()[chosen]
    reasons = filled(candidates["reason"]).take(chosen)
    is_tied = (rivals > 1) & (scores >= policy.least_tied)
    is_ambiguous = is_tied & (citations is None)
    is_resolved = ~is_ambiguous & (scores >= policy.threshold) & (is_tied | (rivals == 1))

    work_ids = whole(candidates["work_id"]).take(chosen)
    tie = " works fit equally: " if citations is None else " works fit equally, and this is the most cited: "
    tied = pc.binary_join_element_wise(pa.array(rivals).cast(pa.string()), tie, reasons, "")
    doubted = pc.binary_join_element_wise("the best candidate, ", work_ids, ", is too doubtful: ", reasons, "")
    best = pa.table(
        {
            "status": pc.if_else(is_resolved, "resolved", pc.if_else(is_ambiguous, "ambiguous", "unresolved")),
            "work_id": pc.if_else(is_resolved, work_ids, pa.scalar(None, pa.string())),
            "confidence": scores,
            "reason": pc.if_else(is_tied, tied, pc.if_else(is_resolved, reasons, doubted)),
        }
    ).take(pc.index_in(part_keys(parsed), part_keys(candidates).take(first)))
    return RESOLVED_LINKS.conform(
        {
            **{name: parsed[name] for name in ("ref_id", "part", "citing_year")},
            "status": best["status"].fill_null("unresolved"),
            "work_id": best["work_id"],
            "confidence": best["confidence"],
            "matcher": pa.repeat(matcher, len(parsed)),
            "reason": best["reason"].fill_null(NO_CANDIDATE),
        }
    )


def _rivals(candidates: pa.Table, first: np.ndarray, share: float) -> np.ndarray:
    """How many of each reference's candidates, the best included, come close to the best."""
    scores = whole(candidates["score"]).to_numpy()
    owner = np.repeat(np.arange(len(first)), np.diff(first, append=len(scores)))
    return np.bincount(owner[scores >= scores[first][owner] * share], minlength=len(first))


def _sharers(candidates: pa.Table, first: np.ndarray, policy: Policy) -> np.ndarray:
    """How many likely candidates reach the threshold together, where none does alone."""
    scores = whole(candidates["score"]).to_numpy()
    owner = np.repeat(np.arange(len(first)), np.diff(first, append=len(scores)))
    is_likely = scores >= policy.least_tied
    together = np.bincount(owner[is_likely], scores[is_likely], len(first))
    is_shared = (scores[first] < policy.threshold) & (together >= policy.threshold)
    return np.bincount(owner[is_likely], minlength=len(first)) * is_shared


def _most_cited(candidates: pa.Table, first: np.ndarray, rivals: np.ndarray, citations: pa.Table) -> np.ndarray:
    owner = np.repeat(np.arange(len(first)), rivals)
    tied = first[owner] + places(owner)
    at = pc.index_in(whole(candidates["work_id"]).take(tied), whole(citations["work_id"]))
    counts = whole(citations["citations"]).take(at).fill_null(0).to_numpy()
    return tied[np.lexsort((-counts, owner))][places(owner) == 0]
