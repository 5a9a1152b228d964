"""What users see. Until `database` is materialised, refpipe.duckdb and parquet/ do not change."""

import base64
from typing import Any

from refpipe.assets.inputs import input_files, matcher
from refpipe.assets.wiring.declare import STEPS, asset
from refpipe.store.files import write_text
from refpipe.store.inputs.rows import citing_years
from refpipe.store.publish import publish, published_stamp
from refpipe.store.run import Run
from refpipe.store.state import files_stamp
from refpipe.store.steps import outdated_years
from refpipe.store.years import in_order, what_is_lacking, year_of
from refpipe.tables import TABLES
from refpipe.tables.evaluation import TABLES as EVALUATION_TABLES
from refpipe.tables.graph import CITATION_EDGES, OUTER_LINKS, OUTER_WORKS, VERSION_LINKS, WORK_IDS, WORKS
from refpipe.tables.inputs import TABLES as INPUT_TABLES
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS
from refpipe.tables.publishing import INCOMPLETE_YEARS


def _years_left_behind(run: Run) -> list[dict[str, Any]]:
    linked = run.store.partitions(RESOLVED_LINKS)
    behind = outdated_years(STEPS[RESOLVED_LINKS.name], run) & (citing_years(run) | linked)
    return [
        {"citing_year": year_of(year), "status": "outdated" if year in linked else "missing"}
        for year in in_order(behind)
        if year in behind
    ]


@asset(INCOMPLETE_YEARS, deps=[RESOLVED_LINKS, input_files], state=_years_left_behind)
def incomplete_years(run: Run) -> None:
    """The years that a backfill of others left behind."""
    rows = _years_left_behind(run)
    run.store.write(INCOMPLETE_YEARS, [INCOMPLETE_YEARS.from_rows(rows)])
    if rows:
        run.reporter.warn(f"the results are partial: {what_is_lacking(rows)}. A run of all years completes them")


@asset(
    deps=[
        *(*INPUT_TABLES, PARSED_REFERENCES, RESOLVED_LINKS, WORKS, WORK_IDS, CITATION_EDGES, OUTER_WORKS),
        *(OUTER_LINKS, VERSION_LINKS, *EVALUATION_TABLES, INCOMPLETE_YEARS, matcher),
    ],
    state=lambda run: (run.project.folder.name, files_stamp(run.project.report)),
    kinds={"html"},
)
def report(run: Run) -> dict[str, str]:
    """report.html: what was read, linked and left, and how accurate the links are."""
    from refpipe.evaluate.report import Page, render

    with run.store.connect() as database:
        page = Page(database, run.settings.matcher)
        write_text(run.project.report, render(page, run.project.folder.name))
    images = {chart.title: base64.b64encode(chart.svg.encode()).decode() for chart in page.charts}
    charts = {title: f"![chart](data:image/svg+xml;base64,{image})" for title, image in images.items()}
    return {"path": str(run.project.report), **charts}


@asset(deps=list(TABLES.values()), state=lambda run: published_stamp(run.project), kinds={"duckdb"})
def database(run: Run) -> dict[str, str]:
    """refpipe.duckdb and the Parquet folder, with every table. Materialise it alone to bring them all up to date."""
    for project in run.reporter.track([run.project], 1, run.project.database.name):
        publish(run.store, project, run.reporter.warn_once, run.memo.pop("draft", None))
    return {"path": str(run.project.database)}
