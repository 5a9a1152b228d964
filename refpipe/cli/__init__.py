"""The command line. A command imports its machinery only when it runs, so that --help answers at once."""

import argparse
import atexit
import gc
import importlib
import os
import pkgutil
import sys
from collections.abc import Sequence

from refpipe import __version__
from refpipe.cli import commands
from refpipe.errors import InputError
from refpipe.store.process import collect_garbage_seldom


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if arguments is None:  # the process is ours
        collect_garbage_seldom()
        atexit.register(gc.freeze)  # spares a second of collecting at exit
    try:
        return options.command(options) or 0
    except InputError as error:
        print(f"refpipe: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"refpipe: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("refpipe: interrupted", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    """Each module in commands/ is a command: its docstring is the help, and it has add_arguments and execute."""
    parser = argparse.ArgumentParser(prog="refpipe", description="Turns cited references into a citation graph.")
    parser.add_argument("--version", action="version", version=f"refpipe {__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        about = module.__doc__ or ""
        command = choices.add_parser(found.name, help=about.partition("\n")[0], description=about)
        module.add_arguments(command)
        command.set_defaults(command=module.execute)
    return parser
