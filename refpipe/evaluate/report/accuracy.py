"""The section on one gold corpus."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from refpipe.evaluate.doi_gold import DOI_CORPUS, MOST_REFERENCES
from refpipe.evaluate.report import charts
from refpipe.evaluate.report.examples import examples
from refpipe.evaluate.report.markup import (
    Markup,
    columns,
    counted,
    folded,
    joined,
    note,
    number,
    percent,
    table,
    tag,
    with_interval,
)
from refpipe.evaluate.report.page import Page, Row
from refpipe.evaluate.report.strata import sample_strata

_CALIBRATED = "learned"
_MEASURES = {"precision": "Precision", "recall": "Recall", "f1": "F1"}
_LEAST_IN_YEAR = 20
_DOI_BIAS = (
    "The truth is the DOI that each reference prints, which the matchers did not see. This flatters them: references "
    "with a DOI are newer and cleaner than the rest, and Web of Science rewrites those that it has linked. A wrong "
    "printed DOI counts against a matcher. References that a matcher links to a work without a DOI are left out. "
    f"Of more than {MOST_REFERENCES:,} references with a DOI, that many are drawn at random."
)
_SAMPLE_METHOD = (
    "The truth is the verdicts on a stratified random sample. Counts are of the sample. Measures and intervals are "
    "weighted to the whole collection, as it was when the sample was drawn. Recall has a wide interval where few of "
    "many unlinked references were reviewed, and so has the precision of matchers other than the one whose "
    "links made the strata."
)
_WAYS = {"unlinked": "not linked", "all_linked": "all linked", "verified": "verified"}


@dataclass
class Corpus:
    page: Page
    name: str

    def blocks(self) -> list[object]:
        return [
            *self._measures(),
            *sample_strata(self.page, self.name, self._metrics[self.page.matcher]["f1"] is not None),
            columns(self._curve(), self._calibration()),
            *self._differences(),
            *self._correctness(),
            columns(self._by_year(), self._own_inaccuracies()),
            *self._inaccuracies(),
            self._breakdown(),
            *self._errors(),
        ]

    def _rows(self, view: str, condition: str = "true", *values: object) -> list[Row]:
        return self.page.rows(f"from {view} where corpus = ? and {condition}", self.name, *values)

    @cached_property
    def _metrics(self) -> dict[str, Row]:
        return {row["matcher"]: row for row in self._rows("evaluation_metrics")}

    @cached_property
    def _groups(self) -> list[Row]:
        return self._rows("evaluation_breakdown")

    def _measures(self) -> list[object]:
        any_row = next(iter(self._metrics.values()))
        basis = _SAMPLE_METHOD if any_row["is_weighted"] else _DOI_BIAS if self.name == DOI_CORPUS else ""
        header = ["Matcher", ">Correct", ">Incorrect", ">Missed", ">Incorrect share", ">Missed share"]
        rows = (
            [
                name,
                *(number(row[count]) for count in ("correct", "incorrect", "missed")),
                *(percent(row[f"{count}_proportion"], 2) for count in ("incorrect", "missed")),
                *(with_interval(row, measure) for measure in _MEASURES),
            ]
            for name, row in self._metrics.items()
        )
        panels = {
            title: {
                name: None if row[key] is None else (row[f"{key}_low"], row[key], row[f"{key}_high"])
                for name, row in self._metrics.items()
            }
            for key, title in _MEASURES.items()
        }
        return [
            tag("p", f"{counted(any_row['labelled'], 'labelled reference')}. {basis}"),
            table([*header, *(f">{title}" for title in _MEASURES.values())], rows, self.page.matcher),
            note("In brackets: 95% intervals. A link to the wrong work is both incorrect and missed."),
            self.page.figure(charts.intervals("The measures with their 95% intervals", panels), self.name),
        ]

    def _curve(self) -> list[object]:
        def points(rows: list[Row]) -> list[charts.Point]:
            return [(row["recall"], row["precision"]) for row in rows if None not in (row["recall"], row["precision"])]

        dots = {name: point for name, row in self._metrics.items() for point in points([row])}
        if _CALIBRATED not in dots:
            return []
        curve = points(
            self._rows("precision_recall_curve", "matcher = ? and threshold >= 0.2 order by threshold", _CALIBRATED)
        )
        far = [name for name, (recall, _) in dots.items() if recall < dots[_CALIBRATED][0] / 20]
        dots = {name: point for name, point in dots.items() if name not in far}
        chart = charts.lines("Precision against recall", ("recall", "precision"), {_CALIBRATED: curve}, dots)
        about = note(f"The line is {_CALIBRATED} at thresholds from 0.2 to 0.99. The dots are the matchers as set.")
        return [self.page.figure(chart, self.name), about, note(f"Far to the left: {', '.join(far)}.") if far else ""]

    def _calibration(self) -> list[object]:
        rows = [
            (
                f"{row['confidence_from']:g} to {row['confidence_to']:g}",
                number(row["labelled"]),
                *(percent(row[name]) for name in ("mean_confidence", "share_correct")),
            )
            for row in self._rows("calibration", "matcher = ? order by confidence_from", _CALIBRATED)
        ]
        shown = table(["Confidence", ">References", ">Mean confidence", ">Best candidate is right"], rows)
        about = note("If the last two columns agree, a confidence can be read as a probability.")
        return [tag("h3", f"Calibration of {_CALIBRATED}"), shown, about] if rows else []

    def _differences(self) -> list[object]:
        found = self.page.rows(
            """select matcher, other_matcher, count(*) filter (is_correct) as right_links,
                count(*) filter (not is_correct) as wrong_links
            from matcher_differences where corpus = ? group by all""",
            self.name,
        )
        cells = {
            (row["matcher"], row["other_matcher"]): joined(
                number(row["right_links"]), " ", tag("small", f"({row['wrong_links']:,})")
            )
            for row in found
        }
        names = self._metrics
        rows = ([one, *("" if one == other else cells.get((one, other), "0") for other in names)] for one in names)
        return [
            tag("h3", "Links that one matcher finds and another does not"),
            table(["Found by", *(f">not {name}" for name in names)], rows, self.page.matcher),
            note("Correct links, and in brackets incorrect ones."),
        ]

    def _by_year(self) -> list[object]:
        series: dict[str, list[charts.Point]] = {name: [] for name in self._metrics}
        for row in self._groups:
            is_year = row["dimension"] == "citing_year" and row["value"].isdecimal()
            if is_year and row["correct"] + row["missed"] >= _LEAST_IN_YEAR:
                series[row["matcher"]].append((int(row["value"]), row["f1"]))
        if max(map(len, series.values())) < 2:
            return []
        chart = charts.lines("F1 by citing year", ("citing year", "F1"), series, x_is_share=False)
        return [self.page.figure(chart, self.name), note(f"Years with at least {_LEAST_IN_YEAR} true links.")]

    def _correctness(self) -> list[object]:
        f1 = {(r["matcher"], r["correctness"], r["ambiguous"]): r["f1"] for r in self._rows("evaluation_correctness")}
        has_marks = self.page.value("select count(mark) from gold_links where corpus = ?", self.name)
        has_ties = any(value != f1[matcher, kind, "unlinked"] for (matcher, kind, _), value in f1.items())
        if not (has_marks or has_ties) or self._metrics[self.page.matcher]["f1"] is None:
            return []
        rows = (
            [kind.capitalize(), _WAYS[way], *(percent(f1.get((name, kind, way)), 2) for name in self._metrics)]
            for kind in ("technical", "empirical")[: 1 + bool(has_marks)]
            for way in (_WAYS if has_ties else ["unlinked"])
        )
        return [
            tag("h3", "F1 under other ways of counting"),
            table(["Correctness", "Ambiguous matches", *(f">{name}" for name in self._metrics)], rows),
            note(
                "“All linked” counts each tied work as a link, and “verified” assumes that the right one is picked. "
                "Empirical correctness counts a link that the citing paper does not make as incorrect, and leaves out "
                "double records and corrections."
                + ("" if has_marks else " This gold marks none, so it equals technical correctness.")
            ),
        ]

    def _inaccuracies(self) -> list[object]:
        found = self._rows("missed_inaccuracies")
        if not found:
            return []
        totals = Counter[str]()
        cells = {}
        for row in found:
            label = f"{row['code']}  {row['name']}"
            totals[label] += row["occurrences"]
            cells[label, row["matcher"]] = joined(
                number(row["occurrences"]), " ", tag("small", percent(row["share"], 0))
            )
        missed = {row["matcher"]: row for row in self._rows("missed_inaccuracy_counts")}
        names = [name for name in self._metrics if name in missed]
        rows = [[label, *(cells.get((label, name), "") for name in names)] for label, _ in totals.most_common()]
        rows.append([tag("b", "Missed links"), *(number(missed[name]["missed"]) for name in names)])
        rows.append([tag("b", "with one inaccuracy"), *(percent(missed[name]["single_share"]) for name in names)])
        return [tag("h3", "Inaccuracies in missed links"), table(["Code", *(f">{name}" for name in names)], rows)]

    def _own_inaccuracies(self) -> list[object]:
        found = self._rows("missed_inaccuracies", "matcher = ? order by occurrences desc, code", self.page.matcher)
        counts = {f"{row['code']}  {row['name']}": row["occurrences"] for row in found[:12]}
        title = f"Inaccuracies in the links that {self.page.matcher} missed"
        return [self.page.figure(charts.bars(title, counts), self.name)] if counts else []

    def _breakdown(self) -> Markup:
        def rows(dimension: str) -> list[Row]:
            return [row for row in self._groups if row["dimension"] == dimension]

        def f1_table(dimension: str, title: str) -> Markup:
            found = {(row["value"], row["matcher"]): row for row in rows(dimension)}
            sizes = {value: row["labelled"] for (value, _), row in found.items()}
            lines = (
                [value, number(size), *(percent(found.get((value, n), {}).get("f1")) for n in self._metrics)]
                for value, size in sizes.items()
            )
            return table([title, ">Labelled", *(f">F1 of {name}" for name in self._metrics)], lines)

        rules = sorted((row for row in rows("rule") if row["precision"] is not None), key=lambda row: -row["labelled"])
        by_rule = (
            [name, row["value"], number(row["correct"]), number(row["incorrect"]), percent(row["precision"])]
            for name in self._metrics
            for row in [row for row in rules if row["matcher"] == name][:10]
        )
        return folded(
            "By kind of reference, by rule and by citing year",
            f1_table("kind", "Kind"),
            tag("h3", "Each matcher's ten commonest rules"),
            table(["Matcher", "Rule", ">Correct", ">Incorrect", ">Precision"], by_rule),
            tag("h3", "By citing year"),
            f1_table("citing_year", "Citing year"),
        )

    def _errors(self) -> list[object]:
        errors = self.page.rows(
            """select ref_id, part, citing_year, true_id, found_id,
                case when true_id is null then 'Incorrect: the cited work is not in the catalogue'
                    when is_incorrect then 'Linked to the wrong work' else 'Missed' end
                || '. Reason: ' || reason as comment
            from (from evaluation_outcomes where corpus = ? and matcher = ? and (is_incorrect or is_missed)
                qualify row_number() over (partition by true_id, found_id order by ref_id, part) = 1)
            qualify row_number() over (partition by is_incorrect order by md5(ref_id), part) <= 3
            order by is_incorrect desc, ref_id, part""",
            self.name,
            self.page.matcher,
        )
        shown = examples(self.page, errors, {"found_id": "Linked to", "true_id": "True target"})
        return [tag("h3", f"Examples of the errors of {self.page.matcher}"), *shown] if shown else []
