"""Measure programs on engines and baselines, check every answer, and print the table.

Each sample is appended to RESULTS/MACHINE/RUN.jsonl as it is taken.
"""

import argparse

from .. import catalog, paths
from ..measure import planning
from ..measure.interpreter import Interpreter
from . import ending, options, starting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_selection(parser)
    options.add_destination(parser)


def execute(arguments: argparse.Namespace) -> int:
    programs, interpreter = catalog.load(), Interpreter(paths.varelim())
    selection = options.selection_from(arguments)
    return ending.conclude(starting.resume_or_start(
        arguments, selection, programs, interpreter,
        lambda: planning.make_plan(selection, programs, interpreter)))
