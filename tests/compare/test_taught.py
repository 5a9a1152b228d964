import pandas as pd

import refpipe

WORKS = pd.DataFrame(
    {"work_id": name, "authors": f"{name}, P.", "year": 2011, "container": "Coastal Research", "volume": 27}
    | {"first_page": 100 * at, "doi": f"10.5555/{at}"}
    for at, name in enumerate(("Varga", "Okafor", "Lindqvist"), 1)
)
TEACHING = ["Varga P, 2011, KUSTEN, V27, P100, DOI 10.5555/1", "Okafor P, 2011, KUSTEN, V27, P200, DOI 10.5555/2"]
VAGUE = "Lindqvist P., 2011, KUSTEN, V27"


def reason(*others):
    return refpipe.link([VAGUE, *others], WORKS).reason[0]


def test_two_references_with_a_doi_teach_a_former_name():
    assert "different source" in reason()
    assert "same author, year, source, volume" in reason(*TEACHING)


def test_one_reference_or_a_doi_of_another_authors_work_teaches_nothing():
    assert "different source" in reason(TEACHING[0], TEACHING[1].replace("Okafor", "Meyer"))


def test_a_run_stores_what_it_was_taught(tmp_path):
    WORKS.to_csv(tmp_path / "works.csv", index=False)
    pd.DataFrame({"raw": [VAGUE, *TEACHING]}).to_csv(tmp_path / "references.csv", index=False)
    refpipe.run(tmp_path / "references.csv", works=tmp_path / "works.csv", out=tmp_path / "out")
    assert refpipe.read_table("source_names", tmp_path / "out").values.tolist() == [["kusten", "coastal research", 2]]
    assert set(refpipe.read_table("resolved_links", tmp_path / "out").work_id) == {"Varga", "Okafor", "Lindqvist"}
