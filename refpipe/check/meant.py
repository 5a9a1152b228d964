"""Which work is meant? The matcher's choice, or a candidate that it turned down for the very fault to be reported."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue, candidate_pairs
from refpipe.check.cited import Cited
from refpipe.check.fields.authors import share_of_authors
from refpipe.check.fields.differences import Pair, dois_of
from refpipe.check.fields.spelling import tight, words
from refpipe.check.fields.titles import shared_words
from refpipe.check.notices import PUBLISHED_VERSION, Notice, published_version
from refpipe.check.results import Difference, Finding, Row, Verdict
from refpipe.compare.fields import reference_fields
from refpipe.compare.kinds import is_preprint
from refpipe.compare.reasons import SAME, grades
from refpipe.match.agreement import Agreement
from refpipe.match.learned.shortlist import shortlist
from refpipe.match.registry import MatcherOptions, learned_matcher
from refpipe.tables.links import PARSED_REFERENCES

_MOST_CANDIDATES = 6
_WEIGHTS = {"title": 3.0, "authors": 2.0, "doi": 1.5}  # any other field weighs 1
_IDENTIFIERS = ("doi", "arxiv_id", "pmid")
_LEAST_TELLING_TITLE = 4  # words


@dataclass
class Candidate:
    pair: Pair
    score: float  # the matcher's
    named_by: str | None  # the entry's identifier that is the work's

    @cached_property
    def differences(self) -> list[Difference]:
        return self.pair.differences()

    @property
    def cost(self) -> float:
        return sum(_WEIGHTS.get(found.field, 1) for found in self.differences) + 0.5 * self.pair.is_other_version

    @cached_property
    def title_share(self) -> float:
        cited, recorded = self.pair.cited["title"], self.pair.work["title"]
        return shared_words(cited, recorded) if words(cited) and words(recorded) else 0

    @cached_property
    def author_share(self) -> float:
        return share_of_authors(self.pair.cited["authors"], self.pair.work["authors"])

    def may_be_meant(self, least_score: float) -> bool:
        if self.named_by or self.score >= least_score:
            return True
        wrong, graded = {found.field for found in self.differences}, self.pair.grades
        elsewhere = len(wrong & {"year", "container", "volume", "first_page"})
        has_authors = self.author_share >= 0.5
        if graded["volume"] == graded["page"] == SAME:
            if not elsewhere:
                return has_authors or self.title_share >= 0.5 or graded["source"] == SAME
            if has_authors and len(wrong) == 1:
                return True
        cited = self.pair.cited["title"]
        if "title" in wrong:
            # A title that differs, at another place, is that of a sequel.
            slips = 1 if self.title_share >= 0.8 and "first_page" not in wrong else 0
            return has_authors and self.title_share >= 0.6 and elsewhere <= slips
        if self.title_share < 0.5:
            return False
        if len(words(cited)) < _LEAST_TELLING_TITLE:
            return has_authors and elsewhere <= 1
        is_whole = tight(cited) == tight(self.pair.work["title"])  # the parts of a series share their main title
        return (is_whole and has_authors) or elsewhere <= 1 + is_whole


def find(
    cited: list[Cited], works: pa.Table, catalogue: Catalogue, online_years: Mapping[str, int | None]
) -> list[Finding]:
    """`catalogue` indexes `works`, row for row. `online_years` are by DOI."""
    parsed = PARSED_REFERENCES.from_rows([one.fields for one in cited])
    matcher, candidates = learned_matcher(MatcherOptions()), defaultdict[int, list[Candidate]](list)
    pairs = candidate_pairs(reference_fields(parsed), catalogue) if len(works) and len(parsed) else None
    if pairs and len((found := shortlist(pairs, matcher.journals)).pairs):
        scored, agreement, graded = matcher.score(pairs, catalogue), Agreement(found.pairs), grades(found)
        known = dict(zip(zip(scored.reference_rows, scored.work_rows, strict=True), scored.scores, strict=True))
        rows, work_rows = found.pairs.reference.rows, found.pairs.work.rows
        scores = np.array([known.get(pair, 0) for pair in zip(rows, work_rows, strict=True)])
        names = np.select(
            [agreement.doi, agreement.arxiv_id, agreement.pmid, agreement.bibcode, agreement.record_id],
            [*_IDENTIFIERS, "bibcode", "record_id"],
            "",
        )
        likeness = found.best("title", "title_in_text").clip(0) + 0.3 * found["cited_authors_in_work"].clip(0)
        chosen = defaultdict[int, list[int]](list)
        for at in np.lexsort((work_rows, -(scores + likeness + 2 * (names != "")))):
            if len(chosen[rows[at]]) < _MOST_CANDIDATES:
                chosen[rows[at]].append(at)
        kept = [at for group in chosen.values() for at in group]
        records = works.take(work_rows[kept])
        for at, work, is_early in zip(kept, records.to_pylist(), is_preprint(records), strict=True):
            own = {name: grade[at] for name, grade in graded.items()}
            pair = Pair(cited[rows[at]], work, own, bool(is_early), online_years.get(work["doi"]))
            candidates[rows[at]].append(Candidate(pair, scores[at], str(names[at]) or None))
    return [_finding(candidates[row], matcher.threshold) for row in range(len(parsed))]


def _finding(candidates: list[Candidate], threshold: float) -> Finding:
    """Candidates come with the likeliest first."""
    # Two records of one work share the matcher's probability.
    least = 0.1 if sum(one.score for one in candidates if one.score >= 0.1) >= threshold else threshold
    meant = sorted((one for one in candidates if one.may_be_meant(least)), key=lambda one: (one.cost, -one.score))
    if not meant:
        fitting = [one for one in candidates if one.pair.grades["author"] == one.pair.grades["year"] == SAME]
        fitting = [one for one in fitting if not one.differences]
        if any(not _are_one(fitting[0], one) for one in fitting[1:]):
            return _ambiguous([one.pair.work for one in fitting])
        near = [one for one in candidates if one.title_share >= 0.3 or one.author_share >= 0.5 or one.score >= 0.1]
        return Finding(Verdict.NOT_FOUND, nearest=[one.pair.work for one in near[:1]])
    best = meant[0]
    tied = [one for one in meant[1:] if one.cost == best.cost and one.score >= 0.6 * best.score]
    if rivals := [
        one.pair.work for one in tied if not _are_one(best, one) and bool(one.named_by) >= bool(best.named_by)
    ]:
        return _ambiguous([best.pair.work, *rivals])
    finding = Finding(Verdict.CONFIRMED, best.pair.work, list(best.differences))
    for other in candidates:
        name = other.named_by
        if name in _IDENTIFIERS and name and best.named_by != name and not _are_one(best, other):
            if all(found.field != name for found in finding.differences):
                finding.differences.append(Difference(name, best.pair.cited[name], best.pair.work[name]))
            finding.reason, finding.nearest = "its identifier is that of another work", [other.pair.work]
            break
    if best.pair.is_preprint and any(found.field == "container" for found in finding.differences):
        finding.reason = finding.reason or "it is cited as published, and only a preprint is on record"
    if best.pair.is_other_version and (best.pair.work["container"] or best.pair.work["container_abbrev"]):
        finding.notices.append(published_version(best.pair.work))
    elif best.pair.is_preprint and not best.pair.cited.names_venue and (doi := best.pair.published_doi):
        finding.notices.append(Notice(PUBLISHED_VERSION, doi, None))
    finding.verdict = Verdict.DIFFERS if finding.differences else Verdict.CONFIRMED
    return finding


def _ambiguous(works: list[Row]) -> Finding:
    return Finding(Verdict.AMBIGUOUS, reason=f"{len(works)} works fit equally", nearest=works)


def _are_one(one: Candidate, other: Candidate) -> bool:
    """Two records of a work, or two of its versions."""
    ours, theirs = one.pair.work, other.pair.work
    if set(dois_of(ours)) & set(dois_of(theirs)):
        return True
    if one.pair.is_preprint == other.pair.is_preprint and any(
        ours[name] and theirs[name] and tight(ours[name]) != tight(theirs[name]) for name in ("volume", "first_page")
    ):
        return False
    if not (ours["title"] and theirs["title"]):
        return bool(ours["first_page"] and theirs["first_page"])
    has_authors = share_of_authors(ours["authors"], theirs["authors"]) >= 0.5 or not ours["authors"]
    least = 0.99 if one.pair.is_preprint == other.pair.is_preprint else 0.6
    return has_authors and (
        shared_words(ours["title"], theirs["title"]) >= least or tight(ours["title"]) == tight(theirs["title"])
    )
