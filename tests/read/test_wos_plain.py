import pyarrow as pa
import pytest

from refpipe.errors import InputError
from refpipe.read import read_source
from refpipe.read.source import Source


def rows(path, name):
    batches = [batch for table, batch in read_source(Source(path, path.name)) if table.name == name]
    return pa.concat_tables(batches).to_pylist() if batches else []


def test_reads_records_and_their_references(tmp_path, wos_export, papers):
    path = wos_export(tmp_path / "savedrecs.txt", *papers)
    first = rows(path, "source_records")[0]
    assert (first["work_id"], first["year"], first["doi"]) == ("WOS:1", 2011, "10.5555/dunes")
    assert [(row["citing_id"], row["position"]) for row in rows(path, "listed_references")] == [
        ("WOS:1", 1),
        ("WOS:2", 1),
        ("WOS:3", 1),
        ("WOS:3", 2),
        ("WOS:3", 3),
    ]


def test_a_record_needs_no_address_or_source(tmp_path):
    path = tmp_path / "old.isi"
    path.write_text(
        "FN x\nVR 1.0\nPT J\nAU Ito, K\nTI Moss\nPY 1999\nCR Abe T, 1990, BRYOLOGIST, V93, P1\nUT WOS:1\nER\nEF"
    )
    assert [len(rows(path, name)) for name in ("source_records", "listed_references", "input_problems")] == [1, 1, 0]


def test_a_doi_wrapped_onto_its_own_line_stays_with_its_reference(tmp_path, wos_export):
    path = wos_export(tmp_path / "a.txt", {"UT": "A", "CR": ["ABE T, 1990, OIKOS, V93, P1, DOI", "10.5555/x"]})
    assert [row["raw"] for row in rows(path, "listed_references")] == ["ABE T, 1990, OIKOS, V93, P1, DOI 10.5555/x"]


def test_a_cut_off_record_is_a_problem_and_the_rest_are_read(tmp_path, wos_export, papers):
    path = wos_export(tmp_path / "a.txt", *papers)
    path.write_bytes(path.read_bytes().replace(b"ER\n", b"", 1))
    assert [row["work_id"] for row in rows(path, "source_records")] == ["WOS:2", "WOS:3"]
    [problem] = rows(path, "input_problems")
    assert problem["line"] == 3 and "cut off" in problem["cause"] and "Dunes" in problem["text"]


def test_an_export_without_references_says_how_to_get_them(tmp_path, wos_export):
    [notice] = rows(wos_export(tmp_path / "a.txt", {"TI": "Moss", "UT": "A"}), "notices")
    assert "Full Record and Cited References" in notice["text"]


def test_an_empty_file_is_refused(tmp_path):
    (tmp_path / "a.txt").write_text("\n")
    with pytest.raises(InputError, match="empty"):
        rows(tmp_path / "a.txt", "source_records")
