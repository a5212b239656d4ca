"""Shows on standard error how far a run is and how long is left."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from ..store import Sample
from .schedule import Schedule, Slot

_LOG_EVERY = 10.0  # seconds between lines, where standard error is not a terminal
_OVERHEAD = 0.02  # seconds that the harness adds to a sample
_USUAL_GROWTH = 4.0  # from one size of a profile to the next


class Display:
    """A bar on a terminal; elsewhere, a line now and then."""

    def __init__(self, total: int, label: str = "") -> None:
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._bar = Progress(
            BarColumn(bar_width=16), MofNCompleteColumn(), TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False), console=self._console,
            transient=True, refresh_per_second=1, redirect_stdout=False)
        self._task = self._bar.add_task("", total=total)
        self._label = label and f"{label}: "
        self._logged = -math.inf
        self._began = time.monotonic()
        self._total, self._done = total, 0

    def __enter__(self) -> "Display":
        if self._console.is_terminal:
            self._bar.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def advance(self, doing: Slot) -> None:
        """For samples that all take about as long."""
        self._done += 1
        pace = (time.monotonic() - self._began) / self._done
        self.show(self._done, self._total, pace * (self._total - self._done), doing)

    def show(self, done: int, total: int, seconds_left: float | None, doing: Slot) -> None:
        left = "" if seconds_left is None else f"about {duration(seconds_left)} left; "
        text = f"{left}{self._label}{doing}"
        self._bar.update(self._task, completed=done, total=total, description=text)
        if not self._console.is_terminal and time.monotonic() - self._logged > _LOG_EVERY:
            self._logged = time.monotonic()
            self._console.print(f"[{done}/{total}] {text}", soft_wrap=True)


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 90 * 60 else f"{seconds / 3600:.1f} h"


class Forecast:
    """The time left in a timed run. Cells differ 100,000-fold, so each gets a forecast."""

    def __init__(self, schedule: Schedule, taken: Iterable[Sample]) -> None:
        self._schedule = schedule
        self._sizes = {program.name: program.sizes for program in schedule.plan.programs}
        self._seconds: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        self._startup: dict[str, float] = {}
        for sample in taken:
            self.record(sample)

    def seconds_left(self, pending: list[Slot]) -> float | None:
        return sum(map(self._cost, pending)) if any(self._seconds.values()) else None

    def record(self, sample: Sample) -> None:
        if sample.seconds is not None and sample.purpose == "startup":
            self._startup[sample.engine] = sample.seconds
        elif sample.seconds is not None:
            self._seconds[sample.program, sample.engine][sample.size] = sample.seconds

    def _cost(self, slot: Slot) -> float:
        if self._schedule.timed_out_at(slot) is not None:
            return 0
        seconds = self._extrapolate(slot)
        timeout = self._schedule.plan.timeout or math.inf
        if slot.round > 1 and (seconds > timeout or self._schedule.is_long(seconds)):
            return 0
        return min(seconds, timeout) + _OVERHEAD

    def _extrapolate(self, slot: Slot) -> float:
        """Supposes that the time beyond start-up grows to the next size as it did to the last."""
        known = self._seconds[slot.program, slot.engine]
        startup, sizes = self._startup.get(slot.engine, 0), self._sizes.get(slot.program)
        if slot.size in known or not known or sizes is None:
            return known.get(slot.size, startup)
        work = [max(known[size] - startup, 0.001) for size in sorted(known)]
        growth = max(1, work[-1] / work[-2]) if len(work) > 1 and work[-2] > 0.01 else _USUAL_GROWTH
        steps = sum(max(known) < size <= slot.size for size in sizes)
        return startup + work[-1] * growth ** min(steps, 20)
