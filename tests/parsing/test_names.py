import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.parsing.names import read_names


@pytest.mark.parametrize(
    ("printed", "people"),
    [
        ("van de Wetering M, McNamara PJ, Baena-Gonzales E.", "van de Wetering, M; McNamara, PJ; Baena-Gonzales, E."),
        ("Chang, M.L., L. Klaidman, and J.D. Adams.", "Chang, M.L.; Klaidman, L.; Adams, J.D."),
        ("Morin, Emmanuel, Koichi Takeuchi, and Kyo Kageura", "Morin, Emmanuel; Takeuchi, Koichi; Kageura, Kyo"),
        ("Ludwig van Beethoven and Stuart M. Shieber", "van Beethoven, Ludwig; Shieber, Stuart M."),
        ("García Márquez, Gabriel", "García Márquez, Gabriel"),
        ("Corwin, H. G., Jr., King, Jr., D. T.", "Corwin, H. G. Jr.; King, D. T. Jr."),
        ("Prange AJ Jr, Roe JR", "Prange, AJ Jr; Roe, JR"),
        ("D.Yu. Vodolazov and Ya. B. Zel'dovich", "Vodolazov, D.Yu.; Zel'dovich, Ya. B."),
        ("FAVRE Nathalie et LE GOFF Jacques", "FAVRE, Nathalie; LE GOFF, Jacques"),
        ("LEE KH, WU J", "LEE, KH; WU, J"),
        ("Hoefert, H.-W./Härter, M. (Hg.)", "Hoefert, H.-W.; Härter, M."),
        ("Schneider (L.)", "Schneider, L."),
        ("Molinari. S.. Swinyard, B.. et al.", "Molinari, S.; Swinyard, B."),
        ("Reyes, Holm & Ito", "Reyes; Holm; Ito"),
        ("Иванов И.И., Петров П.П.", "Иванов, И.И.; Петров, П.П."),
        ("王明, 李华, 等", "王明; 李华"),
    ],
)
def test_people(printed, people):
    assert read_names(printed) == (people.partition(";")[0].partition(",")[0], people, None)


@pytest.mark.parametrize(
    ("printed", "wanted"),
    [
        ("Food and Drug Administration.", ("Food and Drug Administration", None, "Food and Drug Administration")),
        ("G. Aad et al. (ATLAS Collaboration)", ("Aad", "Aad, G.", "ATLAS Collaboration")),
        ("Gaia Collaboration, Prusti, T., et al.", ("Gaia Collaboration", "Prusti, T.", "Gaia Collaboration")),
        ("Ito K, Roe J; Stroke Study Group", ("Ito", "Ito, K; Roe, J", "Stroke Study Group")),
        ("et al.", (None, None, None)),
    ],
)
def test_groups(printed, wanted):
    assert read_names(printed) == wanted


@given(
    people=st.lists(
        st.tuples(
            st.sampled_from(["Ito", "Li", "McCray", "van der Berg", "García Soto", "O'Neil", "Łukasz-Ruiz", "Page"]),
            st.sampled_from(["A.", "J. R.", "K.-H.", "É.", "P.J.E."]),
        ),
        min_size=1,
        max_size=6,
    ),
    form=st.sampled_from(["{0}, {1}", "{0} {1}", "{1} {0}"]),
    between=st.sampled_from([", ", "; ", " and ", ", & "]),
)
def test_every_form_gives_the_same_people(people, form, between):
    printed = between.join(form.format(*person) for person in people)
    assert read_names(printed)[1] == "; ".join(map(", ".join, people))
