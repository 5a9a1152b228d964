"""The store to the Parquet folder and refpipe.duckdb."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from refpipe.stages.stage import Run, Stage
from refpipe.store.database import Draft, stored_files
from refpipe.store.publish import publish, published_files
from refpipe.tables import TABLES
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS

ROWS_WORTH_A_DRAFT = 100_000
_FINAL_ONCE_RESOLVED = (RAW_REFERENCES, PARSED_REFERENCES, CANDIDATE_MATCHES, RESOLVED_LINKS)


def then_draft(stage: Stage) -> Stage:
    """The stages after resolving leave cores idle, so the database's largest tables load meanwhile."""

    def run_and_draft(run: Run) -> Mapping[str, Any] | None:
        notes = stage.run(run)
        if run.will_publish and run.workers.count > 1 and run.store.count(RAW_REFERENCES) >= ROWS_WORTH_A_DRAFT:
            run.workers.rest()
            published = published_files(run.project)
            if published != stored_files(run.store):
                draft = run.memo["draft"] = Draft(run.store, run.project, published)
                run.at_end.callback(draft.discard)
                draft.begin(_FINAL_ONCE_RESOLVED)
        return notes

    return replace(stage, run=run_and_draft) if RESOLVED_LINKS in stage.tables else stage


def _publish(run: Run) -> dict[str, str]:
    for project in run.reporter.track([run.project], 1, run.project.database.name):
        publish(run.store, project, run.memo.get("draft"))
    return {"path": str(run.project.database)}


STAGES = (
    Stage(
        "database",
        _publish,
        needs=tuple(TABLES),
        description="refpipe.duckdb and the Parquet folder, with every table.",
    ),
)
