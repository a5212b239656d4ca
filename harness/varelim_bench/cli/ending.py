"""How each command that writes a result file ends."""

from ..analysis.scatter import warnings_of
from ..errors import note, warn
from ..measure.runner import outcome
from ..report.terminal import print_runs
from ..store import Run


def conclude(run: Run) -> int:
    """Prints the tables, then what casts doubt on them. Returns the exit status."""
    print_runs([run])
    for warning in warnings_of(run):
        if warning not in run.header.warnings:  # Those were printed at the start.
            warn(warning)
    # A time-out or a stated limit is a result, not a fault.
    faults = [sample for sample in run.records if sample.status in ("wrong", "failed")]
    for sample in faults:
        note(outcome(sample))
    return 1 if faults else 0
