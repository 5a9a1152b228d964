import json
import shutil

import pandas as pd
import pytest

import refpipe
from refpipe.catalogue import folder as stored
from refpipe.catalogue.folder import DATA, MANIFEST
from refpipe.match import shared as picking

GULLS, DUNES = "Okafor N, 2003, J COASTAL RES, V19, P88", "Varga PL, 2011, J COASTAL RES, V27, P410"


@pytest.mark.parametrize("matcher", ["learned", "cwts"])
def test_a_path_links_as_the_table_does(catalogue, works, matcher):
    cited = [GULLS, "Varga, P. L. (2011). Dunes. Journal of Coastal Research, 27, 410.", "Roe J, 1950, TIDES", ""]
    links = refpipe.link(cited, str(catalogue), matcher=matcher)
    assert list(links["work_id"][:2]) == ["gulls", "dunes"]
    pd.testing.assert_frame_equal(links, refpipe.link(cited, pd.DataFrame(works), matcher=matcher))
    assert refpipe.link([], catalogue).empty
    assert list(refpipe.link(cited[2:3], catalogue)["status"]) == ["unresolved"]


def test_two_sources_records_of_one_work_are_no_rivals(cli, catalogue, table, works):
    cli("catalogue", "add", catalogue, table("other.csv", works[0] | {"work_id": "pmid:7"}))
    assert list(refpipe.link([DUNES], catalogue)["work_id"]) == ["dunes"]


@pytest.mark.usefixtures("without_dagster")
def test_a_run_copies_what_it_names_and_follows_the_catalogue(cli, catalogue, table, works, ask, wos_export, papers):
    out = catalogue.parent / "project"
    export = wos_export(out.parent / "in" / "saved.txt", papers[0], papers[1] | {"CR": [DUNES, GULLS]})
    assert cli("run", export, "--catalogue", catalogue, "--out", out).status == 0
    assert ask(out, "select cited_id from citation_edges order by 1") == [("WOS:1",), ("gulls",)]
    copied = [("WOS:1", "Sand möves."), ("WOS:2", None), ("gulls", None)]
    assert ask(out, "select work_id, abstract from works order by 1") == copied
    assert "to gulls" in cli("explain", GULLS, "--out", out).out
    (out / "dagster").mkdir(exist_ok=True)  # a project without a history is run again
    assert "Nothing has changed" in cli("run", "--out", out).out

    moved = works[1] | {"authors": "Lind, A.", "year": 1980, "volume": 2, "first_page": 3}
    cli("catalogue", "add", catalogue, table("update.csv", moved, works[1] | {"work_id": "terns"}))
    assert cli("run", "--out", out).status == 0
    assert ask(out, "select cited_id from citation_edges order by 1") == [("WOS:1",), ("terns",)]


def test_gold_that_the_matcher_misses_counts_as_missed(cli, catalogue, table, ask, without_dagster, monkeypatch):
    found = picking.answers
    monkeypatch.setattr(picking, "answers", lambda asked, *rest: found(asked[:1], *rest))
    cited = table("cited.csv", {"ref_id": "a", "raw": DUNES}, {"ref_id": "b", "raw": GULLS})
    gold = table("gold.csv", {"ref_id": "a", "work_id": "dunes"}, {"ref_id": "b", "work_id": "gulls"})
    out = catalogue.parent / "project"
    assert cli("run", cited, "--catalogue", catalogue, "--gold", gold, "--out", out).status == 0
    assert ask(out, "select correct, missed from evaluation_metrics where matcher = 'learned'") == [(1, 1)]
    assert cli("run", "--no-catalogue", "--out", out).status == 0
    assert ask(out, "from works") == []


def _newer(folder):
    (folder / MANIFEST).write_text(json.dumps({"format_version": 2}))


def _flipped(folder):
    path = next((folder / DATA).glob("*.records"))
    path.write_bytes(path.read_bytes()[:20] + b"????" + path.read_bytes()[24:])


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (shutil.rmtree, "no such catalogue"),
        (_newer, "format version 2, from a newer refpipe"),
        (_flipped, "damaged"),
        (lambda folder: (folder / MANIFEST).write_text("{"), "damaged"),
        (lambda folder: (folder / MANIFEST).unlink(), "damaged"),
        (lambda folder: next((folder / DATA).glob("*.index")).write_bytes(b""), "damaged"),
    ],
)
def test_a_catalogue_that_cannot_be_used_is_refused(cli, catalogue, table, harm, cause):
    harm(catalogue)
    cited, out = table("cited.csv", {"raw": GULLS}), catalogue.parent / "project"
    for command in (["catalogue", "info", catalogue], ["run", cited, "--catalogue", catalogue, "--out", out]):
        status, _, said = cli(*command)
        assert status == 2 and cause in said and str(catalogue) in said
    assert not out.exists()


def test_damage_in_a_large_catalogue_is_found_when_the_record_is_used(catalogue, monkeypatch):
    monkeypatch.setattr(stored, "_BYTES_ALWAYS_VERIFIED", 0)
    _flipped(catalogue)
    with pytest.raises(refpipe.InputError, match=r"record 2 of .* has changed"):
        refpipe.link([GULLS], catalogue)


def test_the_ads_matcher_is_refused(catalogue):
    with pytest.raises(refpipe.InputError, match="cannot use a shared catalogue"):
        refpipe.link([GULLS], catalogue, matcher="ads")


def test_a_bibliography_is_checked_against_it(cli, catalogue, table, tmp_path):
    entry = "Okafor, N. ({}). Gulls. Journal of Coastal Research, 19, 88."
    cited = [entry.format(2003), entry.format(2008), "Roe, J. (1990). Tidal bores. Estuarine Notes, 4, 1-9."]
    path = table("cited.csv", *({"raw": raw} for raw in cited))
    assert cli("check", path, "--catalogue", catalogue, "--json", tmp_path / "found.json").status == 3
    verdicts = [entry["verdict"] for entry in json.loads((tmp_path / "found.json").read_text())]
    assert verdicts == list(refpipe.check(cited, catalogue)["verdict"]) == ["confirmed", "differs", "not_found"]
    assert cli("check", path, "--catalogue", tmp_path / "absent").status == 2
