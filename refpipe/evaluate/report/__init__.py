"""report.html: one page that needs no other file, no script and no network."""

from refpipe import __version__
from refpipe.evaluate.doi_gold import DOI_CORPUS
from refpipe.evaluate.report import collection
from refpipe.evaluate.report.accuracy import Corpus
from refpipe.evaluate.report.markup import Markup, code, joined, note, tag, with_interval
from refpipe.evaluate.report.page import Page, Row, document
from refpipe.store.years import what_is_lacking
from refpipe.tables.analysis import NODE_IDS, OUTER_FAMILIES
from refpipe.tables.evaluation import VIEWS

_END = (
    "Measures, inaccuracy codes and the domain check follow Olensky, Schmidt and van Eck, “Evaluation of the citation "
    "matching algorithms of CWTS and iFQ in comparison to Web of Science”. The matchers wos, cwts, ifq and ads are "
    "refpipe's reconstructions from published descriptions, not those institutions' software. "
    "The figures come from the tables in refpipe.duckdb."
)


def render(page: Page, project_name: str) -> str:
    """The whole page. Its charts are left in `page.charts`."""
    for view in (*VIEWS, NODE_IDS, OUTER_FAMILIES):
        page.database.execute(f"create or replace temp view {view.name} as {view.sql}")
    counts = collection.link_counts(page)
    metrics = page.rows("from evaluation_metrics where matcher = ?", page.matcher)
    links = sum(row["links"] for row in counts if row["status"] == "resolved")
    sections = {
        "Linked and left": collection.linked_and_left(page, counts),
        "Most cited works": collection.most_cited(page),
        **{f"Accuracy on {row['corpus']}": Corpus(page, row["corpus"]).blocks() for row in metrics},
        "Verdicts and gold": collection.verdicts(page),
        "Inaccuracies in linked references": collection.inaccuracies_in_links(page, links),
        "Domain check": collection.domain_check(page),
        "What was read": collection.what_was_read(page),
    }
    subtitle = f"Linked by refpipe {__version__} with the {page.matcher} matcher."
    opening = joined(*_partial(page), collection.tiles(page, counts), *_accuracy_in_short(metrics))
    return document(f"Citation links in {project_name}", subtitle, opening, sections, _END)


def _partial(page: Page) -> list[Markup]:
    lacking = what_is_lacking(page.rows("from incomplete_years"))
    return [tag("p", tag("mark", f"These results are partial: {lacking}."))] if lacking else []


def _accuracy_in_short(metrics: list[Row]) -> list[Markup]:
    if not metrics:
        ways = (code("refpipe run --doi-gold"), " or ", code("refpipe sample"))
        return [tag("p", "The accuracy of these links has not been measured. To estimate it, use ", *ways, ".")]
    return [*map(_in_a_sentence, metrics), note("In brackets: 95% intervals.")]


def _in_a_sentence(row: Row) -> Markup:
    start = joined("On ", tag("b", row["corpus"]), ", ")
    if row["f1"] is None:
        return tag("p", start, "accuracy cannot be measured from the labels so far.")
    precision, recall, f1 = (with_interval(row, measure, 1) for measure in ("precision", "recall", "f1"))
    caution = " References with a DOI are the easier ones." if row["corpus"] == DOI_CORPUS else ""
    return tag("p", start, "precision is ", precision, ", recall ", recall, " and F1 ", f1, ".", caution)
