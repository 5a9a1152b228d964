"""The code location that workspace.yaml and `refpipe ui` load. REFPIPE_PROJECT names the project folder."""

import os
from contextlib import closing, suppress

from refpipe.assets import build_definitions
from refpipe.errors import InputError
from refpipe.project import DEFAULT_FOLDER
from refpipe.project.folder import Project
from refpipe.resources.project import ProjectResource
from refpipe.stages.reading import citing_partitions
from refpipe.stages.sources import read_files
from refpipe.stages.stage import Run
from refpipe.tables.inputs import RAW_REFERENCES


def _years(project: Project) -> set[str]:
    run = Run(project, project.settings())
    years = {chunk.partition for chunk in run.store.chunks(RAW_REFERENCES)}
    if not years and project.settings_file.exists():
        # The first run reports what is wrong with the inputs; the UI should load regardless.
        with suppress(InputError), project.locked(run.reporter.warn), closing(run.workers):
            years = citing_partitions(read_files(run))
    return years


_project = Project(os.environ.get("REFPIPE_PROJECT", DEFAULT_FOLDER))
defs = build_definitions(ProjectResource(folder=str(_project.folder)), _years(_project))
