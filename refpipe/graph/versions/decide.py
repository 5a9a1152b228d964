"""From a preprint's candidates to its link: by identifier, then as a thesis, then by similarity."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.graph.versions.model import VersionModel
from refpipe.tables.graph import VERSION_LINKS

_RIVAL_MARGIN = 1.5  # in log-odds: a candidate that is nearer to the best than this fits as well
_LEAST_MARGIN = -6.0  # below this, a work that no identifier names is not worth a mention
_LEAST_SHARE = 0.5  # of the authors or the title, for an identifier to be believed
_RULE_CONFIDENCE = 0.99


class _Candidate(NamedTuple):
    margin: float
    work_id: str
    identifier: str
    is_erratum: bool
    is_other_part: bool
    has_other_arxiv_id: bool
    is_thesis: bool
    is_untitled: bool
    first_author_similarity: float
    title_similarity: float
    share_of_shorter_title: float
    share_of_fewer_authors: float

    @property
    def probability(self) -> float:
        return 1 / (1 + math.exp(-self.margin))

    @property
    def objection(self) -> str | None:
        """Why this cannot be the published version, whatever its score."""
        is_unlike = max(self.share_of_shorter_title, self.share_of_fewer_authors) < _LEAST_SHARE
        shares_authors = self.share_of_fewer_authors > 0 or self.first_author_similarity >= _LEAST_SHARE
        objections = (
            (self.is_erratum, "which is an erratum"),
            (self.is_other_part, "whose title has another number"),
            (self.has_other_arxiv_id, "which has another arXiv id"),
            (not shares_authors and not self.identifier, "whose authors are others"),
            (is_unlike and not (self.is_untitled and self.identifier), "whose title and authors differ"),
        )
        return next((text for holds, text in objections if holds), None)

    @property
    def likeness(self) -> str:
        return f"titles {self.title_similarity:.0%} alike, {self.share_of_fewer_authors:.0%} of the authors shared"


def decide_links(preprint_ids: Sequence[str], pairs: Iterable[pa.Table], model: VersionModel) -> pa.Table:
    """Rows of version_links, from batches of `candidate_pairs`."""
    found: dict[str, list[_Candidate]] = defaultdict(list)
    for batch in pairs:
        scored = batch.append_column("margin", pa.array(model.margin(batch)))
        kept = scored.filter(
            (pc.field("margin") > _LEAST_MARGIN) | (pc.field("identifier") != "") | pc.field("is_thesis")
        )
        for preprint_id, *values in zip(
            *(kept[name].to_pylist() for name in ("preprint_id", *_Candidate._fields)), strict=True
        ):
            found[preprint_id].append(_Candidate(*values))
    return VERSION_LINKS.from_rows(
        [{"preprint_id": name, **_link(found.get(name, []), model.threshold)} for name in preprint_ids]
    )


def _link(candidates: list[_Candidate], threshold: float) -> dict[str, Any]:
    ranked = sorted(candidates, key=lambda candidate: (-candidate.margin, candidate.work_id))
    possible = [candidate for candidate in ranked if not candidate.objection]
    good = [candidate for candidate in possible if candidate.probability >= threshold]
    # An identifier holds unless another work fits clearly better.
    least = good[0].margin - _RIVAL_MARGIN if good else -math.inf
    named = [candidate for candidate in possible if candidate.identifier and candidate.margin >= least]
    if named:
        return _best_of(named, f"the same {named[0].identifier}", _RULE_CONFIDENCE)
    if theses := [candidate for candidate in possible if candidate.is_thesis]:
        link = _best_of(theses, "a thesis by the same single author, of that year or earlier", threshold)
    elif good:
        link = _best_of(good, "similar", 0)
    elif possible:
        reason = f"the best candidate, {possible[0].work_id}, is too doubtful: {possible[0].likeness}"
        link = {"status": "unresolved", "confidence": possible[0].probability, "reason": reason}
    else:
        link = {"status": "unresolved", "reason": "no published work fits"}
    if refused := next((item for item in ranked if item.identifier and item.work_id != link.get("work_id")), None):
        objection = refused.objection or "which fits less well"
        link["conflicting_id"] = refused.work_id
        link["reason"] += f"; conflict: its {refused.identifier} names {refused.work_id}, {objection}"
    return link


def _best_of(ranked: list[_Candidate], grounds: str, least_confidence: float) -> dict[str, Any]:
    best = ranked[0]
    confidence = max(best.probability, least_confidence)
    tied = [candidate.work_id for candidate in ranked if candidate.margin > best.margin - _RIVAL_MARGIN]
    if len(tied) > 1:
        reason = f"{len(tied)} works fit equally and may be duplicates: {', '.join(tied)}"
        return {"status": "ambiguous", "confidence": confidence, "reason": reason}
    reason = f"{grounds}: {best.likeness}"
    return {"status": "resolved", "work_id": best.work_id, "confidence": confidence, "reason": reason}
