"""Read the verdicts in a sheet, and run the project again with them.

The sheet is one from 'refpipe sample', of any kind, or any table with the columns ref_id and work_id.
Its verdicts are kept in DIR/decisions, and override refpipe's own decisions in every later run.
"""

import argparse
from pathlib import Path

from refpipe.cli.options import add_project_folder, positive
from refpipe.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sheet", type=Path, metavar="SHEET", help="an Excel, CSV, TSV or Parquet file")
    add_project_folder(parser)
    parser.add_argument("--replace", action="store_true", help="take verdicts that contradict stored ones")
    parser.add_argument("--workers", type=positive, metavar="N", help="default: this machine's cores")


def execute(options: argparse.Namespace) -> None:
    from refpipe.assets.wiring.launch import Request, run_project
    from refpipe.cli.terminal import TerminalReporter, print_summary
    from refpipe.evaluate.reviewing import take_verdicts
    from refpipe.store.project import Project
    from refpipe.store.run import published_run

    project, reporter = Project.existing(options.out), TerminalReporter()
    with published_run(project, reporter) as run:
        review = take_verdicts(run, options.sheet, options.replace)
    for line, cause in review.problems:
        reporter.warn(f"{options.sheet}, row {line}: not taken: {cause}")
    if not review.verdicts and not review.known:
        fault = "none of its verdicts can be taken" if review.problems else "no verdict is filled in"
        raise InputError(f"{options.sheet}: {fault}")
    print(
        f"Verdicts: {len(review.verdicts):,} new, {review.known:,} stored already, {len(review.problems):,} not taken. "
        f"Rows without one: {review.unanswered:,}.",
        flush=True,
    )
    print_summary(run_project(project, Request(workers=options.workers), reporter), options.out)
