"""Measure programs on engines and baselines, check every answer, and print the table.

Each sample is appended to RESULTS/MACHINE/RUN.jsonl as it is taken.
"""

import argparse
from functools import cache

from .. import catalog, paths
from ..measure import machine, planning, resuming, runner
from ..measure.interpreter import Interpreter
from . import ending, options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_selection(parser)
    options.add_destination(parser)


def execute(arguments: argparse.Namespace) -> int:
    programs, interpreter = catalog.load(), Interpreter(paths.varelim())
    selection = options.selection_from(arguments)
    plan = cache(lambda: planning.make_plan(selection, programs, interpreter))
    run = None
    if arguments.resume:
        run = resuming.resume(arguments.results, arguments.machine, selection, programs,
                              interpreter, lambda header: header.kind == "run", plan)
    if run is None:
        header = runner.new_header(plan(), machine.describe(arguments.machine), interpreter.binary)
        run = runner.start(header, arguments.results, programs, interpreter)
    return ending.conclude(run)
