"""A table as Markdown, LaTeX, CSV and JSON. Whatever a name holds, it stays text in each."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from .blocks import Datum, Entry, Table, printable

_PAGE_ROWS, _PAGE_COLUMNS = 28, 5  # of figures, in LaTeX
_LATEX = str.maketrans({
    **{each: f"\\{each}" for each in "&%$#_{}"}, "[": "{[}", "]": "{]}", "*": "{*}",
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}", '"': r"\texttt{\char34}", "×": r"$\times$", "†": r"\dag{}",
    "–": "--", "−": "$-$", "→": r"$\to$"})


def markdown_text(text: str) -> str:
    # An underscore inside a word, or a bracket that opens no link, is plain already.
    return re.sub(r"[\\`*<>|&$~#]|(?<![^\W_])_|_(?![^\W_])|(?<=\])[(\[:]", r"\\\g<0>",
                  printable(text))


def markdown_entry(entry: Entry) -> str:
    ratio, detail = markdown_text(entry.ratio), markdown_text(entry.detail)
    if detail and not detail.startswith("["):
        detail = f"({detail})"
    return " ".join(filter(None, (markdown_text(entry.text), ratio and f"**{ratio}**", detail)))


def markdown(table: Table) -> str:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |\n"

    rows = table.shown_rows() if table.prose else table.rows
    alignment = (":--" if column < table.labels else "--:" for column in range(len(table.columns)))
    return "".join((
        f"### {markdown_text(table.title)}\n\n", line(map(markdown_text, table.columns)),
        line(alignment), *(line(map(markdown_entry, row)) for row in rows),
        f"\n{markdown_text(' '.join(table.notes))}\n" * bool(table.notes)))


def latex(table: Table) -> str:
    """`table` environments that need no package: several, where one would not fit a page."""
    labels, count = list(range(table.labels)), len(table.columns)
    spans = [[*labels, *range(count)[start:start + _PAGE_COLUMNS]]
             for start in range(table.labels, count, _PAGE_COLUMNS)] or [labels]
    height = _PAGE_ROWS // 2 if table.prose else _PAGE_ROWS
    pieces = [replace(table, columns=[table.columns[column] for column in span],
                      rows=[[row[column] for column in span]
                            for row in table.rows[start:start + height]])
              for span in spans for start in range(0, len(table.rows) or 1, height)]
    return "\n".join(_latex_float(piece, f" ({number} of {len(pieces)})" * (len(pieces) > 1))
                     for number, piece in enumerate(pieces, 1))


def _latex_float(table: Table, part: str) -> str:
    def text(plain: str) -> str:
        return printable(plain).translate(_LATEX)

    def cell(entry: Entry) -> str:
        first = text(f"{entry.text} {entry.ratio}".strip())
        if not entry.detail:
            return first
        detail = rf"{{\tiny {text(entry.detail)}}}"
        if table.prose:
            return f"{first} {detail}"
        return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{first} \\ {detail}\end{{tabular}}"

    def line(cells: Iterable[str]) -> str:
        return " & ".join(cells) + r" \\"

    count = len(table.columns)
    alignment = (rf"*{{{count}}}{{p{{{0.85 / count:.2f}\linewidth}}}}" if table.prose
                 else "l" * table.labels + "r" * (count - table.labels))
    return "\n".join((
        r"\begin{table}[htbp]", r"\centering\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{text(table.title + part)}}}",
        r"\makebox[\linewidth]{%", rf"\begin{{tabular}}{{{alignment}}}", r"\hline",
        line(map(text, table.columns)), r"\hline",
        *(line(map(cell, row)) for row in table.shown_rows()), r"\hline", r"\end{tabular}}",
        rf"\par\smallskip {text(' '.join(table.notes))}", r"\end{table}", ""))


def csv_text(rows: Iterable[Sequence[Datum]]) -> str:
    def inert(value: Datum) -> Datum:
        # A spreadsheet would run these as formulas; the apostrophe makes them text.
        risky = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
        return f"'{value}" if risky else value

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(inert, row) for row in rows)
    return out.getvalue()


def _data(entry: Entry) -> dict[str, Datum]:
    return entry.data or {"": str(entry)}


def _csv(table: Table) -> str:
    """An entry that holds several figures becomes several columns."""
    fields = [list(dict.fromkeys(key for row in table.rows for key in row[column].data)) or [""]
              for column in range(len(table.columns))]
    heading = [f"{name} {key}".strip() for name, keys in zip(table.columns, fields) for key in keys]
    return csv_text([heading, *([_data(entry).get(key) for entry, keys in zip(row, fields)
                                 for key in keys] for row in table.rows)])


def _json(table: Table) -> str:
    rows = [[_data(entry).get("", entry.data) for entry in row] for row in table.rows]
    content = {"title": table.title, "columns": table.columns, "rows": rows, "notes": table.notes}
    return json.dumps(content) + "\n"


BY_SUFFIX: dict[str, Callable[[Table], str]] = {
    "csv": _csv, "json": _json, "md": markdown, "tex": latex}
