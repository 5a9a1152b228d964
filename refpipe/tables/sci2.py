"""Views under the names of the Sci2 tool's database. Keys are text, so that they stay the same from run to run."""

from refpipe.tables.analysis import letters, person_key
from refpipe.tables.declare import View

_FIRST_AUTHOR = "trim(split_part(authors, ';', 1))"
_WORK_SOURCE = letters("coalesce(container_abbrev, container)")
_REFERENCE_PK = "ref_id || ':' || part"


def _number(text: str) -> str:
    return rf"try_cast(regexp_extract({text}, '\d+') as bigint)"


VIEWS = (
    View(
        "document",
        "Sci2's DOCUMENT: one row per work.",
        f"""select work_id as pk, title, {person_key(_FIRST_AUTHOR)} as first_author_fk, year as publication_year,
            {_WORK_SOURCE} as document_source_fk, volume as document_volume, issue, first_page as beginning_page,
            last_page as ending_page, article_number, doi as digital_object_identifier, type as document_type,
            abstract as abstract_text
        from works""",
    ),
    View(
        "reference",
        "Sci2's REFERENCE: one row per cited work in an entry. paper_fk is null unless it is an inner document.",
        f"""select {_REFERENCE_PK} as pk, annotation, article_number as reference_article_number,
            {person_key(_FIRST_AUTHOR)} as reference_author_fk, doi as digital_object_identifier,
            other_information as reference_other_information, {_number("first_page")} as reference_page_number,
            work_id as paper_fk, raw as raw_reference_string, {_number("volume")} as reference_volume,
            {letters("container")} as reference_source_fk, null::boolean as reference_was_starred,
            year as reference_year, outer_id
        from parsed_references
        join raw_references using (ref_id)
        left join resolved_links using (ref_id, part)
        left join outer_links using (ref_id, part)""",
    ),
    View(
        "cited_references",
        "Sci2's CITED_REFERENCES: which document has which reference.",
        f"""select coalesce(work_id, citing_id) as document_fk, {_REFERENCE_PK} as reference_fk
        from parsed_references left join work_ids on source_id = citing_id""",
    ),
    View(
        "person",
        "Sci2's PERSON: one row per family name and first initial, among works' authors and references' first authors.",
        f"""with names as (
            select name from work_authors union select {_FIRST_AUTHOR} from parsed_references
        ),
        fullest as (
            select {person_key("name")} as pk, max((length(name), name))[2] as name from names group by all
        )
        select pk, trim(split_part(name, ',', 1)) as family_name,
            upper(nullif(split_part(pk, ' ', 2), '')) as first_initial,
            concat_ws(' ', family_name, first_initial) as unsplit_abbreviated_name, name as full_name
        from fullest where pk is not null""",
    ),
    View(
        "source",
        "Sci2's SOURCE: one row per abbreviated name of a journal, book or proceedings, in works and references.",
        f"""with names as (
            select {_WORK_SOURCE} as pk, container as full_title, container_abbrev as abbreviation from works
            union
            select {letters("container")}, null, container from (select distinct container from parsed_references)
        )
        select pk, min(full_title) as full_title, min(abbreviation) as abbreviation
        from names where pk is not null group by pk""",
    ),
)
