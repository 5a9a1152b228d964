import gzip
import io
import json

import pytest

LINES = "Müller, R. 1950a, ApJ, 111, 414\r\n\r\n———. 1950b, AJ, 55, 12\r\nIto K, 2015, OIKOS, V31, P77\r\n"
WANTED = [(1, "Müller", "414"), (3, "Müller", "12"), (4, "Ito", "77")]


def found(outcome):
    works = map(json.loads, outcome.out.splitlines())
    return [(work["line"], work["first_author_family"], work["first_page"]) for work in works]


@pytest.mark.parametrize(
    "content", [LINES.encode("utf-8-sig"), LINES.encode("utf-16"), gzip.compress(LINES.encode(), mtime=0)]
)
def test_a_file(cli, tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    assert found(cli("parse", tmp_path / "list")) == WANTED


@pytest.mark.parametrize(("text", "wanted"), [(LINES, WANTED), ("", [])])
def test_standard_input(cli, monkeypatch, text, wanted):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert found(cli("parse")) == wanted


def test_a_batch_does_not_end_before_a_dash(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("refpipe.parsing.lines.BATCH", 2)
    (tmp_path / "list").write_text("Roe, J. 1949, AJ, 1, 2\n" + LINES, encoding="utf-8")
    assert [family for _, family, _ in found(cli("parse", tmp_path / "list"))] == ["Roe", "Müller", "Müller", "Ito"]


@pytest.mark.parametrize(("content", "cause"), [(None, "no such file"), (b"%PDF-1.4\n", "not plain text")])
def test_what_is_no_list_is_refused(cli, tmp_path, content, cause):
    if content:
        (tmp_path / "list").write_bytes(content)
    outcome = cli("parse", tmp_path / "list")
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
