"""Make, extend or describe a catalogue that projects share."""

import argparse
from pathlib import Path

from refpipe.cli.options import add_workers

_ADD = """Make or extend a catalogue. A record replaces an earlier one with its id, and a file is added only once.
If it is stopped, the same command resumes. With no FILE, it renews an index that is damaged or from another release."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, dest="action", metavar="ACTION")
    add = actions.add_parser("add", help="make or extend a catalogue", description=_ADD)
    info = actions.add_parser("info", help="show what a catalogue holds")
    for action in (add, info):
        action.add_argument("catalogue", type=Path, metavar="CATALOGUE", help="the catalogue's folder")
    add.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a file or folder of works, oldest first")
    add_workers(add)
    info.add_argument("--verify", action="store_true", help="read all of it, and test every checksum")


def execute(options: argparse.Namespace) -> None:
    lines = _add(options) if options.action == "add" else _info(options.catalogue, options.verify)
    for name, count in lines.items():
        print(f"{name:<24}{count:>15,}")


def _add(options: argparse.Namespace) -> dict[str, int]:
    from refpipe.catalogue.adding import add_files
    from refpipe.cli.terminal import TerminalReporter

    folder, files = options.catalogue.absolute(), [path.absolute() for path in options.files]
    added = add_files(folder, files, TerminalReporter(), options.workers, options.scheduler)
    unusual = {"files added before": added.known_files, "deletions": added.deletions}
    return {
        "files added": added.files,
        "records": added.records,
        **{name: count for name, count in unusual.items() if count},
        "works before": added.works_before,
        "works": added.works,
    }


def _info(folder: Path, verify: bool) -> dict[str, int]:
    from refpipe.catalogue.folder import FORMAT_VERSION, check_files, reading
    from refpipe.catalogue.layers import index_stamp
    from refpipe.catalogue.shared import outdated_index
    from refpipe.cli.terminal import TerminalReporter

    with reading(folder) as manifest:
        check_files(folder, manifest.files, thoroughly=verify)
    if manifest.index_stamp != index_stamp():
        TerminalReporter().warn(outdated_index(folder))
    return {
        "works": manifest.works,
        "records no longer in use": manifest.rows - manifest.works,
        "files added": manifest.sources.items if manifest.sources else 0,
        "bytes on disk": sum(file.size for file in manifest.files),
        "  of the index": sum(file.size for file in (*manifest.keys, *manifest.ids)),
        "format version": FORMAT_VERSION,
    }
