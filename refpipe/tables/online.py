"""What the online services said."""

from enum import StrEnum

from refpipe.tables.declare import INTEGER, REAL, TEXT, Column, Table, View
from refpipe.tables.inputs import CITING_YEAR, REF_ID, SOURCE_RECORDS
from refpipe.tables.links import PART


class Outcome(StrEnum):
    """In the order in which they sum up a reference: one open question outweighs any number of answers."""

    FAILED = "could not be checked"
    OFFERED = "offered"
    BELOW_FLOOR = "below the floor"
    NOT_FOUND = "not found"
    NOT_ASKED = "not asked"


SERVICE_RECORDS = Table(
    "service_records", "One row per record that an online service offered as a candidate.", SOURCE_RECORDS.columns
)

SERVICE_DETAILS = Table(
    "service_details",
    "One row per record from an online service, arXiv inputs included, with the fields that works lacks.",
    (
        Column("work_id", TEXT, "The record's id, as in service_records and in work_ids.source_id."),
        Column("service", TEXT, "crossref, arxiv or ads."),
        Column("source_link", TEXT, "The work's web page."),
        Column("pdf_link", TEXT, "The work's PDF."),
        Column("last_modified", TEXT, "When the record last changed, in ISO 8601."),
        Column("comment", TEXT, "The authors' comment on arXiv."),
        Column("primary_category", TEXT, "The primary arXiv category."),
    ),
)

SERVICE_ANSWERS = Table(
    "service_answers",
    "One row per candidate for a reference that the local catalogue did not resolve, or per question without any.",
    (
        REF_ID,
        PART,
        CITING_YEAR,
        Column("service", TEXT, "The service that was asked."),
        Column("route", TEXT, "crossref-doi, arxiv-id, ads-bibcode, crossref-xml, crossref-search or ads-search."),
        Column("question", TEXT, "The identifier, text or query that was sent."),
        Column("outcome", TEXT, f"One of: {', '.join(Outcome)}."),
        Column("cause", TEXT, "Why the question could not be checked."),
        Column("record_id", TEXT, "The candidate, as in service_records.work_id and in work_ids.source_id."),
        Column("rank", INTEGER, "1 for the service's first hit."),
        Column("score", REAL, "Crossref's own score, which is no probability."),
        Column("seconds", REAL, "How long the reply took, shared among the questions of a batch."),
    ),
)

# An XML query that resolved nothing is followed by a search, whose outcome then counts in its place.
LOOKUPS = f"""select ref_id, part, first(outcome order by weight, route) as outcome,
    first(cause order by weight, route) as cause,
    string_agg(distinct service, ' and ' order by service) filter (route <> 'crossref-xml') as services,
    sum(seconds order by seconds) filter (coalesce(rank, 1) = 1) as seconds, max(score) as best_score
from (select *, case when route = 'crossref-xml' and outcome = '{Outcome.FAILED}' then {len(Outcome)}
    else list_position({[str(outcome) for outcome in Outcome]}, outcome) end as weight from service_answers)
group by ref_id, part"""

REFERENCE_METADATA = View(
    "reference_metadata",
    "One row per cited work in an entry, with the fields that Vedak's arXiv citation graph stores, under his names.",
    f"""with lookups as ({LOOKUPS}),
    scores as (
        select ref_id, part, work_id, max(score) as score
        from service_answers join work_ids on source_id = record_id group by all
    ),
    details as (
        select ids.work_id, first(columns('^(service|source_link|pdf_link|last_modified|comment|primary_category)$')
            order by service <> 'arxiv', source_id)
        from service_details join work_ids ids on source_id = service_details.work_id group by ids.work_id
    )
    select regexp_replace(raw.citing_id, '^arxiv:', '') as paper_id, raw.position as reference_num, link.status,
        coalesce(work.arxiv_id, parsed.arxiv_id) as ref_arxiv_id, coalesce(work.doi, parsed.doi) as doi,
        work.title, work.abstract, work.authors, details.service as database_name,
        details.last_modified as last_modified_datetime, details.pdf_link, details.source_link,
        details.comment as arxiv_comment, details.primary_category as arxiv_primary_category, work.type,
        work.container, case when link.work_id is null then lookups.best_score else scores.score end as score,
        length(coalesce(raw.clean_text, raw.raw)) as length_of_bibitem, lookups.seconds as time_taken,
        raw.raw as bibitem, coalesce(raw.clean_text, raw.raw) as clean_bibitem,
        link.ref_id, link.part, link.work_id, link.confidence, link.reason, lookups.outcome as lookup
    from resolved_links link join raw_references raw using (ref_id) join parsed_references parsed using (ref_id, part)
    left join lookups using (ref_id, part) left join scores using (ref_id, part, work_id)
    left join works work using (work_id) left join details using (work_id)""",
)

TABLES = (SERVICE_RECORDS, SERVICE_DETAILS, SERVICE_ANSWERS)
VIEWS = (REFERENCE_METADATA,)
