"""source_records to works."""

from refpipe.project.files import stamp
from refpipe.stages.stage import Run, Stage
from refpipe.tables.graph import WORK_IDS, WORKS
from refpipe.tables.inputs import SOURCE_RECORDS


def _merge(run: Run) -> None:
    recipe = stamp(run.store.digests(SOURCE_RECORDS))
    if run.is_current(recipe, WORKS, WORK_IDS):
        return
    with run.store.connect() as database:
        works = database.sql(
            """from source_records qualify row_number() over (partition by work_id order by source_file, title) = 1
            order by work_id"""
        ).to_arrow_table()
    run.store.write(WORKS, [works], recipe)
    run.store.write(WORK_IDS, [works.select(["work_id"]).append_column("source_id", works["work_id"])], recipe)


STAGES = (Stage("merge", _merge, (WORKS, WORK_IDS), (SOURCE_RECORDS.name,)),)
