"""Adapt the learned matcher to a project's gold and verdicts."""

import argparse
import shlex
from pathlib import Path

from refpipe.cli.options import add_project_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_folder(parser)
    parser.add_argument("--gold", action="append", default=[], metavar="FILE", help="default: the project's gold")
    parser.add_argument("--model", metavar="FILE", help="where to write the model (default: DIR/model.npz)")


def execute(options: argparse.Namespace) -> None:
    from refpipe.cli.terminal import TerminalReporter, print_table
    from refpipe.evaluate.training import train_on_project
    from refpipe.store.project import Project

    path = Path(options.model or Path(options.out) / "model.npz")
    trained = train_on_project(Project.existing(options.out), options.gold, path, TerminalReporter())
    results = {"shipped": trained.before, "adapted, cross-validated by citing paper": trained.after}
    print_table(
        ["model", "correct", "incorrect", "missed", "f1"],
        [
            (name, *vars(counts).values(), f"{counts.measures()['f1'] or 0:.2%}")
            for name, counts in results.items()
            if counts
        ],
    )
    if trained.after is None:
        print("The labels come from too few citing papers to measure the adapted model.")
    print(f"To use the adapted model: refpipe run --out {shlex.quote(options.out)} --model {shlex.quote(str(path))}")
