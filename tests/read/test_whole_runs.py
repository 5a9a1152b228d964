"""What shows only when several files, or several commands, meet in one project."""

import json
import zipfile

import pytest

WORK = "Modelling urban heat islands,Ruiz,2015,Urban Clim.,12,33"
COLUMNS = "work_id,title,authors,year,container,volume,first_page"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


@pytest.fixture
def run(cli, tmp_path):
    def in_project(*arguments, out=tmp_path / "out"):
        outcome = cli("run", *arguments, "--out", out, "--workers", 1)
        assert outcome[0] == 0, outcome
        return out

    return in_project


def test_files_of_one_name_stay_apart(run, ask, tmp_path):
    works = [write(tmp_path / name / "works.csv", f"{COLUMNS}\n{name},{WORK}\n") for name in "ab"]
    text = "raw\nRuiz M (2015) Modelling urban heat islands. Urban Clim 12:33\n"
    names = ("x/refs.csv", "y/refs.csv", "papers/1/list.csv", "papers/2/list.tsv", "2003.01.csv", "2003.02.csv")
    lists = [write(tmp_path / name, text) for name in names]
    for name in ("p.zip", "q.zip"):
        with zipfile.ZipFile(tmp_path / "papers" / name, "w") as archive:
            archive.writestr("refs.csv", text)
    out = run(*works, *lists[:2], tmp_path / "papers", *lists[4:])
    assert ask(out, "select work_id from works") == [("a",)]
    assert ask(out, "select source_file from source_records order by 1") == [("a/works.csv",), ("b/works.csv",)]
    assert {citing for (citing,) in ask(out, "select citing_id from citation_edges")} == {
        *("x/refs", "y/refs", "papers/1/list", "papers/2/list", "2003.01", "2003.02"),
        *("papers/p.zip/refs", "papers/q.zip/refs"),
    }


def test_a_project_in_its_input_folder_does_not_read_what_its_commands_wrote(
    cli, run, ask, tmp_path, wos_export, papers
):
    (tmp_path / "exports").mkdir()
    wos_export(tmp_path / "exports" / "savedrecs.txt", *papers)
    counts = "select count(*), (select count(*) from raw_references) from source_records"
    before = ask(run(tmp_path, out=tmp_path), counts)
    for command in (
        ["sample"],
        ["sample", "--to", tmp_path / "mine.csv"],
        ["export", "--format", "csv", "--outer", 1],
        ["export", "--table", "works"],
    ):
        assert cli(*command, "--out", tmp_path)[0] == 0
    assert ask(run(out=tmp_path), counts) == before
    assert ask(tmp_path, "select cause from input_problems") == [
        ("skipped: it is a review sheet; give it to 'refpipe review'",)
    ]


def test_references_deposited_without_fields_are_not_one_outer_work(run, ask, tmp_path):
    records = ({"DOI": f"10.5555/{n}", "title": [f"Paper {n}"], "reference": [{"key": "ref1"}]} for n in range(3))
    out = run(write(tmp_path / "dump.jsonl", "\n".join(map(json.dumps, records))))
    assert ask(out, "select citations from outer_works") == [(1,)] * 3


@pytest.mark.parametrize("is_published_known", [False, True])
def test_a_reference_without_a_title_finds_a_preprint_by_its_journal_ref(run, ask, tmp_path, is_published_known):
    title = "Prompt photon pairs at hadron colliders"
    record = {"id": "0704.9001", "authors": "C. Okafor, E. Lind", "title": title, "doi": "10.5555/d.76"}
    works = [write(tmp_path / "arxiv.json", json.dumps(record | {"journal-ref": "Phys.Rev.D76:013999,2007"}))]
    if is_published_known:
        row = f'prd,{title},"Okafor, C.; Lind, E.",2007,Physical Review D,76,013999,10.5555/d.76'
        works.append(write(tmp_path / "works.csv", f"{COLUMNS},doi\n{row}\n"))
    cited = ("C. Okafor and E. Lind, Phys. Rev. D 76, 013999 (2007).", "doi:10.5555/d.76", "Okafor, arXiv:0704.9001")
    out = run(write(tmp_path / "refs.tsv", "\n".join(["raw\tnote", *(f"{text}\t" for text in cited)])), *works)
    printed = "prd" if is_published_known else "arxiv:0704.9001"
    links = ask(out, "select work_id from resolved_links join raw_references using (ref_id) order by position")
    assert links == [(printed,), (printed,), ("arxiv:0704.9001",)]
    assert ask(out, "select cited_id from citation_edges") == [(printed,)]


def test_ibid_keeps_its_entry_before_where_a_chunk_would_end(run, ask, tmp_path, monkeypatch):
    monkeypatch.setattr("refpipe.store.chunks.CHUNK_ROWS", 3)
    entries = ("A. Roy, Phys. Rev. D 91, 023501 (2015).", "ibid. 92, 044017 (2016).")
    rows = [f"paper{number}\t{entry}" for number in range(4) for entry in entries]
    out = run(write(tmp_path / "refs.tsv", "\n".join(["citing_id\traw", *rows])))
    assert ask(out, "select container, count(*) from parsed_references group by all") == [("Phys. Rev. D", 8)]


def test_tables_without_ids_keep_different_lists_whole_and_equal_ones_once(run, ask, tmp_path):
    first, second = (
        "citing_id,raw\nP,Abe 1990\nQ,Ng 1980\nP,Roe 1991\n",
        "citing_id,raw\nP,Abe 1990\nP,Ito 1992\nQ,Ng 1980\n",
    )
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        for name in ("one.csv", "two.csv"):
            archive.writestr(name, first + "R,Poe 1845\n")
    out = run(write(tmp_path / "a.csv", first), write(tmp_path / "b.csv", second), tmp_path / "c.zip")
    lists = "select source_file, citing_id, list(raw order by position) from raw_references group by all order by all"
    assert ask(out, lists) == [
        ("a.csv", "P", ["Abe 1990", "Roe 1991"]),
        ("a.csv", "Q", ["Ng 1980"]),
        ("b.csv", "P", ["Abe 1990", "Ito 1992"]),
        ("c.zip/one.csv", "R", ["Poe 1845"]),
    ]


def test_a_doi_that_a_typed_list_breaks_at_a_line_end_names_its_work(run, ask, tmp_path):
    works = "work_id,authors,title,year,doi\nA,Diaz,Gut flora of bats,2020,10.5555/jmb.2020.4417\n"
    works += "B,Roy,Editorial,2020,10.5555/jmb.2020.44\n"
    listed = write(tmp_path / "list.txt", "Diaz F. Gut flora of bats. J Microb. 2020. doi:10.5555/jmb.2020.44\n17\n")
    out = run(listed, write(tmp_path / "works.csv", works))
    assert ask(out, "select work_id, reason like '%conflict%' from resolved_links") == [("A", False)]
