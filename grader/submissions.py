"""Answer files -> what each student typed."""

from collections.abc import Callable, Sequence
from pathlib import Path

from grader.errors import InputError, quoted
from grader.key import Key
from grader.roster import IdentityColumns, names_students
from grader.tables import Row, read_table

Warn = Callable[[str], None]
Typed = dict[str, str]


def read_submissions(key: Key, paths: Sequence[Path], warn: Warn) -> dict[str, Typed]:
    """Each student's answers by part id. A student with nothing filled in has not submitted."""
    by_id = {paper.student.id.casefold(): paper.student.id for paper in key.papers}
    by_email = {paper.student.email.casefold(): paper.student.id for paper in key.papers if paper.student.email}
    submissions: dict[str, Typed] = {}
    for path in paths:
        header, rows = read_table(path, names_students, header_hint="Start from the folder's answers.csv.")
        identity = IdentityColumns.find(header)
        columns = _part_columns(key, header, identity, warn)
        for row in rows:
            stated = identity.student(row)
            student_id = by_id.get(stated.id.casefold()) or by_email.get(stated.email.casefold())
            typed = {part: row.cell(column) for part, column in columns.items()}
            if student_id is None:
                warn(f"{row.place}: {quoted(stated.id)} is not in the key, so the row is not marked.")
            elif any(row.cells[len(header.cells) :]):
                warn(f"{row.place}: has more cells than headings, so it is not marked. Check its commas.")
            elif any(typed.values()):
                if typed.keys() & submissions.get(student_id, {}).keys():
                    warn(f"{row.place}: {quoted(student_id)} submitted again; the last row counts.")
                submissions.setdefault(student_id, {}).update(typed)
    return submissions


def _part_columns(key: Key, header: Row, identity: IdentityColumns, warn: Warn) -> dict[str, int]:
    part_ids = key.part_ids
    columns: dict[str, int] = {}
    for column, heading in enumerate(header.headings):
        if heading in columns:
            raise InputError(f"has two columns for part {heading}", "Delete one of them.", header.place)
        if heading in part_ids:
            columns[heading] = column
        elif heading and column not in identity.columns.values():
            warn(f"{header.place}: the column {quoted(header.cells[column])} is no part of this paper.")
    if not columns:
        raise InputError("has no answer columns", f"Head them {', '.join(part_ids[:3])}, ….", header.place)
    return columns
