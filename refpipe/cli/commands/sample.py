"""Draw references into a sheet for review, each beside its candidates.

The default is a seeded random sample of linked and unlinked references. Once 'refpipe review' has read the verdicts on
it, it gives an estimate of accuracy. The other two choices serve to correct links, and give no estimate.
"""

import argparse
import shlex
from collections import Counter
from pathlib import Path

from refpipe.cli.options import add_project_folder, positive


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_folder(parser)
    parser.add_argument("--size", type=positive, default=200, metavar="N", help="rows (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    parser.add_argument("--to", type=Path, metavar="FILE", help="an .xlsx, .csv or .tsv (default: DIR/sample-N.xlsx)")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--doubtful", action="store_true", help="take the references that are most in doubt")
    choice.add_argument(
        "--find", metavar="TEXT", help="take the references that hold this text, or whose own, citing or cited id it is"
    )


def execute(options: argparse.Namespace) -> None:
    from functools import partial

    from refpipe.cli.terminal import TerminalReporter, print_table
    from refpipe.evaluate.reviewing import write_sample
    from refpipe.evaluate.sampling import draw_containing, draw_doubtful, draw_random
    from refpipe.evaluate.sheet import HELP
    from refpipe.store.project import Project
    from refpipe.store.run import published_run

    if options.find is not None:
        draw = partial(draw_containing, size=options.size, text=options.find)
    else:
        draw = partial(draw_doubtful if options.doubtful else draw_random, size=options.size, seed=options.seed)
    project, reporter = Project.existing(options.out), TerminalReporter()
    with published_run(project, reporter) as run:
        sample, path = write_sample(run, draw, options.seed, options.to)
    if sample.strata:
        drawn = Counter(row.stratum for row in sample.rows)
        rows = ((name, f"{size:,}", drawn[name]) for name, size in sample.strata.items())
        print_table(["stratum", "references", "drawn"], rows)
    print(f"Wrote {len(sample.rows):,} of the references to {path}")
    print(f"Fill in the column 'verdict'. {HELP['verdict']}")
    print(f"Then: refpipe review {shlex.quote(str(path))} --out {shlex.quote(options.out)}")
