"""Show why a reference was linked or was not, or how a work or an outer work is cited."""

import argparse

from refpipe.cli.options import add_project_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "wanted", metavar="WHAT", help="a ref_id, work_id, outer_id, DOI or arXiv id, or words of a reference in quotes"
    )
    parser.add_argument("folder", nargs="?", metavar="DIR", help="the same as --out")
    add_project_folder(parser)


def execute(options: argparse.Namespace) -> None:
    from refpipe.cli.explanations import show
    from refpipe.match.explanation import explain
    from refpipe.store.project import Project
    from refpipe.store.results import open_results

    with open_results(Project.existing(options.folder or options.out).database) as database:
        found = explain(database, options.wanted)
    show(found)
