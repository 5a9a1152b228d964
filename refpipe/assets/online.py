"""The schedule that takes in arXiv's new papers."""

import dagster as dg

from refpipe.assets.automation import JOB, every_year
from refpipe.stages.arxiv_names import arxiv_names
from refpipe.store.project import Project


def arxiv_schedule(project: Project) -> dg.ScheduleDefinition:
    # arXiv announces papers at 20:00 in New York, and its API has them from midnight.
    @dg.schedule(job_name=JOB, cron_schedule="0 2 * * *", execution_timezone="America/New_York")
    def arxiv_daily(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Takes in the new papers of the arXiv categories that the project follows."""
        if not arxiv_names(project, project.settings()).follows_a_category:
            return dg.SkipReason("No input is an arXiv category with an open end, such as arxiv:hep-th:2026-01-01:")
        return every_year(context.instance)

    return arxiv_daily
