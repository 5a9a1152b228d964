import gzip
import io
import tarfile
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.read import read_source
from refpipe.read.collect import LISTED_REFERENCES
from refpipe.read.discover import discover
from refpipe.read.formats.documents import files_of_main, paper_files
from refpipe.read.formats.latex.archive import read_source_archive

MAIN = "\\documentclass{article}\\input{parts/macros}\n\\cite[p.~1]{ito, Roy}\n\\bibliography{refs}\n"
BBL = "\\bibitem{ito} K. Ito, \\coast, 1990\n\\bibitem{Roy} A. Roy, 1991\n"
BIB = "".join(f"@article{{{key}, author={{A. {key}}}, title={{T}}, year=1990}}\n" for key in ("ito", "abe", "roy"))
PAPER = {
    "ms.tex": MAIN,
    "parts/macros.tex": r"\def\coast{J. Coast}",
    "ms.bbl": BBL,
    "refs.bib": BIB,
    "fig.pdf": "%PDF-",
}
TEXTS = ["K. Ito, J. Coast, 1990", "A. Roy, 1991"]


def tar(files, mode="w:gz"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, tuple):
                member.type, member.linkname, content = *content, b""
            data = content.encode() if isinstance(content, str) else content
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def texts(paper):
    return [entry.clean_text for entry in paper.entries]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.mark.parametrize("mode", ["w", "w:gz"])
def test_an_archive_is_one_paper(mode):
    paper = read_source_archive(tar(PAPER | {"unused.tex": r"\bibitem{x} Draft"}, mode))
    assert (texts(paper), paper.problems, paper.kind) == (TEXTS, [], "latex")


def test_one_gzipped_file():
    assert texts(read_source_archive(gzip.compress(BBL.encode())))[1] == "A. Roy, 1991"


def test_a_bbl_that_is_pasted_in_too_counts_once():
    assert texts(read_source_archive(tar(PAPER | {"ms.tex": MAIN + BBL}))) == TEXTS


@pytest.mark.parametrize(("more", "keys"), [("", ["ito", "roy"]), (r"\nocite{*}", ["ito", "abe", "roy"])])
def test_without_a_bbl_the_cited_bib_entries_are_read(more, keys):
    paper = read_source_archive(tar({"ms.tex": MAIN + more, "refs.bib": BIB, "other.bib": BIB.replace("1990", "1800")}))
    assert ([entry.key for entry in paper.entries], paper.kind) == (keys, "bibtex")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.5", "no LaTeX source, and the PDF is damaged"),
        (gzip.compress(b"%auto-ignore\n", mtime=0), "withdrawn"),
        (b"<!DOCTYPE html><html>", "web page"),
        (tar({"ms.tex": MAIN}), "no bibliography"),
        (tar({"fig.png": "x"}), "no LaTeX"),
    ],
)
def test_a_source_without_references_gives_the_cause(data, cause):
    paper = read_source_archive(data)
    assert (paper.entries, paper.is_damaged) == ([], False)
    assert cause in paper.problems[0].cause


def test_nothing_outside_the_archive_is_touched(tmp_path):
    secret = write(tmp_path, {"secret.bbl": r"\bibitem{s} Secret"}) / "secret.bbl"
    outside = {
        "../out.bbl": r"\bibitem{o} Out",
        str(tmp_path / "written.bbl"): r"\bibitem{o} Out",
        "soft.bbl": (tarfile.SYMTYPE, str(secret)),
        "hard.bbl": (tarfile.LNKTYPE, str(secret)),
    }
    paper = read_source_archive(tar(outside | PAPER | {"ms.tex": MAIN + f"\\input{{{secret}}}\\input{{ms}}"}))
    assert (texts(paper), len(paper.problems)) == (TEXTS, 4)
    assert list(tmp_path.iterdir()) == [secret]


def test_what_expands_hugely_is_refused_at_its_header():
    huge = tarfile.TarInfo("huge.tex")
    huge.size = 1 << 40
    paper = read_source_archive(gzip.compress(tar(PAPER, "w").rstrip(b"\0").ljust(5120, b"\0") + huge.tobuf()))
    assert (texts(paper), paper.is_damaged) == (TEXTS, False)
    assert "limit" in paper.problems[0].cause


def test_a_single_file_that_expands_hugely_is_refused():
    packer = zlib.compressobj(wbits=31)
    data = b"".join(packer.compress(b"%" * 1_000_000) for _ in range(70)) + packer.flush()
    assert "limit" in read_source_archive(data).problems[0].cause


@pytest.mark.parametrize("mode", ["w", "w:gz"])
@given(data=st.data())
def test_a_cut_is_always_noticed(mode, data):
    whole = tar(PAPER, mode)
    assert read_source_archive(
        whole[: data.draw(st.integers(512, 5119) if mode == "w" else st.integers(2, len(whole) - 1))]
    ).is_damaged


@given(st.integers(0, 5000), st.binary(min_size=1, max_size=8))
def test_no_corruption_crashes(place, noise):
    whole = tar(PAPER, "w")
    paper = read_source_archive(whole[:place] + noise + whole[place + len(noise) :])
    assert paper.entries or paper.problems


def test_a_bulk_file_gives_each_paper_its_id_and_year(read):
    papers = {
        "0001/hep-th0001002.gz": gzip.compress(BBL.encode()),
        "9711/math9711200.gz": tar(PAPER)[:-30],
        "2003/2003.06909.gz": tar(PAPER),
        "2003/2003.06910.pdf": "%PDF-",
    }
    found = read(tar(papers, "w"), "arXiv_src_2003_001.tar")
    assert [(work["work_id"], work["year"]) for work in found.works] == [
        *(("arxiv:hep-th/0001002", 2000), ("arxiv:math/9711200", 1997)),
        *(("arxiv:2003.06909", 2020), ("arxiv:2003.06910", 2020)),
    ]
    assert found.texts[-2:] == TEXTS
    assert {problem.cause.partition(":")[0] for problem in found.problems} == {
        "9711/math9711200.gz",
        "2003/2003.06910.pdf",
    }


def test_a_download_is_known_by_its_name(read):
    assert read(tar(PAPER), "arXiv-2003.06909v2.tar.gz").works[0]["arxiv_id"] == "2003.06909"
    assert read(tar(PAPER), "source.tar.gz").works == []


def test_an_archive_of_several_papers(read):
    files = {f"all/{folder}/{name}": text for folder in ("a", "b") for name, text in PAPER.items()}
    assert [len(item.entries) for item in read(tar(files)).items] == [2, 2]


def test_a_papers_folder_leaves_out_what_is_not_its_own(tmp_path):
    others = {"savedrecs.txt": "FN", "stranger.bbl": r"\bibitem{z} Zed", "second/ms.tex": MAIN}
    own = PAPER | {"old.bbl": BBL, "supplement.tex": "\\documentclass{article}\\cite{abe}"}
    assert paper_files(write(tmp_path, own | others)) == {tmp_path / name for name in own}


@pytest.mark.parametrize(
    "files",
    [
        {"a.bbl": BBL, "b.bbl": BBL},
        {"a.tex": MAIN + BBL, "b.tex": "\\documentclass{article}\n\\bibitem{z} Zed"},
        {"notes.tex": "\\documentclass{article}", "a.bbl": BBL},
    ],
)
def test_a_collection_is_not_one_paper(tmp_path, files):
    assert paper_files(write(tmp_path, files)) == frozenset()


def test_a_main_file_brings_the_files_that_it_names(tmp_path):
    write(tmp_path, {"outside.tex": BBL})
    folder = write(tmp_path / "paper", PAPER | {"ms.tex": MAIN + "\\input{../outside}", "other.bbl": BBL})
    assert files_of_main(folder / "ms.tex") == {folder / name for name in PAPER.keys() - {"fig.pdf"}}
    assert files_of_main(folder / "parts/macros.tex") == frozenset()


def test_a_folder_of_papers(tmp_path):
    write(tmp_path / "2003.06909", PAPER)
    write(tmp_path / "other", {"ms.tex": MAIN, "refs.bib": BIB})
    lists = [rows for source in discover(tmp_path) for table, rows in read_source(source) if table is LISTED_REFERENCES]
    assert [rows["kind"].to_pylist() for rows in lists] == [["latex"] * 2, ["bibtex"] * 2]
    assert (lists[0]["citing_id"][0].as_py(), lists[0]["citing_year"][0].as_py()) == ("arxiv:2003.06909", 2020)
