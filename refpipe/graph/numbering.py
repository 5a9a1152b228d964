"""The numbers in titles, which tell the parts of a series apart. Titles are given as folded words."""

import re

MAY_HOLD_NUMBER = r"\b(\d+|[ivx]+)\b"
_ROMAN = re.compile(r"x{0,3}(ix|iv|v?i{0,3})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10}
# A lone 'x' is mostly that of 'X-ray'.
PART_NUMBER = r"\b(?:part|paper|vol|volume) (\d{1,2})\b|\b([ivx]{2,}|[iv])\b"
_PART_NUMBER = re.compile(PART_NUMBER)


def are_numbered_apart(left: str, right: str) -> bool:
    """Each title has a number that the other lacks: 'part i' and 'part 2', but not 'part 1'."""
    return _each_has_its_own(*({_value(word) for word in title.split()} - {None} for title in (left, right)))


def are_other_parts(left: str, right: str) -> bool:
    """Part I against part II, or Ge XXVI against Se XXVIII. Other numbers, such as a sample's size, may be revised."""
    return _each_has_its_own(set(part_numbers(left)), set(part_numbers(right)))


def part_numbers(title: str) -> list[int]:
    return [value for found in _PART_NUMBER.findall(title) if (value := _value("".join(found)))]


def _each_has_its_own(left: set, right: set) -> bool:
    return bool(left - right) and bool(right - left)


def _value(word: str) -> int | None:
    if word.isdigit():
        return int(word[:18])
    if word[0] not in _ROMAN_VALUES or not _ROMAN.fullmatch(word):
        return None
    values = [_ROMAN_VALUES[letter] for letter in word]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
