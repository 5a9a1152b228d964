import re
from pathlib import Path

import pandas as pd
import pytest

import refpipe


def test_the_manuals_example_runs():
    names = {}
    exec(re.search(r"```python\n(.*?)```", (Path(__file__).parents[1] / "docs/python.md").read_text(), re.S)[1], names)
    assert names["links"].work_id.tolist() == ["dunes"] and names["fields"].volume.tolist() == ["27"]


def test_ids_are_kept_or_are_places():
    works = pd.DataFrame({"doi": ["10.5555/a", "10.5555/b"]})
    links = refpipe.link(pd.DataFrame({"ref_id": ["x", "y"], "raw": ["doi:10.5555/b", None]}), works)
    assert links.ref_id.tolist() == ["x", "y"] and links.work_id.fillna("").tolist() == ["1", ""]


def test_an_unknown_matcher_is_refused():
    with pytest.raises(refpipe.InputError, match="no matcher 'best'"):
        refpipe.link([], pd.DataFrame(), matcher="best")
