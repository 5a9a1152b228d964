"""The study's further tables, as views. Counts are of labelled references; shares and measures are weighted."""

from refpipe.evaluate.codes import CODE_NAMES
from refpipe.evaluate.domains import CROSS_DOMAIN_LINKS
from refpipe.tables.declare import View


def _measures(correct: str = "is_correct", incorrect: str = "is_incorrect", missed: str = "is_missed") -> str:
    """Aggregates over rows of outcomes, given what each row adds to the three counts."""
    counts = {"correct": correct, "incorrect": incorrect, "missed": missed}
    right, wrong, lost = (f"sum(({count})::int * weight)" for count in counts.values())
    return f"""{", ".join(f"sum(({count})::int)::bigint as {name}" for name, count in counts.items())},
        {right} / nullif({right} + {wrong}, 0) as "precision", {right} / nullif({right} + {lost}, 0) as recall,
        2 * {right} / nullif(2 * {right} + {wrong} + {lost}, 0) as f1"""


_BREAKDOWN = f"""
select corpus, matcher, dimension, value, count(*) as labelled, {_measures()}
from (
    select *, unnest(['citing_year', 'kind', 'rule']) as dimension,
        unnest([
            coalesce(citing_year::varchar, 'undated'), kind,
            case when found_id is null then 'no link'
                else regexp_replace(reason, '^[0-9]+ works fit equally[^:]*: ', '') end
        ]) as value
    from evaluation_outcomes
)
group by corpus, matcher, dimension, value
order by corpus, matcher, dimension, value
"""

_DIFFERENCES = """
select one.corpus, one.matcher, other.matcher as other_matcher, one.ref_id, one.part, one.found_id as work_id,
    one.is_correct
from evaluation_outcomes one
join evaluation_outcomes other on one.corpus = other.corpus and one.ref_id = other.ref_id
    and (one.stratum is null or one.part = other.part)
where one.found_id is not null and one.found_id is distinct from other.found_id
"""

# A link that the citing paper does not make is incorrect, and leaves nothing to miss.
_CORRECTNESS = f"""
with truths as (
    select *, case when correctness = 'empirical' and mark = 'not_cited' then null else true_id end as truth
    from evaluation_outcomes, (values ('technical'), ('empirical')) kinds(correctness),
        (values ('unlinked'), ('all_linked'), ('verified')) ways(ambiguous)
    where correctness = 'technical' or mark is null or mark = 'not_cited'
), linked as (
    select *, case
        when found_id is not null then [found_id]
        when status = 'ambiguous' and ambiguous = 'all_linked' then tied_ids
        when status = 'ambiguous' and ambiguous = 'verified' and list_contains(tied_ids, truth) then [truth]
        else [] end as links,
        coalesce(list_contains(links, truth), false) as has_truth
    from truths
)
select corpus, matcher, correctness, ambiguous,
    {_measures("has_truth", "len(links) - has_truth::int", "truth is not null and not has_truth")}
from linked
group by corpus, matcher, correctness, ambiguous
order by corpus, matcher, correctness desc, ambiguous
"""

_CURVE = f"""
with scores as (
    select corpus, matcher, true_id is not null as is_present, coalesce(best_id = true_id, false) as is_best,
        case when tied_ids is null or found_id is not null then floor(confidence * 100 + 1e-9) end as percent, weight
    from evaluation_outcomes
), cut as (
    select *, least_percent / 100 as threshold, coalesce(percent >= least_percent, false) as is_link
    from scores, (select unnest([1, 2] || range(5, 95, 5) || range(95, 100)) as least_percent)
)
select corpus, matcher, threshold,
    {_measures("is_link and is_best", "is_link and not is_best", "is_present and not (is_link and is_best)")}
from cut
group by corpus, matcher, threshold
order by corpus, matcher, threshold
"""

_CALIBRATION = """
with bands(low, high) as (values (0, .1), (.1, .3), (.3, .5), (.5, .7), (.7, .9), (.9, .99), (.99, 1))
select corpus, matcher, low::double as confidence_from, high::double as confidence_to, count(*) as labelled,
    sum(confidence * weight) / sum(weight) as mean_confidence,
    sum(coalesce(best_id = true_id, false)::int * weight) / sum(weight) as share_correct
from evaluation_outcomes join bands on confidence >= low and (confidence < high or high = 1)
group by corpus, matcher, low, high
order by corpus, matcher, low
"""

_MISSED = """evaluation_outcomes missed left join link_inaccuracies found
    on missed.ref_id = found.ref_id and missed.part = found.part and missed.true_id = found.work_id"""

_MISSED_CODES = f"""
select corpus, matcher, code, name, count(*) as occurrences,
    sum(weight) / sum(sum(weight)) over (partition by corpus, matcher) as share
from {_MISSED} join inaccuracy_codes using (code)
where is_missed
group by corpus, matcher, code, name
order by corpus, matcher, occurrences desc, code
"""

_MISSED_COUNTS = f"""
select corpus, matcher, count(*) as missed, count(*) filter (codes = 0) as with_none,
    count(*) filter (codes = 1) as with_one, count(*) filter (codes > 1) as with_several,
    sum((codes = 1)::int * weight) / sum(weight) as single_share
from (select corpus, matcher, missed.ref_id, missed.part, weight, count(code) as codes
    from {_MISSED} where is_missed group by all)
group by corpus, matcher
order by corpus, matcher
"""

VIEWS = (
    View("evaluation_breakdown", "The measures by citing_year, by kind of reference and by rule.", _BREAKDOWN),
    View("matcher_differences", "One row per labelled link that a matcher makes and another does not.", _DIFFERENCES),
    View(
        "evaluation_correctness",
        "Technical and empirical correctness, with ambiguous matches unlinked, all linked or verified.",
        _CORRECTNESS,
    ),
    View("precision_recall_curve", "The measures if a matcher linked from each threshold on.", _CURVE),
    View("calibration", "For each band of confidence, how often the best candidate is the true target.", _CALIBRATION),
    View(
        "inaccuracy_codes",
        "The codes of Olensky's taxonomy.",
        f"from (values {', '.join(map(repr, CODE_NAMES.items()))}) codes(code, name)",
    ),
    View("missed_inaccuracies", "How often each inaccuracy occurs in the links that a matcher missed.", _MISSED_CODES),
    View("missed_inaccuracy_counts", "How many missed links have no inaccuracy, one, or several.", _MISSED_COUNTS),
    View(
        "cross_domain_links",
        "One row per link between the sciences and the social sciences and humanities.",
        CROSS_DOMAIN_LINKS,
    ),
)
