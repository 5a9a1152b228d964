"""Views for analysts. They are computed when they are queried, so they cost a run nothing.

Every view must work in the oldest client that docs/database.md names. Such a client lacks if(), for one.
"""

from refpipe.tables.declare import View


def letters(text: str) -> str:
    """SQL for a text's letters and digits in lower case, without accents; null if it has none."""
    return rf"nullif(regexp_replace(lower(strip_accents({text})), '[^\pL\d]', '', 'g'), '')"


def person_key(name: str) -> str:
    """SQL for 'varga p', from 'Varga, Péter L.'. A placeholder gives null."""
    family, given = (letters(f"split_part({name}, ',', {part})") for part in (1, 2))
    return f"nullif({family}, 'anonymous') || coalesce(' ' || {given}[1], '')"


# SQL for 'Varga (2011)'; null without an author.
AUTHOR_AND_YEAR = "nullif(trim(regexp_extract(authors, '^[^,;]*')), '') || coalesce(' (' || year || ')', '')"


def _label(name: str, fallback: str) -> str:
    return f"coalesce(nullif(concat_ws(': ', {AUTHOR_AND_YEAR}, ({name})[:80]), ''), {fallback})"


def _co_citations(edges: str) -> str:
    return f"""select work_id, other_id, strength, own.label, others.label as other_label
        from (
            select one.cited_id as work_id, other.cited_id as other_id, count(*) as strength
            from {edges} one join {edges} other on one.citing_id = other.citing_id and one.cited_id < other.cited_id
            group by all
        )
        join node_labels own on own.node_id = work_id join node_labels others on others.node_id = other_id"""


NODE_IDS = View(
    "node_ids",
    "One row per id that a source gave a work: the node that stands for it in citation_edges.",
    """select source_id, coalesce(version_links.work_id, work_ids.work_id) as node_id
    from work_ids left join version_links on preprint_id = work_ids.work_id""",
)

OUTER_FAMILIES = View(
    "outer_families",
    "One row per family of editions of an outer work, with the most cited one's fields: how many works cite any.",
    """with several as (
        select family_id, count(*) as editions, first(outer_id order by citations desc, outer_id) as head_id
        from outer_works where family_id in (select family_id from outer_works where family_id <> outer_id) group by all
    ),
    counted as (
        select family_id, editions, head_id, count(distinct coalesce(node_id, raw.citing_id, '')) as citations
        from several join outer_works using (family_id) join outer_links using (outer_id)
        join raw_references raw using (ref_id) left join node_ids on source_id = raw.citing_id
        group by all
    )
    select head.family_id, text, title, authors, year, container,
        coalesce(counted.citations, head.citations) as citations, coalesce(editions, 1) as editions, outer_id
    from outer_works head left join counted on counted.family_id = head.family_id
    where outer_id = coalesce(head_id, head.family_id)""",
)

VIEWS = (
    NODE_IDS,
    View(
        "outer_edges",
        "One row per distinct citing work and cited work that is not in the catalogue.",
        """select coalesce(node_id, raw.citing_id) as citing_id, outer_id, min(citing_year) as citing_year
        from outer_links join raw_references raw using (ref_id) left join node_ids on source_id = raw.citing_id
        group by all""",
    ),
    OUTER_FAMILIES,
    View(
        "all_edges",
        "citation_edges and outer_edges together. cited_id is a work_id, or an outer_id if is_outer.",
        """select citing_id, cited_id, citing_year, false as is_outer from citation_edges
        union all
        select citing_id, outer_id, citing_year, true from outer_edges""",
    ),
    View(
        "node_labels",
        "One row per work and outer work: its first author, year, and the start of its title or source.",
        f"""select work_id as node_id, {_label("coalesce(title, container)", "work_id")} as label, false as is_outer
        from works
        union all
        select outer_id, {_label("coalesce(title, container)", "text[:80], outer_id")}, true from outer_works""",
    ),
    View(
        "work_authors",
        "One row per author of a work. person is the family name and first initial, which namesakes share.",
        f"""select work_id, position, trim(name) as name, {person_key("name")} as person
        from (select work_id, unnest(names) as name, generate_subscripts(names, 1) as position
            from (select work_id, string_split(authors, ';') as names from works))
        where person is not null""",
    ),
    View(
        "self_citations",
        "The rows of citation_edges whose two works share an author, by family name and first initial.",
        """select distinct edges.* from citation_edges edges
        join work_authors citing on citing.work_id = citing_id
        join work_authors cited on cited.work_id = cited_id and cited.person = citing.person""",
    ),
    View(
        "citation_counts",
        "One row per work, but for preprints that have a published version: how many works cite it.",
        """select work_id, title, authors, year, container, coalesce(every.n, 0) as citations,
            coalesce(own.n, 0) as self_citations, coalesce(every.n, 0) - coalesce(own.n, 0) as citations_without_self
        from works
        left join (select cited_id, count(*) as n from citation_edges group by all) every on every.cited_id = work_id
        left join (select cited_id, count(*) as n from self_citations group by all) own on own.cited_id = work_id
        where work_id not in (select preprint_id from version_links where status = 'resolved')""",
    ),
    View(
        "all_citation_counts",
        "As citation_counts, with outer works as well. work_id is an outer_id if is_outer.",
        """select work_id, label, title, authors, year, container, citations, is_outer
        from (
            select work_id, title, authors, year, container, citations from citation_counts
            union all
            select outer_id, title, authors, year, container, citations from outer_works
        )
        join node_labels on node_id = work_id""",
    ),
    View(
        "family_citation_counts",
        "As all_citation_counts, with an outer work's editions as one. work_id is a family_id if is_outer.",
        """select work_id, label, title, authors, year, container, citations, is_outer, editions
        from (
            select work_id, title, authors, year, container, citations, 1 as editions from citation_counts
            union all
            select family_id, title, authors, year, container, citations, editions from outer_families
        )
        join node_labels on node_id = work_id""",
    ),
    View(
        "citations_by_year",
        "One row per cited work and citing year.",
        "select cited_id as work_id, citing_year, count(*) as citations from citation_edges group by all",
    ),
    View(
        "all_citations_by_year",
        "As citations_by_year, with outer works as well.",
        "select cited_id as work_id, citing_year, count(*) as citations, is_outer from all_edges group by all",
    ),
    View(
        "co_citations",
        "One row per pair of works that are cited together, the lower id first: by how many works.",
        _co_citations("citation_edges"),
    ),
    View("all_co_citations", "As co_citations, with outer works as well.", _co_citations("all_edges")),
    View(
        "bibliographic_coupling",
        "One row per pair of citing works, the lower id first: how many works both cite, outer ones included.",
        """select one.citing_id as work_id, other.citing_id as other_id, count(*) as strength,
            count(*) filter (not one.is_outer) as strength_in_catalogue
        from all_edges one join all_edges other on one.cited_id = other.cited_id and one.citing_id < other.citing_id
        group by all""",
    ),
    View(
        "source_citations",
        "One row per citing and cited journal, book or proceedings, within the catalogue.",
        f"""with named as (
            select work_id, min(container) over (partition by {letters("container")}) as source
            from works where container is not null
        )
        select citing.source as citing_source, cited.source as cited_source, count(*) as citations
        from citation_edges join named citing on citing.work_id = citing_id join named cited on cited.work_id = cited_id
        group by all""",
    ),
    View(
        "cited_years",
        "The spectrum of cited years: citations to each year's works, outer ones included, and how far "
        "they stand above the median of the five years around.",
        """with counted as (
            select year, count(*) as citations, count(distinct cited_id) as works
            from all_edges
            join (select work_id as cited_id, year from works union all select outer_id, year from outer_works)
                using (cited_id)
            where year between 1000 and 2999
            group by all
        ),
        every_year as (select unnest(range(min(year), max(year) + 1))::integer as year from counted)
        select year, coalesce(counted.citations, 0) as citations, coalesce(works, 0) as works,
            coalesce(counted.citations, 0) - median(coalesce(counted.citations, 0))
                over (order by year rows between 2 preceding and 2 following) as above_median
        from every_year left join counted using (year)""",
    ),
    View(
        "identifier_shares",
        "One row per citing year: the shares of references that print a DOI, an arXiv id, or neither, "
        "and the mean and standard deviation of the arXiv share among its papers.",
        """with papers as (
            select citing_year, count(*) as cited, count(doi) as dois, count(arxiv_id) as arxiv_ids,
                count(coalesce(doi, arxiv_id)) as identified
            from parsed_references group by citing_year, citing_id
        )
        select citing_year, count(*) as papers, sum(cited)::bigint as reference_count,
            sum(dois) / sum(cited) as doi_share, sum(arxiv_ids) / sum(cited) as arxiv_share,
            1 - sum(identified) / sum(cited) as neither_share,
            avg(arxiv_ids / cited) as mean_arxiv_share, stddev_samp(arxiv_ids / cited) as stddev_arxiv_share
        from papers group by all""",
    ),
    View(
        "works_to_review",
        "Possible duplicates, and preprints whose published version is in doubt.",
        """select 'possible duplicate' as doubt, work_id, other_id, reason from possible_duplicates
        union all
        select case status when 'ambiguous' then 'several published versions' else 'conflicting identifier' end,
            preprint_id, conflicting_id, reason
        from version_links where status = 'ambiguous' or conflicting_id is not null""",
    ),
)
