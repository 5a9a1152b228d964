import random
from functools import partial

import pytest

from refpipe.catalogue.works import build_catalogue
from refpipe.compare.memory import Memory
from refpipe.match.candidates import answers, find_candidates, questions
from refpipe.match.registry import MATCHERS, MatcherOptions
from refpipe.match.rematching import key_states, rematched, with_asked_keys
from refpipe.parsing import parse_references
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import SOURCE_NAMES

NAMES = ["Varga", "Okafor", "Lindqvist", "Ito", "Meyer", "Alvarez", "Duval", "Novak"]
JOURNALS = {"Coastal Research": "KUSTEN", "Peat Studies": "TORF", "Gull Letters": "MOWEN"}


def work(number, rng):
    """The last 70 share a name and a year, so their keys are crowded."""
    family, year = ("Wang", 2019) if number >= 80 else (rng.choice(NAMES), rng.randrange(1990, 2000))
    return {
        "work_id": f"w{number:03}",
        "authors": f"{family}, P.; {rng.choice(NAMES)}, K.",
        "title": f"{rng.choice(['Dunes', 'Kelp', 'Gulls'])} near coast {number}",
        "year": year,
        "container": rng.choice(list(JOURNALS)),
        "volume": str(rng.randrange(1, 9)),
        "first_page": str(rng.randrange(1, 400)),
    }


def reference(number, cited, rng):
    family, source = cited["authors"].partition(",")[0], rng.choice([JOURNALS.get, str])(cited["container"])
    place = [f"V{cited['volume']}", f"P{cited['first_page']}"][: rng.randrange(3)]
    typed = f"{family}, P. ({cited['year']}). {cited['title']}. {source}, {cited['volume']}."
    raw = rng.choice([typed, ", ".join([f"{family} P", str(cited["year"]), source.upper(), *place])])
    return {"ref_id": f"r{number}", "citing_id": f"w{rng.randrange(150):03}", "citing_year": 2020, "raw": raw}


@pytest.mark.parametrize("name", ["learned", "cwts"])
def test_what_is_recalled_equals_what_is_matched_afresh(tmp_path, name):
    rng = random.Random(1)
    works = {number: work(number, rng) for number in range(150)}
    parsed = parse_references(RAW_REFERENCES.from_rows([reference(n, works[n % 150], rng) for n in range(200)]))
    chunks, counts, taught = [parsed[:120], parsed[120:]], [], []
    for step in range(12):
        number = rng.randrange(150)
        if step % 4 == 3:
            journal, spelling = list(JOURNALS.items())[step // 4]
            taught.append({"spelling": spelling.lower(), "name": journal.lower()})
        elif step % 4 == 2:
            works.pop(number, None)
        else:
            works[number] = work(number, rng)
        catalogue = build_catalogue(WORKS.from_rows([works[number] for number in sorted(works)]))
        matcher = MATCHERS[name](MatcherOptions(source_names=SOURCE_NAMES.from_rows(taught)))

        def match(asked, answer=partial(answers, catalogue=catalogue, matcher=matcher)):  # noqa: B008
            counts.append(len(asked))
            return answer(asked)

        asked = [(with_asked_keys(questions(rows)), Memory(tmp_path / str(len(rows)))) for rows in chunks]
        found = rematched(asked, key_states(catalogue, matcher.journals), match)
        assert list(found) == [find_candidates(rows, catalogue, matcher) for rows in chunks]
    assert counts[0] == 200 and 0 < sum(counts[1:]) < 0.6 * 200 * 11


def test_a_change_to_the_citing_work_alone_rematches_its_references(tmp_path):
    cited = {"work_id": "dunes", "authors": "Varga, P.", "year": 2001, "title": "Dunes", "container": "Coast Res"}
    row = {"ref_id": "r", "citing_id": "citer", "citing_year": 2001, "raw": "Varga P, 2001, COAST RES"}
    asked, matcher = questions(parse_references(RAW_REFERENCES.from_rows([row]))), MATCHERS["learned"](MatcherOptions())
    scores = []
    for authors in ("Ito, K.; Meyer, H.; Novak, J.", "Ito, K.; Meyer, H.; Varga, P."):
        catalogue = build_catalogue(WORKS.from_rows([{"work_id": "citer", "authors": authors, "year": 1950}, cited]))
        match = partial(answers, catalogue=catalogue, matcher=matcher)
        chunks = [(with_asked_keys(asked), Memory(tmp_path / "memory"))]
        [found] = rematched(chunks, key_states(catalogue, matcher.journals), match)
        scores += found["score"].to_pylist()
    assert len(scores) == 2 and scores[0] < scores[1]
