"""Papers whose file is named by their arXiv id."""

import posixpath
import re
from typing import Any

_NAME = re.compile(
    r"(?:arxiv[-_:]?)?(?:(?P<new>\d\d(?:0[1-9]|1[0-2])\.\d{4,5})"
    r"|(?P<archive>(?:astro|cond|gr|hep|math|nucl|quant|q|chao|solv|patt|adap|alg|dg|funct|comp|cmp|chem|mtrl|supr|atom"
    r"|acc|plasm|ao|bayes)-[a-z]+|math|physics|cs|nlin)[_-]?(?P<old>\d\d(?:0[1-9]|1[0-2])\d{3}))"
    r"(?:v\d+)?(?:\.(?:tar|gz|tgz|pdf|tex|bbl))*",
    re.IGNORECASE,
)
_FIRST_YEAR = 1991


def named_work(name: str) -> dict[str, Any] | None:
    if not (named := _NAME.fullmatch(posixpath.basename(name))):
        return None
    return work_of_id(named["new"] or f"{named['archive'].lower()}/{named['old']}")


def work_of_id(arxiv_id: str) -> dict[str, Any]:
    year = _FIRST_YEAR + (int(arxiv_id.rpartition("/")[2][:2]) - _FIRST_YEAR) % 100
    return {"work_id": f"arxiv:{arxiv_id}", "arxiv_id": arxiv_id, "year": year, "type": "preprint"}
