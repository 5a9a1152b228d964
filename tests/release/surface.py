"""Lists what a user's program may rely on, one fact a line. `python surface.py > names-VERSION.txt` pins a release."""

import argparse
import inspect
import re
import sys
import tempfile
from pathlib import Path

import dagster as dg
import duckdb
import pandas as pd
import pyarrow.parquet as pq

import refpipe
from refpipe import cli

_REFERENCE = "Varga PL, 2011, J COASTAL RES, V27, P410"


def python_names():
    yield from (f"python {name}" for name in refpipe.__all__)
    for name in refpipe.__all__:
        if inspect.isfunction(function := getattr(refpipe, name)):
            for at, argument in enumerate(inspect.signature(function).parameters.values()):
                yield f"python {name} takes {argument.name}"
                if argument.kind is argument.POSITIONAL_OR_KEYWORD:
                    yield f"python {name} takes {argument.name} in place {at}"
                if argument.default is not argument.empty:
                    yield f"python {name} defaults {argument.name} to {argument.default!r}"
    works = pd.DataFrame({"title": ["Dunes"]})
    for name, frame in {"parse": refpipe.parse([_REFERENCE]), "link": refpipe.link([_REFERENCE], works)}.items():
        yield from (f"python {name} returns {at} {column}" for at, column in enumerate(frame.columns))


def commands():
    parser = cli._parser()
    [choices] = [action.choices for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    for name, command in {"refpipe": parser, **choices}.items():
        yield f"command {name}"
        places = [action for action in command._actions if not action.option_strings]
        yield from (f"command {name} takes argument {at}" for at in range(len(places)))
        for action in command._actions:
            for flag in action.option_strings:
                yield f"command {name} {flag}{'' if action.nargs == 0 else ' VALUE'}"
                yield from (f"command {name} {flag} {choice}" for choice in action.choices or ())
                if action.default not in (None, False, [], argparse.SUPPRESS):
                    yield f"command {name} {flag} defaults to {action.default}"


def settings(folder):
    """The refusal of an unknown setting names the known ones."""
    folder.mkdir()
    (folder / "refpipe.toml").write_text("unknown = 1")
    try:
        refpipe.run(out=folder)
    except refpipe.InputError as error:
        yield from (f"setting {name}" for name in re.findall(r"\w+", str(error).rpartition("there are")[2]))


def definitions():
    from refpipe.definitions import defs

    graph = defs.resolve_asset_graph()
    for key in graph.materializable_asset_keys:
        yield f"asset {key.to_user_string()}"
        if graph.get(key).partitions_def:
            yield f"asset {key.to_user_string()} is partitioned by {graph.get(key).partitions_def.name}"
    yield from (f"check {key.name} of {key.asset_key.to_user_string()}" for key in graph.asset_check_keys)
    for kind, found in {"job": defs.jobs, "sensor": defs.sensors, "schedule": defs.schedules}.items():
        yield from (f"{kind} {item.name}" for item in found)
    for name, resource in defs.resources.items():
        if isinstance(resource, dg.ConfigurableResource):
            yield from (f"resource {name} has {field}" for field in resource.to_config_schema().config_type.fields)
        elif isinstance(resource, dg.ResourceDefinition):
            yield from (f"resource {name} has {field}" for field in resource.config_schema.config_type.fields)


def results(folder):
    folder.mkdir()
    (folder / "references.csv").write_text(f'citing_year,raw\n2020,"{_REFERENCE}"\n')
    project = folder / "project"
    refpipe.run(folder / "references.csv", out=project)
    yield from (f"file {path.name}" for path in project.iterdir() if not path.name.startswith("."))
    with duckdb.connect(str(project / "refpipe.duckdb"), read_only=True) as database:
        columns = database.execute(
            "select table_name, column_index, column_name, data_type from duckdb_columns() where not internal"
        )
        yield from ("column {} {:02} {} {}".format(*column) for column in columns.fetchall())
    for table in (project / "parquet").iterdir():
        schema = pq.read_schema(next(table.rglob("*.parquet")))
        yield from (f"parquet {table.name} {at:02} {field.name} {field.type}" for at, field in enumerate(schema, 1))


def surface(folder):
    return {*python_names(), *commands(), *settings(folder / "settings"), *definitions(), *results(folder / "run")}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.stdout.writelines(f"{line}\n" for line in sorted(surface(Path(scratch))))
