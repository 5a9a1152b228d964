"""The measures of Olensky, Schmidt and van Eck."""

from dataclasses import dataclass

import pyarrow as pa

from refpipe import sql


@dataclass(frozen=True)
class Counts:
    correct: int
    incorrect: int
    missed: int

    def measures(self) -> dict[str, float | None]:
        """Fractions of 1, or None where there is nothing to divide by."""
        linked, true = self.correct + self.incorrect, self.correct + self.missed
        return {
            "precision": _share(self.correct, linked),
            "recall": _share(self.correct, true),
            "f1": _share(2 * self.correct, linked + true),
            "missed_proportion": _share(self.missed, true),
            "incorrect_proportion": _share(self.incorrect, linked),
        }


def count_matches(links: pa.Table, gold: pa.Table) -> Counts:
    """A link to the wrong work is both incorrect and missed. An entry is scored by its first resolved part."""
    counted = sql.query(
        """
        with linked as
            (select ref_id, arg_min(work_id, part) as found from links where status = 'resolved' group by all)
        select count(*) filter (found = work_id) as correct,
            count(*) filter (found is not null and found is distinct from work_id) as incorrect,
            count(*) filter (work_id is not null and found is distinct from work_id) as missed
        from gold left join linked using (ref_id)
        """,
        links=links,
        gold=gold,
    )
    return Counts(**counted.to_pylist()[0])


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None
