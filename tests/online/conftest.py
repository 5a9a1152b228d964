"""Every test here has all four services on loopback, and fails if it breaks a limit of one."""

import tempfile
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from refpipe.online.asking import Asker
from refpipe.online.services import TOKEN_VARIABLES, Limit
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from tests.read.documents.typesetting import Paper
from tests.standins.ads import Ads
from tests.standins.arxiv import Arxiv, Eprint, source_archive
from tests.standins.crossref import Crossref, CrossrefXml, Holdings

TOKEN = "made-up-token-8c1f"
CITED = {
    "dunes": "P. L. Varga, Dunes of the inner sea under winter storms, J. Coastal Res. 27, 410 (2011).",
    "moss": "K. Ito, Moss on basalt cliffs, J. Coastal Res. 31, 77 (2015), doi:10.5555/moss.",
    "branes": "A. Roe, Branes at the seaside, arXiv:hep-th/9711001.",
    # Crossref holds another paper by this author, with much the same title.
    "absent": "P. L. Varga, Reefs of the outer sea, Mar. Geol. Lett. 3, 12 (1998).",
}


def item(name, family, given, title, year, volume, page):
    return {
        "DOI": f"10.5555/{name}",
        "type": "journal-article",
        "title": [title],
        "author": [{"family": family, "given": given}],
        "container-title": ["Journal of Coastal Research"],
        "short-container-title": ["J. Coastal Res."],
        "volume": volume,
        "page": page,
        "issued": {"date-parts": [[year]]},
        "link": [{"URL": f"https://example.org/{name}.pdf", "content-type": "application/pdf"}],
    }


ITEMS = [
    item("Dunes", "Varga", "Pia L.", "Dunes of the inner sea under winter storms", 2011, "27", "410-420"),
    item("moss", "Ito", "Ken", "Moss on basalt cliffs", 2015, "31", "77-85"),
    item("a,b<c>#d", "Lund", "Eva", "Commas among the pebbles", 2001, "17", "1-9"),
    *(item(f"n{number}", f"Name{number}", "A.", f"Note {number}", 1990, "6", str(number)) for number in range(100)),
]
EPRINTS = [
    Eprint("2003.00001", "Tides", ["Jo van der Berg", "Li Na"], "2020-03-02", source_archive(list(CITED.values()))),
    Eprint("hep-th/9711001", "Branes at the seaside", ["Ann Roe"], "1997-11-27", source_archive([CITED["moss"]])),
    Eprint("2003.00002", "Only a picture", ["Bo Ek"], "2020-03-03", b"%PDF-1.5\n%%EOF"),
    Eprint(
        "2101.00006", "Typeset", ["Bo Ek"], "2021-01-04", Paper().heading("References").entries([CITED["moss"]]).pdf()
    ),
    Eprint("2003.00003", "Second thoughts", ["Bo Ek"], "2020-03-04", 404),
    Eprint("2004.00004", "A secret", ["Bo Ek"], "2020-04-05", 403),
    Eprint("2003.00005", "Other field", ["Bo Ek"], "2020-03-06", source_archive([CITED["dunes"]]), "cs.DL"),
]
DOCS = [
    {"bibcode": "1998MGL.....3...12V", "alternate_bibcode": ["1998tmp.....1....1V"], "doctype": "article"}
    | {"title": ["Reefs of the outer sea"], "author": ["Varga, P. L."], "year": "1998", "volume": "3", "page": ["12"]}
    | {"pub": "Marine Geology Letters"}
]


@pytest.fixture(autouse=True)
def services(monkeypatch, tmp_path):
    """The limits are the published ones in form, and a hundred times as fast."""
    holdings = Holdings(ITEMS)
    servers = {
        "crossref": Crossref(holdings, Limit(3, 0.01, 3)),
        "crossref_xml": CrossrefXml(holdings, Limit(1, 0.01)),
        "arxiv": Arxiv(EPRINTS, Limit(1, 0.01)),
        "ads": Ads(DOCS, TOKEN, Limit(3, 0.01)),
    }
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    for name in TOKEN_VARIABLES:
        monkeypatch.delenv(name, raising=False)
    with ExitStack() as stack:
        for key, server in servers.items():
            monkeypatch.setenv(f"REFPIPE_{key.upper()}_URL", stack.enter_context(server).url)
            monkeypatch.setenv(f"REFPIPE_{key.upper()}_LIMIT", "{}/{}s,{}".format(*server.limit))
        yield SimpleNamespace(**servers, count=lambda: sum(len(server.requests) for server in servers.values()))
    assert not [f"{key}: {breach}" for key, server in servers.items() for breach in server.breaches]


@pytest.fixture
def new_asker(tmp_path):
    with ExitStack() as stack:
        yield lambda name="out", email="me@example.org": stack.enter_context(
            Asker(Project(tmp_path / name), email, {}, Reporter())
        )


@pytest.fixture
def asker(new_asker):
    return new_asker()


@pytest.fixture
def token(monkeypatch):
    monkeypatch.setenv("ADS_API_TOKEN", TOKEN)
    return TOKEN


@pytest.fixture
def cited():
    return CITED
