"""Inaccuracies in year, volume and page."""

from collections.abc import Iterator, Mapping

from refpipe.evaluate.inaccuracies.compare import Inaccuracy, Test, first_code, is_jumbled


def _is_off_by_little(cited: str, correct: str) -> bool:
    """By 1 or 2, in the whole number or in one of its digits."""
    if not (cited.isdecimal() and correct.isdecimal()) or max(len(cited), len(correct)) > 18:
        return False
    if abs(int(cited) - int(correct)) <= 2:
        return True
    steps = [abs(int(one) - int(other)) for one, other in zip(cited, correct, strict=False) if one != other]
    return len(cited) == len(correct) and len(steps) == 1 and steps[0] <= 2


def _is_cropped(short: str, full: str) -> bool:
    """One digit of three fits by chance too often."""
    return (full.startswith(short) or full.endswith(short)) and (len(short) > 1 or len(full) == 2)


_NUMBER: dict[str, Test] = {
    "F": _is_cropped,
    "S": lambda cited, correct: _is_cropped(correct, cited),
    "H": is_jumbled,
    "T": _is_off_by_little,
}


def number_faults(field: str, cited: str, correct: str, others: Mapping[str, str | None]) -> Iterator[Inaccuracy]:
    if correct and cited != correct and (code := first_code(cited, correct, _NUMBER)):
        held = (other for other, value in others.items() if value == cited)
        yield Inaccuracy(field, next(held, code) if cited else code, cited or None, correct)
