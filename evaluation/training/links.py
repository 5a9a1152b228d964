"""Examples for the model that links references to works."""

from collections.abc import Iterable
from random import Random

import numpy as np

from evaluation.corpora import LinkingCorpus
from evaluation.training.fitting import fit, sampled, weighted
from evaluation.training.invented import (
    cited_in_press,
    invented_works,
    parsed_and_labels,
    reference_to,
    references_to_others,
    scanned_copy,
)
from evaluation.training.twins import thinned
from refpipe.catalogue.works import build_catalogue
from refpipe.compare.evidence import FEATURES
from refpipe.compare.journals import journal_names
from refpipe.compare.model import Model
from refpipe.match.learned.examples import Examples, labelled_examples
from refpipe.match.learned.rivals import RIVAL_FEATURES
from refpipe.tables.graph import WORKS

_OF_OTHER_QUESTIONS = """abstract text_start text_end work_is_cr work_is_garbled theses types_differ serials collections
fewer_uses work_uses vaguer_style"""
NAMES = (*(name for name in FEATURES if name not in _OF_OTHER_QUESTIONS.split()), *RIVAL_FEATURES)
# Look-alikes and absent targets are far commoner here than in a collection. This sets the odds right again.
_PRIOR = 1.3
_INVENTED = {"wos-cr": 16_000, "astro": 8_000, "pmc-glutton": 6_000, "pmc-elife": 6_000, "acl-pdf": 5_000}


def examples_of(corpus: LinkingCorpus) -> list[Examples]:
    given = (corpus.gold, corpus.catalogue, journal_names(None), NAMES)
    weight = {"wos-tail": 8, "astro-ocr": 4, "dblp-scholar": 1, "acl-pdf": 4, "cora-citeseer": 4}.get(
        corpus.name, 2 if len(corpus.raw) < 5_000 else 1
    )
    batches = [
        weighted(batch, weight)
        for batch in labelled_examples(corpus.parsed, *given, absent=2 if corpus.name == "astro" else 0.3)
    ]
    if corpus.name not in ("wos-cr", "wos-tail", "astro-ocr", "dblp-scholar"):
        # Without a title, a reference has little to spare, so these need the most practice.
        for seed in range(6 if corpus.name == "astro" else 1):
            scans = scanned_copy(corpus.raw.slice(0, 2_000), seed)
            batches += [weighted(batch, 0.6) for batch in labelled_examples(scans, *given, absent=0.8)]
    if corpus.name in _INVENTED:
        batches += [weighted(batch, 0.2) for batch in _invented_examples(corpus, _INVENTED[corpus.name])]
    return [sampled(batch, _is_plain(batch), 3_000) for batch in batches]


def _invented_examples(corpus: LinkingCorpus, count: int) -> Iterable[Examples]:
    random = Random(0)
    plain, twins = invented_works(corpus.works, count // 2, random)
    works = plain + [work for pair in twins for work in pair]
    catalogue = [thinned(work, random) if random.random() < 0.3 else work for work in works]
    references = [reference_to(work, random, is_damaged=False) for work, _ in twins]
    references += [reference_to(work, random, is_damaged=True) for work in random.choices(plain, k=count)]
    articles = [work for work in plain if work["container_abbrev"] and work["authors"] and work["year"]]
    for work in articles[: count // 20]:
        reference, added = cited_in_press(work, random.choice(plain), random)
        references.append(reference)
        catalogue += added
    parsed, labels = parsed_and_labels([*references, *references_to_others(plain, count, random)])
    return labelled_examples(parsed, labels, build_catalogue(WORKS.from_rows(catalogue)), journal_names(None), NAMES, 1)


def _is_plain(examples: Examples) -> np.ndarray:
    """Targets that agree in everything, and works far behind a rival or with little in common."""
    found = dict(zip(NAMES, examples.features.T, strict=True))
    same = np.logical_and.reduce([found[name] == 1 for name in ("family", "volume", "place", "year_in_text")])
    is_unlike = (found["title_in_text"] < 0.6) & (found["place"] != 1) & (found["family_in_text"] < 0.7)
    is_unlike &= (found["cited_title_size"] > 15) & (found["title_cited_share"] < 0.6)
    return np.where(examples.labels, same, (found["margin_over_rival"] < -3) | is_unlike)


def trained_on(examples: Iterable[Examples]) -> Model:
    joined = Examples.joined(list(examples))
    joined.weights[joined.labels] *= _PRIOR
    return fit(joined, NAMES, trees=600, rate=0.07, depth=8)
