"""Turn references, one a line, into their fields as JSON Lines.

Each cited work gives one object, with the number of its line, the string as `raw`, and the columns of
parsed_references. The lines count as one reference list, so 'ibid.' and dashes take from the line before.
"""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", default="-", metavar="FILE", help="default: standard input")


def execute(options: argparse.Namespace) -> None:
    if options.file != "-" and Path(options.file).is_file():
        _print_fields(Path(options.file), options.file)
        return
    from refpipe.errors import InputError

    if options.file != "-" and (Path(options.file).is_dir() or not Path(options.file).exists()):
        raise InputError(f"{options.file}: there is no such file")
    # A pipe can be read only once, and telling the encoding takes a look ahead.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "references"
        with sys.stdin.buffer if options.file == "-" else open(options.file, "rb") as pipe, copy.open("wb") as file:
            shutil.copyfileobj(pipe, file)
        _print_fields(copy, "standard input" if options.file == "-" else options.file)


def _print_fields(path: Path, name: str) -> None:
    from refpipe.errors import InputError
    from refpipe.parsing.lines import parse_lines
    from refpipe.read.damage import refusing_damage
    from refpipe.read.source import Source

    source = Source(path, name)
    try:
        with refusing_damage():
            if source.head.startswith("%PDF") or "\0" in source.head:
                raise InputError("this is not plain text; give references one a line, or use `refpipe run`")
            with source.open_text() as lines:
                for work in parse_lines(lines):
                    sys.stdout.buffer.write(json.dumps(work, ensure_ascii=False).encode() + b"\n")
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    sys.stdout.buffer.flush()
