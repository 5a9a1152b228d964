"""Characters that print nothing."""

import re

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # characters that XML 1.0 cannot hold
_CONTROLS = re.compile(r"\x1b\[[\d;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")


def without_controls(text: str) -> str:
    """Drops padding, a terminal's colour codes and the invisible marks that come with pasted text."""
    return _CONTROLS.sub("", text)
