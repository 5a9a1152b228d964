"""The code location that workspace.yaml and `refpipe ui` load. docs/operations.md lists the variables it reads."""

import os

import dagster as dg

from refpipe.assets.automation import build_automation
from refpipe.assets.wiring.job import build_definitions
from refpipe.resources.partitions import seed_partitions
from refpipe.resources.project import ClusterResource
from refpipe.store import DEFAULT_FOLDER
from refpipe.store.project import Project

_project = Project(os.environ.get("REFPIPE_PROJECT", DEFAULT_FOLDER))
_cluster = ClusterResource(
    workers=int(os.environ.get("REFPIPE_WORKERS") or 0) or None, scheduler=os.environ.get("REFPIPE_SCHEDULER") or None
)
if os.environ.get("DAGSTER_HOME"):
    with dg.DagsterInstance.get() as _instance:
        seed_partitions(_project, _instance)

defs = dg.Definitions.merge(build_definitions(_project, _cluster), build_automation(_project))
