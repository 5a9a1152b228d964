"""The store to the Parquet folder and refpipe.duckdb."""

from refpipe.project.files import stamp, write_text
from refpipe.project.publish import publish_database, publish_parquet
from refpipe.stages.stage import Run, Stage
from refpipe.tables import TABLES


def _publish(run: Run) -> dict[str, str]:
    project, recipe = run.project, stamp(run.store.digests(*TABLES.values()))
    marker = project.workspace / "published"
    is_there = marker.exists() and project.database.exists() and project.parquet.exists()
    if not is_there or marker.read_text() != recipe:
        marker.unlink(missing_ok=True)
        for publish, path in run.reporter.track(
            ((publish_database, project.database), (publish_parquet, project.parquet)), 2, project.database.name
        ):
            publish(run.store, path)
        write_text(marker, recipe)
    return {"path": str(project.database)}


STAGES = (
    Stage(
        "database",
        _publish,
        needs=tuple(TABLES),
        description="refpipe.duckdb and the Parquet folder, with every table.",
    ),
)
