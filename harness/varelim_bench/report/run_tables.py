"""The tables that sum up some runs, for the terminal and for `export`."""

from collections.abc import Sequence

from ..analysis.pooling import by_machine
from ..store import Run
from .blocks import Table
from .speed_tables import challenger_table, speed_table
from .tracking_tables import ablation_tables, history_tables


def run_tables(runs: Sequence[Run]) -> list[Table]:
    tables: list[Table | None] = []
    for machine in by_machine(runs):
        for data in machine.datasets.values():
            tables += [speed_table(data), challenger_table(data)]
        for run in machine.ablations:
            tables += ablation_tables(run)
        for run in machine.histories:
            tables += history_tables(run)
    return list(filter(None, tables))
