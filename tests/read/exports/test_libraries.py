import json

import pytest

from refpipe.read.formats.bibtex.syntax import parse_bibtex
from refpipe.text.names import author_list, family_first

LIBRARIES = {
    "bibtex": r"""% @article{not, title={This one}}
@string{j = "Coastal"}
@Article(moss, author = {M{\"u}ller, J. and Ludwig van Roe and others}, title = "Moss \& {P}eat",
  journal = j # " Notes", year = 1999, pages = {7--19}, doi = {10.5555/A\_b})""",
    "ris": "TY  - JOUR\nTI  - Moss &\nPeat\nAU  - Müller, J.\nAU  - van Roe, Ludwig\nT2  - Coastal Notes\n"
    "DA  - 1999/03//\nSP  - 7-19\nDO  - 10.5555/a_b\nER  -",
    "csl": json.dumps(
        [
            {"id": "x", "type": "article-journal", "title": "Moss & Peat", "container-title": "Coastal Notes"}
            | {
                "author": [
                    {"family": "Müller", "given": "J."},
                    {"family": "Roe", "given": "Ludwig", "non-dropping-particle": "van"},
                ]
            }
            | {"issued": {"date-parts": [["1999", 3]]}, "page": "7–19", "DOI": "10.5555/a_b"}
        ]
    ),
    "endnote": "%0 Journal Article\n%T Moss & Peat\n%A Müller, J.\n%A van Roe, Ludwig\n%J Coastal Notes\n%D 1999\n"
    "%P 7-19\n%R 10.5555/a_b\n",
}
FIELDS = {"title": "Moss & Peat", "authors": "Müller, J.; van Roe, Ludwig", "year": 1999, "container": "Coastal Notes"}
FIELDS |= {"first_page": "7", "last_page": "19", "doi": "10.5555/a_b"}


@pytest.mark.parametrize("text", LIBRARIES.values(), ids=LIBRARIES)
def test_a_library_is_a_catalogue_as_works_and_a_bibliography_as_an_input(read, text):
    catalogue, bibliography = read(text, works_only=True), read(text)
    assert catalogue.counts == (1, 0, 0, 0) and bibliography.counts == (0, 1, 0, 0)
    assert {name: catalogue.works[0][name] for name in FIELDS} == FIELDS
    assert catalogue.work("type") == ["journal-article"]
    assert json.loads(bibliography.references[0]["tagged_fields"]) == FIELDS


def test_a_paper_s_bibliography_may_hold_an_entry_from_a_database(read):
    text = "@article{a, title={A}, source={Scopus}}\n@book{b, title={B}}\n@book{c, title={C}}"
    assert read(text).counts == (0, 3, 0, 0)


def test_bibtex_from_ads_and_for_eprints(read):
    found = read(
        r"""@ARTICLE{x, author = {{Ito}, K. and {Planck Collaboration}}, journal = {\apj}, eprint = {0704.0010},
        adsurl = {https://ui.adsabs.harvard.edu/abs/2007A%26A...470..123I}}
        @article{y, title={Moss}, journal={arXiv preprint arXiv:2003.13620}}
        @inproceedings{z, title={Peat}, crossref={p}}
        @proceedings{p, title={Bogs}, year=2001}""",
        works_only=True,
    )
    assert found.work("authors arxiv_id bibcode") == [
        "Ito, K.; Planck Collaboration",
        "0704.0010",
        "2007A&A...470..123I",
    ]
    assert found.work("arxiv_id type", 1) == ["2003.13620", "preprint"]
    assert found.work("container year", 2) == ["Bogs", 2001]


def test_a_broken_entry_spoils_only_itself():
    first, broken, last = parse_bibtex("@book{a, title={A}}\n@book{b, title={B\n@book{c, title={C}}")
    assert (first.key, last.key, broken.line, broken.text) == ("a", "c", 2, "@book{b, title={B")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Liya Zhang", "Zhang, Liya"),
        ("J. R. de la Vega Jr.", "de la Vega, J. R."),
        ("Van Eck N. J.", "Van Eck, N. J."),
        ("World Health Organization", "World Health Organization"),
    ],
)
def test_names(name, expected):
    assert family_first(name) == expected


@pytest.mark.parametrize(
    "cell", ["Ito K, Roe J", "Ito, K and Roe, J", "Ito, K, Roe, J", "K Ito; J Roe", "K Ito and J Roe", "Ito, K; Roe, J"]
)
def test_author_lists(cell):
    assert author_list(cell) == "Ito, K; Roe, J"


@pytest.mark.parametrize("people", ["Ito K., Roe J.", "Ito, K., Roe, J."])
def test_a_group_may_stand_among_the_authors(people):
    assert author_list(f"{people}, the Peat Group") == "Ito, K.; Roe, J.; the Peat Group"
