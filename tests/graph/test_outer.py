import random

import numpy as np
import pyarrow as pa
import pytest

from evaluation.gold.groups import outer_works
from evaluation.groups import clustered_references
from refpipe.graph.outer import Batch, OuterWorks, cluster
from refpipe.parsing import parse_references
from refpipe.tables.inputs import RAW_REFERENCES

TITLED = "Varga, P. ({}). Dune migration on the northern coast{}. Journal of Coastal Research, {}."


@pytest.fixture
def outer(tmp_path):
    """The outer_id of each string, and the outer works."""

    def run(strings, citing_ids=None):
        ids = [f"{text} {strings[:at].count(text)}" for at, text in enumerate(strings)]
        parsed = parse_references(
            RAW_REFERENCES.conform({"ref_id": ids, "raw": strings, "citing_id": citing_ids or ids})
        )
        batches = [parsed.slice(start, 7) for start in range(0, len(parsed), 7)]
        found = OuterWorks(list(map(Batch.of, batches)), lambda ids: ids, tmp_path)
        return pa.concat_tables(found.links())["outer_id"].to_pylist(), pa.concat_tables(found.works()).to_pylist()

    return run


@pytest.mark.parametrize(
    "spellings",
    [
        ["GLANZEL W, 2001, J COASTAL RES, V51, P69", "Glänzel Wolfgang, 2000, Journal of Coastal Research, V51, P69"],
        ["Alvarez R., 1997, TIDES INNER SEA", "Alvarez Rosa, 1997, The Tides of the Inner Sea: A History"],
        ["Alvarez R., 1997, TIDES INNER SEA", "[Anonymous], 1997, TIDES INNER SEA", "Alvares R, 1997, TIDES INNER SEA"],
        ["Alvarez R., 1997, TIDES INNER SEA", "Alvarez, R. (1997). Tides of the Inner Sea. Bristol: Harbour Press."],
        ["Ito K, 2015, ECOL SOC, V23, DOI 10.5555/a", "Ito K, 2014, ECOL SOC, P1, DOI 10.5555/A"],
        [
            "Alvarez R., 1997, TIDES INNER SEA",
            "Alvarez R., 1997, TIDES INNER SEA, P88",
            "ALVAREZ R, 1997, TIDES INNER SEA, P213",
        ],
        ["Varga P., 2011, JCR, V27, P414", "Varga P, 2011, J COASTAL RES, V27, P410"],
        [TITLED.format(2011, "", "27, 410-420"), TITLED.format(2011, "", "28, 410-420")],
        ["Varga P, 2011, J COASTAL RES, V27, P410", TITLED.format(2011, "", "27, 410-420")],
        [TITLED.format(2011, "", "27, 410-420"), TITLED.format(2011, "s", "27"), TITLED.format(2011, "", "27, 410420")],
    ],
)
def test_spellings_of_one_work_are_one(outer, spellings):
    ids, works = outer(spellings)
    assert [(work["outer_id"], work["spellings"]) for work in works] == [(ids[-1], len(spellings))]


@pytest.mark.parametrize(
    "strings",
    [
        ["Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-1", "Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-2"],
        ["Berg ML, 2018, NATURE, V410, P100", "Berg ML, 2018, NATURE, V411, P355", "Berg ML, 2018, NATURE, V410, P106"],
        ["Berg ML, 2018, NATURE, V410, P100", "Berg ML, 2018, NATURE", "Berg ML, 2018, NATURE, V411, P200"],
        ["Wang J, 2018, NATURE", "Wang Y, 2018, NATURE", "Roe J, 2018, NATURE", "Wang J, 2019, NATURE"],
        ["Roe, J. 1993, CD-ROM, No.18", "Roe, J. 1993, CD-ROM, No.13"],
        ["Roe J, 1990, DIGS HILL FORT 1", "Roe J, 1990, DIGS HILL FORT 2"],
        ["Roe J, 2003, DUNE HDB, P5, DOI 10.5555/book", "Abe T, 2003, DUNE HDB, P77, DOI 10.5555/book"],
        ["[No title captured]", "[No title captured]", "[Anonymous], 2013, THESIS", "[Anonymous], 2013, THESIS"],
        [TITLED.format(2011, "", "27, 410-420"), TITLED.format(2013, "", "29, 33-48")],
        [TITLED.format(2011, " of Spain", "27"), TITLED.format(2011, " of Poland", "27")],
        ["[Anonymous], 2005, J COASTAL RES", "[Anonymous], 2005, J COASTAL RES", "Roe J, 2005, J COASTAL RES, V2, P7"],
        ["Roe J, 2013, THESIS U LEEDS", "[Anonymous], 2013, THESIS U LEEDS", "Abe T, 2013, THESIS U LEEDS"],
        [TITLED.format(2011, ", part I", "27"), TITLED.format(2011, ", part II", "27")],
    ],
)
def test_different_works_stay_apart(outer, strings):
    assert len(set(outer(strings)[0])) == len(strings)


BOOK = "Alvarez, R.{} Tides of the Inner Sea{}. Bristol: Harbour Press."


@pytest.mark.parametrize(
    ("one", "vague", "other"),
    [
        (BOOK.format(" (1987).", ""), BOOK.format("", ""), BOOK.format(" (1997).", "")),
        tuple(BOOK.format(" (1997).", more) for more in (" and their causes in nature", "", " in painting and poetry")),
        tuple(TITLED.format(2011, part, "27") for part in (" I", "", " II")),
        ("Wang J, 2018, NATURE", "Wang, 2018, NATURE", "Wang Y, 2018, NATURE"),
        ("Roe J, 1990, DUNE HDB", "[Anonymous], 1990, DUNE HDB", "Abe T, 1990, DUNE HDB"),
        ("Roe J, 1990, DIGS HILL FORT 1", "Roe J, 1990, DIGS HILL FORT", "Roe J, 1990, DIGS HILL FORT 2"),
    ],
)
def test_a_vague_string_does_not_chain_two_works(outer, one, vague, other):
    ids, _ = outer([one, vague, other])
    assert ids[0] != ids[2]


def test_a_work_has_its_commonest_spelling_a_lent_doi_and_its_citing_works(outer):
    usual = "Ito K, 2015, MOSS RES, V31, P77"
    _, [work] = outer(["ITO K, 2015, MOSS RES, V31, P77, DOI 10.5555/m", usual, usual], ["a", "a", "b"])
    assert (work["text"], work["doi"], work["citations"], work["spellings"]) == (usual, "10.5555/m", 2, 2)


def test_two_entries_of_one_list_are_two_works_though_a_slip_would_explain_them(outer):
    strings = [f"Varga, P., Ito, K., et al. 2017, A&A, 602, {page}" for page in (1131, 1113)]
    assert len(set(outer(strings, ["a", "b"])[0])) == 1
    assert len(set(outer(strings, ["a", "a"])[0])) == 2


def test_editions_are_separate_works_of_one_family(outer):
    first, reprint = "Alvarez R., 1997, TIDES INNER SEA", "Alvarez Rosa, 2011, The Tides of the Inner Sea: A History"
    _, works = outer(
        [first, first, reprint, "Alvarez R., 2011, TIDES INNER SEA, P40", first, "Alvarez R., 1997, HARBOURS"]
    )
    by_text = {work["text"]: work for work in works}
    assert sorted(work["citations"] for work in works) == [1, 2, 3]
    assert [
        work["family_id"] == by_text[first]["outer_id"] for work in sorted(works, key=lambda work: work["citations"])
    ] == [False, True, True]


def test_a_lone_year_beside_a_usual_one_is_a_slip(outer):
    _, works = outer(["Alvarez R., 1997, TIDES INNER SEA"] * 5 + ["Alvarez R., 1998, TIDES INNER SEA"], list("abcdef"))
    assert [(work["year"], work["citations"]) for work in works] == [(1997, 6)]


def test_the_label_is_of_the_most_usual_form_however_it_is_punctuated(outer):
    usual = [
        "Alvarez R., 1997, TIDES INNER SEA",
        "ALVAREZ R, 1997, TIDES INNER SEA",
        "Alvarez Rosa, 1997, Tides Inner Sea",
    ]
    _, [work] = outer([*usual, *["Alvarez R., 1997, TIDES INNER SAE"] * 2])
    assert work["text"] in usual


def test_order_and_shards_change_nothing(outer, monkeypatch):
    rng = random.Random(0)
    strings = [
        f"{rng.choice(['Varga P', 'VARGA PL', 'Ito K', '[Anonymous]'])}, {rng.choice([2010, 2011])}, "
        f"{rng.choice(['J COAST RES', 'J COASTAL RES', 'MOSS'])}{rng.choice(['', ', V2', ', V2, P30', ', V3, P41'])}"
        for _ in range(200)
    ]
    ids, works = outer(strings)
    monkeypatch.setattr(cluster, "_SHARD_ROWS", 20)
    assert sorted(zip(strings[::-1], outer(strings[::-1])[0], strict=True)) == sorted(zip(strings, ids, strict=True))
    assert 1 < len(works) < len(strings) / 2


def test_ambiguous_and_resolved_references_are_not_outer(staged):
    rows = [
        {"ref_id": status, "part": 1, "status": status, "text": status, "citing_id": "c"}
        for status in ("resolved", "ambiguous", "unresolved", "ignored")
    ]
    ask = staged(parsed_references=rows, resolved_links=rows)
    assert ask("select ref_id from outer_links") == [("unresolved",), ("ignored",)]


def test_accuracy_on_strings_cut_from_pdfs(shared):
    corpus = clustered_references("acl-pdf", shared / "corpora")
    correct, made, true = corpus.pair_counts(outer_works(corpus), np.ones(len(corpus.works), bool))
    assert correct / made >= 0.99 and correct / true >= 0.96


def test_groups_that_are_recalled_equal_those_made_afresh(tmp_path):
    rng, strings = random.Random(2), {}

    def spelling():
        name = rng.choice(["Alvarez R.", "Alvares R", "Alvarez Rosa", "[Anonymous]", "Ito K", "Okafor N."])
        source = rng.choice(["TIDES INNER SEA", "The Tides of the Inner Sea", "GULLS TERNS", "J COAST RES"])
        place = rng.choice(["", "", ", V2", ", V2, P41", ", V2, P47", ", DOI 10.5555/a"])
        return f"{name}, {rng.choice([1997, 1997, 1998, 2009])}, {source}{place}"

    for _ in range(12):
        strings |= {str(rng.randrange(90)): spelling() for _ in range(2 if strings else 70)}
        strings.pop(str(rng.randrange(90)), None)
        rows = {"ref_id": list(strings), "raw": list(strings.values()), "citing_id": [key[0] for key in strings]}
        batches = [Batch.of(parse_references(RAW_REFERENCES.conform(rows)))]
        kept, fresh = (OuterWorks(batches, lambda ids: ids, tmp_path, memory_folder=to) for to in (tmp_path, None))
        assert (list(kept.works()), list(kept.links())) == (list(fresh.works()), list(fresh.links()))
    assert (tmp_path / "groups").exists()
