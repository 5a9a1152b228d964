"""The nodes and edges of each kind of network."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import duckdb

from refpipe.tables.analysis import AUTHOR_AND_YEAR

_BATCH_ROWS = 10_000


class Selection(NamedTuple):
    network: str = "citation"
    outer: int | None = None  # the least citations of an outer work; None: no outer works
    least_strength: int = 1


# Each gives source, target, weight and what else its edges have. `cited` holds the edges to the works that are wanted.
NETWORKS = {
    "citation": """select citing_id as source, cited_id as target, 1 as weight, citing_year, confidence from cited""",
    "co-citation": """select one.cited_id as source, other.cited_id as target, count(*) as weight
        from cited one join cited other on one.citing_id = other.citing_id and one.cited_id < other.cited_id
        group by all""",
    "coupling": "select work_id as source, other_id as target, strength as weight from bibliographic_coupling",
}

_OUTER = "create temp table outer_nodes as from outer_works where citations >= $least"
_CITED = """
create temp view cited as
from citation_edges
union all
select citing_id, outer_id, citing_year, null from outer_edges semi join outer_nodes using (outer_id)
"""
_NODES = f"""
create temp table nodes as
with ends as (select source as id from edges union select target from edges),
known as (
    select work_id as id, 'work' as kind, title, authors, year, container, doi, citations, null as text
    from citation_counts join (select work_id, doi from works) using (work_id)
    where $keeps_all or work_id in (from ends)
    union all
    select outer_id, 'outer', title, authors, year, container, doi, citations, text from outer_nodes
    where outer_id in (from ends)
),
every as (from known union all by name select id, 'citing' as kind, 0 as citations from ends anti join known using (id))
select row_number() over (order by id) as number, id, coalesce({AUTHOR_AND_YEAR}, title[:60], text[:60], id) as label,
    kind, title, authors, year, container, doi, citations
from every
"""


@dataclass
class Network:
    """Two temporary tables, nodes and edges. Nodes are numbered from 1."""

    connection: duckdb.DuckDBPyConnection
    is_directed: bool

    def count(self, table: str, condition: str = "true") -> int:
        return self.connection.execute(f"select count(*) from {table} where {condition}").fetchall()[0][0]

    def nodes(self, columns: str = "* exclude (number)") -> duckdb.DuckDBPyRelation:
        return self.connection.sql(f"select {columns} from nodes order by number")

    def edges(self) -> duckdb.DuckDBPyRelation:
        return self.connection.sql("from edges order by source, target")

    def numbered_edges(self) -> duckdb.DuckDBPyRelation:
        return self.connection.sql(
            """select one.number, other.number, weight
            from edges join nodes one on one.id = source join nodes other on other.id = target order by all"""
        )


def select_network(connection: duckdb.DuckDBPyConnection, selection: Selection) -> Network:
    """The citation network has every work. The others have those with an edge."""
    is_citation = selection.network == "citation"
    connection.execute(_OUTER, {"least": selection.outer})
    connection.execute(_CITED)
    edges = f"create temp table edges as from ({NETWORKS[selection.network]}) where weight >= $least"
    connection.execute(edges, {"least": selection.least_strength})
    connection.execute(_NODES, {"keeps_all": is_citation})
    return Network(connection, is_directed=is_citation)


def rows(relation: duckdb.DuckDBPyRelation) -> Iterator[tuple[Any, ...]]:
    for batch in relation.to_arrow_reader(_BATCH_ROWS):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
