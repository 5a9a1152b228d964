"""One Dagster run of all assets, in this process, recorded in the project's history."""

import dagster as dg

from refpipe.assets import JOB, build_definitions
from refpipe.errors import InputError
from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys, range_tags, set_partitions
from refpipe.resources.project import CALLER
from refpipe.stages.reading import known_partitions
from refpipe.stages.stage import Run
from refpipe.store.process import causes


def materialise(run: Run, chosen: list[str] | None = None) -> list[str]:
    """Runs the chosen range of years, or all. Returns what the checks that do not block found wrong."""
    job = build_definitions(run.project).resolve_job_def(JOB)
    token = CALLER.set(run)
    try:
        with open_history(run.project) as instance:
            set_partitions(instance, known_partitions(run))
            result = job.execute_in_process(
                instance=instance,
                run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
                tags=range_tags(chosen or partition_keys(instance)),
            )
    except dg.Failure as failure:
        raise failure.__cause__ if isinstance(failure.__cause__, InputError) else failure from None
    except BaseException as error:  # Dagster turns Ctrl-C into its own error, and DuckDB wraps that
        if any(isinstance(cause, dg.DagsterExecutionInterruptedError) for cause in causes(error)):
            raise KeyboardInterrupt from None
        raise
    finally:
        CALLER.reset(token)
    return [str(check.description) for check in result.get_asset_check_evaluations() if not check.passed]
