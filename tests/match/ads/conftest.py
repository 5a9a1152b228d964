import pandas as pd
import pytest

from refpipe.catalogue.works import build_catalogue
from refpipe.match.decide import link
from refpipe.match.registry import MATCHERS, MatcherOptions
from refpipe.parsing import parse_references
from refpipe.read.frames import references_from, works_from


@pytest.fixture(scope="session")
def resolve():
    """Links strings to works, given as dicts or a DataFrame, and returns the rows of resolved_links."""

    def run(strings, works, journals=None, matcher="ads"):
        chosen = MATCHERS[matcher](MatcherOptions(journals=journals))
        catalogue = build_catalogue(works_from(pd.DataFrame(works)))
        return link(parse_references(references_from(strings)), catalogue, chosen).to_pylist()

    return run
