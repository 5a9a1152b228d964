"""Faults that users have reported against other tools' imports."""

import pytest

WORKS = """work_id,title,authors,year,container,volume,first_page,article_number,doi
varga,Dunes,"Varga, P. L.",2011,J Coast Res,27,410,,10.5555/abc.1
okafor,Tidal pumps in small harbours,"Okafor, N.",2020,Coastal Eng.,252,,119001,
lind,Networks,"Lind, K.",2010,,,,,
ruiz,Modelling urban heat-islands,"Ruiz, M.",2015,Urban Clim.,12,33,,
berg1,Forests,"Berg, M. L.",2018,Ecol Soc,23,,,10.5555/es-1
berg2,Rivers,"Berg, M. L.",2018,Ecol Soc,23,,,10.5555/es-2
"""
LINKS = {
    "Varga, PL, 2011, J COAST RES, V27, P410, DOI DOI 10.5555/ABC.1": ("resolved", "varga"),
    "Varga PL, 2011, J COAST RES, V27, P410, DOI DOI 10.5555/ABC.1": ("resolved", "varga"),
    "Okafor N., Tidal pumps in small harbours, Coastal Eng., 252, (2020)": ("resolved", "okafor"),
    "Chen, Y., Neural networks for rainfall (2012) J. Hydrol., 40, pp. 1-9": ("unresolved", None),
    "Ruiz, M., Modeling urban heat islands (2015) Urban Clim., 12, pp. 33-41": ("resolved", "ruiz"),
    "Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-1": ("resolved", "berg1"),
    "Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-2": ("resolved", "berg2"),
    "Berg ML, 2018, ECOL SOC, V23": ("ambiguous", None),
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    import refpipe

    folder = tmp_path_factory.mktemp("pitfalls")
    cited, scopus = ("; ".join(raw for raw in LINKS if (", V2" in raw) == wanted) for wanted in (True, False))
    (folder / "works.csv").write_text(WORKS)
    (folder / "wos.txt").write_text(f"PT\tTI\tPY\tCR\tUT\nJ\tSalt\t2022\t{cited}\tWOS:1\n")
    (folder / "scopus.csv").write_text(f'Title,Year,References,EID\nSand,2022,"{scopus}",2-s2.0-1\n')
    refpipe.run([folder / "wos.txt", folder / "scopus.csv"], works=folder / "works.csv", out=folder / "out", workers=1)
    return folder / "out"


@pytest.mark.parametrize(("raw", "link"), LINKS.items())
def test_local_citations(project, ask, raw, link):
    found = ask(project, "select raw, status, work_id from raw_references join resolved_links using (ref_id)")
    assert (raw, *link) in found


def test_a_comma_in_the_author_shifts_no_field(project, ask):
    fields = "first_author_family, year, container, volume, first_page, doi"
    found = ask(project, f"select {fields} from parsed_references where year = 2011")
    assert found == [("Varga", 2011, "J COAST RES", "27", "410", "10.5555/abc.1")] * 2


def test_a_record_needs_no_address_or_source(read):
    text = "FN x\nVR 1.0\nPT J\nAU Ito, K\nTI Moss\nPY 1999\nCR Abe T, 1990, BRYOLOGIST, V93, P1\nUT WOS:1\nER\nEF"
    assert read(text).counts == (1, 1, 0, 0)


def test_a_tab_delimited_export_may_be_called_txt(read):
    row = "J\tIto, K\tMoss\tAbe T, 1990, BRYOLOGIST, V93, P1; Roe J, 1985, OIKOS, V44, P7\tWOS:1"
    assert read(f"PT\tAU\tTI\tCR\tUT\n{row}", "savedrecs.txt").counts == (1, 2, 0, 0)


def test_scopus_bibtex_without_references_says_where_they_are(read):
    found = read("@ARTICLE{Ito2023, author = {Ito, Ken}, title = {Moss}, year = {2023}, source = {Scopus}}", "a.bib")
    assert found.counts == (1, 0, 0, 1) and "no references" in found.notices[0] and "CSV" in found.notices[0]


def test_repeated_ris_tags_give_no_warning(read):
    text = "TY  - CHAP\nTI  - Moss\nED  - Roe, J\nED  - Abe, T\nSN  - 0000-0019\nSN  - 978-0-00-000000-2\nER  - \n"
    assert read(text, works_only=True).counts == (1, 0, 0, 0)
    assert read(text).counts == (0, 1, 0, 0)
