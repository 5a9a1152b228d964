"""Build the citation graph of some files.

The inputs given replace those that the project recorded. With neither INPUT nor --works, the recorded ones run again.
"""

import argparse

from refpipe.cli.options import add_project_folder, add_workers, positive, year_span
from refpipe.store import MATCHER_NAMES

_SETTINGS = (
    "catalogue",
    "matcher",
    "threshold",
    "model",
    "journals",
    "retractions",
    "online",
    "email",
    "batch_size",
    "score_floor",
    "doi_gold",
    "f1_floor",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "inputs",
        nargs="*",
        metavar="INPUT",
        help="a file or folder with references, whose records join the catalogue; "
        "or arxiv:ID, arxiv:CATEGORY:FROM:TO, or a file of arXiv ids",
    )
    add("--works", action="append", default=[], metavar="PATH", help="a file or folder of catalogue records")
    add("--catalogue", metavar="CATALOGUE", help="a shared catalogue, from 'refpipe catalogue add'; it is recorded")
    add("--no-catalogue", dest="catalogue", action="store_const", const="", help="drop the recorded catalogue")
    add("--gold", action="append", default=[], metavar="FILE", help="a table of true links (ref_id, work_id)")
    add_project_folder(parser)
    add("--add", action="store_true", help="keep the recorded inputs, and add these")
    add("--matcher", choices=MATCHER_NAMES, help="default: the recorded one, or learned")
    add("--threshold", type=float, metavar="P", help="the least confidence at which the learned matcher links")
    add("--model", metavar="FILE", help="a model for the learned matcher, from 'refpipe train'")
    add("--journals", metavar="FILE", help="a table of source names and their abbreviations")
    add("--retractions", metavar="FILE", help="the Retraction Watch file, for the table work_notices")
    add(
        "--online",
        choices=("identifiers", "rest", "xml", "off"),
        help="ask Crossref, arXiv and ADS about unresolved references",
    )
    add("--email", metavar="ADDRESS", help="the contact address that is sent to the services")
    add("--batch-size", type=positive, metavar="N", help="references in each of Crossref's XML queries")
    add("--score-floor", type=float, metavar="SCORE", help="pass over Crossref's candidates below this score")
    add("--doi-gold", action=argparse.BooleanOptionalAction, help="estimate accuracy by hiding the printed DOIs")
    add("--f1-floor", type=float, metavar="F1", help="fail a check if F1 on a gold corpus is below this fraction")
    add("--years", type=year_span, metavar="FROM:TO", help="work only on references cited in these years")
    add_workers(parser)


def execute(options: argparse.Namespace) -> None:
    from refpipe.assets.wiring.launch import Request, run_project
    from refpipe.cli.terminal import TerminalReporter, print_summary
    from refpipe.store.project import Project

    request = Request(
        options.inputs,
        options.works,
        options.gold,
        add=options.add,
        years=options.years,
        workers=options.workers,
        scheduler=options.scheduler,
        settings={name: getattr(options, name) for name in _SETTINGS},
    )
    print_summary(run_project(Project(options.out), request, TerminalReporter()), options.out)
