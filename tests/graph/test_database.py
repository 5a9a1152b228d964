"""A small project from end to end: its views, the manual's queries and its exports."""

import csv
import html
import re
from pathlib import Path

import duckdb
import networkx as nx
import pytest

from refpipe.cli import main
from refpipe.graph.export.formats import write_pajek
from refpipe.graph.export.networks import Network

DOCS = Path(__file__).parents[2] / "docs"
ODD_TITLE = '=HYPERLINK("x") & é 漢 😀 \\ ]]> \x01'
ODD_ID = '@odd "id" <&\\ é'
BOOK = "Alvarez R., 1997, TIDES INNER SEA"


def write_table(path, *rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@pytest.fixture(scope="module")
def project(tmp_path_factory, wos_export, papers):
    """WOS:2 and WOS:4 cite WOS:1, and WOS:3 cites WOS:1 and WOS:2. WOS:4 is by the author of WOS:1."""
    folder = tmp_path_factory.mktemp("graph")
    own = papers[0] | {
        "TI": "More dunes",
        "PY": 2020,
        "VL": 36,
        "BP": 90,
        "EP": 99,
        "DI": "10.5555/more",
        "UT": "WOS:4",
    }
    own["CR"] = [papers[1]["CR"][0], "Alvarez Rosa, 1997, Tides of the Inner Sea"]
    works = write_table(
        folder / "works.csv",
        ["work_id", "title", "authors", "year", "type", "doi"],
        [ODD_ID, ODD_TITLE, '-Odd"\tname, A', 2001, "book", ""],
        ["pre", "Dunes", "Varga, PL", 2010, "preprint", "10.5555/more"],
    )
    references = write_table(folder / "references.csv", ["citing_id", "raw"], [ODD_ID, papers[1]["CR"][0]])
    export = wos_export(folder / "savedrecs.txt", *papers, own)
    arguments = ["run", export, references, "--works", works, "--out", folder / "out", "--matcher", "cwts"]
    assert main([*map(str, arguments), "--workers", "1"]) == 0
    return folder / "out"


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            "select work_id, citations, citations_without_self from citation_counts where citations > 0",
            [("WOS:1", 4, 3), ("WOS:2", 1, 1)],
        ),
        ("from citation_counts where work_id = 'pre'", []),
        (
            "select citing_year, citations from citations_by_year where work_id = 'WOS:1'",
            [(2001, 1), (2015, 1), (2020, 2)],
        ),
        ("from co_citations", [("WOS:1", "WOS:2", 1, "Varga (2011): Dunes", "Ito (2015): Moss")]),
        (
            "select label, citations, is_outer from all_citation_counts where citations > 1",
            [("Alvarez (1997): TIDES INNER SEA", 3, True), ("Varga (2011): Dunes", 4, False)],
        ),
        ("select citing_year, citations from all_citations_by_year where is_outer", [(2011, 1), (2020, 2)]),
        ("select work_id, strength from all_co_citations where other_id like 'o%'", [("WOS:1", 2), ("WOS:2", 1)]),
        ("from bibliographic_coupling where strength > 1", [("WOS:3", "WOS:4", 2, 1)]),
        ("from source_citations", [("JOURNAL OF COASTAL RESEARCH", "JOURNAL OF COASTAL RESEARCH", 4)]),
        ("from cited_years where citations > 0", [(1997, 3, 1, 3), (2011, 4, 1, 4), (2015, 1, 1, 1)]),
        ("select papers, reference_count, doi_share from identifier_shares where citing_year = 2020", [(2, 5, 0.2)]),
        ("select text, citations, spellings from outer_works", [(BOOK, 3, 2)]),
        ("select doubt, work_id, other_id from works_to_review", [("conflicting identifier", "pre", "WOS:4")]),
        (
            """select unsplit_abbreviated_name, abbreviation, reference_volume, reference_page_number, paper_fk
            from DOCUMENT join CITED_REFERENCES on document_fk = DOCUMENT.pk
            join REFERENCE on reference_fk = REFERENCE.pk
            join PERSON on reference_author_fk = PERSON.pk join SOURCE on reference_source_fk = SOURCE.pk
            where DOCUMENT.title = 'Moss'""",
            [("Varga P", "J COASTAL RES", 27, 410, "WOS:1")],
        ),
    ],
)
def test_views(project, ask, query, expected):
    assert sorted(ask(project, query)) == expected


@pytest.mark.parametrize(
    ("wanted", "shown"),
    [
        ("WOS:1", ["Work WOS:1", "3 Varga PL, 2011, J COASTAL RES, V27, P410", "Its own references: 1 unresolved"]),
        ("https://doi.org/10.5555/DUNES", ["Work WOS:1"]),
        ("more dunes", ["Work WOS:4"]),
        ("ító 2015 p77", ["resolved to WOS:2", "Candidate 1: WOS:2"]),
        ("Alvarez R.,", ["one of 2 references with this text", "outer work o"]),
        ("varga 2011", ["Several fit", "DOI 10.5555/dunes WOS:1", "WOS:1 Varga, PL 2011 Dunes"]),
    ],
)
def test_explain_takes_an_id_or_words(project, cli, wanted, shown):
    out = " ".join(cli("explain", wanted, "--out", project).out.split())
    assert [text for text in shown if text not in out] == []


def test_explain_lists_the_spellings_of_an_outer_work(project, cli, ask):
    [(outer_id,)] = ask(project, "select outer_id from outer_works")
    out = " ".join(cli("explain", outer_id, "--out", project).out.split())
    assert "cited by 3" in out and f"2 {BOOK}" in out and "1 Alvarez Rosa" in out


def test_the_manuals_queries_run_and_find_rows(project, ask):
    queries = re.findall(r"```sql\n(.*?)```", (DOCS / "database.md").read_text(encoding="utf-8"), re.DOTALL)
    assert len(queries) >= 6
    assert [query for query in queries if not ask(project, query)] == []


def test_the_oldest_client_reads_every_table_and_view(project, compare_clients):
    compare_clients(project)


@pytest.fixture
def export(cli, project, tmp_path):
    def run(name, *options):
        assert cli("export", "--out", project, "--to", tmp_path / name, *options).status == 0
        return tmp_path / name

    return run


@pytest.fixture
def edges(project, ask):
    return set(ask(project, "select citing_id, cited_id from citation_edges"))


def test_graphml_loads_with_the_same_nodes_and_edges(export, edges):
    loaded = nx.read_graphml(export("g.graphml"))
    assert set(loaded.edges) == edges
    assert set(loaded.nodes) == {ODD_ID, "WOS:1", "WOS:2", "WOS:3", "WOS:4"}
    assert loaded.nodes[ODD_ID]["title"] == ODD_TITLE.replace("\x01", "\\u0001")
    assert (loaded.nodes["WOS:1"]["label"], loaded.nodes["WOS:1"]["citations"]) == ("Varga (2011)", 4)


def test_pajek_loads_with_the_same_edges(export, edges):
    loaded = nx.read_pajek(export("g.net"))
    ids = {label: name for name, label in nx.read_graphml(export("g.graphml")).nodes(data="label")}
    assert {(ids[html.unescape(source)], ids[target]) for source, target in loaded.edges()} == edges
    assert loaded.is_directed() and len(loaded) == 5 and "Varga (2011)" in loaded


def test_pajek_keeps_works_of_one_author_and_year_apart(tmp_path):
    with duckdb.connect() as connection:
        connection.execute("create table nodes as from (values (1, 'Ito (2015)'), (2, 'Ito (2015)')) t(number, label)")
        connection.execute("alter table nodes add id int; create table edges (source int, target int, weight int)")
        write_pajek(Network(connection, is_directed=True), tmp_path / "g.net")
    assert list(nx.read_pajek(tmp_path / "g.net")) == ["Ito (2015)", "Ito (2015) #2"]


def test_vosviewer_files_have_a_line_for_each_node_and_edge(export, edges):
    folder = export("g.txt").parent
    header, *items = (line.split("\t") for line in (folder / "g-map.txt").read_text(encoding="utf-8").splitlines())
    assert {len(item) for item in items} == {len(header)}
    ids = {item[0]: html.unescape(item[2][1:-1]).split(" | ")[-1] for item in items}
    loaded = nx.read_weighted_edgelist(folder / "g-network.txt", create_using=nx.DiGraph)
    assert {(ids[source], ids[target]) for source, target in loaded.edges} == edges


def test_csv_holds_no_formula(export, edges):
    folder = export("g.csv").parent
    export("works.csv", "--table", "works")
    nodes, links, works = (
        list(csv.reader((folder / name).read_text(encoding="utf-8-sig").split("\n")[:-1]))[1:]
        for name in ("g-nodes.csv", "g-edges.csv", "works.csv")
    )
    assert not [cell for row in nodes + links + works for cell in row if cell.startswith(("=", "+", "-", "@"))]
    assert {(source.removeprefix("'"), target) for source, target, *_ in links} == edges
    assert ["'" + ODD_ID, "'" + ODD_TITLE] in [row[:2] for row in works]


def test_other_networks_and_outer_works(export):
    assert len(nx.read_graphml(export("a.graphml", "--outer", 3))) == 6
    assert len(nx.read_graphml(export("b.graphml", "--outer", 4))) == 5
    together = nx.read_graphml(export("c.graphml", "--network", "co-citation", "--outer", 1, "--min-strength", 2))
    assert sorted(kind for _, kind in together.nodes(data="kind")) == ["outer", "work"]
    coupled = nx.read_graphml(export("d.graphml", "--network", "coupling", "--min-strength", 2))
    assert not coupled.is_directed() and list(coupled.edges(data="weight")) == [("WOS:3", "WOS:4", 2)]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--table", "nothing"], "no table or view"),
        (["--to", "g.gexf"], "give --format"),
        (["--min-strength", "2"], "needs --network"),
        (["--format", "pajek", "--to", "."], "is a folder"),
        (["--format", "csv", "--to", "."], "is a folder"),
        (["--format", "pajek", "--to", "refpipe.duckdb"], "part of the project"),
    ],
)
def test_a_wrong_option_gets_a_plain_message(cli, project, monkeypatch, options, words):
    monkeypatch.chdir(project)
    outcome = cli("export", "--out", project, *options)
    assert outcome.status == 2 and words in outcome.err


def test_editions_are_counted_apart_and_together(tmp_path, cli, ask, without_dagster):
    reprint = BOOK.replace("1997", "2005")
    cited = [["a", BOOK], ["b", BOOK], ["b", reprint], ["c", reprint], ["d", BOOK], ["d", "Roe J, 1990, MOSS MOORS"]]
    assert (
        cli("run", write_table(tmp_path / "r.csv", ["citing_id", "raw"], *cited), "--out", tmp_path / "o").status == 0
    )
    counts = "select year, citations from {} order by year"
    assert ask(tmp_path / "o", counts.format("all_citation_counts")) == [(1990, 1), (1997, 3), (2005, 2)]
    assert ask(tmp_path / "o", counts.format("family_citation_counts")) == [(1990, 1), (1997, 4)]
    report = (tmp_path / "o/report.html").read_text(encoding="utf-8")
    assert f"{BOOK} (2 editions)" in report and reprint in report
