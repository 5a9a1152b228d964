import csv
from pathlib import Path

import pyarrow as pa
import pytest

from refpipe.compare import journals
from refpipe.compare.journals import journal_names
from refpipe.errors import InputError
from refpipe.text.columns import fold
from refpipe.text.tokens import words


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("astrophysical journal", ["apj", "ap j", "astrophys j", "the astrophysical journal"]),
        ("astronomy and astrophysics", ["a a", "astronomy astrophysics"]),
        ("new england journal of medicine", ["nejm", "n engl j med"]),
    ],
)
def test_spellings_lead_to_one_name(name, spellings):
    assert {journal_names(None)[spelling] for spelling in [name, *spellings]} == {name}


def test_no_built_in_spelling_is_lost_to_a_clash():
    with (Path(journals.__file__).parent / "data" / "journals.csv").open() as stream:
        spellings = [spelling for row in csv.DictReader(stream) for spelling in row["abbreviation"].split(";")]
    assert set(words(fold(pa.array(spellings))).to_pylist()) <= set(journal_names(None))


def test_the_users_list_adds_and_overrides(tmp_path):
    path = tmp_path / "journals.tsv"
    rows = ["Name\tAbbreviation", "Antiquaries Journal\tAJ; Antiq. J.", "The Astrophysical Journal\tAstroph. Jl"]
    path.write_text("\n".join([*rows, "Tides\tTD", "Tidal Data\tTD", "Tides Quarterly\tTides"]))
    names = journal_names(path)
    assert names["aj"] == names["antiq j"] == "antiquaries journal"
    assert names["astroph jl"] == names["apj"]
    assert "td" not in names
    assert names["tides"] == "tides"
    assert journal_names(None)["aj"] == "astronomical journal"


def test_an_edited_list_is_read_again(tmp_path):
    path = tmp_path / "journals.csv"
    path.write_text("bibstem,variant\nApJ,Astroph Jl\n")
    assert journal_names(path)["astroph jl"] == "astrophysical journal"
    path.write_text("bibstem,variant\nMNRAS,Astroph Jl\n")
    assert journal_names(path)["astroph jl"].startswith("monthly notices")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read: No such file"),
        (b"", "needs a header"),
        (b"ref_id,work_id\n1,2\n", "line 1: .* name and abbreviation"),
        (b"name,abbreviation\n", "has no rows"),
        (b"name,abbreviation\nTides, Waves,TW\n", "line 2: the row has 3 cells"),
        (b"\x1f\x8b broken", "damaged"),
        (b"PAR1 broken", "damaged"),
    ],
)
def test_an_unusable_list_is_explained(tmp_path, content, message):
    path = tmp_path / "journals.csv"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"journals.csv.*{message}"):
        journal_names(path)


@pytest.mark.parametrize("name", ["bibstems", "abbreviations", "jabref_acs"])
def test_published_lists_load(shared, name):
    names = journal_names(shared / "journals" / f"{name}.csv.gz")
    assert len(names) > len(journal_names(None)) + 1000
    assert names["apj"] == names["astrophysical journal"]
