import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from refpipe.errors import InputError
from refpipe.read.limits import REFERENCE_CHARACTERS


def listed(*entries, preamble=""):
    return "\n".join([preamble, r"\begin{thebibliography}{9}", *entries, r"\end{thebibliography}", "More text."])


@pytest.mark.parametrize(
    "head",
    [
        r"\bibitem{key}",
        "\\bibitem\n  [{Moss [with Nye](2015)}]%\n  {key}",
        r"\bibitem[\protect\citeauthoryear{Moss}{M}{2015}]{key}",
        r"\bibitem[{Moss(2015)]{key}",
        r"\harvarditem[Moss]{Moss and Nye}{2015}{key}",
        r"\reference{key}",
        r"\bi{key}",
        r"\rf{key}",
    ],
)
def test_ways_to_start_an_entry(read, head):
    found = read(listed(head + " L.~Moss, Ice.", preamble=r"\def\bi{\bibitem} \newcommand{\rf}[1]{\bibitem{#1}}"))
    assert [(entry.key, entry.raw, entry.clean_text) for entry in found.entries] == [
        ("key", head + " L.~Moss, Ice.", "L. Moss, Ice.")
    ]


def test_lists_without_bibitems(read):
    assert read("\\begin{references}\n\\item Ito 1990\n\\reference Roy 1991\n\\end{references}\\item no").texts == [
        "Ito 1990",
        "Roy 1991",
    ]
    harvmac = read("\\input harvmac\n\\lref\\ito{K. Ito, {\\bf B1} (1990).}\nText \\nref\\roy{A. Roy.} more")
    assert [(entry.key, entry.clean_text) for entry in harvmac.entries] == [
        ("ito", "K. Ito, B1 (1990)."),
        ("roy", "A. Roy."),
    ]


def test_what_tex_would_not_typeset_is_no_entry(read):
    found = read(
        listed(
            r"\bibitem{a} Live \url{http://a.org/%7Ex} % doi:10.5555/hidden",
            r"%\bibitem{b} Comment",
            r"\iffalse \bibitem{c} \ifx ab \fi False \fi",
            r"\begin{comment}\bibitem{d} Comment\end{comment}",
            r"\bibitem{e} Also 5\% live",
            preamble=r"\verb|\bibitem{f}| \newcommand{\unused}{see \bibitem{g} Body}",
        )
        + "\n\\end{document}\n\\bibitem{h} After"
    )
    assert found.texts == ["Live http://a.org/%7Ex", "Also 5% live"]
    assert not any("hidden" in entry.raw for entry in found.entries)


def test_the_papers_own_macros(read):
    preamble = r"""\documentclass{article} \def\np#1#2#3{Nucl. Phys. {\bf B#1} (#2) #3} \let\same\np
        \newcommand{\jnl}[2][Phys. Rev.]{#1 #2} \renewcommand\apj{Astrophys. J.} \def\tricky{\@ifnextchar[{a}{b}}"""
    found = read(listed(r"\bibitem{a}\same{1}{1990}{2}", r"\bibitem{b}\jnl{D} \jnl[Z.]{A} \apj\ 3", preamble=preamble))
    assert found.texts == ["Nucl. Phys. B1 (1990) 2", "Phys. Rev. D Z. A Astrophys. J. 3"]


@pytest.mark.parametrize(
    "definitions",
    [
        r"\def\x{\x}",
        r"\def\x{a\y}\def\y{{\x\x}}",
        r"\def\y#1{\y{#1#1}}\def\x{\y{a}}",
        r"\def\x{\A}" + "".join(rf"\def\{chr(n)}{{" + rf"\{chr(n + 1)}" * 10 + "}" for n in range(65, 72)),
    ],
)
def test_a_macro_without_end_spoils_nothing(read, definitions):
    found = read(listed(r"\bibitem{a} Ito, \x, 1990", r"\bibitem{b} Roy, \x, \apj", preamble=definitions))
    assert found.texts == ["Ito, x, 1990", "Roy, x, ApJ"]
    assert [(problem.line, "\\x expands without end" in problem.cause) for problem in found.problems] == [(3, True)]


def test_unbalanced_braces_are_reported_and_read(read):
    found = read(listed(r"\bibitem{a} Ito, {\em Moss, 1990", r"\bibitem{b} Roy}, 1991", r"\bibitem{c} Abe, 1992"))
    assert found.texts == ["Ito, Moss, 1990", "Roy, 1991", "Abe, 1992"]
    assert [problem.line for problem in found.problems] == [3, 4]


def test_empty_and_overlong_entries_are_problems(read):
    found = read(listed(r"\bibitem{a}", r"\bibitem{b} " + "x" * REFERENCE_CHARACTERS, r"\bibitem{c} Abe"))
    assert found.texts == ["Abe"]
    assert ["no text" in found.problems[0].cause, "limit" in found.problems[1].cause] == [True, True]


def test_amsrefs(read):
    (entry,) = read(
        r"""\begin{biblist} \bib{k}{article}{ author={J\"org, Ida}, author={Roy, A.}, title={On {$G$}-sets},
        book={title={Collected papers}, publisher={Harbour}}, date={1999-03}, pages={12\ndash 19},
        %doi={10.5555/no},
        doi={10.5555/a\_b}} \end{biblist}"""
    ).entries
    assert entry.fields == {
        **{"authors": "Jörg, Ida; Roy, A.", "first_author_family": "Jörg", "title": "On G-sets", "year": 1999},
        **{"container": "Collected papers", "publisher": "Harbour", "first_page": "12", "last_page": "19"},
        "doi": "10.5555/a_b",
    }


@pytest.mark.parametrize(
    "name",
    [
        r"{{hash=1}{family={Dijk}, familyi={D\bibinitperiod}, given={Jan\bibnamedelima A.}, prefix={van}}}",
        "{{}%\n{Dijk}{D.}%\n{Jan~A.}{J.~A.}%\n{van}{v.}%\n{}{}}",
    ],
)
def test_biblatex_old_and_new(read, name):
    entry = rf"""\entry{{k}}{{article}}{{}} \name{{author}}{{1}}{{}}{{%
        {name}%
        }} \list{{publisher}}{{1}}{{{{Harbour}}}} \field{{title}}{{Ice}} \field{{pages}}{{1\bibrangedash 9}}
        \verb{{doi}}
        \verb 10.5555/a%3Cb
        \verb c_d
        \endverb
        \endentry
        """
    (found,) = read("\\refsection{0}\n" + entry * 2).entries
    assert found.fields == {
        **{"authors": "van Dijk, Jan A.", "first_author_family": "van Dijk", "title": "Ice", "publisher": "Harbour"},
        **{"first_page": "1", "last_page": "9", "doi": "10.5555/a<bc_d"},
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, line_end):
    source = listed("% note", r"\bibitem{a} Jörg Müller").replace("\n", line_end)
    assert read(source.encode(encoding)).texts == ["Jörg Müller"]


def test_a_file_without_entries_says_what_to_give(read):
    with pytest.raises(InputError, match="give that file or the paper's folder"):
        read("\\documentclass{article}\n\\bibliography{refs}")


def test_a_table_of_bibitems_is_not_latex(read):
    assert read('ref_id,raw\n1,"\n\\bibitem{a} Ito"\n', "table.csv") is None


COMMANDS = r"\href \bibinfo \doi \' \def\a \a \newcommand \url{ \rule \input{ \newblock \emph"
NOISE = [*"{}[]$%~#^ \n\\\0", *COMMANDS.split()]


@given(st.lists(st.lists(st.sampled_from(NOISE) | st.text("aé1,", max_size=3), max_size=12).map("".join), max_size=6))
@example(noises=["\\def\\a{", "}"])
def test_no_entry_is_lost_to_anothers_faults(read, noises):
    entries = [f"\\bibitem{{k{number}}} Name{number} {noise} .\n" for number, noise in enumerate(["", *noises])]
    found = read(listed(*entries))
    assert [entry.key for entry in found.entries] == [f"k{number}" for number in range(len(entries))]
