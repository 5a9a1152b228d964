import pytest
from hypothesis import given
from hypothesis import strategies as st

SICI = "10.1002/(SICI)1097-4571(199806)49:8<693::AID-ASI4>3.0.CO;2-0"
ENTRY = "Diaz F. Gut flora of bats. J Microb. 2020;12:44-51. "

DRESSES = [
    ("doi:10.5555/ABC.1.", {"doi": "10.5555/abc.1"}),
    ("DOI DOI 10.5555/abc", {"doi": "10.5555/abc"}),
    ("(https://doi.org/10.5555/a(1)2).", {"doi": "10.5555/a(1)2", "url": None}),
    ("<http://dx.doi.org/10.5555%2Fabc1>", {"doi": "10.5555/abc1"}),
    ("https://doi.org/https://doi.org/10.5555/x1", {"doi": "10.5555/x1", "url": None}),
    ("https://example.org/doi/full/10.5555/x1/abstract?from=a", {"doi": "10.5555/x1"}),
    ("https://www.biorxiv.org/content/10.1101/2021.03.04.123456v2", {"doi": "10.1101/2021.03.04.123456"}),
    ("https://www.biorxiv.org/content/10.1101/123456v1.full.pdf+html.", {"doi": "10.1101/123456"}),
    ("https://doi.org/10.21203/rs.3.rs-123/v2", {"doi": "10.21203/rs.3.rs-123/v2"}),
    ("https://doi.org/10.7287/peerj.preprints.123v2", {"doi": "10.7287/peerj.preprints.123v2"}),
    ("https://example.org/doi/10.5555/x1;jsessionid=0A1B.node2", {"doi": "10.5555/x1"}),
    ("https://academic.oup.com/jm/article/doi/10.1093/jm/abc123/7654321?login=false", {"doi": "10.1093/jm/abc123"}),
    ("https://direct.mit.edu/qss/article/doi/10.1162/qss_a_1/97565/Gut-flora", {"doi": "10.1162/qss_a_1"}),
    ("https://doi.org/10.1093/ref:odnb/12345", {"doi": "10.1093/ref:odnb/12345"}),
    ("https://example.org/article/10.1088/0000-0019/12/3/4567/meta", {"doi": "10.1088/0000-0019/12/3/4567"}),
    (f"doi:{SICI}.", {"doi": SICI.lower()}),
    (f"doi:{SICI.replace('::', ': :')}", {"doi": SICI.lower()}),
    ("doi:10.5555/a1, doi:10.5555/b2; 10.5555/A1", {"doi": "10.5555/a1", "other_dois": ["10.5555/b2"]}),
    ("doi:10.5555/jmb.2020.44\n17", {"doi": "10.5555/jmb.2020.4417", "other_dois": ["10.5555/jmb.2020.44"]}),
    ("doi:10.5555/jmb.2020.44 17", {"doi": "10.5555/jmb.2020.44", "other_dois": ["10.5555/jmb.2020.4417"]}),
    ("doi:10.5555/s114-\n020-3.", {"doi": "10.5555/s114-020-3"}),
    ("doi: 10.5555/ j.cell. 2020.01.004", {"doi": "10.5555/j.cell.2020.01.004"}),
    ("https://doi.\norg/10.\n5555/x1", {"doi": "10.5555/x1", "url": None}),
    ("doi:10.5555/x1\nEpub 2020 Jan 3.", {"doi": "10.5555/x1", "other_dois": None}),
    ("doi:10.5555/x1.\n2021.", {"doi": "10.5555/x1"}),
    ("doi:10.5555/x1.PMID: 123456", {"doi": "10.5555/x1", "pmid": "123456"}),
    ("doi:10.5555/s1–2", {"doi": "10.5555/s1-2"}),
    ("https://doi.org/10.48550/arXiv.2003.13620", {"arxiv_id": "2003.13620"}),
    ("arXiv:2003.13620v2 [cs.CL]", {"arxiv_id": "2003.13620"}),
    ("CoRR abs/1412.6980", {"arxiv_id": "1412.6980"}),
    ("[0704.0001]", {"arxiv_id": "0704.0001"}),
    ("math.GT/0309136", {"arxiv_id": "math/0309136"}),
    ("[arXiv :hep -th/ 9901001]", {"arxiv_id": "hep-th/9901001"}),
    ("https://arxiv.org/pdf/hep-ph/9901001v3.pdf", {"arxiv_id": "hep-ph/9901001", "url": None}),
    ("doi:10.5555/1501.00001", {"arxiv_id": None}),
    ("Report 1999.1234", {"arxiv_id": None}),
    ("https://example.org/2003.13620", {"arxiv_id": None, "url": "https://example.org/2003.13620"}),
    ("1970ApJ...160..811F", {"bibcode": "1970ApJ...160..811F"}),
    ("https://ui.adsabs.harvard.edu/abs/2018A%26A...619A.106G/abstract",
     {"bibcode": "2018A&A...619A.106G", "url": None}),
    ("2020PhRvL.124y1102G.", {"bibcode": "2020PhRvL.124y1102G"}),
    ("2003itil.book.....M", {"bibcode": "2003itil.book.....M"}),
    ("2018arXiv180710357M", {"bibcode": "2018arXiv180710357M", "arxiv_id": "1807.10357"}),
    ("[PubMed: 123456] PMCID: PMC7654321", {"pmid": "123456"}),
    ("https://pubmed.ncbi.nlm.nih.gov/123456/", {"pmid": "123456", "url": None}),
    ("ISBN 0-306-40615-2.", {"isbn": "0306406152"}),
    ("ISBN-13: 978-0-306-40615-7", {"isbn": "9780306406157"}),
    ("9780306406157", {"isbn": "9780306406157"}),
    ("9780306406158", {"isbn": None}),
]  # fmt: skip


@pytest.mark.parametrize(("dress", "wanted"), DRESSES)
def test_identifier(check, dress, wanted):
    check(ENTRY + dress, wanted | {"first_author_family": "Diaz", "year": 2020, "volume": "12", "first_page": "44"})


@given(
    suffix=st.from_regex(r"[a-z]{1,6}[0-9]([._-][a-z0-9]{0,4}[0-9]){0,3}", fullmatch=True),
    dress=st.sampled_from(["{}", "doi:{}.", "DOI: {},", "https://doi.org/{}", "({})", "[doi:{}].", "<{}>", '"{}"']),
)
def test_any_doi_comes_out_bare(check, suffix, dress):
    check(ENTRY + dress.format(f"10.5555/{suffix.upper()}"), {"doi": f"10.5555/{suffix}", "other_dois": None})
