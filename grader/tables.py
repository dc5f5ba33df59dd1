"""CSV in and out."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError, Place
from grader.expression.characters import plain_characters
from grader.files import decode, read_bytes

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Row:
    place: Place
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def headings(self) -> list[str]:
        """The cells with case, spaces and punctuation removed."""
        return [re.sub(r"[\W_]", "", plain_characters(cell)).casefold() for cell in self.cells]


def read_table(path: Path, is_header: Callable[[Row], bool], *, header_hint: str) -> tuple[Row, list[Row]]:
    """The header, wherever it is and whatever the separator, and the filled rows under it."""
    text = decode(read_bytes(path, max_megabytes=50), Place(path))
    readings = [_rows(text, separator, path) for separator in ",;\t"]
    found = [(rows[at], rows[at + 1 :]) for rows in readings for at in range(min(20, len(rows)))]
    tables = [table for table in found if is_header(table[0])]
    if not tables:
        raise InputError("has no row of headings", header_hint, Place(path))
    return max(tables, key=lambda table: len(table[0].cells))


def _rows(text: str, separator: str, path: Path) -> list[Row]:
    try:
        records = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"is not a CSV table ({error})", "Save it again as CSV.", Place(path)) from None
    rows = (
        Row(Place(path, number, counted_in="row"), [_unguard(cell.strip()) for cell in record])
        for number, record in enumerate(records, start=1)
    )
    return [row for row in rows if any(row.cells)]


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """CSV in which no cell can become a spreadsheet formula."""
    out = io.StringIO()
    guarded = ([f"'{cell}" if cell.startswith(_FORMULA_START) else cell for cell in row] for row in rows)
    csv.writer(out, lineterminator="\n").writerows(guarded)
    return out.getvalue()


def _unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_START) else cell
