"""Shows on standard error how far a run is and how long is left."""

import math
import os
import sys
import time

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_LOG_EVERY = 10.0  # seconds between lines, where no bar can be drawn
_NARROWEST = 60  # columns that hold the bar and the time left


class Display:
    """A bar on a terminal that can redraw a line; elsewhere, a line now and then."""

    def __init__(self, label: str) -> None:
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._bar = Progress(
            BarColumn(bar_width=16), MofNCompleteColumn(), TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False), console=self._console,
            transient=True, refresh_per_second=1, redirect_stdout=False)
        self._task = self._bar.add_task("")
        self._label = f"{label}: " if label else ""
        # FORCE_COLOR makes Rich take a CI's log for a terminal.
        self._draws = (sys.stderr.isatty() and bool(os.environ.get("TERM"))
                       and self._console.is_interactive and self._console.width >= _NARROWEST)
        self._shown = -math.inf

    def __enter__(self) -> "Display":
        if self._draws:
            self._bar.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._draws:
            self._bar.stop()

    def is_due(self) -> bool:
        return self._draws or time.monotonic() - self._shown > _LOG_EVERY

    def show(self, done: int, pending: int, time_left: str, doing: object) -> None:
        self._shown = time.monotonic()
        left = f"{time_left} left; " if time_left else ""
        text = f"{left}{self._label}{doing}"
        self._bar.update(self._task, completed=done, total=done + pending, description=text)
        if not self._draws:
            sys.stderr.write(f"[{done}/{done + pending}] {text}\n")


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 90 * 60 else f"{seconds / 3600:.1f} h"
