"""OpenAlex, Dimensions and Semantic Scholar, in each shape in which people keep them."""

import json

import pandas as pd
import pytest

NAMES = "title authors year container volume first_page last_page doi times_cited"
VALUES = ["Moss", "Ito, Ken; Roe, Jo", 1999, "Oikos", "3", "1101", "1118", "10.5555/moss", 12]

SITE = "https://openalex.org/"
WORK = {"id": f"{SITE}W2", "doi": "https://doi.org/10.5555/moss", "display_name": "Moss", "publication_year": 1999}
WORK |= {"cited_by_count": 12, "language": "en"}
BIBLIO = {"volume": "3", "first_page": "1101", "last_page": "1118"}
NESTED = WORK | {
    "authorships": [
        {"author": {"display_name": name}, "institutions": [{"display_name": "Harbour College"}]}
        for name in ("Ken Ito", "Jo Roe")
    ],
    "primary_location": {"source": {"display_name": "Oikos"}},
    "biblio": BIBLIO,
    "keywords": [{"display_name": "Bog"}, {"display_name": "Fen"}],
    "referenced_works": [f"{SITE}W1", f"{SITE}W3"],
}
FLAT = WORK | {f"biblio.{name}": value for name, value in BIBLIO.items()}
FLAT |= {
    "authorships.author.display_name": "Ken Ito|Jo Roe",
    "authorships.institutions.display_name": "Harbour College|Harbour College",
    "primary_location.source.display_name": "Oikos",
    "keywords.display_name": "Bog|Fen",
    "referenced_works": f"{SITE}W1|{SITE}W3",
}
WEBSITE = {"Work ID": f"{SITE}W2", "Title": "Moss", "Author": "Ken Ito|Jo Roe", "Year": 1999, "Source": "Oikos"}
WEBSITE |= {"Volume": 3, "Pages": "1,101-1,118", "DOI": WORK["doi"], "Citation count": 12, "Language": "English"}
WEBSITE |= {"Institution": "Harbour College", "Keyword": "Bog|Fen", "Cites": FLAT["referenced_works"]}
OPENALEX = {
    "json": json.dumps({"results": [NESTED]}),
    "json under a comment": "// Saved in 2025\n" + json.dumps([NESTED], indent=1),
    "parquet": pd.DataFrame([NESTED]).to_parquet(),
    "saved by pandas": pd.DataFrame([NESTED]).to_csv(),
    "normalised by pandas": pd.json_normalize([NESTED]).to_csv(),
    "csv": pd.DataFrame([FLAT]).to_csv(index=False),
    "flat parquet": pd.DataFrame([FLAT]).to_parquet(),
    "flat json": json.dumps([FLAT]),
    "website": pd.DataFrame([WEBSITE]).to_csv(index=False),
}


@pytest.mark.parametrize("content", OPENALEX.values(), ids=OPENALEX)
def test_openalex(read, content):
    found = read(content, "works")
    assert found.work(NAMES) == VALUES and found.counts == (1, 2, 0, 0)
    assert found.work("work_id keywords language affiliations") == [
        "openalex:W2",
        "Bog; Fen",
        "English",
        "Harbour College",
    ]
    assert found.raws == ["openalex:W1", "openalex:W3"]


def test_openalex_with_few_columns(read):
    found = read(f"id,display_name,authorships.author.display_name\n{SITE}W2,Moss,Ken Ito\n", "works.csv")
    assert found.work("authors") == ["Ito, Ken"] and "referenced_works" in found.notices[0]


def test_a_users_table_keeps_its_ids_though_they_are_openalexs(read):
    assert read(f"work_id,title\n{SITE}W2,Moss\n", "works.csv").work("work_id") == [f"{SITE}W2"]


def test_dimensions(read):
    cited = [
        "[Abe, Tom; Roe, Jo]|[ur.01.1; ur.02.2]|Bogs; Fens|1990|9|2|5-8|10.5555/peat|pub.1|40",
        "[]|[]|Oikos|1985||||10.5555/fern|pub.3|",
    ]
    row = {"Publication ID": "pub.2", "DOI": "10.5555/moss", "Title": "Moss", "Source title/Anthology title": "Oikos"}
    row |= {"PubYear": 1999, "Volume": 3, "Pagination": "1101-1118", "Authors": "Ito, Ken; Roe, Jo", "Times cited": 12}
    table = pd.DataFrame([row | {"Cited references": ";".join(cited)}]).to_csv(index=False)
    found = read(f'"About the data: Exported on Jan 01, 2025."\n{table}', "export.csv")
    assert found.work(NAMES) == VALUES and found.work("work_id other_ids") == ["pub.2", ["dimensions:pub.2"]]
    assert found.raws == cited
    assert json.loads(found.references[0]["tagged_fields"]) == {
        **{"authors": "Abe, Tom; Roe, Jo", "year": 1990, "container": "Bogs; Fens", "volume": "9", "issue": "2"},
        **{"first_page": "5", "last_page": "8", "doi": "10.5555/peat", "record_id": "dimensions:pub.1"},
    }


PAPER = {"paperId": "b2", "externalIds": {"DOI": "10.5555/MOSS"}, "title": "Moss", "year": 1999, "citationCount": 12}
PAPER |= {
    "journal": {"name": "Oikos", "volume": "3", "pages": "\n   1101 - 1118\n  "},
    "authors": [{"authorId": "1", "name": "Ken Ito"}, {"authorId": None, "name": "Jo Roe"}],
    "references": [{"paperId": "a1", "title": None}, {"paperId": None, "title": "Peat"}],
}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps({"total": 1, "data": [PAPER]}),
        json.dumps({"data": [{"citingPaper": PAPER}]}),
        json.dumps({name.lower(): value for name, value in PAPER.items()}),
        pd.DataFrame([PAPER]).to_parquet(),
    ],
    ids=["search", "citations", "dataset", "parquet"],
)
def test_semantic_scholar(read, content):
    found = read(content, "papers")
    assert found.work(NAMES) == VALUES and found.work("work_id other_ids") == ["b2", ["s2:b2"]]
    assert (found.raws[0], found.references[1]["clean_text"]) == ("s2:a1", "Peat")


@pytest.mark.parametrize(("updated", "kind"), [("10.5555/MOSS", "journal-article"), ("10.5555/peat", "erratum")])
def test_a_crossref_article_that_updates_itself_is_no_erratum(read, updated, kind):
    item = {"DOI": "10.5555/moss", "title": ["Moss"], "type": "journal-article"}
    assert read(json.dumps(item | {"update-to": [{"DOI": updated, "type": "correction"}]})).work("type") == [kind]


def test_thousands_separators_in_an_export(read):
    found = read("PT;AU;TI;BP;EP;AR;PM;TC;UT\nJ;Ito, K;Moss;1.101;1 118;119,001;31,234,567;1,204;WOS:1\n", "a.csv")
    assert found.work("first_page last_page article_number pmid times_cited") == [
        "1101",
        "1118",
        "119001",
        "31234567",
        1204,
    ]


FILTERED = {
    "wos": "FN x\nVR 1.0\nPT J\nTI Moss\nLA German\nDE bog; raised\n   fen\nID BOG; PEAT\n"
    "C1 [Ito, K; Roe, J] Harbour Coll, Leiden.\n   [Abe, T] Dune Inst, Kiel.\nTC 12\nUT WOS:1\nER\n",
    "scopus": "Title;Link;EID;Author Keywords;Index Keywords;Language of Original Document;Affiliations;Cited by\n"
    'Moss;x;2-s2.0-1;"bog; raised fen";PEAT;German;"Harbour Coll, Leiden; Dune Inst, Kiel";12\n',
    "ris": "TY  - JOUR\nTI  - Moss\nKW  - bog\nKW  - raised fen\nKW  - PEAT\nLA  - ger\nAD  - Harbour Coll, Leiden\n"
    "AD  - Dune Inst, Kiel\nN1  - Cited By :12\nER  -\n",
    "table": "title,keywords,language,affiliations,times cited\n"
    "Moss,\"['bog', 'raised fen', 'PEAT']\",de-AT,\"Harbour Coll, Leiden; Dune Inst, Kiel\",12.0\n",
}


@pytest.mark.parametrize("text", FILTERED.values(), ids=FILTERED)
def test_what_bibliometricians_filter_by(read, text):
    assert read(text, works_only=True).work("keywords language affiliations times_cited") == [
        *("bog; raised fen; PEAT", "German", "Harbour Coll, Leiden; Dune Inst, Kiel", 12)
    ]


def test_a_year_that_a_spreadsheet_spoilt_in_an_export_is_reported(read):
    found = read("PT,TI,PY,UT\nJ,Moss,2.00E+03,WOS:1\nJ,Peat,２００１,WOS:2\n", "a.csv")
    assert [work["year"] for work in found.works] == [None, 2001]
    assert [problem["text"] for problem in found.problems] == ["2.00E+03"]
