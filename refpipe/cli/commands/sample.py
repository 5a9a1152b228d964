"""Draw references into a sheet for review, each beside its candidates, or pairs that may be one work.

The default is a seeded random sample of linked and unlinked references. Once 'refpipe review' has read the verdicts on
it, it gives an estimate of accuracy. The other two choices serve to correct links, and give no estimate.
Pairs always come doubtful and much cited first.
"""

import argparse
import shlex
from collections import Counter
from pathlib import Path

from refpipe.cli.options import add_project_folder, positive


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_folder(parser)
    parser.add_argument(
        "--of",
        choices=("links", "merges", "versions", "outer"),
        default="links",
        help="links (the default), or pairs: of records, of a preprint and a paper, or of works outside the catalogue",
    )
    parser.add_argument("--size", type=positive, default=200, metavar="N", help="rows (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    parser.add_argument("--to", type=Path, metavar="FILE", help="an .xlsx, .csv or .tsv (default: a new .xlsx in DIR)")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--doubtful", action="store_true", help="take the references that are most in doubt")
    choice.add_argument(
        "--find", metavar="TEXT", help="take those that hold this text, or whose own, citing or cited id it is"
    )


def execute(options: argparse.Namespace) -> None:
    from functools import partial

    from refpipe.cli.terminal import TerminalReporter, print_table
    from refpipe.evaluate.pairs.drawing import layout
    from refpipe.evaluate.pairs.kinds import KINDS
    from refpipe.evaluate.reviewing import write_pairs, write_sample
    from refpipe.evaluate.sampling import draw_containing, draw_doubtful, draw_random
    from refpipe.evaluate.sheet import LINKS
    from refpipe.store.project import Project
    from refpipe.store.run import published_run

    if options.find is not None:
        draw = partial(draw_containing, size=options.size, text=options.find)
    else:
        draw = partial(draw_doubtful if options.doubtful else draw_random, size=options.size, seed=options.seed)
    with published_run(Project.existing(options.out), TerminalReporter()) as run:
        if kind := KINDS.get(options.of):
            pairs, path = write_pairs(run, kind, options.size, options.find, options.to)
            print(f"Wrote {len(pairs.rows):,} of the pairs to {path}")
        else:
            sample, path = write_sample(run, draw, options.seed, options.to)
            if sample.strata:
                drawn = Counter(row.stratum for row in sample.rows)
                rows = ((name, f"{size:,}", drawn[name]) for name, size in sample.strata.items())
                print_table(["stratum", "references", "drawn"], rows)
            print(f"Wrote {len(sample.rows):,} of the references to {path}")
    print(f"Fill in the column 'verdict'. {(layout(kind) if kind else LINKS).notes['verdict']}")
    print(f"Then: refpipe review {shlex.quote(str(path))} --out {shlex.quote(options.out)}")
