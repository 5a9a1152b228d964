"""The three matchers that Olensky, Schmidt and van Eck compare. docs/matchers.md says where the paper is silent."""

from refpipe.match.matcher import Policy
from refpipe.match.rules import Rule, RuleMatcher

# "Does not allow for any variations": a DOI only tells apart works that agree in everything else.
WOS = RuleMatcher(
    "wos",
    (
        Rule("exact, with DOI", "doi author year source volume_or_neither place_or_neither"),
        Rule("exact", "author year source volume_or_neither page -doi_differs"),
        Rule("exact, by article number", "author year source volume_or_neither article -doi_differs"),
    ),
)

# The year is always within one. Where volume and page agree, "a perfect match on DOI is not required".
CWTS = RuleMatcher(
    "cwts",
    (
        Rule("exact, with DOI", "doi author year source_near volume_or_neither place_or_neither"),
        Rule("DOI, year ±1", "doi year_near"),
        Rule("exact", "author year source_near volume page"),
        Rule("article number", "family year_near source_near volume_or_neither article -doi_differs"),
        Rule("source omitted", "family year volume page"),
        Rule("Soundex, year ±1", "soundex year_near volume page"),
        Rule("volume omitted", "family year_near source_near volume_omitted page -doi_differs"),
        Rule("supplement or issue as volume", "family year source_near issue_as_volume page -doi_differs"),
        Rule("page within the range", "family year source_near volume page_in_range -doi_differs"),
        Rule("a co-author first", "coauthor year source_near volume page -doi_differs"),
        Rule("author omitted", "author_omitted year source_near volume page -page_one -doi_differs"),
        Rule("no page on either side", "author year source_near volume page_in_neither -doi_differs"),
        Rule("page omitted", "author year source_near volume page_omitted -doi_differs"),
    ),
    Policy(ties_to_most_cited=True),
)

# The year is equal. The work may be a year later only if "all other bibliographic fields match exactly".
IFQ = RuleMatcher(
    "ifq",
    (
        Rule("exact, with DOI", "doi author year source volume_or_neither place_or_neither"),
        Rule("DOI and year", "doi year"),
        Rule("next year, with DOI", "doi author next_year source volume_or_neither place_or_neither"),
        *(
            Rule(name, f"{tests} -doi_differs")
            for name, tests in (
                ("exact", "author year source volume_or_neither page"),
                ("article number", "author_near year abbrev_near volume_or_neither article"),
                ("next year", "author next_year source volume place"),
                ("similar author and source", "author_near year abbrev_near volume_or_neither page"),
                ("source omitted", "author_near year volume page"),
                ("volume and page swapped", "author_near year abbrev_near swapped"),
                ("page within the threshold", "author_near initials year abbrev_near volume page_near"),
                ("volume within the threshold", "author_near year abbrev_near volume_near page"),
                ("volume omitted", "author year abbrev_near page"),
                ("author omitted", "author_omitted year source volume page -page_one"),
                ("no page on either side", "author_near initial year abbrev_near volume page_in_neither"),
                ("page omitted", "author year abbrev_near volume page_omitted"),
                ("page ignored", "family initials year source volume -page_one"),
            )
        ),
    ),
)
