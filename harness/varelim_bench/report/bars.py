"""Bar charts: a cluster for each program, a bar for each engine."""

from collections.abc import Callable, Sequence

from ..analysis.dataset import Dataset
from ..analysis.evidence import SHORT_SECONDS
from ..analysis.intervals import Estimate
from . import gnuplot, palette, wording
from .blocks import Plot
from .curves import FAULTS, fault_marks, with_ends
from .gnuplot import Drawing

_WIDTH, _HEIGHT = 1000, 380
_CLUSTER = 0.82  # of the distance between two programs
_MARK = f"('{wording.STARTUP_MARK}') with labels font ',11'"

_Bar = tuple[Estimate, bool]  # its height, and whether start-up is heavy


def normalised_chart(name: str, data: Dataset, group: str, engines: Sequence[str]) -> Plot | None:
    """The paper's chart. A bar is at the largest short input, or else at the smallest size."""
    def is_short(program: str, size: int) -> bool:
        cost = data.estimate(program, size, data.reference)
        return data.metric != "time" or cost is not None and cost.value < SHORT_SECONDS

    def bar(program: str, engine: str) -> _Bar | None:
        found = data.speedups(program, engine, data.reference)
        chosen = [each for each in found if is_short(program, each.size)] or found[:1]
        return (chosen[-1].estimate.inverse(), chosen[-1].startup_heavy) if chosen else None

    inputs = ", short inputs" * (data.metric == "time")
    return _chart(f"{name}-{group}", f"{data.metric.capitalize()} relative to {data.reference}: "
                  f"{wording.programs_of(group)}{inputs} (lower is better)",
                  f"normalised {data.metric}", "×", data, group, engines, bar)


def memory_chart(data: Dataset, group: str) -> Plot | None:
    """One size a program, or the bars could not be compared: the largest that most finished."""
    def peak(program: str, size: int, engine: str) -> int | None:
        cell = data.cell(program, size, engine)
        return cell.peak_bytes if cell else None

    def bar(program: str, engine: str) -> _Bar | None:
        _, size = max((sum(bool(peak(program, size, each)) for each in data.engines), size)
                      for size in data.sizes[program])
        found = peak(program, size, engine)
        return (Estimate(found / 2**20), False) if found else None

    return _chart(f"memory-{group}", f"Peak memory: {wording.programs_of(group)}, at the largest "
                  "size that the most engines finished", "MiB", "", data, group, data.engines, bar)


def _chart(name: str, title: str, label: str, unit: str, data: Dataset, group: str,
           engines: Sequence[str], bar: Callable[[str, str], _Bar | None]) -> Plot | None:
    programs = data.groups[group]
    bars = {(program, engine): bar(program, engine) for program in programs for engine in engines}
    if not any(bars.values()):
        return None
    faults = {key: fault for key, found in bars.items()
              if not found and (fault := _fault(data, *key))}
    shown = [engine for engine in engines
             if any(bars[program, engine] or (program, engine) in faults for program in programs)]
    width = _CLUSTER / len(shown)
    drawing = Drawing("place, height, low and high end of its 95% interval, 1 if start-up is heavy")
    heights, marks = [1.0], []
    for column, engine in enumerate(shown):
        look = palette.look(engine)
        places = {program: number + (column + 0.5) * width - _CLUSTER / 2
                  for number, program in enumerate(programs)}
        rows = [(place, *with_ends(found[0]), found[1]) for program, place in places.items()
                if (found := bars[program, engine])]
        # Variants share their engine's colour, so a pattern tells them apart.
        fill = "solid 1 noborder" if engine in palette.ENGINES else f"pattern {4 + column % 4}"
        paint = f"fs {fill} lc rgb '{look.colour}'"
        sides = f"($1-{width * 0.45:.4f}):($1+{width * 0.45:.4f})"
        drawing.draw(engine, rows, f"using 1:2:{sides}:(1):2 with boxxyerror {paint}",
                     "using 1:2:3:4 with yerrorbars lc rgb '#111111' lw 1 ps 0",
                     f"using 1:($5 == 1 && $2 >= 1 ? $2 : NaN):{_MARK} offset 0,0.7",
                     f"using 1:($5 == 1 && $2 < 1 ? $2 : NaN):{_MARK} offset 0,-0.7")
        drawing.key(engine, f"with boxes {paint}")
        heights += [height for row in rows for height in row[1:4] if height > 0]
        marks += [(place, look, faults[program, engine]) for program, place in places.items()
                  if (program, engine) in faults]
    names = [gnuplot.shorten(program, 24) for program in programs]
    crowded = 8 * max(map(len, names)) * len(names) > _WIDTH - 100
    heavy = any(found[1] for found in bars.values() if found)
    settings = [f"set xrange [-0.5:{len(programs) - 0.5}]", f"set ylabel {gnuplot.quote(label)}",
                gnuplot.tics("x", enumerate(names), "rotate by 30 right" * crowded),
                *gnuplot.log_axis(heights, unit, 0.14 if marks or heavy else 0.06), gnuplot.rule_at(1),
                *[f"set xlabel '{wording.STARTUP_MARK} start-up is over 10% of a time'"] * heavy,
                *fault_marks(drawing, marks)]
    return drawing.plot(name, title, settings, _WIDTH, _HEIGHT + 60 * crowded)


def _fault(data: Dataset, program: str, engine: str) -> str | None:
    cells = (data.cell(program, size, engine) for size in data.sizes[program])
    return next((cell.status for cell in cells if cell and cell.status in FAULTS), None)
