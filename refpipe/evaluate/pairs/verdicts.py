"""Which of the stored verdicts on pairs hold for the project as it is now."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import duckdb

from refpipe.evaluate.decisions import Decisions, Name, PairVerdict
from refpipe.evaluate.pairs.kinds import KINDS, VERSIONS, Kind, standing, things_named
from refpipe.graph.rulings import Ruling
from refpipe.store.run import Run


class Agreeing:
    """Rulings that can all hold at once, each under a number."""

    def __init__(self, kind: Kind) -> None:
        self.kind, self.rulings = kind, dict[int, Ruling]()
        self._naming: dict[str, list[tuple[int, str]]] = defaultdict(list)  # a ruling's number and its other end

    def add(self, number: int, ruling: Ruling) -> None:
        self.rulings[number] = ruling
        self._naming[ruling.one].append((number, ruling.other))
        self._naming[ruling.other].append((number, ruling.one))

    def on_pair(self, one: str, other: str) -> list[int]:
        return [number for number, end, _ in self._around(one) if end == other]

    def opposing(self, ruling: Ruling) -> list[int]:
        """Some that together contradict it: if it parts a and c, those that join a to b and b to c."""
        if self.kind is VERSIONS and ruling.verdict == "same":
            for number, end, verdict in self._around(ruling.one):
                if verdict == "same" and end != ruling.other:
                    return [number]
        for joining in (("same",), ("same", "editions")):
            ones = self._reached(ruling.one, joining)
            if ruling.verdict not in joining:
                if ruling.other in ones:
                    return sorted(ones[ruling.other])
                continue
            others = self._reached(ruling.other, joining)
            for name, way in ones.items():
                for number, end, verdict in self._around(name):
                    if verdict not in joining and end in others:
                        return sorted({*way, number, *others[end]})
        return []

    def _around(self, name: str) -> Iterator[tuple[int, str, str]]:
        return ((at, end, self.rulings[at].verdict) for at, end in self._naming[name] if at in self.rulings)

    def _reached(self, start: str, joining: tuple[str, ...]) -> dict[str, list[int]]:
        ways, waiting = {start: list[int]()}, [start]
        for name in waiting:
            for number, end, verdict in self._around(name):
                if verdict in joining and end not in ways:
                    ways[end] = [*ways[name], number]
                    waiting.append(end)
        return ways


def pairs_now(
    database: duckdb.DuckDBPyConnection, kind: Kind, pairs: Sequence[tuple[Name, Name]]
) -> list[tuple[str, str] | str]:
    """Each pair's names of today, or why it has none."""
    sides = [kind.names_now(database, names, not side) for side, names in enumerate(zip(*pairs, strict=True))]
    found: list[tuple[str, str] | str] = []
    for (first, second), one, other in zip(pairs, *sides, strict=True):
        if one is None or other is None:
            found.append(kind.lacking.format((second if one else first)[0]))
        else:
            found.append((one, other) if one != other else f"both of the pair are '{one}'")
    return found


def latest(decisions: Decisions, kind: Kind) -> dict[int, PairVerdict]:
    """The last word on each pair that is no withdrawal, by line, newest first."""
    stored = decisions.pair_verdicts(kind.name)
    lines = sorted({verdict.names: line for line, verdict in stored.items()}.values(), reverse=True)
    return {line: stored[line] for line in lines if stored[line].verdict != "withdraw"}


def in_force(
    database: duckdb.DuckDBPyConnection, kind: Kind, stored: dict[int, PairVerdict]
) -> tuple[Agreeing, dict[int, str]]:
    """Those of `latest` that apply, and why each other line does not."""
    held, faults = Agreeing(kind), {}
    now = pairs_now(database, kind, [(verdict.one, verdict.other) for verdict in stored.values()])
    for (line, verdict), pair in zip(stored.items(), now, strict=True):
        if isinstance(pair, str):
            faults[line] = f"{pair}; the verdict is kept for when it applies again"
        elif against := held.opposing(ruling := verdict.ruling(*pair)):
            faults[line] = f"it contradicts {numbered('line', against)}; the later verdicts hold"
        else:
            held.add(line, ruling)
    return held, faults


def rulings_for(run: Run, kind: Kind) -> list[Ruling]:
    if not (stored := latest(Decisions(run.project.folder), kind)):
        return []
    with run.store.connect() as database:
        return list(in_force(database, kind, stored)[0].rulings.values())


def pair_problems(database: duckdb.DuckDBPyConnection, decisions: Decisions) -> Iterator[dict]:
    """Rows of label_problems: every verdict that the results do not follow."""
    for kind in KINDS.values():
        held, faults = in_force(database, kind, stored := latest(decisions, kind))
        things = things_named(database, kind, [name for ruling in held.rulings.values() for name in ruling[:2]])
        for line, (one, other, verdict) in held.rulings.items():
            if one not in things or other not in things:
                faults[line] = kind.lacking.format(other if one in things else one)
            elif standing(things[one], things[other]) != verdict:
                faults[line] = "it cannot hold, since another verdict joins other spellings of the same two works"
        for line, cause in sorted(faults.items()):
            place = {"source_file": str(decisions.pair_file(kind.name)), "line": line}
            yield place | {"cause": cause, "text": f"{stored[line].one[0]} | {stored[line].other[0]}"}


def numbered(noun: str, numbers: Sequence[int]) -> str:
    return f"{noun}{'s' * (len(numbers) > 1)} {', '.join(map(str, sorted(numbers)))}"
