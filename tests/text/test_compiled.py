import runpy

import numba
import pytest

MODULE = """
from {} import njit

@njit(cache=True, nogil=True)
def twice(number):
    return 2 * number
"""


def test_with_no_folder_for_the_cache(tmp_path, monkeypatch):
    """A file stands where each folder would be made, which stops root too."""
    (tmp_path / "__pycache__").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "__pycache__"))
    (tmp_path / "plain.py").write_text(MODULE.format("numba"))
    (tmp_path / "ours.py").write_text(MODULE.format("refpipe.text.compiled"))
    with pytest.raises(RuntimeError, match="cannot cache"):
        runpy.run_path(str(tmp_path / "plain.py"))
    assert runpy.run_path(str(tmp_path / "ours.py"))["twice"](21) == 42
