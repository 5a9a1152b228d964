"""Draws assets.png from the assets as they are declared. It needs Graphviz."""

import subprocess
from itertools import groupby
from pathlib import Path

from refpipe.assets.wiring.job import step_of
from refpipe.store.steps import Source, Step

_COLOURS = ("#e8f0fa", "#e9f6ec", "#fdf3df", "#f3ebf9", "#fbe9e7", "#e6f4f4")


def _group(step: Step) -> str:
    return step.body.__module__.rpartition(".")[2]


def _box(step: Step) -> str:
    lines = [f"<b>{name}</b>" if name == step.name else name for name in sorted(step.asset_names, key=step.name.__ne__)]
    if sources := [dep.name for dep in step.deps if isinstance(dep, Source)]:
        lines.append(f'<font point-size="11" color="#56606b"><i>{", ".join(sources)}</i></font>')
    return f"{step.name} [label=<{'<br/>'.join(lines)}> peripheries={1 + step.has_years}]"


def _graph() -> str:
    steps = list(step_of("database").makers.values())
    groups = ["inputs", "parsing", "linking", "graph", "evaluation", "publishing"]
    steps = sorted(dict.fromkeys(steps), key=lambda step: groups.index(_group(step)))
    lines = [
        "graph [fontname=Helvetica fontsize=15 ranksep=.25 nodesep=.25 labeljust=l newrank=true]",
        'node [fontname=Helvetica fontsize=13 shape=box style="rounded,filled" fillcolor=white color="#56606b"]',
        'edge [color="#56606b" arrowsize=.7]',
    ]
    for colour, (group, members) in zip(_COLOURS, groupby(steps, _group), strict=True):
        boxes = "; ".join(map(_box, members))
        lines.append(f'subgraph cluster_{group} {{label="{group}" style=filled color="{colour}"; {boxes}}}')
    lines += [f"{upstream.name} -> {step.name}" for step in steps for upstream in step.upstream]
    return "digraph {\n" + "\n".join(lines) + "\n}"


if __name__ == "__main__":
    direct = subprocess.run(["tred"], input=_graph(), capture_output=True, text=True, check=True).stdout
    picture = Path(__file__).with_name("assets.png")
    subprocess.run(["dot", "-Tpng", "-Gdpi=80", "-o", picture], input=direct, text=True, check=True)
