"""The store to the Parquet folder and refpipe.duckdb."""

from refpipe.project.publish import publish
from refpipe.stages.stage import Run, Stage
from refpipe.tables import TABLES


def _publish(run: Run) -> dict[str, str]:
    for project in run.reporter.track([run.project], 1, run.project.database.name):
        publish(run.store, project)
    return {"path": str(run.project.database)}


STAGES = (
    Stage(
        "database",
        _publish,
        needs=tuple(TABLES),
        description="refpipe.duckdb and the Parquet folder, with every table.",
    ),
)
