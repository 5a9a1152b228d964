import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.text.latex import LATEX_PATTERN, clean_latex, latex_to_text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"G{\"o}del, Erd\H{o}s, \v Cech, Mart\'{\i}n, Fran\c cois", "Gödel, Erdős, Čech, Martín, François"),
        (r"{\L}ojasiewicz, S\o rensen, Gau\ss, {\AA}berg", "Łojasiewicz, Sørensen, Gauß, Åberg"),
        (r"A.~Roy.\newblock {\em Cold} \textbf{61}, 1--9", "A. Roy. Cold 61, 1–9"),
        (r"2014, \aap, 564; \apj 398; \mnras{} 12", "2014, A&A, 564; ApJ 398; MNRAS 12"),
        (r"1990, \aa, 12, 3", "1990, A&A, 12, 3"),
        (r"H$_2$O at $\sqrt{s}=8$ and $\Lambda$CDM", "H2O at √s=8 and ΛCDM"),
        (r"50% of R\&D for $5", "50% of R&D for $5"),
        (r"\url{http://a.org/~ito/a--b_c%20d}", "http://a.org/~ito/a--b_c%20d"),
        (r"doi:10.5555/a--b\_c~[x]", "doi:10.5555/a--b_c [x]"),
        (r"Berlin\hskip 1em plus 0.5em minus 0.4em\relax Springer", "Berlin Springer"),
        (r"4\penalty0 (2):\penalty0 23--31", "4(2):23–31"),
        (r"\bysame, \emph{Algebra}", "———, Algebra"),
        (r"\leavevmode\vrule height 2pt depth -1.6pt width 23pt, {\em Algebra}", "———, Algebra"),
        (r"\PRD{61}{2000}{045012}", "PRD 61 2000 045012"),
        (r"\jhep, 5, \ownfont{31}", "jhep, 5, 31"),
        (r"Na\"{\i}ve \d{} \k{a}", "Naïve ą"),
    ],
)
def test_text_loses_nothing(source, text):
    assert latex_to_text(source) == text


def test_bibinfo_names_the_fields():
    text, fields = clean_latex(
        r"""\bibitem[{\citenamefont{de Laix}(1995)}]{key}%
        \BibitemOpen \bibfield {author} {\bibinfo{author}{\bibfnamefont{A.~A.} \bibnamefont{de Laix}} \bibnamefont{and}
        \bibinfo{author}{\bibfnamefont{R.}~\bibnamefont{Roy}},\ }\href {\doibase 10.5555/A_1} {\bibinfo{journal}{\prd}
        \textbf{\bibinfo{volume}{45}}, \bibinfo{pages}{49--60} (\bibinfo{year}{1995})}, \eprint{hep-th/9502087}%
        \BibitemShut {NoStop}%"""
    )
    assert text == "A. A. de Laix and R. Roy, Phys. Rev. D 45, 49–60 (1995), arXiv:hep-th/9502087 doi:10.5555/a_1"
    assert fields == {
        **{"authors": "de Laix, A. A.; Roy, R.", "first_author_family": "de Laix", "container": "Phys. Rev. D"},
        **{"volume": "45", "first_page": "49", "last_page": "60", "year": 1995},
        **{"doi": "10.5555/a_1", "arxiv_id": "hep-th/9502087"},
    }


@pytest.mark.parametrize(
    "author",
    [
        r"\bibfield{author}{\bibinfo{person}{Jan~A. van Dijk}}",
        r"\bibinfo{author}{van Dijk\xfnm[ Jan~A.]}",
        r"\bauthor{\bparticle{van} \bsnm{Dijk}, \binits{Jan~A.}}",
    ],
)
def test_each_styles_way_of_marking_a_name(author):
    assert clean_latex(author)[1]["authors"] == "van Dijk, Jan A."


@pytest.mark.parametrize(
    ("source", "fields"),
    [
        (
            r"A.~Roy. \newblock Ice. Part 2. \newblock In {\em Cold, 2008}, 1.",
            {"title": "Ice. Part 2", "container": "Cold, 2008"},
        ),
        (r"A.~Roy. \newblock {\em Ice}, volume 2. \newblock Harbour, 2008.", {"title": "Ice"}),
        (r"A.~Roy \emph{et~al.}, ``Ice,'' \emph{Cold}, vol.~2, 2008.", {"container": "Cold"}),
        (r"Al Roy, \emph{Ice}, Cold Monographs, Harbour, 2008.", {"title": "Ice"}),
        (r"A.~Roy, \emph{Nature}, \textbf{3}, 4 (2008).", {}),
        (r"A.~Roy, \emph{Phys. Rev.}, D3, 4 (2008).", {}),
        (r"A.~Roy, \newblock Phys. Rev. {\bf 3}, 4 (2008), \newblock a note.", {}),
        (r"Roy, A.: Ice. \newblock Cold. \newblock 2008.", {}),
    ],
)
def test_fields_that_the_layout_leaves_in_no_doubt(source, fields):
    assert clean_latex(source)[1] == fields


def test_link_targets_are_kept():
    text, fields = clean_latex(
        r"Ito, 2009, \mn@doi [\apj] {10.5555/x.1}, \href {http://adsabs.harvard.edu/abs/2009A%26A...696L..84I} {6, 8}"
    )
    assert text == "Ito, 2009, ApJ, 6, 8 doi:10.5555/x.1 2009A&A...696L..84I"
    assert fields == {"doi": "10.5555/x.1", "bibcode": "2009A&A...696L..84I"}


def test_a_link_stays_with_its_own_work():
    text, fields = clean_latex(r"A. Roy, PRD 1, 2 (1990); B. Ito, \href{https://doi.org/10.5555/b}{PRD 3, 4} (1991)")
    assert text == "A. Roy, PRD 1, 2 (1990); B. Ito, PRD 3, 4 (1991) doi:10.5555/b"
    assert fields == {}


def test_several_marked_works_give_no_fields():
    assert clean_latex(r"\bibinfo{journal}{A} \bibinfo{volume}{1}; \bibinfo{journal}{B} \bibinfo{volume}{2}")[1] == {}


@pytest.mark.parametrize(
    "source", ["Roy, A 50% cut % hidden\n(1990)", r"Roy, A 50\% cut {}% \relax (1990)", "Roy, A 50\\% c%\n  ut (1990)"]
)
def test_comments(source):
    assert clean_latex(source)[0] == "Roy, A 50% cut (1990)"


def test_what_looks_like_latex():
    looks_like_latex = re.compile(LATEX_PATTERN).search
    assert all(map(looks_like_latex, [r"Ito 2001, \apj", "{Ito}, K. 2001", "K.~Ito, Nature"]))
    assert not any(map(looks_like_latex, ["Ito K, 2015, J COAST RES, V3", "G0~Z, A.: 1985", "From $5 to $10"]))


COMMANDS = r"\href \bibinfo {author} \doi \' \def \bibitem \rule \hskip \url{ \xfnm \foo \newblock \emph"
PIECES = [*"{}[]$%~\\#^ \n;", *COMMANDS.split()]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=30).map("".join))
def test_no_text_crashes_or_hides_what_precedes_it(source):
    assert clean_latex("Ito " + source)[0].startswith("Ito")
    assert latex_to_text("Ito " + source).startswith("Ito")


def test_deep_groups_are_flattened():
    assert latex_to_text("{" * 5000 + "deep" + "}" * 5000) == "deep"
    assert "deep" in latex_to_text(r"\bibinfo{a}" * 5000 + "{deep}")
