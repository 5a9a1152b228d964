"""No text makes a reader crash or lose an entry."""

import contextlib
import csv
import io
import json
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.errors import InputError
from refpipe.read.formats.bibtex.syntax import parse_bibtex
from refpipe.read.formats.scopus.references import split_references
from refpipe.read.formats.wos.table import split_cited
from refpipe.read.table import delimited
from refpipe.text.names import author_list

MARKS = [
    *'\n\r\t ,;"{}[]<>@%\\&=#:-.\0',
    "; ",
    "\nER\n",
    "\nPT J\n",
    "Ito K.",
    "(1999)",
    " and ",
    "null",
    "&#1;",
    "1e999",
]
TEXT = st.lists(st.sampled_from(MARKS) | st.text(max_size=4), max_size=12).map("".join)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT,
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["family", "date-parts", "DOI"]), inner)
    ),
    max_leaves=4,
)
FILES = {
    "wos": "FN x\nVR 1.0\nPT J\nAU Ito, K\nTI Moss\nCR Abe T, 1990\n   Roe J\nUT WOS:1\nER\n\nPT J\nUT WOS:2\nER\nEF",
    "wos table": "PT\tAU\tTI\tCR\tNR\tUT\nJ\tIto, K\tMoss\tAbe T, 1990; Roe J\t2\tWOS:1\n",
    "wos bibtex": "@article{ WOS:1,\nAuthor = {Ito, K},\nPages = {1-2},\nCited-References = {{Abe T.\n   Roe J.}},\n}",
    "wos xml": "<REC><UID>WOS:1</UID><static_data><summary><pub_info pubyear='1'/></summary></static_data></REC>",
    "scopus": 'Authors,Title,References,EID\n"Ito K., Roe J.",Moss,"Abe T.; Roe J., Peat, (1990)",2-s2.0-1\n',
    "lens": "Lens ID,Title,Author/s,References\n000-1,Moss,Ken Ito,000-2; 000-3\n",
    "pubmed": "<PubmedArticle><A><PMID>1</PMID></A><Reference><Citation>x</Citation></Reference></PubmedArticle>",
    "nbib": "PMID- 1\nTI  - Moss\nAU  - Ito K\nPG  - 1-2\n",
    "bibtex": '@string{j="J"}\n@article{a,\n author={Ito, K and J Roe},\n journal=j # "x",\n year=1999\n}\n',
    "ris": "TY  - JOUR\nAU  - Ito, K\nSP  - 1-2\nUR  - arXiv:0704.0001\nER  - \nTY  - BOOK\nTI  - Moss\nER  - \n",
    "endnote": "%0 Book\n%T Moss\n%A Ken Ito\n%P 1-2\n",
    "json": '{"items": [{"DOI": "10.5555/a", "title": ["Moss"], "reference": [{"key": "a"}]}, {"DOI": "10.5555/b"}]}',
    "works": 'id,title,authors,year,pages,arxiv,other_ids\n1,Moss,"Ito K, Roe J",43525,1-2,704.001,a:1\n',
    "references": 'ref_id,citing_year,raw\na,2019,"Ito\n1999"\nb,,Roe\n',
}
RECORDS = {
    "crossref": (
        {"DOI": "10.5555/a", "member": "1"},
        "title subtitle author issued page volume reference type abstract",
    ),
    "openalex": ({"id": "https://openalex.org/W1"}, "title authorships biblio ids referenced_works type doi"),
    "arxiv": ({"id": "0704.0001", "submitter": ""}, "title authors authors_parsed versions doi categories"),
    "ads": ({"bibcode": "2003ApJS..148..175S"}, "author year page doi identifier reference pub alternate_bibcode"),
    "csl": ({"type": "book", "URL": "", "title": "Moss"}, "author issued page DOI note volume container-title id"),
}


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused(read, text, data):
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        text = text[:at] + data.draw(TEXT) + text[at + data.draw(st.integers(0, 5)) :]
    with contextlib.suppress(InputError):
        found = read(text, works_only=data.draw(st.booleans()))
        assert all(row["raw"].strip() and row["ref_id"] for row in found.references)
        assert all(work["work_id"] for work in found.works)


@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\x1f\x8b", b"PAR1", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"raw\n"]), st.binary()
)
def test_any_bytes_are_read_or_refused(read, start, rest):
    with contextlib.suppress(InputError):
        assert not read(start + rest, "a.csv").works


@pytest.mark.parametrize(("fixed", "names"), RECORDS.values(), ids=RECORDS)
@given(data=st.data())
def test_a_json_record_of_any_shape_is_a_work_or_a_problem(read, fixed, names, data):
    record = fixed | data.draw(st.dictionaries(st.sampled_from(names.split()), VALUES, max_size=3))
    found = read(f"{json.dumps(fixed)}\n{json.dumps(record)}", works_only=data.draw(st.booleans()))
    assert (len(found.works) or len(found.references)) + len(found.problems) == 2


@given(
    st.lists(TEXT.map(lambda text: f"x{text}".replace("\r", "")), min_size=1),
    st.sampled_from(",;\t|"),
    st.sampled_from([3, 999]),
)
def test_any_text_comes_back_from_a_table(read, raws, separator, block):
    raws = [raw.replace("\ufeff", "").replace("\x1a", "").replace("\0", "") for raw in raws]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([("ref_id", "raw"), *enumerate(raws)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "BLOCK_CHARACTERS", block)
        assert read(text.getvalue(), "a.csv").raws == raws


@given(st.lists(TEXT.map(lambda text: " ".join(f"x{''.join(filter(str.isprintable, text))}".split())), min_size=1))
def test_any_text_comes_back_from_an_export(read, raws):
    cited = "".join(f"<Reference><Citation>{escape(raw)}</Citation></Reference>" for raw in raws)
    assert read("PT J\nUT WOS:1\nCR " + "\n   ".join(raws) + "\nER\n").raws == raws
    assert read(f"<PubmedArticle><A><PMID>1</PMID></A>{cited}</PubmedArticle>").raws == raws
    assert read(json.dumps({"DOI": "10.5555/a", "reference": [{"unstructured": raw} for raw in raws]})).raws == raws


@given(st.lists(TEXT.map(lambda text: text.replace("@", "")), min_size=1))
def test_each_bibtex_entry_is_an_entry_or_a_problem(titles):
    assert len(parse_bibtex("".join(f"@book{{a, title={{{title}}}}}\n" for title in titles))) == len(titles)


@given(TEXT, st.none() | st.integers(0, 5))
def test_splitting_loses_no_letter(cell, count):
    def letters(*texts):
        return [character for text in texts for character in text if character.isalpha()]

    assert letters(*split_references(cell)) == letters(*split_cited(cell, count)) == letters(cell)
    assert set(letters(author_list(cell) or "")) <= set(letters(cell))
