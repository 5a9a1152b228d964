"""Open the Dagster UI on a project, for this machine only.

Dagster's daemon runs beside it, for backfills, the sensor and the schedules. Ctrl-C stops both.
"""

import argparse

from refpipe.cli.options import add_workers, positive
from refpipe.store import DEFAULT_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default=DEFAULT_FOLDER, metavar="DIR", help="default: %(default)s")
    parser.add_argument("--port", type=positive, help="default: 3000, or a free one")
    add_workers(parser)


def execute(options: argparse.Namespace) -> None:
    from refpipe.cli.server import serve
    from refpipe.store.project import Project

    serve(Project.existing(options.folder), options.port, options.workers, options.scheduler)
