import gzip
import json
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refpipe
from refpipe.catalogue import adding, layers, staging
from refpipe.catalogue.folder import DATA, MANIFEST, read_manifest
from refpipe.catalogue.records import BRIEF, BULKY, STORED_RECORDS, read_records, write_part
from refpipe.catalogue.shared import open_catalogue
from refpipe.store.reporter import Reporter

GULLS = "Okafor N, 2003, J COASTAL RES, V19, P88"


def pubmed(path, *changes):
    """A change is a PMID to delete, or a PMID, a title and the year of the revision."""
    article = (
        "<PubmedArticle><MedlineCitation><PMID>{}</PMID><Article><ArticleTitle>{}</ArticleTitle></Article>"
        "<DateRevised><Year>{}</Year></DateRevised></MedlineCitation></PubmedArticle>"
    )
    deletion = "<DeleteCitation><PMID>{}</PMID></DeleteCitation>"
    items = (article.format(*change) if isinstance(change, tuple) else deletion.format(change) for change in changes)
    path.write_text(f"<PubmedArticleSet><!-- {path.name} -->{''.join(items)}</PubmedArticleSet>")
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_column_of_a_record_is_stored(tmp_path):
    assert sorted(BRIEF + BULKY) == sorted(STORED_RECORDS.schema.names)
    (tmp_path / DATA).mkdir()
    odd = {"title": "ÿþý\x1f\n海", "other_ids": ["a:1", "b:2"], "year": 1999, "abstract": "Long.", "is_deletion": True}
    rows = STORED_RECORDS.from_rows([{"work_id": str(at), **(odd if at % 3 else {})} for at in range(40)])
    parts, chosen = [write_part(tmp_path, rows[:17]), write_part(tmp_path, rows[17:])], np.array([0, 1, 16, 17, 39])
    assert read_records(tmp_path, parts, chosen, with_bulky=True).to_pylist() == rows.take(chosen).to_pylist()


def test_adding_a_file_again_changes_nothing(cli, catalogue, table, works, tmp_path, titles):
    cli("catalogue", "add", catalogue, table("update.csv", works[1] | {"title": "Terns"}))
    before = contents(catalogue)
    again = cli(
        "catalogue", "add", catalogue, tmp_path / "works.csv", shutil.copy(tmp_path / "works.csv", tmp_path / "c")
    )
    assert again.status == 0 and contents(catalogue) == before
    assert titles(catalogue) == {"dunes": "Dunes", "gulls": "Terns", "kelp": "Kelp"}
    assert cli("catalogue", "info", catalogue, "--verify").out.split()[:2] == ["works", "3"]


_IDS = st.integers(1, 6)
_CHANGES = st.lists(_IDS | st.tuples(_IDS, st.text("abc", min_size=3), st.integers(2001, 2003)), min_size=1, max_size=6)


@settings(max_examples=12)
@given(st.lists(st.lists(_CHANGES, min_size=1, max_size=2), min_size=1, max_size=4))
def test_the_latest_revision_counts_unless_it_was_deleted(titles, adds):
    expected = {}
    with tempfile.TemporaryDirectory() as scratch, pytest.MonkeyPatch.context() as patch:
        patch.setattr(layers, "_ENTRIES_AT_ONCE", 4)
        patch.setattr(staging, "_PART_ROWS", 2)
        for number, files in enumerate(adds):
            paths = [pubmed(Path(scratch, f"{number}-{at}.xml"), *changes) for at, changes in enumerate(files)]
            adding.add_files(Path(scratch, "catalogue"), paths, Reporter())
            for change in (change for changes in files for change in changes):
                if not isinstance(change, tuple):
                    expected.pop(change, None)
                elif change[2] >= expected.get(change[0], change)[2]:
                    expected[change[0]] = change
            assert titles(Path(scratch, "catalogue")) == {f"pmid:{at}": title for at, title, _ in expected.values()}


def test_openalex_updates_and_merged_ids(cli, tmp_path, titles):
    def snapshot(name, *works):
        lines = ({"id": f"https://openalex.org/{at}", "title": title, "updated_date": day} for at, title, day in works)
        (tmp_path / name).write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
        return tmp_path / name

    new = snapshot("new.gz", ("W1", "Newer", "2024-05-01"), ("W2", "Twin", "2024-05-01"), ("W3", "Spam", "2024-05-01"))
    (tmp_path / "merged.csv.gz").write_bytes(gzip.compress(b"merge_date,id,merge_into_id\n2024-06-01,W2,W1\n"))
    (tmp_path / "deleted.csv").write_text("work_id,deleted_date\nhttps://openalex.org/W3,2024-06-01\n")
    for path in (new, snapshot("old.gz", ("W1", "Older", "2023-01-01")), *tmp_path.glob("*.csv*")):
        assert cli("catalogue", "add", tmp_path / "catalogue", path).status == 0
    assert titles(tmp_path / "catalogue") == {"openalex:W1": "Newer"}


@pytest.mark.parametrize("step", ["index_part", "merge_runs", "commit"])
def test_an_interrupted_add_leaves_the_old_catalogue_and_resumes(cli, catalogue, table, monkeypatch, titles, step):
    def interrupt(*_):
        raise KeyboardInterrupt

    before, update = titles(catalogue), table("update.csv", {"work_id": "moss", "title": "Moss"})
    with monkeypatch.context() as patch:
        patch.setattr(adding, step, interrupt)
        assert cli("catalogue", "add", catalogue, update).status == 130
    assert titles(catalogue) == before
    monkeypatch.setattr(staging, "read_source", None)  # the file is not read again
    assert cli("catalogue", "add", catalogue, update).status == 0
    assert titles(catalogue) == before | {"moss": "Moss"}
    assert len(list((catalogue / DATA).iterdir())) == len(read_manifest(catalogue).files)


def test_a_reader_keeps_the_catalogue_that_it_opened(cli, catalogue, table, works):
    with open_catalogue(catalogue) as old:
        for title in ("Terns", "Skuas"):
            cli("catalogue", "add", catalogue, table("update.csv", *(work | {"title": title} for work in works)))
        assert old.records(old.rows_of(pa.array(["gulls"])))["title"].to_pylist() == ["Gulls"]


def test_a_useless_file_or_folder_is_refused_and_nothing_changes(cli, catalogue, table, tmp_path):
    (tmp_path / "notes.txt").write_text("Nothing to see.")
    before, good = read_manifest(catalogue), table("good.csv", {"work_id": "moss", "title": "Moss"})
    refused = cli("catalogue", "add", catalogue, good, tmp_path / "notes.txt")
    assert refused.status == 2 and "notes.txt" in refused.err and read_manifest(catalogue) == before
    assert cli("catalogue", "add", tmp_path / "new", tmp_path / "notes.txt").status == 2
    assert not (tmp_path / "new").exists()
    files = contents(tmp_path)
    assert cli("catalogue", "add", tmp_path, good).status == cli("catalogue", "add", good, good).status == 2
    assert contents(tmp_path) == files


def test_an_index_that_is_outdated_or_damaged_is_made_again_from_the_records(cli, catalogue, table, works):
    cli("catalogue", "add", catalogue, table("update.csv", works[1] | {"title": "Terns"}))
    manifest = json.loads((catalogue / MANIFEST).read_text())
    for harm in (
        lambda: (catalogue / MANIFEST).write_text(json.dumps(manifest | {"index_stamp": "0-other"})),
        lambda: next((catalogue / DATA).glob("*.index")).unlink(),
    ):
        harm()
        with pytest.raises(refpipe.InputError, match="catalogue add"):
            refpipe.link([GULLS], catalogue)
        assert cli("catalogue", "add", catalogue).status == 0
        assert list(refpipe.link([GULLS], catalogue)["work_id"]) == ["gulls"]


def test_a_catalogue_of_format_1_still_opens(cli, tmp_path, titles):
    folder = shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "catalogue")
    assert cli("catalogue", "add", folder).status == 0
    assert titles(folder) == {"gulls": "Terns", "kelp": "Kelp in Tromsø"}
    assert list(refpipe.link([GULLS], folder)["work_id"]) == ["gulls"]
