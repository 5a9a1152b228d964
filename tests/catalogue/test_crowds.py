import pandas as pd
import pytest

import refpipe

WORK = {"authors": "Wang, Y", "year": 2019, "container": "Coastal Research", "volume": "12", "first_page": "45"}
TITLE = "Sediment transport under breaking waves"


@pytest.mark.parametrize("count", [61, 5000])
def test_a_reference_that_fits_a_crowd_of_equal_works_is_ambiguous(count):
    works = pd.DataFrame([WORK | {"title": TITLE}] * count + [WORK | {"authors": "Okafor, N", "year": 2018}])
    cited = ["Wang Y, 2019, COASTAL RES, V12, P45", f"Wang, Y. (2019). {TITLE}. Coastal Research, 12, 45."]
    assert list(refpipe.link(cited, works)["status"]) == ["ambiguous", "ambiguous"]


def test_a_work_whose_every_key_is_crowded_is_found_where_the_crowds_meet():
    others = [{"authors": "Okafor, N"}, {"volume": "13"}, {"first_page": "99"}]
    works = pd.DataFrame([WORK | other for other in others for _ in range(300)] + [WORK])
    links = refpipe.link(["Wang Y, 2019, COASTAL RES, V12, P45"], works)
    assert list(links["work_id"]) == ["900"]
