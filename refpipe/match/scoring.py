"""Scores for the works that the index offers each reference.

A shared catalogue is too large to have key states, so there the memory is of offers: each reference is looked up, and
scored again only if its offer changed.
"""

import numpy as np
import pyarrow as pa

from refpipe.catalogue.index import Hits
from refpipe.catalogue.works import Catalogue, candidate_pairs, hits_for
from refpipe.compare.journals import full_names
from refpipe.compare.memory import Memory
from refpipe.match.agreement import Agreement
from refpipe.match.matcher import Matcher, Scored
from refpipe.text.columns import lengths, places, whole
from refpipe.text.tokens import hashed, mixed


def scored_candidates(references: pa.Table, catalogue: Catalogue, matcher: Matcher, memory: Memory | None) -> Scored:
    """`references` holds reference_fields."""
    hits = hits_for(references, catalogue)
    if matcher.policy.reads_all_works:
        return _scored(references, hits, catalogue, matcher)
    is_first = places(hits.reference_rows) == 0
    offered, hits = hits.reference_rows[is_first], hits._replace(reference_rows=np.cumsum(is_first) - 1)
    references = references.take(offered)
    found = (
        _recalled(references, hits, catalogue, matcher, memory)
        if memory
        else _scored(references, hits, catalogue, matcher)
    )
    return found._replace(reference_rows=offered[found.reference_rows])


def _recalled(references: pa.Table, hits: Hits, catalogue: Catalogue, matcher: Matcher, memory: Memory) -> Scored:
    """The memory has a key for each offer that was scored, and one for each work of it that the matcher kept."""
    works = catalogue.versions(hits.work_rows, matcher.journals)
    offers = whole(references["question"]).to_numpy() + hashed(full_names(references["source"], matcher.journals))
    np.add.at(offers, hits.reference_rows, mixed(works + hits.votes.astype(float).view(np.uint64)))
    is_known, _ = memory.recall(offers)
    new = _scored(references, hits.only(~is_known[hits.reference_rows]), catalogue, matcher)
    kept = catalogue.versions(catalogue.indexed(new.work_rows), matcher.journals)
    memory.keep(mixed(offers[new.reference_rows]) + kept, score=new.scores, reason=new.reasons)
    memory.keep(offers[~is_known], score=np.zeros((~is_known).sum()), reason=pa.nulls((~is_known).sum(), pa.string()))
    was_kept, old = memory.recall(mixed(offers[hits.reference_rows]) + works)
    if not old:
        return new
    rows = hits.reference_rows[was_kept], catalogue.held(hits.work_rows[was_kept])
    return _joined(new, Scored(*rows, old["score"].to_numpy(), whole(old["reason"])))


def _scored(references: pa.Table, hits: Hits, catalogue: Catalogue, matcher: Matcher) -> Scored:
    """A database's own id for the cited record links directly. The matcher gets the other references."""
    pairs = candidate_pairs(references, catalogue, hits)
    with_id = pairs.only((lengths(references["record_id"]) > 0)[pairs.reference.rows])
    named = with_id.only(Agreement(with_id).record_id)
    rows = named.reference.rows
    direct = Scored(rows, named.work.rows, np.ones(len(rows)), pa.repeat("the database's own id", len(rows)))
    found = matcher.score(pairs.only(~np.isin(pairs.reference.rows, rows)), catalogue)
    rest = np.flatnonzero(~np.isin(found.reference_rows, rows))
    return _joined(direct, Scored(*(column.take(rest) for column in found)))


def _joined(one: Scored, other: Scored) -> Scored:
    reasons = pa.concat_arrays([one.reasons.cast(pa.string()), other.reasons.cast(pa.string())])
    rows, works, scores = map(np.concatenate, zip(one[:3], other[:3], strict=True))
    return Scored(rows, works, scores, reasons)
