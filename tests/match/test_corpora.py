from evaluation.corpora import load_corpora
from refpipe.evaluate.metrics import count_matches
from refpipe.match.decide import link
from refpipe.match.rules.tables import CWTS, IFQ, WOS


def test_wos_is_precise_and_the_tolerant_rules_find_more(shared):
    corpus = load_corpora(shared / "corpora")["wos-cr"]
    wos, *tolerant = (
        count_matches(link(corpus.parsed, corpus.catalogue, matcher), corpus.gold).measures()
        for matcher in (WOS, CWTS, IFQ)
    )
    assert wos["precision"] >= 0.998
    for found in tolerant:
        assert found["recall"] > wos["recall"] and found["f1"] >= 0.985
