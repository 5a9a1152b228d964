from collections import defaultdict

from evaluation.gold.documents import latex_checks, xml_checks
from refpipe.read.formats.documents import LAST_RESORT
from refpipe.read.source import Source


def test_latex_and_xml_samples(shared):
    outcomes = defaultdict(list)
    for name, is_right, case in (*latex_checks(shared / "samples/latex"), *xml_checks(shared / "samples/xml")):
        outcomes[name].append(None if is_right else case)
    fields = outcomes["LaTeX fields: all"]
    assert fields.count(None) >= 0.97 * len(fields)
    assert [case for name, cases in outcomes.items() if "LaTeX fields" not in name for case in cases if case] == []


def test_scanned_sections(shared):
    sources = [Source(path, path.name, False) for path in sorted((shared / "samples/ocr/raw").iterdir())]
    assert all(map(LAST_RESORT.recognises, sources))
    assert [len(list(LAST_RESORT.read(source))[-1].entries) for source in sources] == [23, 13, 14, 29, 11, 20]
