"""One paper's typed answers -> verdicts and scores."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from grader.errors import UnreadableError
from grader.forms import matches, read_answer
from grader.key import KeyPaper, KeyPart, KeyProblem
from grader.reader import is_blank


class Verdict(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    PARTIAL = "partial"
    INCORRECT = "incorrect"
    UNREADABLE = "unreadable"
    BLANK = "blank"


@dataclass(frozen=True, slots=True)
class Mark:
    part: KeyPart
    typed: str
    expected: str
    verdict: Verdict
    score: Fraction = Fraction(0)
    diagnosis: str = ""


@dataclass(frozen=True)
class MarkedPaper:
    paper: KeyPaper
    marks: list[Mark]

    @property
    def score(self) -> Fraction:
        return _total(self.marks)


def mark_paper(paper: KeyPaper, typed: Mapping[str, str]) -> MarkedPaper:
    return MarkedPaper(paper, [mark for problem in paper.problems for mark in _mark_problem(problem, typed)])


def mark_part(part: KeyPart, typed: str, solution: int = 0) -> Mark:
    answers = (part.answer, *part.alternatives)
    expected = answers[solution] if part.alternatives else part.answer
    if is_blank(typed):
        return Mark(part, typed, expected, Verdict.BLANK)
    try:
        value = read_answer(part, typed)
    except UnreadableError as error:
        return Mark(part, typed, expected, Verdict.UNREADABLE, diagnosis=f"Not marked: {error}")
    if matches(part, value, expected):
        return Mark(part, typed, expected, Verdict.CORRECT, part.points)
    mixed = any(matches(part, value, answer) for answer in answers)
    diagnosis = "This value belongs to a different solution from your other answers." if mixed else ""
    return Mark(part, typed, expected, Verdict.INCORRECT, diagnosis=diagnosis)


def _mark_problem(problem: KeyProblem, typed: Mapping[str, str]) -> list[Mark]:
    """Mark against the valid solution that suits the student best: a mix of two is no solution."""
    solutions = 1 + max(len(part.alternatives) for part in problem.parts)
    attempts = (
        [mark_part(part, typed.get(part.id, ""), solution) for part in problem.parts] for solution in range(solutions)
    )
    return max(attempts, key=_total)


def _total(marks: list[Mark]) -> Fraction:
    return sum((mark.score for mark in marks), Fraction(0))
