"""A text cut into its records without being loaded whole."""

import re
from collections.abc import Iterable, Iterator

from refpipe.read.limits import check_record_size


def stretches(blocks: Iterable[tuple[int, str]], start: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """The text, cut before each match of `start`, with the line at which each piece begins."""
    held: list[str] = []
    line, size = 1, 0
    for _, block in blocks:
        at = 0
        for found in start.finditer(block):
            if text := "".join(held) + block[at : found.start()]:
                check_record_size(len(text), line)
                yield line, text
            line += text.count("\n")
            held, size, at = [], 0, found.start()
        held.append(block[at:])
        size += len(block) - at
        check_record_size(size, line)
    if size:
        yield line, "".join(held)
