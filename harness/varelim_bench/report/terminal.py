"""Tables in the terminal."""

from collections.abc import Iterable, Sequence

import rich.box
import rich.table
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ..store import Run
from .blocks import Entry, Table, printable
from .run_tables import run_tables

_STYLES = {"": "", "good": "green", "bad": "red", "unsure": "yellow", "quiet": "dim"}
_GAP = 2  # between two columns
_PIPE_WIDTH = 200  # a file or a pipe has no width of its own


def print_runs(runs: Sequence[Run], console: Console | None = None) -> None:
    """What a command that measures prints when it ends."""
    print_tables(run_tables(runs), console)


def print_tables(tables: Iterable[Table], console: Console | None = None) -> None:
    console = console or Console()
    if not console.is_terminal:
        console = Console(file=console.file, width=_PIPE_WIDTH)
    for table in tables:
        _print(console, Text(printable(table.title), "bold"))
        for columns in _pages(table, console.width) if table.rows else ():
            _print(console, _rich_table(table, columns))
        if table.notes:
            _print(console, Text(printable(" ".join(table.notes)), "dim"))


def _print(console: Console, item: Text | rich.table.Table) -> None:
    """After a blank line."""
    with console.capture() as capture:
        console.print(item, width=min(console.width, 100) if isinstance(item, Text) else None)
    # In the C locale of an old system, a "×" must not cost the user the whole table.
    written = "\n" + "".join(line.rstrip() + "\n" for line in capture.get().splitlines())
    console.file.write(written.encode(console.encoding, "replace").decode(console.encoding))
    console.file.flush()  # In a log of both streams, a later warning must come later.


def _pages(table: Table, width: int) -> list[list[int]]:
    """Columns that do not fit go on in a further table, which repeats the labels."""
    if table.prose:
        return [list(range(len(table.columns)))]  # Sentences wrap instead.
    widths = [_GAP + max(cell_len(heading), *(cell_len(line) for row in table.rows
                                              for line in _text(row[column]).plain.split("\n")), 0)
              for column, heading in enumerate(table.columns)]
    return table.spans(widths, width)


def _rich_table(table: Table, columns: list[int]) -> rich.table.Table:
    drawn = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
    for column in columns:
        drawn.add_column(Text(printable(table.columns[column])), overflow="fold",
                         justify="left" if column < table.labels else "right")
    for row in table.rows:
        drawn.add_row(*(_text(row[column]) for column in columns))
    return drawn


def _text(entry: Entry) -> Text:
    tone = _STYLES[entry.tone]
    first = ((entry.text, "" if entry.ratio else tone), (entry.ratio, f"bold {tone}"))
    text = Text(" ").join(Text(printable(part), style) for part, style in first if part)
    return text.append(f"\n{printable(entry.detail)}", "dim") if entry.detail else text
