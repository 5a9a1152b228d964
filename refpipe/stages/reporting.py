"""The tables to report.html, and its charts to the Dagster UI."""

import base64
import json

from refpipe.stages.stage import Run, Stage
from refpipe.store.files import stamp, write_text
from refpipe.tables.evaluation import TABLES as EVALUATION_TABLES
from refpipe.tables.graph import CITATION_EDGES, OUTER_WORKS, WORK_IDS, WORKS
from refpipe.tables.inputs import TABLES as INPUT_TABLES
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS

_SHOWN = (
    *INPUT_TABLES,
    PARSED_REFERENCES,
    RESOLVED_LINKS,
    WORKS,
    WORK_IDS,
    CITATION_EDGES,
    OUTER_WORKS,
    *EVALUATION_TABLES,
)


def _report(run: Run) -> dict[str, str]:
    folder, matcher = run.project.folder, run.settings.matcher
    path = run.project.report
    kept = run.project.workspace / "report.json"
    recipe = stamp(run.store.digests(*_SHOWN), matcher, folder.name)
    last = json.loads(kept.read_bytes()) if kept.exists() and path.exists() else {}
    if last.get("recipe") != recipe:
        from refpipe.evaluate.report import Page, render

        kept.unlink(missing_ok=True)
        with run.store.connect() as database:
            page = Page(database, matcher)
            write_text(path, render(page, folder.name))
        last = {"recipe": recipe, "charts": {chart.title: _as_markdown(chart.svg) for chart in page.charts}}
        write_text(kept, json.dumps(last))
    return {"path": str(path), **last["charts"]}


def _as_markdown(svg: str) -> str:
    return f"![chart](data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()})"


STAGES = (
    Stage(
        "report",
        _report,
        needs=tuple(table.name for table in _SHOWN),
        description="report.html: what was read, linked and left, and how accurate the links are.",
    ),
)
