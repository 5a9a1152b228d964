"""Write the graph for Gephi, networkx, igraph, VOSviewer, Pajek or a spreadsheet."""

import argparse
from pathlib import Path

from refpipe.cli.options import add_project_folder, positive
from refpipe.errors import InputError

_SUFFIXES = {"graphml": ".graphml", "vosviewer": ".txt", "pajek": ".net", "csv": ".csv"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_folder(parser)
    parser.add_argument("--format", choices=_SUFFIXES, help="default: by the ending of --to, or else graphml")
    parser.add_argument(
        "--to", type=Path, metavar="FILE", help="vosviewer and csv make two names from it (default: in DIR/exports)"
    )
    parser.add_argument("--network", choices=("citation", "co-citation", "coupling"), help="default: citation")
    parser.add_argument(
        "--outer", type=positive, metavar="N", help="add the works outside the catalogue that have N citations or more"
    )
    parser.add_argument(
        "--min-strength", type=positive, metavar="N", help="leave out weaker co-citation or coupling edges"
    )
    parser.add_argument("--table", metavar="NAME", help="write this table or view as CSV, in place of a network")


def execute(options: argparse.Namespace) -> None:
    from refpipe.graph.export import export_network, export_table, keep_from_inputs
    from refpipe.graph.export.networks import Selection
    from refpipe.store.project import Project

    network, format_name = options.network or "citation", _format(options)
    _refuse_idle_options(options, network, format_name)
    project = Project.existing(options.out)
    target = options.to or Path(options.out, "exports", (options.table or network).lower() + _SUFFIXES[format_name])
    if options.table:
        exported = export_table(project.database, options.table, target)
    else:
        selection = Selection(network, options.outer, options.min_strength or 1)
        exported = export_network(project.database, format_name, target, selection)
    if not options.to:
        keep_from_inputs(exported.paths)
    print(f"Wrote {exported.contents} to {' and '.join(map(str, exported.paths))}")
    if exported.is_empty:
        print("A lower --outer N takes in more works outside the catalogue, and a lower --min-strength more edges.")


def _format(options: argparse.Namespace) -> str:
    if options.format or not options.to:
        return options.format or ("csv" if options.table else "graphml")
    for name, suffix in _SUFFIXES.items():
        if options.to.suffix.lower() == suffix:
            return name
    raise InputError(f"{options.to}: give --format, or a file name that ends in {', '.join(_SUFFIXES.values())}")


def _refuse_idle_options(options: argparse.Namespace, network: str, format_name: str) -> None:
    if options.table and (options.network or options.outer or options.min_strength or format_name != "csv"):
        raise InputError("--table writes CSV, and takes no --network, --outer or --min-strength")
    if options.min_strength and network == "citation":
        raise InputError("--min-strength needs --network co-citation or --network coupling")
    if options.outer and network == "coupling":
        raise InputError("--outer does not apply to coupling, which always counts outer works")
