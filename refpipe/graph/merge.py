"""The records of each work, made into one row."""

import duckdb
import pyarrow as pa

from refpipe.graph.duplicates import Duplicates, find_duplicates
from refpipe.tables import sql
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import CATALOGUE_RECORDS, SOURCE_RECORDS
from refpipe.tables.online import SERVICE_RECORDS

RECORD_TABLES = (SOURCE_RECORDS, CATALOGUE_RECORDS, SERVICE_RECORDS)  # an earlier one gives a merged work its id
_BATCH_ROWS = 25_000
_GROUPS_AT_ONCE = 200_000  # aggregates of strings cannot go to disk
_COLUMNS = ", ".join(f'"{name}"' for name in WORKS.schema.names)
_FIELDS = [f'"{name}"' for name in WORKS.schema.names if name != "other_ids"]

_RECORDS = f"""
create temp view records as
select {_COLUMNS}, coalesce(list_position(['user', 'ut', 'source'], id_origin), 4) as id_rank from source_records
union all
select {_COLUMNS}, 4 + coalesce(list_position(['user', 'ut', 'source'], id_origin), 4) from catalogue_records
union all
select {_COLUMNS}, 9 from service_records
"""
# Where one id came twice, the fuller record leads. The hash only makes the order independent of the files'.
_RANKED = f"""
create temp table ranked as
select records.*, group_number, row_number() over (
    partition by group_number
    order by id_rank, work_id, {" + ".join(f"({name} is null)::int" for name in _FIELDS)}, hash({_COLUMNS})
) as place
from records join (select distinct work_id, group_number from members) using (work_id)
"""
_MERGED = f"""
select group_number, {", ".join(f"arg_min({name}, place) as {name}" for name in _FIELDS)},
    nullif(list_sort(list_distinct(flatten(list(other_ids)))), []) as other_ids
from ranked where group_number >= $first and group_number < $end
group by group_number
"""
_MERGED_IDS = """
create temp table merged_ids as
select members.work_id as source_id, merged.work_id,
    min(reason) filter (members.work_id <> merged.work_id) as reason,
    max(confidence) filter (members.work_id <> merged.work_id) as confidence
from members join merged using (group_number)
group by all
"""

WORKS_QUERY = f"""
select {_COLUMNS} from records anti join members using (work_id)
union all
select {_COLUMNS} from merged
order by work_id
"""
WORK_IDS_QUERY = """
select work_id as source_id, work_id, null as reason, null as confidence from records anti join members using (work_id)
union all
from merged_ids
order by source_id
"""
POSSIBLE_DUPLICATES_QUERY = """
with pairs as (
    select coalesce(one.work_id, doubts.work_id) as one_id, coalesce(other.work_id, other_id) as other_id,
        doubts.reason, doubts.confidence
    from doubts
    left join merged_ids one on one.source_id = doubts.work_id
    left join merged_ids other on other.source_id = other_id
)
select least(one_id, other_id) as work_id, greatest(one_id, other_id) as other_id, max(reason) as reason,
    max(confidence) as confidence
from pairs
group by 1, 2
order by 1, 2
"""


def merge_records(database: duckdb.DuckDBPyConnection, duplicates: Duplicates) -> None:
    """Prepares the database for the queries above. The leading record gives the id, and the others fill its blanks."""
    database.register("members", duplicates.members)
    database.register("doubts", duplicates.doubts)
    database.execute(_RECORDS)
    database.execute(_RANKED)
    database.execute(f"create temp table merged as {_MERGED}", {"first": 0, "end": _GROUPS_AT_ONCE})
    [(last,)] = database.execute("select coalesce(max(group_number), 0) from members").fetchall()
    for first in range(_GROUPS_AT_ONCE, last + 1, _GROUPS_AT_ONCE):
        database.execute(f"insert into merged {_MERGED}", {"first": first, "end": first + _GROUPS_AT_ONCE})
    database.execute("drop table ranked")
    database.execute(_MERGED_IDS)


def merged_works(own: pa.Table, copied: pa.Table) -> pa.Table:
    """Rows of works for rows of source_records, the user's and a shared catalogue's, outside a project's store."""
    records = pa.concat_tables(map(SOURCE_RECORDS.conform, (own, copied)))
    pieces = [records.slice(start, _BATCH_ROWS) for start in range(0, len(records) + 1, _BATCH_ROWS)]
    with sql.connect() as database:
        for table, rows in zip(RECORD_TABLES, (own, copied, SERVICE_RECORDS.empty()), strict=True):
            database.register(table.name, table.conform(rows))
        merge_records(database, find_duplicates(lambda: pieces))
        return WORKS.conform(database.sql(WORKS_QUERY).to_arrow_table())
