import datetime
import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from refpipe.errors import InputError
from refpipe.read.formats.plain_table import column_names, read_rows
from refpipe.read.frames import references_from, works_from
from refpipe.read.source import Source
from refpipe.read.table import delimited

HEADER = "work_id,title,authors,year,volume,first_page,last_page,arxiv_id"
ROWS = (
    '0704.0001,"Dunes, ""tides""","Müller, J.; Pérez, A.",2019,12,061102,,0704.0010\n007,Moss,"Ito, K.",1999,3,7,19,\n'
)
CLEAN = f"{HEADER}\n{ROWS}"
CELLS = pd.read_csv(io.StringIO(CLEAN), dtype=str)
SAVED = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman", "cp850")
    },
    **{f"separator {mark!r}": CELLS.to_csv(sep=mark, index=False) for mark in ";\t|"},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "sep line": f"sep=,\n{CLEAN}",
    "title above": f'My works, by year,,\n,,,\n"Exported 2024"\n\n{CLEAN}',
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,,\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "short rows": CLEAN.replace("19,\n", "19\n"),
    "other names": f"ID,Article Title,Author(s),Publication Year,Vol.,startPage,END PAGE,arXiv\n{ROWS}",
    "pages": CLEAN.replace("first_page,last_page", "pages").replace("061102,", "061102").replace("7,19", "7–19"),
    "pandas": CELLS.to_csv().replace("2019", "2019.0").replace(",12,", ",12.0,").replace("0704.0010", "704.001"),
    "r": CELLS.to_csv(na_rep="NA", index=False),
    "dates": CLEAN.replace("2019", "01/03/2019").replace("1999", "36220"),
    "protected": CLEAN.replace("061102", '"=""061102"""').replace("007,", '="007",'),
    "spaced": CLEAN.replace(HEADER, HEADER.replace(",", ", ")).replace(',"Ito', ', "Ito'),
    "parquet": CELLS.astype({"year": float, "last_page": float}).to_parquet(),
    "html": CELLS.to_html(index=False, na_rep=""),
    "list of authors": CELLS.assign(authors=[["J. Müller", "A. Pérez"], ["Ito, K."]]).to_csv(),
    "array of authors": CELLS.assign(authors=["['J. Müller'\n 'A. Pérez']", '["K. Ito"]']).to_csv(),
    "objects as authors": CELLS.assign(
        authors=[[{"name": "J. Müller"}, {"lastName": "Pérez", "firstName": "A."}], [{"author": {"name": "K. Ito"}}]]
    ).to_csv(),
    "json": CELLS.to_json(orient="records"),
}


def fields(found):
    return [{name: value for name, value in work.items() if not name.startswith("source_")} for work in found.works]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_ids_and_pages_stay_text(read):
    assert read(CLEAN).work("work_id first_page arxiv_id title") == [
        "0704.0001",
        "061102",
        "0704.0010",
        'Dunes, "tides"',
    ]


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_reads_the_same_however_it_was_saved(read, content):
    found = read(content)
    assert fields(found) == fields(read(CLEAN)) and not found.problems


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Sørensen"),
        ("cp1250", "Wałęsa"),
        ("cp1251", "Иванов"),
        ("gbk", "张伟"),
        ("cp932", "さとう"),
        ("cp949", "김철수"),
    ],
)
def test_a_code_page_is_told_and_named(read, encoding, name):
    found = read(f"title,authors\nMoss,{name}\n".encode(encoding))
    assert found.work("authors") == [name] and "not UTF-8" in found.notices[0]


def test_every_sheet_of_a_workbook_is_read(read):
    works = [["My works"], [], ["ID", "Title", "Year", "Volume"], [1, "Moss", datetime.date(2019, 3, 1), 12.0]]
    found = read(workbook(notes=[["Hello"]], works=works, references=[["raw"], ["Ito 2019"]]), "a.xlsx")
    assert found.work("work_id year volume") == ["1", 2019, "12"] and found.raws == ["Ito 2019"]
    assert "'notes'" in found.notices[0]


def test_an_opendocument_sheet(read):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{cell.format(text)}</table:table-row>" for text in ("raw", "Ito 1999"))
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr("content.xml", f'<office:body><table:table table:name="a">{rows}</table:table></office:body>')
    assert read(saved.getvalue(), "a.ods").raws == ["Ito 1999"]


@pytest.mark.parametrize(
    ("column", "value"), [("issue", "03-Apr"), ("year", "01/02/19"), ("article_number", "1.2E+11")]
)
def test_a_value_that_a_spreadsheet_spoilt_is_reported(read, column, value):
    found = read(f"title,{column}\nMoss,{value}\n")
    [problem] = found.problems
    assert (
        found.work(column) == [None] and (problem["line"], problem["text"]) == (2, value) and column in problem["cause"]
    )


@pytest.mark.parametrize("block", [5, 1 << 20])
def test_rows_keep_their_lines_and_a_bad_one_spoils_only_itself(read, monkeypatch, block):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", block)
    found = read('ref_id,raw\na,"Ito\n\n1999"\nb,Roe, J.\nc,"Moss" by Abe\n\nd,5" disks\ne, \nf,"cut off', "a.csv")
    assert found.raws == ["Ito\n\n1999", '"Moss" by Abe', '5" disks']
    assert sorted(problem["line"] for problem in found.problems) == [5, 9, 10]


def test_quotes_that_were_not_doubled(read):
    assert read('ref_id,raw,citing_year\n"a","Ito, K. "Moss" (1999), Oikos",2001\n').raws == [
        'Ito, K. "Moss" (1999), Oikos'
    ]


def test_a_json_field_may_first_appear_late(read):
    assert read('{"title": "Moss", "year": 1999}\n' * 50 + '{"title": "Peat", "doi": "10.5555/a"}').work("doi", 50) == [
        "10.5555/a"
    ]


@pytest.mark.parametrize("content", [SAVED["parquet"], workbook(a=[["raw"], ["Ito"]])], ids=["parquet", "xlsx"])
def test_a_cut_off_binary_table_is_refused(read, content):
    with pytest.raises(InputError, match="damaged"):
        read(content[:-40])


def test_a_single_column_needs_no_quotes(read):
    assert read('Reference\nIto, K. (1999); Moss\n"Roe, J."\n', "a.csv").raws == ["Ito, K. (1999); Moss", "Roe, J."]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("colour,size\nred,1\n", "colour, size"), ("ref_id,work_id\na,b\n", "--gold"), ("PK\x03\x04 oh", "damaged")],
)
def test_an_unusable_table_is_refused_with_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.csv")


def test_other_tables_are_read_under_their_own_names(tmp_path):
    (tmp_path / "gold.csv").write_text("Gold\nRef ID;WorkID;Line;My note\n\nr1;;x;y\n")
    source = Source(tmp_path / "gold.csv", "gold.csv")
    assert column_names(source) == ["ref_id", "work_id", "line_2", "my_note"]
    assert [rows.select(["ref_id", "line"]).to_pylist() for rows in read_rows(source)] == [
        [{"ref_id": "r1", "line": 4}]
    ]


def test_frames_take_the_same_names_as_files():
    frame = pd.DataFrame({"Article Title": ["Moss", 5], "Author": [["Ito, K.", "Roe, J."], None], "Year": [2019, None]})
    first, second = works_from(
        frame.assign(Pages=["7-19", pd.NA]).set_index(pd.Index(["a", "b"], name="id"))
    ).to_pylist()
    assert [first[name] for name in ("work_id", "authors", "year", "last_page")] == [
        "a",
        "Ito, K.; Roe, J.",
        2019,
        "19",
    ]
    assert (second["title"], second["authors"], second["first_page"]) == ("5", None, None)
    references = references_from(pd.DataFrame({"Reference": list("xyz"), "Citing ID": [1, 2, 1]}))
    assert references.select(["ref_id", "position"]).to_pydict() == {"ref_id": ["0", "1", "2"], "position": [1, 1, 2]}


def test_a_column_of_counts_is_not_a_column_of_references(read):
    found = read("id,doi,citations\na,10.5555/a,12\nb,10.5555/b,\n", "counts.csv")
    assert ([work["doi"] for work in found.works], found.references) == (["10.5555/a", "10.5555/b"], [])
    with pytest.raises(InputError, match="needs a header"):
        read("file,references\na.xml,12\n", "tally.csv")
    assert read("title,references\nMoss,12\n", "counted.csv").notices == []


def test_a_table_whose_cell_holds_a_tagged_record_is_a_table(read):
    raw = "x\nPT J\nAU Ito, K\nER"
    assert read(f'ref_id,raw\n1,"{raw}"\n', "cells.csv").raws == [raw]


@pytest.mark.parametrize(
    ("cells", "authors"),
    [
        (["Ken Ito, Jo Roe"], "Ito, Ken; Roe, Jo"),
        (["Ken Ito, Jo Roe", "Ken Ito", "Abe, Tom"], "Ito, Ken; Roe, Jo"),
        (["K. Ito, J. Roe", "Abe, Tom"], "Ito, K.; Roe, J."),
        (["García Soto, María José", "Abe, Tom"], "García Soto, María José"),
        (["de la Vega, Juan Carlos"], "de la Vega, Juan Carlos"),
        (["García Soto, María J."], "García Soto, María J."),
        (["[Anonymous]"], "[Anonymous]"),
    ],
)
def test_two_people_or_one(cells, authors):
    assert works_from(pd.DataFrame({"authors": cells}))["authors"][0].as_py() == authors


@pytest.mark.parametrize("row", ["Total,,", ',Grand Total,"4,018"', "Total: 2 records,,", ",Summe,4018"])
def test_a_row_of_totals_is_no_work(read, row):
    found = read(f"id,title,year\na,Total,2019\n2,Total recall,1999\n{row}\n", "a.csv")
    assert [work["work_id"] for work in found.works] == ["a", "2"]
    assert [problem["line"] for problem in found.problems] == [4]


@pytest.mark.parametrize(
    ("header", "cell", "says"),
    [
        ("Autoren", "Ito, K.", "no column called 'authors'"),
        ("Références citées", "Abe 1990", "seems to hold references"),
        ("Quellen", "Abe T, 1990, OIKOS; Roe J, 1985, OIKOS", "seems to hold references"),
        ("outgoing", "10.5555/a|10.5555/b", "seems to hold references"),
    ],
)
def test_a_column_that_was_not_understood_is_named(read, header, cell, says):
    [notice] = read(f'title,journal,{header}\nMoss,Oikos,"{cell}"\n', "a.csv").notices
    assert f"'{header}'" in notice and says in notice


def test_other_columns_need_no_word(read):
    assert read("title,authors,journal,note,reference count\nMoss,Ito,Oikos,Read it,12\n", "a.csv").notices == []


def test_an_object_that_gives_no_name_is_reported(read):
    found = read('{"title": "Moss", "journal": "Oikos", "authors": [{"nom": "Ito"}]}')
    assert found.work("authors") == [None] and "under 'authors'" in found.notices[0]


CITED = ['Ito, K. (1999). "Moss", a life. Oikos, 3, 7-19.', "Roe J. Peat. Oikos. 2001;4:5."]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (pd.Series(CITED).to_csv(index=False, header=False), "a.csv"),
        ("\n".join(CITED), "a.csv"),
        (pd.DataFrame({"a": ["Literatur", *CITED], "b": ""}).to_csv(index=False, header=False, sep=";"), "a.csv"),
        (workbook(a=[[], *([None, text] for text in CITED)]), "a.xlsx"),
    ],
    ids=["quoted", "bare", "heading", "xlsx"],
)
def test_a_column_of_references_needs_no_header(read, content, name):
    found = read(content, name)
    assert (found.raws, found.problems) == (CITED, [])


def test_several_columns_need_a_header(read):
    with pytest.raises(InputError, match="needs a header"):
        read(pd.Series(CITED).to_csv(header=False), "a.csv")


@pytest.mark.parametrize(
    "text",
    [
        "<html><style>td {}</style><table><tr><td colspan=3>My works<tr><th>Year<th>Issue<th>Title"
        "<tr><td rowspan=2>1999<td>1<td>Fern<tr><td><td><i>Moss</i> &amp;<br>peat</table>",
        '<?xml version="1.0"?><Workbook xmlns:ss="x"><Table><Row><Cell><Data>Year</Data></Cell><Cell><Data>Issue</Data>'
        '</Cell><Cell><Data>Title</Data></Cell></Row><Row><Cell ss:Index="3"><Data>Moss &amp; peat</Data></Cell></Row>'
        "</Table></Workbook>",
    ],
    ids=["html", "xml"],
)
def test_markup_under_the_name_of_a_workbook(read, text):
    assert read(text, "a.xls").work("title issue", -1) == ["Moss & peat", None]


def test_a_doi_that_was_cut_from_an_address(read):
    found = read(
        "title,doi\nA,10.1101/123456v2\nB,10.5555/a;jsessionid=1\nC,10.1093/jm/abc123/7654321\nD,10.5555/b/full"
    )
    assert [work["doi"] for work in found.works] == ["10.1101/123456", "10.5555/a", "10.1093/jm/abc123", "10.5555/b"]
