"""Who is in the class."""

import unicodedata
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError, Place, quoted
from grader.key import Student
from grader.tables import Row, read_table

MAX_STUDENTS = 20_000

_HEADINGS = {
    "id": ["studentid", "studentnumber", "studentno", "idnumber", "id", "sid", "username"],
    "email": ["email", "emailaddress", "mail"],
    "name": ["name", "fullname", "studentname", "student"],
    "first": ["firstname", "givenname"],
    "last": ["lastname", "surname", "familyname"],
}


@dataclass(frozen=True)
class IdentityColumns:
    """The columns of a table that say whose row it is."""

    columns: dict[str, int]

    @classmethod
    def find(cls, header: Row) -> "IdentityColumns":
        headings = header.headings
        present = {role: [name for name in names if name in headings] for role, names in _HEADINGS.items()}
        return cls({role: headings.index(names[0]) for role, names in present.items() if names})

    def student(self, row: Row) -> Student:
        cell = {
            role: " ".join(unicodedata.normalize("NFC", row.cell(self.columns.get(role))).split()) for role in _HEADINGS
        }
        name = cell["name"] or f"{cell['first']} {cell['last']}".strip()
        return Student(id=cell["id"] or cell["email"], name=name, email=cell["email"])


def names_students(row: Row) -> bool:
    return bool({"id", "email"} & IdentityColumns.find(row).columns.keys())


def load_roster(path: Path) -> list[Student]:
    header, rows = read_table(path, names_students, header_hint="Head one column student_id or email.")
    if not 1 <= len(rows) <= MAX_STUDENTS:
        raise InputError(f"lists {len(rows)} students", f"Give 1 to {MAX_STUDENTS}, one a row.", Place(path))
    identity = IdentityColumns.find(header)
    first_row: dict[str, int | None] = {}
    students = []
    for row in rows:
        student = identity.student(row)
        if any(row.cells[len(header.cells) :]):
            raise InputError("has more cells than headings", "Quote any cell that holds a comma.", row.place)
        if not student.id:
            raise InputError("has neither an id nor an email", "Fill one in, or delete the row.", row.place)
        if max(map(len, (student.id, student.name, student.email))) > 200:
            raise InputError("has a cell of over 200 characters", "Look for an unclosed quote.", row.place)
        # Ids that differ only in case would share a file on Windows and macOS.
        earlier = first_row.setdefault(student.id.casefold(), row.place.line)
        if earlier != row.place.line:
            cause = f"repeats the id {quoted(student.id)} of row {earlier}"
            raise InputError(cause, "Give each student one row and their own id.", row.place)
        students.append(student)
    return students
