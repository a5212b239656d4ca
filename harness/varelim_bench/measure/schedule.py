"""Which samples a plan still needs, and in what order.

This follows from the plan and the samples taken so far and from nothing else, so a resumed run
goes on exactly as it would have.
"""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..baselines import BASELINES
from ..store import LEAK_PROGRAM, STARTUP_PROGRAM, Plan, Purpose, Sample, Status
from . import probes

Item = TypeVar("Item")


@dataclass(frozen=True)
class Slot:
    """A sample to be taken."""

    program: str
    size: int
    engine: str
    round: int = 1
    purpose: Purpose = "benchmark"

    def __str__(self) -> str:
        return f"{self.program} {self.size} on {self.engine}"

    def sample(self, status: Status, reason: str = "") -> Sample:
        return Sample(self.program, self.size, self.engine, self.round, status, self.purpose,
                      reason=reason)


def shuffled(items: Iterable[Item], seed: int | None, *occasion: object) -> list[Item]:
    generator = random.Random(repr((seed, *occasion)))
    # Unlike shuffle(), random() is promised to give the same numbers in every Python.
    return sorted(items, key=lambda _: generator.random())


def batches(plan: Plan) -> list[list[Slot]]:
    """One batch is one round of every program's n-th size; no slot in it depends on another.

    The probes and small sizes come first, so a run cut short has whole cells. The rounds of a cell
    lie apart, so that one disturbance does not fall on all of them.
    """
    def side_by_side(engines: Sequence[str], program: str, size: int, number: int,
                     purpose: Purpose = "benchmark") -> list[Slot]:
        return [Slot(program, size, engine, number, purpose)
                for engine in shuffled(engines, plan.seed, program, size, number)]

    rounds = range(1, plan.rounds + 1)
    result = [side_by_side(plan.engines, STARTUP_PROGRAM, probes.STARTUP_SIZE, number, "startup")
              for number in rounds if plan.metric == "time"]
    ours = [engine for engine in plan.engines if engine not in BASELINES]
    result += [side_by_side(ours, LEAK_PROGRAM, size, 1, "leak") for size in plan.leak_sizes]
    for rank in range(max((len(program.sizes) for program in plan.programs), default=0)):
        rows = [(program, program.sizes[rank])
                for program in plan.programs if rank < len(program.sizes)]
        for number in rounds:
            result.append([slot for program, size in rows
                           for slot in side_by_side(plan.engines, program.name, size, number)
                           if size in program.sizes_for(slot.engine)])
    return result


class Schedule:
    def __init__(self, plan: Plan, taken: Iterable[Sample] = ()) -> None:
        self.plan = plan
        self.batches = batches(plan)
        self._taken: set[tuple[str, int, str, int]] = set()
        self._closed: set[tuple[str, int, str]] = set()
        self._timed_out_at: dict[tuple[str, str], int] = {}
        for sample in taken:
            self.record(sample)

    def record(self, sample: Sample) -> None:
        cell = sample.program, sample.size, sample.engine
        self._taken.add((*cell, sample.round))
        if sample.status != "ok" or sample.round == 1 and self.is_long(sample.seconds or 0):
            self._closed.add(cell)
        if sample.status == "timeout":
            self._timed_out_at.setdefault((sample.program, sample.engine), sample.size)

    def is_long(self, seconds: float) -> bool:
        return self.plan.long_sample is not None and seconds > self.plan.long_sample

    def needs(self, slot: Slot) -> bool:
        cell = slot.program, slot.size, slot.engine
        return cell not in self._closed and (*cell, slot.round) not in self._taken

    def pending(self) -> list[Slot]:
        return [slot for batch in self.batches for slot in batch if self.needs(slot)]

    def timed_out_at(self, slot: Slot) -> int | None:
        """The smaller size at which this engine ran out of time on this program, if it did."""
        return self._timed_out_at.get((slot.program, slot.engine))
