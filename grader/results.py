"""A marked class, as files and as JSON."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from grader.expression.arithmetic import Real
from grader.files import file_stem, write_atomically
from grader.key import Key
from grader.marks import Mark, MarkedPaper, Verdict
from grader.model import json_number
from grader.tables import csv_text
from grader.values import decimal_text, key_value


def results_json(marked: Sequence[MarkedPaper]) -> dict[str, Any]:
    return {
        "students": [
            {
                "id": each.paper.student.id,
                "score": json_number(each.score),
                "max_score": json_number(each.paper.max_score),
                "parts": [
                    {
                        "id": mark.part.id,
                        "typed": mark.typed,
                        "verdict": mark.verdict,
                        "score": json_number(mark.score),
                        "diagnosis": mark.diagnosis,
                    }
                    for mark in each.marks
                ],
            }
            for each in marked
        ]
    }


def write_results(key: Key, marked: Sequence[MarkedPaper], folder: Path) -> None:
    rows = [["student_id", "name", "email", "score", "max_score", *key.part_ids]]
    for each in marked:
        student = each.paper.student
        scores = [each.score, each.paper.max_score, *(mark.score for mark in each.marks)]
        rows.append([student.id, student.name, student.email, *map(_score, scores)])
        write_atomically(folder / "feedback" / f"{file_stem(student.id)}.txt", _feedback(key, each))
    write_atomically(folder / "grades.csv", csv_text(rows))


def _feedback(key: Key, marked: MarkedPaper) -> str:
    student = marked.paper.student
    heading = [
        key.title,
        f"{student.name} ({student.id})".strip(),
        f"Score: {_score(marked.score)} of {_score(marked.paper.max_score)}",
    ]
    return "\n\n".join(["\n".join(heading), *map(_part_feedback, marked.marks)]) + "\n"


def _part_feedback(mark: Mark) -> str:
    lines = [f"{mark.part.id}: {mark.verdict}, {_score(mark.score)} of {_score(mark.part.points)}"]
    if mark.verdict != Verdict.BLANK:
        lines.append(f"Your answer: {mark.typed}")
    if mark.verdict != Verdict.CORRECT:
        value = key_value(mark.expected) if mark.part.form == "number" else None
        decimal = decimal_text(value.value) if isinstance(value, Real) else mark.expected
        lines.append(f"Right answer: {mark.expected}" + (f" ({decimal})" if decimal != mark.expected else ""))
    return "\n    ".join(filter(None, [*lines, mark.diagnosis]))


def _score(score: Fraction) -> str:
    return decimal_text(score, 6)
