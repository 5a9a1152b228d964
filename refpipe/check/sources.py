"""Where works and their notices are looked up: the user's records, and the online services if asked."""

import tempfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.shared import open_catalogue
from refpipe.catalogue.works import build_catalogue
from refpipe.check.cited import Cited
from refpipe.check.fields.differences import dois_of
from refpipe.check.fields.spelling import words
from refpipe.check.fields.titles import RETRACTED_TITLE
from refpipe.check.meant import find
from refpipe.check.notices import PUBLISHED_VERSION, RETRACTION, CrossrefFacts, Notice, in_order, published_version
from refpipe.check.results import Finding, Row, Verdict
from refpipe.check.retraction_watch import RetractionWatch
from refpipe.check.unheld import unheld_kind
from refpipe.compare.kinds import is_preprint
from refpipe.graph.versions import link_versions
from refpipe.match.shared import nearby_works
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from refpipe.tables.graph import WORKS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.tables.online import Outcome

if TYPE_CHECKING:
    from refpipe.online.asking import Asker


@dataclass
class Sources:
    works: pa.Table
    reporter: Reporter
    watch: RetractionWatch | None = None
    online: str | None = None  # a mode
    email: str | None = None
    crossref: CrossrefFacts = field(default_factory=CrossrefFacts)
    works_name: str = "the works given"
    catalogue: Path | None = None  # a shared one

    def look_up(self, cited: list[Cited]) -> list[Finding]:
        works = self.works
        if self.catalogue:
            with open_catalogue(self.catalogue) as shared:
                nearby = nearby_works(PARSED_REFERENCES.from_rows([one.fields for one in cited]), shared)
            works = pa.concat_tables([works, nearby])
        findings = self._find(cited, works)
        answers = defaultdict[tuple[str, int], list[Row]](list)
        if self.online:
            said, records = self._ask(self.online, cited, findings)
            works = pa.concat_tables([works, records])
            for answer in said:
                answers[answer["ref_id"], answer["part"]].append(answer)
            unsettled = [at for at, found in enumerate(findings) if found.verdict is not Verdict.CONFIRMED]
            for at, found in zip(unsettled, self._find([cited[at] for at in unsettled], works), strict=True):
                findings[at] = found
        versions = _published_versions(findings, works)
        for one, found in zip(cited, findings, strict=True):
            if found.verdict is Verdict.NOT_FOUND:
                self._say_why(one, found, answers[one.id])
            elif found.work and found.verdict is Verdict.CONFIRMED and found.work["work_id"] in versions:
                found.notices.append(published_version(versions[found.work["work_id"]]))
            found.notices = in_order([*found.notices, *self._notices(one, found)])
        return findings

    def _find(self, cited: list[Cited], works: pa.Table) -> list[Finding]:
        return find(cited, works, build_catalogue(works), self.crossref.online_years)

    def _ask(self, mode: str, cited: list[Cited], findings: list[Finding]) -> tuple[list[Row], pa.Table]:
        """Rows of service_answers and of works. Nothing is kept for the next check, since notices go stale."""
        from refpipe.online.asking import Asker
        from refpipe.online.lookup import Lookup
        from refpipe.online.steps import steps_of

        by_id = {one.id: one for one in cited}

        def unconfirmed(batches: Iterable[pa.Table], records: pa.Table) -> pa.Table:
            rows = [by_id[row["ref_id"], row["part"]] for batch in batches for row in batch.to_pylist()]
            return _unconfirmed(rows, self._find(rows, WORKS.conform(records)))

        with tempfile.TemporaryDirectory() as folder, Asker(Project(folder), self.email, {}, self.reporter) as asker:
            found = Lookup(asker, unconfirmed).run(_unconfirmed(cited, findings), steps_of(mode, None))
            self._gather_facts(asker, [one.work for one in findings if one.work])
        return found.answers.to_pylist(), WORKS.conform(found.records)

    def _gather_facts(self, asker: "Asker", known: list[Row]) -> None:
        """From all of Crossref's replies. It is also asked about the works that were `known` without it."""
        from refpipe.online.asking import commonest
        from refpipe.online.crossref import BY_DOI, SEARCH
        from refpipe.online.crossref_xml import BATCH_QUERY
        from refpipe.online.records import ARXIV_DOI

        def items(route: str) -> list[Row]:
            answers = (asker.cache.get(route, question) for question in sorted(asker.cache.questions(route)))
            return [item for answer in answers if answer for item in answer.items]

        dois = [work["doi"] for work in known] + [item["DOI"].lower() for item in items(BATCH_QUERY.name)]
        if failures := asker.ask(BY_DOI, (doi for doi in dois if doi and not doi.startswith(ARXIV_DOI))):
            self.reporter.warn(
                f"the notices of {len(failures):,} works could not be checked: {commonest(failures.values())}"
            )
        for item in items(BY_DOI.name) + items(SEARCH.name):
            self.crossref.add(item)

    def _say_why(self, cited: Cited, finding: Finding, answers: list[Row]) -> None:
        """An entry is `not_found` only if a source that should hold it has answered."""
        failed = [
            one["cause"] for one in answers if one["outcome"] == Outcome.FAILED and one["route"] != "crossref-xml"
        ]
        asked = [self.works_name] * bool(len(self.works)) + ["the catalogue"] * bool(self.catalogue)
        asked += sorted({one["service"] for one in answers if one["service"] and one["route"] != "crossref-xml"})
        if kind := unheld_kind(cited):
            finding.reason, finding.nearest = f"it looks like {kind}, which catalogues do not hold", []
        elif not words(cited["text"]):
            finding.reason = "it has no words"
        elif failed:
            finding.reason = f"it could not be looked up: {failed[0]}"
        elif not asked:
            lacking = {
                None: "no works were given, and no service was asked",
                "identifiers": "it has no DOI or arXiv id",
            }
            finding.reason = lacking.get(self.online, "it has nothing to search for")
        else:
            finding.reason = f"looked for in {' and '.join(asked)}"
            return
        finding.verdict = Verdict.UNCHECKED

    def _notices(self, cited: Cited, finding: Finding) -> list[Notice]:
        """Those of the record, and of the entry's own identifiers unless they are shown to be wrong."""
        described = [finding.work] if finding.work else []
        if not any(found.field in ("doi", "pmid") for found in finding.differences):
            # What the record lacks, the entry may have. Its DOI rules out a namesake's notices.
            own = {name: cited[name] for name in ("doi", "pmid") if cited[name]}
            described = [
                (finding.work or cited.fields) | own,
                *(work for work in described if work["doi"] or work["pmid"]),
            ]
        notices = [
            notice for work in described for doi in dois_of(work) for notice in self.crossref.notices.get(doi, ())
        ]
        if self.watch:
            notices += [notice for work in described for notice in self.watch.notices(work)]
        if finding.work and RETRACTED_TITLE.match(finding.work["title"] or ""):
            notices.append(Notice(RETRACTION, None, None))
        cites_preprint = cited.is_preprint or not cited.names_venue
        return [notice for notice in notices if notice.kind != PUBLISHED_VERSION or cites_preprint]


def _unconfirmed(cited: list[Cited], findings: list[Finding]) -> pa.Table:
    pairs = zip(cited, findings, strict=True)
    return PARSED_REFERENCES.from_rows([one.fields for one, found in pairs if found.verdict is not Verdict.CONFIRMED])


def _published_versions(findings: list[Finding], works: pa.Table) -> dict[str, Row]:
    """The published record of each preprint that was found."""
    found = WORKS.from_rows(list({one.work["work_id"]: one.work for one in findings if one.work}.values()))
    preprints = found.filter(is_preprint(found))
    if not len(preprints):
        return {}
    published = works.filter(~is_preprint(works))
    links = link_versions(lambda: [preprints, published]).filter(pc.field("status") == "resolved")
    records = published.take(pc.index_in(links["work_id"], published["work_id"].combine_chunks()))
    return dict(zip(links["preprint_id"].to_pylist(), records.to_pylist(), strict=True))
