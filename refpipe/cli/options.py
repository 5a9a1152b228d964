"""Arguments that several commands take."""

import argparse
import re

from refpipe.errors import InputError
from refpipe.store import DEFAULT_FOLDER
from refpipe.store.years import parse_years


def add_project_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", default=DEFAULT_FOLDER, metavar="DIR", help="the project folder (default: %(default)s)"
    )


def positive(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]*", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def year_span(text: str) -> tuple[int, int]:
    try:
        return parse_years(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=positive, metavar="N", help="default: this machine's cores")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on a Dask cluster that shares this file system")
