"""From references that the local catalogue cannot resolve to the services' candidates for them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.online.asking import Asker, commonest
from refpipe.online.records import first_of_each
from refpipe.online.services import ADS, ads_token
from refpipe.online.steps import Step
from refpipe.store.years import partition_of
from refpipe.tables import sql
from refpipe.tables.online import SERVICE_ANSWERS, SERVICE_DETAILS, SERVICE_RECORDS, Outcome

_BATCH_ROWS = 5000
_REFERENCE = ["ref_id", "part", "citing_year"]


class Found(NamedTuple):
    """Rows of service_answers, service_records and service_details."""

    answers: pa.Table
    records: pa.Table
    details: pa.Table


@dataclass
class Lookup:
    asker: Asker
    unresolved: Callable[[Iterable[pa.Table], pa.Table], pa.Table]  # the references that some records do not resolve
    score_floor: float | None = None
    years: Collection[str] | None = None  # for the references of other years, only the cache is read

    def run(self, references: pa.Table, steps: list[Step]) -> Found:
        found, waiting = [], references
        for step in steps:
            found.append(self._take(step, waiting))
            if len(found[-1].records) and self._asks_after(step, steps):
                waiting = self.unresolved([waiting], found[-1].records)
        answers, records, details = (pa.concat_tables(tables) for tables in zip(*reversed(found), strict=True))
        return Found(_with_unasked(answers, references), first_of_each(records), first_of_each(details))

    def _asks_after(self, step: Step, steps: list[Step]) -> bool:
        routes = [later.route for later in steps[steps.index(step) + 1 :]]
        return any(
            route.service is not ADS or ads_token() or self.asker.cache.questions(route.name) for route in routes
        )

    def _take(self, step: Step, references: pa.Table) -> Found:
        asked = pa.concat_tables([SERVICE_ANSWERS.empty(), *_questions(step, references)])
        sendable = {
            question
            for question, year in zip(asked["question"].to_pylist(), asked["citing_year"].to_pylist(), strict=True)
            if self.years is None or partition_of(year) in self.years
        }
        # Without a token, what ADS said earlier still counts.
        failures = self.asker.ask(step.route, sendable) if step.route.service is not ADS or ads_token() else {}
        if failures:
            self.asker.reporter.warn(
                f"{len(failures):,} of {len(sendable):,} questions ({step.route.name}) could not be checked: "
                f"{commonest(failures.values())}. The next run asks them again"
            )
        questions, seen = sorted(pc.unique(asked["question"]).to_pylist()), set[str]()
        parts = [
            self._read(step, questions[start : start + _BATCH_ROWS], failures, seen)
            for start in range(0, len(questions) + 1, _BATCH_ROWS)
        ]
        said, records, details = (pa.concat_tables(tables) for tables in zip(*parts, strict=True))
        answers = asked.select([*_REFERENCE, "question"]).join(
            said.drop_columns(_REFERENCE), "question", join_type="inner"
        )
        return Found(SERVICE_ANSWERS.conform(answers), records, details)

    def _read(self, step: Step, questions: list[str], failures: Mapping[str, str], seen: set[str]) -> Found:
        """What the cache holds about each question. A record that is among `seen` is not given again."""
        said: list[dict[str, Any]] = []
        rows = []
        for question in questions:
            asked = {"route": step.route.name, "service": step.route.service.name, "question": question}
            if (answer := self.asker.cache.get(step.route.name, question)) is None:
                if question in failures:
                    said.append(asked | {"outcome": Outcome.FAILED, "cause": failures[question]})
                continue
            timed = asked | {"seconds": answer.seconds}
            if not answer.items:
                outcome = Outcome.FAILED if answer.refusal else Outcome.NOT_FOUND
                said.append(timed | {"outcome": outcome, "cause": answer.refusal})
            for rank, item in enumerate(answer.items, 1):
                row, verdict = self._judge(step, item)
                said.append(timed | verdict | {"rank": rank})
                if row and row["work_id"] not in seen:
                    seen.add(row["work_id"])
                    rows.append(row)
        return Found(SERVICE_ANSWERS.from_rows(said), SERVICE_RECORDS.from_rows(rows), SERVICE_DETAILS.from_rows(rows))

    def _judge(self, step: Step, item: dict[str, Any]) -> tuple[dict[str, Any] | None, dict[str, Any]]:
        """The item's row if it joins the catalogue, and what service_answers says of it."""
        try:
            row, score = step.to_row(item), None if item.get("score") is None else float(item["score"])
            if not row["work_id"]:
                raise ValueError("no id")
        except (TypeError, AttributeError, LookupError, ValueError):
            return None, {"outcome": Outcome.FAILED, "cause": f"{step.route.service.name} sent an unreadable record"}
        is_low = score is not None and score < (self.score_floor or 0)
        verdict = {"outcome": Outcome.BELOW_FLOOR if is_low else Outcome.OFFERED, "score": score}
        return None if is_low else row, verdict | {"record_id": row["work_id"]}


def _questions(step: Step, references: pa.Table) -> Iterator[pa.Table]:
    for batch in references.to_batches(_BATCH_ROWS):
        yield SERVICE_ANSWERS.from_rows(
            [row | {"question": question} for row in batch.to_pylist() for question in set(step.questions(row))]
        )


def _with_unasked(answers: pa.Table, references: pa.Table) -> pa.Table:
    return sql.query(
        f"""from (from answers union all by name
        select *, '{Outcome.NOT_ASKED}' as outcome from listed anti join answers using (ref_id, part))
        order by ref_id, part, route, question, rank""",
        answers=answers,
        listed=references.select(_REFERENCE),
    )
