"""The three matchers that Olensky, Schmidt and van Eck compare. docs/matchers.md says where the paper is silent."""

from refpipe.match.matcher import Policy
from refpipe.match.rules import Rule, RuleMatcher

_BY_IDENTIFIER = (
    Rule("DOI, author and year", "doi family year"),
    Rule("DOI", "doi"),
    Rule("arXiv id, bibcode or PubMed id", "other_identifier"),
)


def _by_fields(*rules: tuple[str, str]) -> tuple[Rule, ...]:
    """A work with another DOI than the one cited fits none of these."""
    return tuple(Rule(name, f"{tests} -doi_differs") for name, tests in rules)


WOS = RuleMatcher(
    "wos",
    _BY_IDENTIFIER
    + _by_fields(
        ("exact", "author year source volume_or_neither page"),
        ("exact, by article number", "author year source volume_or_neither article"),
    ),
)

CWTS = RuleMatcher(
    "cwts",
    _BY_IDENTIFIER
    + _by_fields(
        ("exact", "author year source_near volume_or_neither page"),
        ("article number", "family year_near source_near volume_or_neither article"),
        ("source omitted", "family year volume page"),
        ("Soundex, year ±1", "soundex year_near volume page"),
        ("volume omitted", "family year_near source_near volume_omitted page"),
        ("volume and page interchanged", "family year source_near swapped"),
        ("issue as volume", "family year source_near issue_as_volume page"),
        ("page within the range", "family year source_near volume page_in_range"),
        ("year omitted", "author source_near volume page"),
        ("a co-author first", "coauthor year source_near volume page"),
        ("author omitted", "author_omitted year source volume page -page_one"),
        ("no page on either side", "author year source_near volume page_in_neither"),
        ("issue as page", "author year source_near volume issue_as_page -page_one"),
        ("page omitted", "author year source_near volume page_omitted"),
    ),
    Policy(ties_to_most_cited=True),
)

IFQ = RuleMatcher(
    "ifq",
    _BY_IDENTIFIER
    + _by_fields(
        ("exact", "author year source volume_or_neither page"),
        ("article number", "author_near year_or_next abbrev_near volume_or_neither article"),
        ("next year", "author year_or_next source volume page"),
        ("similar author and source", "author_near year abbrev_near volume_or_neither page"),
        ("source omitted", "author_near year volume page"),
        ("volume and page swapped", "author_near year abbrev_near swapped"),
        ("page within the threshold", "author_near initial year abbrev_near volume page_near"),
        ("volume within the threshold", "author_near year abbrev_near volume_near page"),
        ("volume omitted", "author year abbrev_near page"),
        ("author omitted", "author_omitted year source volume page -page_one"),
        ("no page on either side", "author_near initial year abbrev_near volume page_in_neither"),
        ("page omitted", "author year abbrev_near volume page_omitted"),
    ),
)
