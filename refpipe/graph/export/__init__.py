"""A project's graph, or one of its tables, as files for other tools."""

from pathlib import Path
from typing import NamedTuple

from refpipe.errors import InputError
from refpipe.graph.export.formats import FORMATS, write_csv
from refpipe.graph.export.networks import Selection, select_network
from refpipe.read.discover import EXPORTED_FILES, exported_files
from refpipe.store.files import replacing, write_text
from refpipe.store.results import open_results


class Exported(NamedTuple):
    paths: list[Path]
    contents: str
    is_empty: bool = False


def export_network(database: Path, format_name: str, target: Path, selection: Selection) -> Exported:
    """A format of one file is written to `target`, and one of two files to names made from it."""
    _checked(target, database)
    with open_results(database) as connection:
        network = select_network(connection, selection)
        paths = []
        for ending, write in FORMATS[format_name].items():
            path = target.with_name(target.stem + ending) if len(FORMATS[format_name]) > 1 else target
            with replacing(_checked(path, database)) as beside:
                write(network, beside)
            paths.append(path)
        return Exported(
            paths, f"{network.count('nodes'):,} nodes and {network.count('edges'):,} edges", not network.count("edges")
        )


def export_table(database: Path, name: str, target: Path) -> Exported:
    with open_results(database) as connection:
        known = [row[0] for row in connection.execute("show tables").fetchall()]
        if name.lower() not in known:
            raise InputError(f"there is no table or view '{name}'; choose among {', '.join(known)}")
        with replacing(_checked(target, database)) as beside:
            rows = write_csv(connection.sql(f'from "{name.lower()}"'), beside)
        return Exported([target], f"{rows:,} rows")


def keep_from_inputs(paths: list[Path]) -> None:
    """The project's folder may be an input too, and a later run must not take its exports for works."""
    folder = paths[0].parent
    write_text(folder / EXPORTED_FILES, "\n".join(sorted(exported_files(folder) | {path.name for path in paths})))


def _checked(path: Path, database: Path) -> Path:
    if path.is_dir():
        raise InputError(f"{path}: is a folder; name a file to write")
    if path.resolve() in (database, database.with_suffix(".toml")):
        raise InputError(f"{path}: is part of the project; name another file")
    return path
