import json

import pytest

from refpipe.errors import InputError
from refpipe.parsing import parse_references
from refpipe.read.formats.wos.table import split_cited
from refpipe.tables.inputs import RAW_REFERENCES

CITED = ["Abe T, 1990, BRYOLOGIST, V93, P1", "[Anonymous], 1985, OIKOS, V44, P7, DOI 10.5555/a_b"]
PLAIN = f"FN x\nVR 1.0\nPT J\nAU Ito, K\nTI Moss\nPY 1999\nCR {CITED[0]}\n   {CITED[1]}\nUT WOS:1\nER\nEF"
TABBED = f"PT\tAU\tTI\tPY\tCR\tUT\nJ\tIto, K\tMoss\t1999\t{'; '.join(CITED)}\tWOS:1\t\n"
BIBTEX = r"""@article{ WOS:1,
Author = {Ito, K},
Title = {{Moss}},
Early Access Date = {{NOV 1999}},
Cited-References = {{Abe T, 1990, BRYOLOGIST, V93, P1.
   {[}Anonymous], 1985, OIKOS, V44, P7, DOI 10.5555/a\_b.}},
}"""
XML = """<records xmlns="http://example.org/wos"><REC><UID>WOS:1</UID><static_data><summary><pub_info pubyear="1999"/>
<titles><title type="item">Moss</title></titles><names><name role="author"><full_name>Ito, K</full_name></name></names>
</summary><fullrecord_metadata><references><reference><uid>WOS:7</uid><citedAuthor>Abe, T</citedAuthor>
<year>1990</year><page>1</page><volume>93</volume><citedTitle>Peat</citedTitle><citedWork>BRYOLOGIST</citedWork>
</reference><reference><uid>WOS:1.2</uid><citedAuthor>[Anonymous]</citedAuthor><year>1985</year><page>7</page>
<volume>44</volume><citedWork>OIKOS</citedWork><doi>10.5555/a_b</doi></reference></references></fullrecord_metadata>
</static_data></REC></records>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [PLAIN, TABBED, BIBTEX, XML], ids=["plain", "tabbed", "bibtex", "xml"])
def test_every_format_gives_the_same_record(read, text, line_end, encoding):
    found = read(text.replace("\n", line_end).encode(encoding), "savedrecs.txt")
    assert found.work("work_id authors title year id_origin") == ["WOS:1", "Ito, K", "Moss", 1999, "ut"]
    assert found.raws == CITED and found.counts == (1, 2, 0, 0)
    assert [row["ref_id"] for row in found.references] == [row["ref_id"] for row in read(PLAIN).references]


def test_bibtex_whose_lines_an_editor_has_joined(read):
    assert read(BIBTEX.replace("P1.\n  ", "P1.")).raws == CITED


def test_references_are_numbered_within_their_record(read, tmp_path, wos_export, papers):
    found = read(wos_export(tmp_path / "a.txt", *papers))
    assert found.work("work_id year doi") == ["WOS:1", 2011, "10.5555/dunes"]
    places = [(row["citing_id"][-1], row["position"]) for row in found.references]
    assert places == [("1", 1), ("2", 1), ("3", 1), ("3", 2), ("3", 3)]


def test_xml_references_keep_their_title_and_the_cited_record(read):
    known, unknown = (json.loads(row["tagged_fields"]) for row in read(XML).references)
    assert (known["title"], known["record_id"]) == ("Peat", "wos:7") and "record_id" not in unknown
    assert read(PLAIN.replace("WOS:1", "ISI:7")).work("other_ids") == [["wos:7"]]


def test_a_doi_wrapped_onto_its_own_line_stays_with_its_reference(read, tmp_path, wos_export):
    path = wos_export(tmp_path / "a.txt", {"UT": "A", "CR": ["ABE T, 1990, OIKOS, V93, P1, DOI", "10.5555/x"]})
    assert read(path).raws == ["ABE T, 1990, OIKOS, V93, P1, DOI 10.5555/x"]


def test_a_cut_off_record_is_a_problem_and_the_rest_are_read(read, tmp_path, wos_export, papers):
    found = read(wos_export(tmp_path / "a.txt", *papers).read_bytes().replace(b"ER\n", b"", 1))
    assert [row["work_id"] for row in found.works] == ["WOS:2", "WOS:3"]
    [problem] = found.problems
    assert problem["line"] == 3 and "cut off" in problem["cause"] and "Dunes" in problem["text"]


def test_a_stray_line_is_reported_where_it_stands(read, tmp_path, wos_export, papers):
    text = wos_export(tmp_path / "a.txt", *papers).read_text().replace("TI Tides", "TI Tides\nand more")
    [problem] = read(text).problems
    assert text.split("\n")[problem["line"] - 1] == problem["text"] == "and more"


@pytest.mark.parametrize("text", [PLAIN, TABBED, BIBTEX, XML], ids=["plain", "tabbed", "bibtex", "xml"])
def test_exports_may_be_joined_into_one_file(read, text):
    assert read(f"\ufeff{text}\ufeff{text.replace('WOS:1', 'WOS:2')}").counts == (2, 4, 0, 0)


def test_an_export_without_references_says_how_to_get_them(read, tmp_path, wos_export):
    [notice] = read(wos_export(tmp_path / "a.txt", {"TI": "Moss", "UT": "A"})).notices
    assert "Full Record and Cited References" in notice


def test_quotes_in_a_tab_delimited_export_are_text(read):
    found = read('PT\tTI\tAB\tUT\nJ\t"Moss" and peat\tx\tWOS:1\nJ\t"Open\tshut"\tWOS:2\n')
    assert [(row["title"], row["work_id"]) for row in found.works] == [('"Moss" and peat', "WOS:1"), ('"Open', "WOS:2")]


@pytest.mark.parametrize("count", [4, None])
def test_a_semicolon_inside_a_reference_does_not_split_it(count):
    cited = [
        "Abe T, 1999, EVOL ANTHROPOL, V8, P65, DOI 10.5555/(SICI)1520(1999)8:2<65::AID>3.0.CO;2-3",
        "HOMER, ODYSSEY",
        "Tell C., 1994, Shores; places and paths",
        "Zorn Y., SCIENTOMETRICS",
    ]
    assert split_cited("; ".join(cited), count) == cited


def test_a_list_that_excel_cut_short_is_reported(read):
    cell = ("Abe T, 1990, BRYOLOGIST, V93, P1; " * 1000)[:32767]
    [problem] = read(f"PT\tTI\tCR\tUT\nJ\tMoss\t{cell}\tWOS:1\n").problems
    assert problem["line"] == 2 and "Excel" in problem["cause"]


def test_an_empty_file_is_refused(read):
    with pytest.raises(InputError, match="empty"):
        read("\n")


def test_xml_references_are_parsed_from_their_fields(read):
    parsed = parse_references(RAW_REFERENCES.from_rows(read(XML).references))
    assert parsed.select(["first_author_family", "title", "record_id", "volume"]).to_pylist() == [
        {"first_author_family": "Abe", "title": "Peat", "record_id": "wos:7", "volume": "93"},
        {"first_author_family": None, "title": None, "record_id": None, "volume": "44"},
    ]
