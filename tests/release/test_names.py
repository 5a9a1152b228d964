"""A program written against a release keeps working: every name that it had is still there. More may be added."""

from pathlib import Path

from tests.release.surface import surface


def test_every_released_name_is_still_there(tmp_path):
    lists = list(Path(__file__).parent.glob("names-*.txt"))
    released = {line for path in lists for line in path.read_text().splitlines()}
    assert lists and sorted(released - surface(tmp_path)) == []
