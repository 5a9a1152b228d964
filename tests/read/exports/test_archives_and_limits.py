import gzip
import io
import tarfile
import zipfile

import pytest

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.discover import discover
from refpipe.read.table import delimited


def record(number, authors=1, references=1):
    names = "\n   ".join(f"Ito{at}, K" for at in range(authors))
    cited = "\n   ".join(f"Abe T, 1990, OIKOS, V93, P{at}" for at in range(references))
    return f"PT J\nAU {names}\nTI Moss\nCR {cited}\nUT WOS:{number}\nER\n\n"


def zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_a_zip_is_read_as_a_folder_and_overlaps_count_once(read):
    inner = zipped({"c.txt.gz": gzip.compress((record(2) + record(3)).encode())})
    members = {
        "a/b.txt": record(1) + record(2),
        "more.zip": inner,
        "__MACOSX/._b": "x",
        "z.png": b"\0" * 99,
        "../out": "x",
    }
    found = read(zipped(members), "all.zip")
    assert [(row["citing_id"], row["source_file"]) for row in found.references] == [
        ("WOS:1", "all.zip/a/b.txt"),
        ("WOS:2", "all.zip/a/b.txt"),
        ("WOS:3", "all.zip/more.zip/c.txt.gz"),
    ]
    outside, skipped = found.problems
    assert "points outside" in outside["cause"] and skipped["source_file"] == "all.zip/z.png"


def test_a_tar_of_exports_is_read_and_its_links_are_not(read):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        member, link = tarfile.TarInfo("0.json"), tarfile.TarInfo("1.json")
        content = b'{"items": [{"DOI": "10.5555/a", "title": ["Moss"]}]}'
        member.size, link.type, link.linkname = len(content), tarfile.SYMTYPE, "0.json"
        archive.addfile(member, io.BytesIO(content))
        archive.addfile(link)
    assert read(packed.getvalue(), "all.tar.gz").counts == (1, 0, 1, 1)


def test_a_paper_s_source_is_one_input_in_a_folder_and_in_a_zip(read, tmp_path):
    files = {
        "main.tex": r"\documentclass{article}\begin{document}\cite{a}\bibliography{refs}\end{document}",
        "refs.bib": "@book{a, title={Moss}}\n@book{b, title={Not cited}}",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    [source] = discover(tmp_path)
    assert discover(tmp_path / "main.tex")[0].files == source.files
    assert [path.name for path in source.files] == sorted(files)
    assert [row["key"] for row in read(zipped(files), "paper.zip").references] == ["a"]


def test_the_largest_real_records_are_far_within_the_limits(read):
    found = read(record(1, authors=50_000, references=30_000))
    assert found.counts == (1, 30_000, 0, 0) and found.works[0]["authors"].count(";") == 49_999


def test_a_reference_past_the_limit_is_a_problem(read):
    found = read(f"raw\n{'é' * limits.REFERENCE_CHARACTERS}\n{'x' * (limits.REFERENCE_CHARACTERS + 1)}\n")
    assert found.counts == (0, 1, 1, 0) and "limit of 1,000,000" in found.problems[0]["cause"]


@pytest.mark.parametrize(
    "start",
    ["raw\n", "FN x\nVR 1\nPT J\nTI ", "@book{a,\ntitle={", '{"DOI": "', "<PubmedArticle>", "TY  - JOUR\nTI  - "],
)
def test_a_record_past_the_limit_is_refused(read, monkeypatch, start):
    monkeypatch.setattr(limits, "RECORD_CHARACTERS", 1_000_000)
    with pytest.raises(InputError, match="longer than the limit"):
        read(start + "x" * 20_000_000)


@pytest.mark.parametrize("cell", ["x" * 1001, '"' + "x\n" * 501 + '"', '"' + "x\n" * 5000 + '"', 'a"' + "x" * 1000])
@pytest.mark.parametrize("block", [300, 1 << 20])
def test_a_row_just_past_the_limit_is_refused(read, monkeypatch, cell, block):
    monkeypatch.setattr(limits, "RECORD_CHARACTERS", 1000)
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", block)
    assert read(f"title,abstract\nMoss,{'é' * 990}\n", "a.csv").counts == (1, 0, 0, 0)
    with pytest.raises(InputError, match="line 3 is longer than the limit"):
        read(f"title,abstract\nMoss,\nPeat,{cell}\nFern,\n", "a.csv")


def test_a_text_past_the_limit_of_xml_is_told_in_a_users_words(read):
    [problem] = read(f"<PubmedArticle><a>{'x' * (limits.XML_TEXT_BYTES + 1)}</a></PubmedArticle>").problems
    assert "10,000,000 bytes" in problem["cause"] and "XML_PARSE" not in problem["cause"]


def test_nesting_past_the_limit(read):
    assert read('{"DOI": "10.5555/a", "member": ' + "[" * 500 + "]" * 500 + "}").counts == (1, 0, 0, 0)
    with pytest.raises(InputError, match="deeper than the limit"):
        read('{"DOI": ' + "[" * 100_000)
    assert "deep" in read("@book{a, title=" + "{" * 300 + "}" * 301).problems[0]["cause"]
    [problem] = read("<PubmedArticle>" + "<a>" * 300 + "</a>" * 300 + "</PubmedArticle>").problems
    assert problem["cause"].endswith("deeper than the limit of 256 levels")
    packed = record(1)
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        packed = zipped({"a.zip": packed})
    assert "nested deeper" in read(packed).problems[0]["cause"]


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})], ids=["gzip", "zip"])
def test_expansion_past_the_limit_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2_000_000)
    with pytest.raises(InputError, match="200 times its size"):
        read(pack(b"raw\n" + b"a\n" * 3_000_000))
