"""The demo's class. Its students are samples, and their answers are made from the key."""

from pathlib import Path

from grader.expression.arithmetic import Real
from grader.files import write_atomically
from grader.key import Key, KeyPart, Student
from grader.tables import csv_text
from grader.values import decimal_text, key_value

SAMPLE_STUDENTS = [
    Student(id=f"S{number:02}", name=f"Sample Student {number}", email=f"sample{number}@example.org")
    for number in range(1, 7)
]


def write_sample_files(key: Key, folder: Path) -> tuple[Path, Path]:
    roster, answers = folder / "sample-roster.csv", folder / "sample-answers.csv"
    students = [[each.id, each.name, each.email] for each in SAMPLE_STUDENTS]
    write_atomically(roster, csv_text([["student_id", "name", "email"], *students]))
    rows = [
        [paper.student.id, *(_typed(part, skill, at) for at, part in enumerate(paper.parts))]
        for skill, paper in enumerate(key.papers)
    ]
    write_atomically(answers, csv_text([["student_id", *key.part_ids], *rows]))
    return roster, answers


def _typed(part: KeyPart, slips: int, at: int) -> str:
    value = key_value(part.answer) if part.form == "number" else None
    if not slips:
        return part.answer
    if (at * 5 + slips) % 12 < slips:
        return decimal_text(2 * value.value) if isinstance(value, Real) and value.value else ""
    return decimal_text(value.value) if isinstance(value, Real) else part.answer.replace("inf", "∞")
