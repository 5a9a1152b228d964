"""Check that the entries of a bibliography are real, right and not retracted.

The exit status is 0 if every entry is confirmed and none is retracted, and 3 otherwise.
"""

import argparse
import json
from pathlib import Path

from refpipe.errors import InputError

NEEDS_ATTENTION = 3
_SERVICES = {
    "identifiers": "Crossref and arXiv, by identifier",
    "rest": "Crossref and arXiv",
    "xml": "Crossref and arXiv",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a bibliography, a manuscript or a PDF, or a folder of them")
    add("--works", action="append", default=[], metavar="PATH", help="a file or folder of records to check against")
    add("--catalogue", metavar="CATALOGUE", help="a shared catalogue, from 'refpipe catalogue add'")
    add("--retractions", metavar="FILE", help="the Retraction Watch file")
    add("--online", choices=(*_SERVICES, "off"), help="ask Crossref and arXiv too")
    add("--email", metavar="ADDRESS", help="the contact address that is sent to the services")
    add("--json", metavar="FILE", help="write every entry's verdict as JSON")
    add("--html", metavar="FILE", help="write a page to send to the author")


def execute(options: argparse.Namespace) -> int:
    from refpipe.check.files import check_files
    from refpipe.check.page import render
    from refpipe.cli.checked import print_checked
    from refpipe.cli.terminal import TerminalReporter
    from refpipe.store.settings import Settings

    _check_outputs(options)
    online, reporter = None if options.online == "off" else options.online, TerminalReporter()
    settings = Settings(
        tuple(options.files),
        tuple(options.works),
        online=online,
        email=options.email,
        retractions=options.retractions,
        catalogue=options.catalogue,
    )
    entries = check_files(settings, reporter)
    if not (options.works or options.catalogue or online):
        reporter.warn("there is nothing to check against; give --works, --catalogue or --online rest")
    if options.json:
        rows = [entry.as_row() for entry in entries]
        Path(options.json).write_text(json.dumps(rows, ensure_ascii=False, indent=1) + "\n", "utf-8", "replace")
    if options.html:
        asked = [Path(name).name for name in (*options.works, options.catalogue) if name]
        asked += [_SERVICES[online]] if online else []
        watch = (
            f"Retractions from {Path(options.retractions).name}."
            if options.retractions
            else "No list of retractions was given."
        )
        Path(options.html).write_text(
            render(entries, f"Checked against {', '.join(asked) or 'nothing'}. {watch}"), "utf-8", "replace"
        )
    print_checked(entries)
    return 0 if all(entry.passes for entry in entries) else NEEDS_ATTENTION


def _check_outputs(options: argparse.Namespace) -> None:
    taken = [Path(name).resolve() for name in (*options.files, *options.works, options.retractions) if name]
    for path in (Path(name) for name in (options.json, options.html) if name):
        if path.resolve() in taken:
            raise InputError(f"{path}: the command already uses this file; choose another name for the result")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path}: " + ("is a folder" if path.is_dir() else "its folder does not exist"))
        taken.append(path.resolve())
