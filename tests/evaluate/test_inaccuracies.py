import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.evaluate.codes import CODE_NAMES
from refpipe.evaluate.coding import CITED_FIELDS, WORK_FIELDS
from refpipe.evaluate.inaccuracies import inaccuracies


def codes(work, reference):
    return " ".join(f"{found.field}:{found.code}" for found in inaccuracies(reference, work))


TABLE_A1 = [
    ("authors", "Arduengo", "Aduengo", "last_name:B"),
    ("container", "Journal of Curriculum Studies", "Studies in Higher Education", "source:D"),
    ("authors", "Pant, HA", "Pant, H", "second_initial:E"),
    ("first_page", "827", "82", "page:F"),
    ("first_page", "654", "564", "page:H"),
    ("container", "Chem unserer Zeit", "Chem Z", "source:I"),
    ("authors", "Giessler", "GoetzGiessler", "last_name:J"),
    ("authors", "De Castell", "DeCastell", "last_name:K"),
    ("authors", "Garcia-Elias, M", "Elias, MG", "last_name:M"),
    ("container", "Deut Med Wochenschr", "In press Deut Med Wochenschr", "source:N"),
    ("authors", "Raghunathan, R; Shanmugasundara, M", "Shanmugasundara, M; Raghunathan, R", "last_name:O"),
    ("authors", "Köster", "Koster", "last_name:Q"),
    ("authors", "Vobruba, G.", "Vobruba, G", "first_initial:R"),
    ("volume", "30", "300", "volume:S"),
    ("first_page", "251", "261", "page:T"),
    ("authors", "Brauninger, Thomas", "Brauninger, T", "first_initial:U"),
]
OTHERS = [
    ("authors", "Pant, HA", "PANT, HA", ""),
    ("authors", "Altenmüller, E", "Altenmueller, E", "last_name:Q"),
    ("authors", "Phillips-Howard, PA", "PHILLIPSHOWARD, PA", "last_name:R"),
    ("authors", "Elias, MG", "Garcia-Elias, M", "last_name:M"),
    ("authors", "De Roover, J", "ROOVER, J", "last_name:J"),
    ("authors", "Pagden, A", "PAGDEN", "first_initial:E"),
    ("authors", "Pagden, A", None, "last_name:E"),
    ("authors", "Pagden, A", "Pagden, AR", "second_initial:N"),
    ("authors", "Pagden, A", "Pagden, AA", "second_initial:N"),
    ("authors", "Pagden, A", "Ito, K", "last_name:D first_initial:D"),
    ("authors", "Wang, Li", "Li, W", "last_name:G6 first_initial:G5"),
    ("authors", "Wang, L", "Li, Wang", "last_name:G6 first_initial:G5"),
    ("authors", "Pant, HA", "Pant, AH", "first_initial:G7 second_initial:G6"),
    ("authors", "Pant, HA", "Pant, A", "first_initial:G7 second_initial:E"),
    ("authors", "王, 伟", "李, 伟", "last_name:D"),
    ("container", "DEUT MED WOCHENSCHR", "DTSCH MED W", "source:I"),
    ("container", "AMERICAN JOURNAL OF ARCHAEOLOGY", "AJA", "source:I"),
    ("container", "J CURRICULUM STUD", "J CURRICULUM STUDIES", "source:I"),
    ("container", "J CURRICULUM STUD", "Journal of Curriculum Studies", "source:I"),
    ("container", "J CURRICULUM STUD", "J. Curriculum Stud.", "source:R"),
    ("container", "CHEM UNSERER ZEIT", "CHEM UNSERE", "source:F"),
    ("container", "POLIT VIERTELJAHR", "POLIT VIERTTELJAHR", "source:B"),
    ("container", "J FIELD ARCHAEOL", "J WORLD ARCHAEOL", "source:J"),
    ("container", "J ARCHAEOL SCI", "JARCHSCI", "source:I"),
    ("container", "ARCHAEOLOGY IN OCEANIA", "ARCHAEOLOGY OCEANIA", "source:I"),
    ("container", "J. Neurophysiol.", "J. Neurophysiol", ""),
    ("first_page", "187", "1", "page:D"),
    ("year", 1998, 1988, "year:T"),
    ("year", 1999, 2000, "year:T"),
    ("year", 1998, 1989, "year:H"),
    ("year", 1998, 1981, "year:D"),
    ("year", 1998, None, "year:E"),
    ("volume", None, "12", ""),
]


@pytest.mark.parametrize(("field", "correct", "cited", "expected"), TABLE_A1 + OTHERS)
def test_codes_one_field(field, correct, cited, expected):
    assert codes({field: correct}, {field: cited}) == expected


@pytest.mark.parametrize(
    ("volume", "page", "expected"),
    [
        ("52", "1", "volume:G2 page:G1"),  # Table A1's example
        ("52", "37", "volume:G2 page:G4"),
        ("1", "66", "volume:G1 page:G3"),
    ],
)
def test_interchanged_numbers(volume, page, expected):
    work = {"volume": "37", "issue": "1", "first_page": "52", "last_page": "66"}
    assert codes(work, {"volume": volume, "first_page": page}) == expected


def test_any_of_the_works_spellings_is_accurate():
    work = {"authors": "Booth, Adam D.", "first_author_indexed": "Booth, AD", "article_number": "e7"}
    work |= {"container": "ARCHAEOLOGICAL PROSPECTION", "container_abbrev": "ARCHAEOL PROSPECT"}
    for authors, container in (("Booth, AD", "Archaeol Prospect"), ("Booth, Adam D.", "Archaeological Prospection")):
        assert codes(work, {"authors": authors, "container": container, "first_page": "e7"}) == ""


def test_an_annotation_that_the_parser_took_from_the_source_is_additional_information():
    reference = {"container": "DTSCH MED W", "annotation": "IN PRESS"}
    assert codes({"container": "DEUT MED WOCHENSCHR"}, reference) == "source:I source:N"


_VALUES = st.none() | st.text("aAbé1²3 ,;.-_王'", max_size=7)


@given(*(st.fixed_dictionaries(dict.fromkeys(names, _VALUES)) for names in (CITED_FIELDS, WORK_FIELDS)))
def test_any_text_gets_known_codes(reference, work):
    assert {found.code for found in inaccuracies(reference, work)} <= CODE_NAMES.keys()
