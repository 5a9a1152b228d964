"""Open the Dagster UI on a project, for this machine only."""

import argparse
import os
import sys

from refpipe.cli.options import positive
from refpipe.project import DEFAULT_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default=DEFAULT_FOLDER, metavar="DIR", help="default: %(default)s")
    parser.add_argument("--port", type=positive, help="default: 3000, or a free one")


def execute(options: argparse.Namespace) -> None:
    from refpipe.project.folder import Project
    from refpipe.resources.history import dagster_environment

    environment = os.environ | dagster_environment(Project.existing(options.folder))
    command = [sys.executable, "-m", "dagster", "dev", "--host", "127.0.0.1", "--module-name", "refpipe.definitions"]
    os.execve(sys.executable, command + (["--port", str(options.port)] if options.port else []), environment)
