"""How `run` and `ablate` begin: with the run that --resume means, or else a new one."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ..catalog import Catalog
from ..measure import machine, resuming, runner
from ..measure.interpreter import Interpreter
from ..measure.planning import Selection
from ..store import Ablation, Plan, Run


def resume_or_start(arguments: argparse.Namespace, selection: Selection, catalog: Catalog,
                    interpreter: Interpreter, make_plan: Callable[[], Plan],
                    ablation: Ablation | None = None) -> Run:
    # Planned only when needed: --resume alone must not ask for the default profile's tools.
    plan = cache(make_plan)
    if arguments.resume and (run := resuming.resume(
            arguments.results, arguments.machine, selection, catalog, interpreter, ablation, plan)):
        return run
    header = runner.new_header(plan(), machine.describe(arguments.machine), interpreter.binary)
    return runner.start(replace(header, ablation=ablation), arguments.results, catalog, interpreter)
