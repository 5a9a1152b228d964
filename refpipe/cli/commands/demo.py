"""Run the bundled example, and show its results."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", default="refpipe-demo", metavar="DIR", help="default: %(default)s")


def execute(options: argparse.Namespace) -> None:
    from refpipe.assets.wiring.launch import run_project
    from refpipe.cli.terminal import TerminalReporter, print_summary, print_table
    from refpipe.example import SOME_LINKS, install_example
    from refpipe.store.project import Project
    from refpipe.tables.sql import connect

    project = Project(options.out)
    summary = run_project(project, install_example(project), TerminalReporter())
    with connect(project.database, read_only=True) as database:
        print_table(["reference", "status", "reason"], database.execute(SOME_LINKS).fetchall())
    print_summary(summary, options.out)
