"""One Dagster run of all assets, in this process, recorded in the project's history."""

from collections.abc import Collection

import dagster as dg

from refpipe.assets import JOB, build_definitions, partition_keys
from refpipe.errors import InputError
from refpipe.resources.history import open_history
from refpipe.resources.project import CALLER, ProjectResource
from refpipe.stages.stage import Run


def materialise(run: Run, years: Collection[str], chosen: list[str] | None = None) -> list[str]:
    """Runs the chosen range of the years, or all. Returns what the checks that do not block found wrong."""
    keys = chosen or partition_keys(years)
    job = build_definitions(ProjectResource(folder=str(run.project.folder)), years).resolve_job_def(JOB)
    token = CALLER.set(run)
    try:
        with open_history(run.project) as instance:
            result = job.execute_in_process(
                instance=instance,
                run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
                tags={"dagster/asset_partition_range_start": keys[0], "dagster/asset_partition_range_end": keys[-1]},
            )
    except dg.Failure as failure:
        raise failure.__cause__ if isinstance(failure.__cause__, InputError) else failure from None
    finally:
        CALLER.reset(token)
    return [str(check.description) for check in result.get_asset_check_evaluations() if not check.passed]
