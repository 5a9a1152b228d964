"""From a preprint's candidates to its link: by identifier, then as a thesis, then by similarity."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.compare.evidence import Evidence
from refpipe.compare.reasons import grades, worded
from refpipe.graph.rulings import Ruling
from refpipe.graph.versions.model import VersionModel, terms
from refpipe.tables.graph import VERSION_LINKS

THRESHOLD = 2 / 3  # a wrong link costs as much as two missed ones
_OWN_THESIS = r"\b(this|my|ph\.? ?d\.?|doctoral|master.?s?|m\.? ?sc?\.?|diploma|bachelor.?s?) (thesis|dissertation)\b"
_PART = r"\b((part|paper|vol|volume) \w+|[ivx]{2,}|[iv])\b"  # other numbers, such as a sample's size, may be revised
_RIVAL_MARGIN = 1.5  # in log-odds: a candidate that is nearer to the best than this fits as well
_LEAST_MARGIN = -6.0  # below this, a work that no identifier names is not worth a mention
_LEAST_SHARE = 0.5  # of the authors or the title, for an identifier to be believed
_RULE_CONFIDENCE = 0.99


class _Candidate(NamedTuple):
    margin: float
    work_id: str
    identifier: str
    objection: str  # why this cannot be the published version, whatever its score
    is_thesis: bool
    likeness: str

    @property
    def probability(self) -> float:
        return 1 / (1 + math.exp(-self.margin))


def decide_links(
    preprint_ids: Sequence[str], pairs: Iterable[Evidence], model: VersionModel, rulings: Sequence[Ruling] = ()
) -> pa.Table:
    """Rows of version_links, from batches of `candidate_pairs`."""
    found: dict[str, list[_Candidate]] = defaultdict(list)
    refused: dict[str, list[str]] = defaultdict(list)
    for preprint_id, work_id, verdict in sorted(rulings):
        refused[preprint_id] += [work_id] * (verdict != "same")
    for batch in pairs:
        for preprint_id, *values in zip(*_candidates(batch, model).to_pydict().values(), strict=True):
            if values[1] not in refused.get(preprint_id, ()):
                found[preprint_id].append(_Candidate(*values))
    ruled = {"status": "resolved", "confidence": 1.0, "reason": "a verdict links them"}
    links = {name: ruled | {"work_id": work_id} for name, work_id, verdict in rulings if verdict == "same"}
    for name in refused.keys() - links.keys():
        links[name] = _link(found[name])
        links[name]["reason"] = f"a verdict rules out {', '.join(refused[name])}; of the rest, {links[name]['reason']}"
    return VERSION_LINKS.from_rows(
        [{"preprint_id": name, **(links.get(name) or _link(found[name]))} for name in preprint_ids]
    )


def _candidates(found: Evidence, model: VersionModel) -> pa.Table:
    """The preprint's id, and the fields of _Candidate."""
    pairs, preprint, work, margins = found.pairs, found.both.cited, found.both.work, model.margin(found)
    identifier = np.select([pairs.equal("doi"), pairs.equal("arxiv_id")], ["DOI", "arXiv id"], "")
    shares_authors = (found["authors_shared"] > 0) | (terms(found)["first_author"] >= _LEAST_SHARE)
    is_unlike = (
        found.best("title_cited_share", "title_work_share", "cited_authors_in_work", "authors_in_text") < _LEAST_SHARE
    )
    are_parts = preprint.says("title", _PART) & work.says("title", _PART)
    objections = {
        "which is an erratum": work.number("is_erratum") & ~preprint.number("is_erratum"),
        "whose title has another number": are_parts & (found["title_swapped_marks"] > 0),
        "which has another arXiv id": pairs.differ("arxiv_id"),
        "whose authors are others": ~shares_authors & (identifier == ""),
        "whose title and authors differ": is_unlike & (pairs.both("title") | (identifier == "")),
    }
    # A thesis is often posted years after it was defended.
    is_thesis = work.says("type", "(?i)thesis$|^dissertation$") & (found["years_later"] <= 0)
    is_thesis &= (
        (found["more_authors"] == 0)
        & (found["work_authors"] == 1)
        & (found["family"] == 1)
        & (found["first_initial"] != 0)
    )
    is_thesis &= preprint.says("abstract", _OWN_THESIS) | preprint.says("text", r"\b(thesis|dissertation)\b")
    graded = grades(found)
    columns = {
        "preprint_id": pairs.reference.text("work_id"),
        "margin": margins,
        "work_id": pairs.work.text("work_id"),
        "identifier": identifier,
        "objection": np.select(list(objections.values()), list(objections), ""),
        "is_thesis": is_thesis,
        "likeness": worded({name: graded[name] for name in ("author", "year", "title")}),
    }
    return pa.table(columns).filter((margins > _LEAST_MARGIN) | (identifier != "") | is_thesis)


def _link(candidates: list[_Candidate]) -> dict[str, Any]:
    ranked = sorted(candidates, key=lambda candidate: (-candidate.margin, candidate.work_id))
    possible = [candidate for candidate in ranked if not candidate.objection]
    good = [candidate for candidate in possible if candidate.probability >= THRESHOLD]
    # An identifier holds unless another work fits clearly better.
    least = good[0].margin - _RIVAL_MARGIN if good else -math.inf
    named = [candidate for candidate in possible if candidate.identifier and candidate.margin >= least]
    if named:
        return _best_of(named, f"the same {named[0].identifier}", _RULE_CONFIDENCE)
    if theses := [candidate for candidate in possible if candidate.is_thesis]:
        link = _best_of(theses, "a thesis by the same single author, of that year or earlier", THRESHOLD)
    elif good:
        link = _best_of(good, "by likeness", 0)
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
