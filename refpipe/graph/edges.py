"""Links between references and works, as edges between works."""

EDGES = """
select coalesce(citing.work_id, raw.citing_id) as citing_id, links.work_id as cited_id,
    min(raw.citing_year) as citing_year, max(links.confidence) as confidence
from resolved_links links
join raw_references raw using (ref_id)
left join work_ids citing on citing.source_id = raw.citing_id
where links.status = 'resolved'
group by all
order by all
"""
