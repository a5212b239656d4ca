"""The one sampling loop, under `run`, `ablate`, `check`, `history` and `bisect`."""

import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from multiprocessing.pool import ThreadPool

from .. import process
from ..errors import UsageError
from ..metrics import METRICS
from ..store import Sample
from .forecast import Forecast
from .progress import Display
from .sampler import Sampler
from .schedule import Schedule, Slot


def take_samples(schedule: Schedule, samplers: Mapping[str, Sampler],
                 label: str = "") -> Iterator[Sample]:
    """Yields each pending sample as it is taken. `samplers` has one for each slot's build."""
    exact = METRICS[schedule.plan.metric].exact
    workers = process.usable_cores() if exact else 1
    forecast = Forecast(schedule, next(iter(samplers.values())).programs)

    def take(slot: Slot) -> Sample:
        if (size := schedule.timed_out_at(slot)) is not None:
            return replace(slot.sample("skipped", f"timed out at size {size}"), timed_out_at=size)
        if display.is_due():
            pending = schedule.pending()
            display.show(len(schedule.taken), len(pending), forecast.time_left(pending, workers),
                         slot)
        began = time.monotonic()
        sample = samplers[slot.build].take(slot)
        forecast.record(slot, time.monotonic() - began)
        return sample

    with Display(label) as display, ExitStack() as stack:
        pool = stack.enter_context(_pool(workers)) if exact else None
        if not exact:
            for build, engine in {(slot.build, slot.engine) for slot in schedule.pending()}:
                samplers[build].warm_up(engine)
        for batch in schedule.batches:
            slots = list(filter(schedule.needs, batch))
            # A timing stays in this thread, so that the next one waits until it has been stored.
            for sample in pool.imap(take, slots) if pool else map(take, slots):
                schedule.record(sample)
                yield sample


def _pool(workers: int) -> ThreadPool:
    """Not a ThreadPoolExecutor, which after Ctrl-C would wait for the samples in progress."""
    try:
        return ThreadPool(workers)
    except OSError as error:
        raise UsageError(f"Python cannot make a lock in /dev/shm: {error.strerror}") from error
