"""A run's results in a few numbers."""

from dataclasses import dataclass
from typing import Any

from refpipe.project.store import Store
from refpipe.tables.evaluation import EVALUATION_METRICS
from refpipe.tables.graph import CITATION_EDGES, WORKS
from refpipe.tables.inputs import INPUT_PROBLEMS, RAW_REFERENCES


@dataclass(frozen=True)
class Summary:
    records: int
    references: int
    statuses: dict[str, int]
    edges: int
    problems: int
    metrics: list[dict[str, Any]]


def summarise(store: Store) -> Summary:
    with store.connect() as database:
        statuses = dict(database.execute("select status, count(*) from resolved_links group by all").fetchall())
    records, references, edges, problems = map(store.count, (WORKS, RAW_REFERENCES, CITATION_EDGES, INPUT_PROBLEMS))
    return Summary(records, references, statuses, edges, problems, store.read(EVALUATION_METRICS).to_pylist())
