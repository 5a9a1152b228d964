import gzip
import io
import random
import shutil
import tarfile
import zipfile
from contextlib import suppress

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from evaluation.gold import pdfs
from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.formats.pdf import guard
from tests.read.documents.typesetting import HEIGHT, WIDTH, Paper, references

CITED = references("apa", 6)
WORK = {"title": "Dune growth on tidal coasts", "authors": "Varga, Paula L.; Okafor, Nils", "year": 2019}


def paper(*first_lines, cited=CITED, **front):
    made = Paper().front(**front)
    for line in first_lines:
        made.paragraph(line, 8, gap=30)
    return made.text(14).heading("References").entries(cited, rest=14)


def scan():
    typed = Paper().front().heading("References").entries(CITED, size=11, rest=18).pdf()
    picture = pypdfium2.PdfDocument(typed)[0].render(3, grayscale=True).to_pil().rotate(0.6, fillcolor=255)
    canvas = Canvas(file := io.BytesIO(), (WIDTH, HEIGHT))
    canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT)
    canvas.save()
    return file.getvalue()


@pytest.mark.parametrize(
    ("lines", "doi"),
    [
        (["https://doi.org/10.5555/Dune.12"], "10.5555/dune.12"),
        (["DOI: 10.5555/dune.12.001", "DOI: 10.5555/dune.12"], "10.5555/dune.12"),
        (["Correction to: Marine Geology, https://doi.org/10.5555/other"], None),
        (["doi:10.5555/one", "doi:10.5555/other"], None),
        (["https://doi.org/10.1145/nnnnnnn.nnnnnnn", "Code: doi:10.5281/zenodo.77"], None),
    ],
)
def test_the_paper_gets_its_own_doi_or_none(read, lines, doi):
    assert read(paper(*lines).pdf()).works == [WORK | ({"doi": doi} if doi else {})]


def test_a_cited_doi_on_the_first_page_is_not_the_papers(read):
    short = Paper().front().heading("References").entries([CITED[0] + " doi:10.5555/other"], rest=14)
    assert "doi" not in read(short.pdf()).works[0]


def test_an_arxiv_id_comes_from_the_stamp_or_the_name(read):
    stamped = read(paper().pdf(stamp="arXiv:2003.06909v2  [cs.DL]  15 Jan 2021")).works[0]
    assert (stamped["work_id"], stamped["year"], stamped["title"]) == ("arxiv:2003.06909", 2020, WORK["title"])
    assert read(paper().pdf(), "hep-th9711200v3.pdf").works[0]["arxiv_id"] == "hep-th/9711200"


def test_an_arxiv_bulk_file_gives_the_references_of_its_pdfs(read):
    data = paper().pdf()
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as tar:
        member = tarfile.TarInfo("2003/2003.06910.pdf")
        member.size = len(data)
        tar.addfile(member, io.BytesIO(data))
    found = read(file.getvalue(), "arXiv_src_2003_001.tar")
    assert found.texts == CITED and found.works[0]["title"] == WORK["title"] and not found.problems


def test_a_folder_of_pdfs_becomes_a_graph_and_bad_ones_stop_nothing(cli, ask, without_dagster, tmp_path):
    (folder := tmp_path / "papers").mkdir()
    by_title = "Varga, P. L., & Okafor, N. (2019). Dune growth on tidal coasts. Journal of Dunes, 12, 45-67."
    (folder / "a.pdf.gz").write_bytes(gzip.compress(paper("doi:10.5555/a").pdf()))
    (folder / "cut.pdf").write_bytes(paper().pdf()[:900])
    (folder / "locked.pdf").write_bytes(paper().pdf(encrypt="secret"))
    with zipfile.ZipFile(folder / "more.zip", "w") as archive:
        citing = paper("doi:10.5555/b", cited=[*CITED, by_title], title="Storms and their marshes", authors="Ines Ito")
        archive.writestr("b.pdf", citing.pdf())
    assert cli("run", folder, "--out", tmp_path / "out").status == 0
    edges = """select a.doi, b.doi from citation_edges
        join works a on a.work_id = citing_id join works b on b.work_id = cited_id"""
    assert ask(tmp_path / "out", edges) == [("10.5555/b", "10.5555/a")]
    cut, locked = ask(tmp_path / "out", "select cause from input_problems order by source_file")
    assert "damaged" in cut[0] and "locked" in locked[0]


def test_a_pdf_without_references_says_so(read):
    with pytest.raises(InputError, match="no references"):
        read(Paper().front().text(20).pdf())
    found = read(Paper().front().paragraph("doi:10.5555/a", gap=30).text(20).pdf())
    assert found.works[0]["doi"] == "10.5555/a" and "no references" in found.notices[0]


@pytest.mark.parametrize(("limit", "value"), [("PDF_PAGES", 1), ("PDF_LINES", 50), ("PDF_BYTES", 999)])
def test_limits(read, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        read(paper().pdf())


def test_a_pdf_that_takes_too_long_costs_that_file_alone(read, monkeypatch):
    long = Paper().text(400).pdf()
    with monkeypatch.context() as patch, pytest.raises(InputError, match="takes longer"):
        patch.setattr(limits, "PDF_SECONDS", 0.002)
        read(long)
    assert read(paper().pdf()).texts == CITED


def test_a_crash_costs_that_file_alone(read):
    with pytest.raises(InputError, match="crashed"), guard.running_engine() as engine:
        engine.process.kill()
        engine.ask("open", paper().pdf(), 9, 999)
    assert read(paper().pdf()).texts == CITED


def test_damage_anywhere_gives_a_result_or_a_message(read):
    whole, pick, counts = paper().pdf(pageCompression=0), random.Random(0), []
    for _ in range(60):
        data = bytearray(whole)
        for _ in range(pick.choice([3, 30, 300])):
            data[pick.randrange(20, len(data))] = pick.choice(b"0123456789 -.()[]<>/\\\0\xff")
        with suppress(InputError):
            counts.append(len(read(bytes(data)).entries))
    assert counts.count(len(CITED)) > 10


def test_a_scan_without_tesseract_says_what_to_install(read, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="install Tesseract"):
        read(scan())


@pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")
def test_a_scan_goes_through_tesseract(read):
    found = read(scan())
    assert pdfs.matched(found.texts, CITED) == len(found.texts) == len(CITED)
    assert found.works[0]["title"] == WORK["title"]


def test_accuracy_on_collected_pdfs(shared):
    scores = list(pdfs.scores(shared / "corpora" / "jose-pdf"))
    assert len(scores) == 17 and pdfs.figures(scores)[2] > 95
