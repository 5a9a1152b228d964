"""How much a paragraph of a paper is like a reference, in any language, and where a run of references ends."""

import re
from collections.abc import Sequence
from itertools import accumulate

from refpipe.read.formats.reference_list.signs import IDENTIFIER, YEAR, starts_with_name, starts_with_organisation

CAPTION = re.compile(
    r"(?i:fig(?:ure|ura|\.)?|tab(?:le|elle|leau|la|ela|\.)|abb(?:ildung|\.)|scheme|algorithm|listing|plate|box|chart)"
    r" ?(?:[A-Z]\.?)?(?:\d{1,3}|[IVX]{1,5})(?:[.:|]| [A-Z(|–—-]|$)"
)
# A year, also as in "8/1997" and "1997/98".
DATE = re.compile(rf"{YEAR.pattern}|(?<=\d/)(?:19|20)\d\d(?![\d/])|(?<!\d)(?:19|20)\d\d(?=/\d\d\b)")
# What says where a work is to be found.
LOCATION = re.compile(
    r"\d ?[-–] ?\d|\d ?(?:[,:(]|\) ?[,:]?) ?[A-Za-z]?\d|\b(?:pp?|[Vv]ol|S|Nr|[Nn]o|Bd|Jg|С)\. ?\d|\b[Ii]n ?:|\bIn [A-Z]"
    r"|\b(?:[Ee]ds?|Hrsg|Hg|Aufl|Diss|Proc|Univ|J)\.|\(Hrsg|Press\b|Verlag|Journal|Proceedings|Conference|[Tt]hesis"
    r"|Report"
    r"|Publish|University|https?:|www\.|[.,] [A-ZÀ-Ý][\w ./-]{2,30}(?:: [A-Z]|,? \(?(?:1[5-9]|20)\d\d\b)"
)
_PROSE = re.compile(
    r" (?:we|is|are|was|were|this|that|it|have|has|had|be|been|will|which|not|our|these|can|he|she|his|her|also|but"
    r"|ist|sind|war|wird|werden|wurden?|nicht|sich|auch|dass|daß|diese[rs]?|hat|haben|er|sie|kann|aber"
    r"|est|sont|que|qui|nous|pas|cette|es|son|se|che|non|não)(?= )"
    r"| (?:et al\.,? \d{4}[a-z]?[;)]|\(\d{4}[a-z]?\) [a-z]{2,} |\[\d[\d,– -]{0,20}\][.,]|in (?:Section|Table"
    r"|Fig(?:ure|\.)) \d)"
)
_OF_A_PERSON = re.compile(
    r"\w@[\w-]+\.[a-z]|(?i:\be-?mail ?:|\b(?:tel|phone|fax)\.? ?:|all rights reserved|creative ?commons"
    r"|received (?:the|his|her|a) )"
    r"|^(?:©|(?i:copyright|received|accepted|submitted|revised|manuscript|eingereicht|keywords|this (?:paper"
    r"|article|work))\b)"
)
_PUNCTUATION = ".,:;()/，．："


def likeness(text: str) -> int:
    """1 for a reference, -1 for something else, and 0 if it may be either."""
    words = text.count(" ") + 1
    prose = signs_of_prose(text)
    if len(text) < 8 or CAPTION.match(text) or _OF_A_PERSON.search(text[:300]) or prose > 3 + words / 40:
        return -1
    is_named = starts_with_name(text) or starts_with_organisation(text)
    signs = is_named + (DATE.search(text) is not None)
    signs += 0 if signs == 2 else bool(LOCATION.search(text)) + bool(IDENTIFIER.search(text))
    if not is_named and 3 * sum(map(str.isalpha, text[:300])) < min(len(text), 300):
        return -1
    if signs >= 2 and prose < 2 + 2 * is_named and (is_named or 7 * sum(map(text.count, _PUNCTUATION)) > words):
        return 1
    return 0 if signs and (prose < 2 or signs > 1) and words < 80 else -1


def signs_of_prose(text: str) -> int:
    return len(_PROSE.findall(text))


def is_prose(text: str) -> bool:
    return signs_of_prose(text) > 1


def best_start(weights: Sequence[float]) -> int:
    """How many of the first weights give the greatest sum."""
    sums = list(accumulate(weights, initial=0.0))
    return max(range(len(sums)), key=lambda count: (sums[count], count))
