"""Data in memory as a file, so that it is read by the same rules as any other."""

import csv
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ._calls import Caller
from ._frames import Columns
from ._text import text_of


def _cell(value: Any, is_item: bool) -> str:
    try:
        return text_of(value)
    except TypeError:
        if is_item:
            raise
        return str(value)


def csv_of(columns: Columns, item_columns: list[str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(heading for heading, _ in columns)
    cells = ([_cell(value, name in item_columns) for value in values] for name, values in columns)
    writer.writerows(zip(*cells, strict=True))
    return text.getvalue()


def _row_at(table: str, line: int) -> str:
    reader = csv.reader(io.StringIO(table, newline=""))
    try:
        row = next((row for row, _ in enumerate(reader) if reader.line_num >= line), 0)
    except csv.Error:
        return f"line {line}"
    return f"row {row - 1}" if row > 0 else "its header"


@contextmanager
def as_file(text: str, name: str, is_table: bool = True) -> Iterator[tuple[str, Caller]]:
    """A path, and a caller whose messages say `name` for it. A set must reach no disk."""
    with open(os.memfd_create("dofsp"), "wb") as file:
        file.write(text.encode())
        file.flush()
        path = f"/proc/self/fd/{file.fileno()}"

        def place(match: re.Match[str]) -> str:
            if not match[1]:
                return name
            return f"{name}, {_row_at(text, int(match[1])) if is_table else f'line {match[1]}'}"

        def rename(message: str) -> str:
            message = re.sub(rf"{path}\b(?::(\d+))?", place, message)
            if not is_table:
                return message
            message = re.sub(r"(?<!\w)'.*?'(?!\w)|\bline (\d+)", in_rows, message)
            return message.replace("this line", "this row")

        def in_rows(match: re.Match[str]) -> str:
            return _row_at(text, int(match[1])) if match[1] else match[0]

        yield path, Caller(rename=rename)
