"""The sensors and the schedules, which Dagster's daemon runs."""

import json

import dagster as dg

from refpipe.assets.wiring.declare import SOURCES
from refpipe.assets.wiring.events import new_observations
from refpipe.assets.wiring.job import JOB
from refpipe.errors import InputError
from refpipe.resources.partitions import EVERY_YEAR, partition_keys, range_tags, seed_partitions, set_partitions
from refpipe.store.inputs.arxiv_names import arxiv_names
from refpipe.store.project import Project
from refpipe.store.settings import Settings
from refpipe.store.state import inputs_stamp, recall_run
from refpipe.store.years import parse_years, within

_SECONDS_BETWEEN_LOOKS = 10
_NIGHTLY = "0 2 * * *"


def build_automation(project: Project) -> dg.Definitions:
    settings = project.settings()
    return dg.Definitions(
        sensors=[input_sensor(project, settings), source_sensor(project), years_sensor(project)],
        schedules=[backfill_schedule(project, settings), arxiv_schedule(project)],
    )


def every_year(instance: dg.DagsterInstance) -> dg.RunRequest:
    if not partition_keys(instance):
        set_partitions(instance, ())
    return dg.RunRequest(tags=range_tags(partition_keys(instance)) | {EVERY_YEAR: "true"})


def years_sensor(project: Project) -> dg.SensorDefinition:
    @dg.sensor(minimum_interval_seconds=24 * 60 * 60, default_status=dg.DefaultSensorStatus.RUNNING)
    def published_years(context: dg.SensorEvaluationContext) -> None:
        """Gives a new Dagster instance the project's years as partitions. It starts no run."""
        seed_partitions(project, context.instance)

    return published_years


def source_sensor(project: Project) -> dg.SensorDefinition:
    @dg.sensor(minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS, default_status=dg.DefaultSensorStatus.RUNNING)
    def observed_sources(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Observes the files and settings, so that the UI shows what is out of date. It starts no run."""
        settings = project.settings()
        versions = {source.name: source.version(project, settings) for source in SOURCES.values()}
        return dg.SensorResult(asset_events=list(new_observations(context.instance, versions)))

    return observed_sources


def input_sensor(project: Project, settings: Settings) -> dg.SensorDefinition:
    @dg.sensor(
        job_name=JOB,
        minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS,
        default_status=dg.DefaultSensorStatus.RUNNING if settings.watch else dg.DefaultSensorStatus.STOPPED,
    )
    def changed_inputs(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Starts a run when an input file is new, changed or gone, or the settings or decisions change."""
        state = inputs_stamp(project, project.settings())
        seen, handled = json.loads(context.cursor or "[null, null]")
        if state == handled or recall_run(project, state) is not None:
            return dg.SensorResult(skip_reason="Nothing has changed.", cursor=json.dumps([state, state]))
        if state != seen:
            waiting = "The inputs have changed; waiting a moment, in case a file is still being written."
            return dg.SensorResult(skip_reason=waiting, cursor=json.dumps([state, handled]))
        return dg.SensorResult([every_year(context.instance)], cursor=json.dumps([state, state]))

    return changed_inputs


def backfill_schedule(project: Project, settings: Settings) -> dg.ScheduleDefinition:
    def scheduled_backfill(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        years = project.settings().schedule_years
        if years is None:
            return every_year(context.instance)
        try:
            return dg.RunRequest(tags=range_tags(within(partition_keys(context.instance), parse_years(years))))
        except InputError as error:
            return dg.SkipReason(str(error))

    try:
        return dg.ScheduleDefinition(
            name="scheduled_backfill",
            description="Brings every year up to date, or those in the setting schedule_years.",
            job_name=JOB,
            execution_fn=scheduled_backfill,
            cron_schedule=settings.schedule or _NIGHTLY,
            default_status=dg.DefaultScheduleStatus.RUNNING if settings.schedule else dg.DefaultScheduleStatus.STOPPED,
        )
    except dg.DagsterInvalidDefinitionError as error:
        raise InputError(
            f"{project.settings_file}: the schedule '{settings.schedule}' is not a cron expression such as '{_NIGHTLY}'"
        ) from error


def arxiv_schedule(project: Project) -> dg.ScheduleDefinition:
    # arXiv announces papers at 20:00 in New York, and its API has them from midnight.
    @dg.schedule(job_name=JOB, cron_schedule="0 2 * * *", execution_timezone="America/New_York")
    def arxiv_daily(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Takes in the new papers of the arXiv categories that the project follows."""
        if not arxiv_names(project, project.settings()).follows_a_category:
            return dg.SkipReason("No input is an arXiv category with an open end, such as arxiv:hep-th:2026-01-01:")
        return every_year(context.instance)

    return arxiv_daily
