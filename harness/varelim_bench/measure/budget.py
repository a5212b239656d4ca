"""Fits a plan into a time budget, from a short pilot whose timings are never stored.

The rounds are fixed before the run. Stopping once a verdict looked clear would bias it.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from ..catalog import Growth
from ..metrics import METRICS
from ..store import STARTUP_PROGRAM, Plan
from ..subjects import subject
from .forecast import Forecast
from .planning import Selection
from .progress import Display, duration
from .sampler import Sampler
from .schedule import BUDGETED_STARTUPS, Schedule, Slot

_Row = tuple[str, int]  # a program and a size, whose cells share their rounds

_TELLING = 0.05  # seconds beyond start-up, from which a pilot's time can be scaled up
_PILOT_STEPS = 8
_PILOT_TIMEOUT = 2.0
_MOST_ROUNDS = 60
# A subject's only size answers a question, and a further size only refines the answer.
_ONLY_SIZE_IS_WORTH = 10


def rehearse(plan: Plan, sampler: Sampler, selection: Selection) -> tuple[Plan, list[str]]:
    """The plan, fitted to its budget if it has one, and what to tell the user about that."""
    deadline = time.monotonic() + (plan.budget or 0)
    forecast = _pilot(plan, sampler)
    if not plan.budget:
        return plan, [_estimate(plan, forecast), *_long_rows(plan, forecast)]
    # On a slow machine the pilot may take much of the budget. It must not leave the run nothing.
    seconds = max(deadline - time.monotonic(), 2 / 3 * plan.budget)
    fitted = fit(plan, forecast, seconds,
                 more_rounds=not (selection.rounds or METRICS[plan.metric].exact))
    lost = _rows(plan.cells.keys() - fitted.cells.keys(), plan)
    if plan.leak_sizes != fitted.leak_sizes:
        lost.append("the leak probe")
    outcome = (f"left out for a budget of {duration(plan.budget)}:" if lost
               else f"everything fits in the budget of {duration(plan.budget)}")
    return fitted, [_estimate(fitted, forecast), outcome, *(f"  {line}" for line in lost)]


def _pilot(plan: Plan, sampler: Sampler) -> Forecast:
    """Runs each subject on each program, at growing sizes, until its pace is known."""
    schedule = Schedule(replace(plan, rounds=1))
    forecast, sizes = Forecast(schedule, sampler.programs), defaultdict(list)
    for slot in schedule.pending():
        sizes[slot.program, slot.engine].append(slot)
    with Display("pilot") as display:
        for done, ((name, engine), slots) in enumerate(sizes.items()):
            if display.is_due():
                display.show(done, len(sizes) - done, "", slots[0])
            if name == STARTUP_PROGRAM:
                sampler.warm_up(engine)
            if growth := sampler.programs[name].growth:
                _find_pace(slots, growth, sampler, forecast)
                continue
            # Without a law of growth, only trying a size tells what it costs.
            for slot in slots:
                seconds = sampler.rehearse(slot, max(_PILOT_TIMEOUT, (plan.budget or 0) / 30))
                forecast.record(slot, seconds or math.inf)
                if not seconds:
                    break
    return forecast


def _find_pace(slots: Sequence[Slot], growth: Growth, sampler: Sampler, forecast: Forecast) -> None:
    """Looks for a size that is quick, and yet long enough to scale up from."""
    startup, largest = forecast.startup(slots[0].engine), slots[-1].size
    telling = _TELLING + startup / 2
    size = growth.scaled(slots[0].size, 1 / 20)
    for _ in range(_PILOT_STEPS):
        slot = replace(slots[0], size=size)
        seconds = sampler.rehearse(slot, _PILOT_TIMEOUT + startup)
        if seconds is None:
            size = growth.scaled(size, 1 / 1000)
            continue
        forecast.record(slot, seconds)
        if seconds - startup > telling or size >= largest:
            return
        factor = 1.5 * telling / max(seconds - startup, telling / 10)
        size = min(largest, max(size + 1, growth.scaled(size, factor)))
    forecast.record(slot, seconds or math.inf)


def fit(plan: Plan, forecast: Forecast, seconds: float, more_rounds: bool) -> Plan:
    """Drops the dearest cells until the plan's rounds fit, then adds rounds if it may."""
    costs: dict[Slot, float] = defaultdict(float)  # of all the rounds of each cell
    for slot in Schedule(plan).pending():
        costs[replace(slot, round=1)] += forecast.seconds([slot])
    if sum(cost for slot, cost in costs.items() if slot.purpose == "leak") > seconds / 5:
        plan = replace(plan, leak_sizes=())
        costs = {slot: cost for slot, cost in costs.items() if slot.purpose != "leak"}
    cells = [slot for slot in costs if slot.purpose == "benchmark"]
    smallest = {(slot.program, slot.engine): slot for slot in reversed(cells)}

    def dearness(slot: Slot) -> tuple[float, int]:
        expected, only = forecast.extrapolate(slot), slot == smallest[slot.program, slot.engine]
        expected = min(expected, plan.engine_timeouts.get(slot.engine, math.inf))
        if expected > 2 * (plan.timeout or math.inf):  # It would spend its time on no figure.
            return math.inf, slot.size
        return expected / (_ONLY_SIZE_IS_WORTH if only else 1), slot.size

    cells.sort(key=dearness)
    # The cheapest two cells that give a speedup stay whatever happens, so that there is a run.
    pairs = ({slot, replace(slot, engine=subject(slot.engine).over)} for slot in cells)
    least = next((pair for pair in pairs if len(pair & costs.keys()) == 2), {cells[0]})
    cells = [slot for slot in cells if slot not in least]
    while cells and (sum(costs.values()) > seconds or dearness(cells[-1])[0] == math.inf):
        dropped = cells.pop()
        # Without the cell that its speedup is taken over, a cell would say nothing.
        for slot in (dropped, *(each for each in cells
                                if replace(each, engine=subject(each.engine).over) == dropped)):
            costs.pop(slot, None)
        cells = [slot for slot in cells if slot in costs]
    cells += least
    spare = seconds - sum(costs.values()) if more_rounds else 0
    if spare > 0:
        startup = sum(cost for slot, cost in costs.items() if slot.purpose == "startup")
        spare -= startup * max(0, BUDGETED_STARTUPS / plan.rounds - 1)
    return _with_cells(plan, set(cells), _rounds(plan, cells, forecast, spare))


def _rounds(plan: Plan, cells: Iterable[Slot], forecast: Forecast,
            spare: float) -> dict[_Row, int]:
    """Each further round goes to the row that has had the least time, so short rows get many."""
    costs: dict[_Row, float] = defaultdict(float)
    for slot in cells:
        costs[slot.program, slot.size] += forecast.seconds([replace(slot, round=2)])
    fewer = {program.name: program.size_rounds for program in plan.programs}
    rounds = {(name, size): fewer[name].get(str(size), plan.rounds) for name, size in costs}
    while rows := [row for row in costs if rounds[row] < _MOST_ROUNDS and 0 < costs[row] < spare]:
        row = min(rows, key=lambda row: (rounds[row] + 1) * costs[row])
        rounds[row] += 1
        spare -= costs[row]
    return rounds


def _with_cells(plan: Plan, cells: set[Slot], rounds: dict[_Row, int]) -> Plan:
    most, programs = max(rounds.values()), []
    for program in plan.programs:
        given = {engine: tuple(size for size in program.sizes
                               if Slot(program.name, size, engine) in cells)
                 for engine in plan.engines}
        programs.append(replace(
            program,
            engine_sizes={engine: own for engine, own in given.items() if own != program.sizes},
            size_rounds={str(size): count for (name, size), count in rounds.items()
                         if name == program.name and count < most}))
    return replace(plan, rounds=most, programs=tuple(programs))


def _estimate(plan: Plan, forecast: Forecast) -> str:
    pending = Schedule(plan).pending()
    unknown = any(forecast.extrapolate(slot) == math.inf for slot in pending)
    cells = plan.cells
    fewest = min(cells.values())
    rounds = f"{fewest} to {plan.rounds}" if fewest < plan.rounds else plan.rounds
    return (f"cells: {len(cells)}, rounds: {rounds}, samples: {len(pending)}, time: "
            f"{'at most' if unknown else 'about'} {duration(forecast.seconds(pending))}")


def _long_rows(plan: Plan, forecast: Forecast) -> list[str]:
    """When each will be done, for whoever means to interrupt the run."""
    seconds: dict[_Row, float] = defaultdict(float)
    for slot in Schedule(plan).pending():
        seconds[slot.program, slot.size] += forecast.seconds([slot])
    rows = [row for row in plan.long_rows if row in seconds]
    ends = accumulate((seconds[row] for row in rows),
                      initial=sum(seconds[row] for row in seconds if row not in rows))
    names = ["all but the long rows", *(f"{name} {size}" for name, size in rows)]
    return [f"  {name}: done after {duration(end)}" for name, end in zip(names, ends) if rows]


def describe(plan: Plan) -> list[str]:
    """A line for each program."""
    return _rows(set(plan.cells), plan)


def _rows(cells: set[tuple[str, int, str]], plan: Plan) -> list[str]:
    lines = []
    for program in plan.programs:
        alike = defaultdict(list)
        for size in program.sizes:
            engines = [each for each in plan.engines if (program.name, size, each) in cells]
            alike["all" if len(engines) == len(plan.engines) > 3 else ", ".join(engines)].append(
                str(size))
        if parts := [f"{', '.join(sizes)} on {who}" for who, sizes in alike.items() if who]:
            lines.append(f"{program.name}: {'; '.join(parts)}")
    return lines
