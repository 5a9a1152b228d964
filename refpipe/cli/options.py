"""Arguments that several commands take."""

import argparse
import re

from refpipe.project import DEFAULT_FOLDER


def add_project_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", default=DEFAULT_FOLDER, metavar="DIR", help="the project folder (default: %(default)s)"
    )


def positive(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]*", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def year_span(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{4})?:([0-9]{4})?|([0-9]{4})", text)
    span = found and (int(found[1] or found[3] or 0), int(found[2] or found[3] or 9999))
    if not span or span[0] > span[1]:
        raise argparse.ArgumentTypeError(f"'{text}' is not a range of years such as 2010:2019")
    return span
