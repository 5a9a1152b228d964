import csv
import gzip
import json

import pytest

from refpipe.read.formats.scopus.references import split_references
from refpipe.read.records import json_records

OLD = [
    "Varga, P.L., de la Cruz, M., Dunes; their making (2011) J. Coast. Res., 27 (2), pp. 410-420",
    "(1997) Tides of the Inner Sea, , Harbour Press, Bristol",
    "van Roe, J., Moss (1999) Oikos, 44, p. 7",
]
YEAR_LAST = [
    "Varga P.L., Ito K., Dunes; A Review, J. Coast. Res., 27, (2011)",
    "Tides, (1997)",
    "Roe J., Moss",
    "Abe T.",
]
SEMICOLONS = [
    "Varga P.L.; von Ito K.-H.; Abe; Roe J. A., Dunes, Oikos, 27, (2011)",
    "Roe J., Moss",
    "Abe T.; Ito K., Peat",
]
CROSSREF = {
    "DOI": "10.5555/A",
    "title": ["Moss <i>in situ</i>"],
    "author": [{"given": "Ken", "family": "Ito"}, {"name": "The Peat Group"}],
    "issued": {"date-parts": [[1998, 12]]},
    "published-print": {"date-parts": [[1999]]},
    "page": "7-19",
    "reference": [
        {"key": "a", "unstructured": "Abe T (1990) Peat", "DOI": "10.5555/B"},
        {"key": "b", "author": "J Roe", "year": "1985", "journal-title": "Oikos", "first-page": "7"},
        {"key": "c", "DOI": "10.5555/C"},
    ],
}
LINE = json.dumps(CROSSREF)


def test_every_sample_has_its_expected_counts(read, shared):
    folder = shared / "samples/exports"
    expected = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    assert len(expected) > 10
    for row in expected:
        found = read(folder / row["file"])
        assert found.counts[:3] == (int(row["records"]), int(row["references"]), 0), row["file"]
        assert all(work["title"] and work["year"] and work["id_origin"] != "made" for work in found.works), row["file"]


@pytest.mark.parametrize(
    "references", [OLD, YEAR_LAST, SEMICOLONS, ["Li Y.-x.; Roe J., Jr.; Ito, K.; Abe T., Peat, (1990)"]]
)
def test_scopus_lists_are_split_in_each_style(references):
    assert split_references("; ".join(references)) == references


def test_scopus_gives_one_record_in_all_its_formats(read):
    link, cited = "https://www.scopus.com/inward/record.uri?eid=2-s2.0-85&x=1", "; ".join(OLD)
    files = (
        f"Authors,Title,Year,Source title,Art. No.,References,EID\n"
        f'"Ito K., Roe J.",Moss,2020,Oikos, 0611,"{cited}",2-s2.0-85',
        "TY  - JOUR\nTI  - Moss\nAU  - Ito, K.\nAU  - Roe, J.\nPY  - 2020\nC7  - 0611\nDB  - Scopus\n"
        + "N1  - References: "
        + cited.replace("; ", "; \n")
        + f"\nUR  - {link}\nER  - \n",
        "Scopus\nEXPORT DATE: 1 May 2023\n\n@ARTICLE{Ito 2020,\nauthor={Ito, K. and Roe, J.},\n"
        "title={Moss},\nyear={2020},\n" + f"art_number={{0611}},\nabstract={{A stray {{ brace}},\nurl={{{link}}},\n"
        f"references={{{cited}}},\nsource={{Scopus}},\n}}",
    )
    for found in map(read, files):
        assert found.work("work_id authors year article_number") == ["2-s2.0-85", "Ito, K.; Roe, J.", 2020, "0611"]
        assert found.raws == OLD


def test_scopus_authors_with_their_initials_first(read):
    found = read('Authors,Title,Link,EID\n"K., Ito, Ken; J.-P., Roe, Jo Pat",Moss,,2-s2.0-1\n')
    assert found.work("authors") == ["Ito, Ken; Roe, Jo Pat"]


def test_pubmed_references_keep_their_text_and_ids(read):
    ids = '<ArticleIdList><ArticleId IdType="pubmed">{}</ArticleId></ArticleIdList>'
    found = read(
        '<?xml version="1.0"?><!DOCTYPE PubmedArticleSet SYSTEM "pubmed.dtd"><PubmedArticleSet><PubmedArticle>'
        "<MedlineCitation><PMID>1</PMID><Article><Journal><JournalIssue><PubDate><MedlineDate>1998 Dec-1999 Jan"
        "</MedlineDate></PubDate></JournalIssue></Journal><ArticleTitle>[<i>Moss</i> &amp; peat].</ArticleTitle>"
        "<Pagination><MedlinePgn>118-27</MedlinePgn></Pagination></Article></MedlineCitation><PubmedData><ReferenceList>"
        f"<Reference><Citation>Oikos 44:7</Citation>{ids.format(2)}</Reference><Reference>{ids.format(3)}</Reference>"
        "</ReferenceList></PubmedData></PubmedArticle><PubmedArticle><PMID>&undeclared;</PMID></PubmedArticle>"
    )
    assert found.work("work_id title year first_page doi") == ["pmid:1", "Moss & peat", 1998, "118", None]
    assert [(row["raw"], row["kind"]) for row in found.references] == [("Oikos 44:7", "text"), ("pmid:3", "id")]
    assert json.loads(found.references[0]["tagged_fields"])["record_id"] == "pmid:2"
    assert "not well-formed" in found.problems[0]["cause"]


@pytest.mark.parametrize(
    "text",
    [
        LINE,
        f"[{LINE}]",
        json.dumps({"items": [CROSSREF]}, indent=2),
        json.dumps({"status": "ok", "message": CROSSREF}),
        json.dumps({"message": {"facets": {}, "total-results": 1234567, "items": [CROSSREF], "query": {"a": 1}}}),
    ],
    ids=["lines", "list", "dump", "work", "search"],
)
@pytest.mark.parametrize("block", [7, 1 << 20])
def test_crossref_is_read_in_any_envelope(read, monkeypatch, text, block):
    monkeypatch.setattr(json_records, "BLOCK_CHARACTERS", block)
    found = read(gzip.compress(text.encode()))
    assert found.work("work_id title authors year last_page") == [
        *("doi:10.5555/a", "Moss in situ", "Ito, Ken; The Peat Group", 1999, "19")
    ]
    text, tagged, bare = found.references
    assert (text["raw"], json.loads(text["tagged_fields"])) == ("Abe T (1990) Peat", {"doi": "10.5555/b"})
    assert tagged["clean_text"] == "Roe, J (1985). Oikos, 7" and (bare["raw"], bare["kind"]) == ("doi:10.5555/c", "id")


def test_a_dump_given_as_works_gives_no_references(read):
    assert read(LINE, works_only=True).counts == (1, 0, 0, 0)


def test_a_bad_line_of_a_dump_spoils_only_itself(read):
    other = LINE.replace("5555/A", "5555/Z").replace("Moss", "Moss \\ud800")
    found = read("\n".join([LINE, LINE[:70], json.dumps(CROSSREF | {"author": 5}), other]))
    assert [work["doi"] for work in found.works] == ["10.5555/a", "10.5555/z"]
    assert [(row["line"], row["text"][:8]) for row in found.problems] == [(2, LINE[:8]), (3, LINE[:8])]


def test_a_download_that_was_cut_off_keeps_its_whole_records(read):
    items = [CROSSREF | {"DOI": f"10.5555/{number}"} for number in range(300)]
    packed = gzip.compress(json.dumps({"items": items}).encode())
    found = read(packed[: len(packed) // 2])
    assert 50 < len(found.works) < 300 and "cut off" in found.problems[-1]["cause"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            '{"id": "0704.0010", "title": "Gl\\\\\\"anzel\\n  dunes", "authors_parsed": [["Ito", "K.", ""]], '
            '"versions": [{"created": "Mon, 2 Apr 2007"}], "update_date": "2015-01-01"}',
            {"arxiv_id": "0704.0010", "title": "Glänzel dunes", "year": 2007, "type": "preprint"},
        ),
        (
            '{"response": {"docs": [{"bibcode": "2003ApJS..148..175S", "title": ["Dunes"], "page": ["175"], '
            '"identifier": ["arXiv:astro-ph/0302209"], "doi": ["10.48550/arXiv.astro-ph/0302209", "10.5555/a"]}]}}',
            {"year": 2003, "first_page": "175", "arxiv_id": "astro-ph/0302209", "doi": "10.5555/a"},
        ),
        (
            "%R 2003ApJS..148..175S\n%T Dunes\n%A Ito, K.; Roe, J.\n%J The Journal, Volume 148\n%V 148\n%D 09/2003\n"
            "%P 175\n%Y DOI: 10.5555/a; eprintid: arXiv:astro-ph/0302209\n",
            {"authors": "Ito, K.; Roe, J.", "container": "The Journal", "doi": "10.5555/a", "year": 2003},
        ),
        (
            "PMID- 1\nDP  - 1999 Jan\nTI  - Moss and\n      peat.\nPG  - 7-9\nFAU - Ito, Ken\nAID - 10.5555/a [doi]\n",
            {"work_id": "pmid:1", "title": "Moss and peat", "authors": "Ito, Ken", "doi": "10.5555/a"},
        ),
    ],
    ids=["arxiv", "ads", "ads-tagged", "nbib"],
)
def test_catalogues(read, text, expected):
    [work] = read(text).works
    assert {name: work[name] for name in expected} == expected


def test_references_that_are_ids_link_directly(cli, ask, tmp_path):
    link = "https://openalex.org/W"
    works = [{"id": f"{link}1", "title": "Moss"}, {"id": f"{link}2", "title": "Peat", "referenced_works": [f"{link}1"]}]
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a").write_text(json.dumps({"meta": {}, "results": works}))
    (tmp_path / "in/b").write_text("Lens ID,Title,References\n000-1,Dunes,\n000-2,Tides,000-1; 000-9\n")
    (tmp_path / "in/c").write_text(
        f"id,title,primary_location.source.display_name,referenced_works\n{link}3,Salt,Oikos,{link}1|{link}2\n"
    )
    assert cli("run", tmp_path / "in", "--out", tmp_path / "out", "--workers", 1).status == 0
    assert ask(tmp_path / "out", "select citing_id, cited_id from citation_edges order by all") == [
        ("lens:000-2", "lens:000-1"),
        ("openalex:W2", "openalex:W1"),
        ("openalex:W3", "openalex:W1"),
        ("openalex:W3", "openalex:W2"),
    ]
