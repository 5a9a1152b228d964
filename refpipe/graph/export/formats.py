"""GraphML, VOSviewer, Pajek and CSV."""

import csv
import html
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from urllib.parse import quote
from xml.sax.saxutils import escape, quoteattr

import duckdb

from refpipe.graph.export.networks import Network, rows
from refpipe.text.controls import NOT_XML
from refpipe.text.spreadsheet import inert

_NOT_PAJEK = re.compile('["\\\\\x00-\x1f\x85\u2028\u2029]|&(?=#)')
_KEPT = {"\r": "&#13;"}  # a parser would make it a line feed
_GRAPHML_TYPES = {"INTEGER": "int", "BIGINT": "long", "DOUBLE": "double", "VARCHAR": "string"}


def write_graphml(network: Network, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(line + "\n" for line in _graphml(network))


def _graphml(network: Network) -> Iterator[str]:
    elements = (("node", network.nodes(), 1), ("edge", network.edges(), 2))  # with how many columns are attributes
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for tag, relation, skipped in elements:
        for name, kind in list(zip(relation.columns, relation.types, strict=True))[skipped:]:
            yield f'<key id="{name}" for="{tag}" attr.name="{name}" attr.type="{_GRAPHML_TYPES[str(kind)]}"/>'
    yield f'<graph edgedefault="{"directed" if network.is_directed else "undirected"}">'
    for tag, relation, skipped in elements:
        names = relation.columns
        for row in rows(relation):
            cells = [(name, _xml_text(value)) for name, value in zip(names, row, strict=True) if value is not None]
            attributes = "".join(f" {name}={quoteattr(value)}" for name, value in cells[:skipped])
            data = "".join(f'<data key="{name}">{escape(value, _KEPT)}</data>' for name, value in cells[skipped:])
            yield f"<{tag}{attributes}>{data}</{tag}>"
    yield "</graph>"
    yield "</graphml>"


def _xml_text(value: object) -> str:
    """XML cannot hold some characters even as references. Spelling them out keeps different ids different."""
    return NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", str(value))


def write_pajek(network: Network, path: Path) -> None:
    """Readers merge vertices whose labels are equal, so a label that comes again gets its vertex's number."""
    seen: set[str] = set()
    with path.open("w", encoding="utf-8", newline="\r\n") as file:
        file.write(f"*Vertices {network.count('nodes')}\n")
        for number, name in rows(network.nodes("number, label")):
            while name in seen:
                name += f" #{number}"
            seen.add(name)
            label = _NOT_PAJEK.sub(lambda found: f"&#{ord(found[0])};", name)
            file.write(f'{number} "{label}"\n')
        file.write("*Arcs\n" if network.is_directed else "*Edges\n")
        file.writelines(f"{source} {target} {weight}\n" for source, target, weight in rows(network.numbered_edges()))


def write_vosviewer_map(network: Network, path: Path) -> None:
    """The year is a score only if every node has one."""
    header = ["id", "label", "description", "url", "weight<Citations>", "score<Year>"]
    width = len(header) - bool(network.count("nodes", "year is null"))
    nodes = network.nodes("number, label, doi, citations, year, concat_ws(' | ', title, authors, container, id)")
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write("\t".join(header[:width]) + "\n")
        for number, label, doi, citations, year, about in rows(nodes):
            url = f"https://doi.org/{quote(doi)}" if doi else ""
            cells = (number, _quoted(label), _quoted(html.escape(about)), url, citations, year)
            file.write("\t".join(map(str, cells[:width])) + "\n")


def _quoted(text: str) -> str:
    """On one line, and without the double quotes that would end it."""
    return '"' + inert(" ".join(NOT_XML.sub(" ", text).replace('"', "'").split())) + '"'


def write_vosviewer_network(network: Network, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(f"{source}\t{target}\t{weight}\n" for source, target, weight in rows(network.numbered_edges()))


def write_csv(relation: duckdb.DuckDBPyRelation, path: Path) -> int:
    """Returns the number of rows. The byte-order mark makes Excel read UTF-8."""
    count = 0
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        # Quoting all text keeps it in one cell where the spreadsheet splits at semicolons too.
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(relation.columns)
        for row in rows(relation):
            writer.writerow(inert("; ".join(map(str, cell)) if isinstance(cell, list) else cell) for cell in row)
            count += 1
    return count


# Each format's files, by the endings of their names.
FORMATS: dict[str, dict[str, Callable[[Network, Path], object]]] = {
    "graphml": {".graphml": write_graphml},
    "vosviewer": {"-map.txt": write_vosviewer_map, "-network.txt": write_vosviewer_network},
    "pajek": {".net": write_pajek},
    "csv": {
        "-nodes.csv": lambda network, path: write_csv(network.nodes(), path),
        "-edges.csv": lambda network, path: write_csv(network.edges(), path),
    },
}
