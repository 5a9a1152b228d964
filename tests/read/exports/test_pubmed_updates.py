import zipfile

import pytest

import refpipe


def record(pmid, revised, year, *cited):
    references = "".join(f"<Reference><Citation>{text}</Citation></Reference>" for text in cited)
    return f"""<PubmedArticle><MedlineCitation><PMID Version="1">{pmid}</PMID>
    <DateRevised><Year>{revised}</Year></DateRevised><Article><Journal><JournalIssue><PubDate><Year>{year}</Year>
    </PubDate></JournalIssue></Journal><ArticleTitle>Part {pmid}</ArticleTitle></Article></MedlineCitation>
    <PubmedData><ReferenceList>{references}</ReferenceList></PubmedData></PubmedArticle>"""


def deletion(*pmids):
    return f"<DeleteCitation>{''.join(f'<PMID>{pmid}</PMID>' for pmid in pmids)}</DeleteCitation>"


FILES = {
    "b/pubmed0001.xml": [
        *(record(1, 2020, 2001, "Old"), record(2, 2020, 2002, "Kept"), record(3, 2020, 2003, "Deleted")),
        *(record(4, 2020, 2004), record(5, 2024, 2005, "Newest"), record(6, 2020, 2006, "Alone")),
    ],
    "a/pubmed0002.xml": [
        *(record(1, 2021, 2010, "Between"), record(1, 2021, 2011, "New"), record(2, 2021, 2012, "Kept")),
        record(5, 2021, 2015, "Older"),
    ],
    "a/pubmed0003.xml": [deletion(3, 4, 9)],
    "a/pubmed0004.xml": [record(4, 2020, 2014)],
}


@pytest.mark.parametrize("is_zipped", [False, True])
def test_the_later_record_wins_and_deletions_count(tmp_path, ask, caplog, is_zipped):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, records in FILES.items():
            archive.writestr(name, f"<PubmedArticleSet>{''.join(records)}</PubmedArticleSet>")
        archive.extractall(tmp_path / "all")
    out = tmp_path / "out"
    refpipe.run(tmp_path / ("all.zip" if is_zipped else "all"), out=out, matcher="wos", workers=1)
    assert ask(out, "select pmid::int, year from source_records order by 1") == [
        *((1, 2011), (2, 2012), (4, 2014), (5, 2005), (6, 2006))
    ]
    assert ask(out, "select raw, citing_year from raw_references order by citing_id") == [
        *(("New", 2011), ("Kept", 2012), ("Newest", 2005), ("Alone", 2006))
    ]
    assert ask(out, "from input_problems") == [] and "delete were left out (1)" in caplog.text
