"""How a sample was drawn, and where its errors lie."""

from refpipe.evaluate.decisions import Sample
from refpipe.evaluate.metrics import metric_rows
from refpipe.evaluate.report.markup import number, table, tag, with_interval
from refpipe.evaluate.report.page import Page
from refpipe.evaluate.sampling import WITHOUT_CANDIDATE
from refpipe.tables.evaluation import EVALUATION_OUTCOMES

_SAMPLED = "from evaluation_outcomes where corpus = ? and matcher = ? and stratum is not null"


def sample_strata(page: Page, corpus: str, is_estimated: bool) -> list[object]:
    strata = page.rows(
        f"""select stratum, round(sum(weight))::bigint as size, count(*) as reviewed,
            count(*) filter (is_incorrect) as incorrect, count(*) filter (is_missed) as missed
        {_SAMPLED} group by all order by stratum""",
        corpus,
        page.matcher,
    )
    if not strata:
        return []
    rows = [(name, *map(number, counts)) for name, *counts in (row.values() for row in strata)]
    blocks: list[object] = [
        tag("h3", f"The sample, and the errors of {page.matcher}"),
        table(["Stratum", ">References", ">Reviewed", ">Incorrect", ">Missed"], rows),
    ]
    near = {row["stratum"]: row["size"] for row in strata if row["stratum"] not in WITHOUT_CANDIDATE}
    if is_estimated and 0 < len(near) < len(strata):
        outcomes = [row for row in page.rows(_SAMPLED, corpus, page.matcher) if row["stratum"] in near]
        samples = {corpus: Sample(corpus, page.matcher, 0, near, [])}
        (measured,) = metric_rows(EVALUATION_OUTCOMES.from_rows(outcomes), samples)
        recall = with_interval(measured, "recall", 1)
        blocks.append(tag("p", "Among the references that have a link or a close candidate, recall is ", recall, "."))
    return blocks
