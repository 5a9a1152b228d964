"""Olensky's domain check: links between the sciences and the social sciences and humanities."""

# Stems of the subject areas of Web of Science and Scopus. An area belongs to the first domain that has a stem in it.
_STEMS = {
    "either": (
        "multidisciplinary sciences|^multidisciplinary$|science & technology - other|information science|psychiatry"
        "|nursing|rehabilitation|substance abuse|public, environmental|health policy|ergonomics|gerontology|transport"
        "|philosophy of science|medical ethics|scientific disciplines|operations research|decision science|sustainab"
        "|psychology, biological|sport science"
    ),
    "social sciences and humanities": (
        r"anthropolog|archaeolog|^architecture|\barts?\b|studies|business|classics|^communication|criminolog|dance"
        r"|demograph|econom|education|ethics|film|folklore|^geography$|history|hospitality|humanities|labor\b|\blaw\b"
        "|international relations|linguistic|litera|management|music|philosoph|planning|poetry|politic|psycholog"
        "|public administration|religio|social|sociolog|theat(er|re)"
    ),
    "sciences": (
        "ology|ologies|sciences?|medic|chemi|physic|math|engineer|acoustic|agr[io]|allerg|anatom|astron|automat|bio"
        "|cardi|comput|crystal|dent|disease|ecol|energy|fisher|forest|genetic|geo|health|horticult|imaging|instrument"
        "|mechanic|metallurg|microscop|mining|neuro|nutrition|obstetric|oceanograph|optic|orthop|pediatr|pharma|robot"
        "|remote sensing|respirat|spectroscop|statistic|surgery|telecom|thermodyn|transplant|veterinar|water"
    ),
}
_DOMAIN = " ".join(f"when regexp_matches(area, '{stems}') then '{domain}'" for domain, stems in _STEMS.items())
_LETTERS = r"regexp_replace(lower({}), '[^\pL\pN]+', '', 'g')"

# A work with areas in both domains, or with one that is unknown, has no domain.
# These are subqueries because DuckDB 1.4 loses a stored view's nested 'with'.
_AREAS = """select subject_areas, trim(unnest(string_split(lower(subject_areas), ';'))) as area
    from (select distinct subject_areas from works)"""
WORK_DOMAINS = f"""
select work_id, title, doi, subject_areas, domain from works join (
    select subject_areas, min(domain) as domain
    from (select subject_areas, case {_DOMAIN} else 'either' end as domain from ({_AREAS}) where area != '')
    group by subject_areas having count(distinct domain) = 1 and min(domain) != 'either'
) using (subject_areas)
"""

CROSS_DOMAIN_LINKS = f"""
with placed as ({WORK_DOMAINS})
select links.ref_id, links.part, links.citing_year, citing.work_id as citing_id, cited.work_id as cited_id,
    citing.domain as citing_domain, cited.domain as cited_domain,
    citing.subject_areas as citing_areas, cited.subject_areas as cited_areas, links.confidence,
    not (links.matcher = 'verdict' or coalesce(parsed.doi = cited.doi, false)
        or coalesce({_LETTERS.format("parsed.title")} = {_LETTERS.format("cited.title")}, false)) as is_doubtful
from resolved_links links
join placed cited on cited.work_id = links.work_id
join parsed_references parsed on parsed.ref_id = links.ref_id and parsed.part = links.part
join work_ids on work_ids.source_id = parsed.citing_id
join placed citing on citing.work_id = work_ids.work_id
where citing.domain != cited.domain
"""
