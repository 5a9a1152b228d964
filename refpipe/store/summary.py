"""A run's results in a few numbers. A run with nothing to do prints them too, so heavy imports wait."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from refpipe.store.chunks import Store


@dataclass(frozen=True)
class Summary:
    records: int
    works: int
    references: int
    statuses: dict[str, int]
    edges: int
    problems: int
    metrics: list[dict[str, Any]]
    is_unchanged: bool = False  # there was nothing to do
    copied: int = 0  # records from a shared catalogue


def summarise(store: "Store") -> Summary:
    from refpipe.tables.evaluation import EVALUATION_METRICS
    from refpipe.tables.graph import CITATION_EDGES, WORKS
    from refpipe.tables.inputs import CATALOGUE_RECORDS, INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS
    from refpipe.tables.links import RESOLVED_LINKS

    with store.connect(RESOLVED_LINKS, SOURCE_RECORDS) as database:
        statuses = dict(database.execute("select status, count(*) from resolved_links group by all").fetchall())
        [(records,)] = database.execute("select count(distinct work_id) from source_records").fetchall()
    works, references, edges, problems = map(store.count, (WORKS, RAW_REFERENCES, CITATION_EDGES, INPUT_PROBLEMS))
    metrics, copied = store.read(EVALUATION_METRICS).to_pylist(), store.count(CATALOGUE_RECORDS)
    return Summary(records, works, references, statuses, edges, problems, metrics, copied=copied)
