"""A solved problem -> its entry in the key."""

from fractions import Fraction
from string import ascii_lowercase

from generator.bank.source import Slot
from generator.formulas.text import tree_text, value_text
from generator.solving import Solved
from grader.key import KeyPart, KeyProblem
from grader.rules import Tolerance


def key_problem(number: int, slot: Slot, usual: Tolerance, solved: Solved) -> KeyProblem:
    family = slot.family
    weight = sum(question.points for question in family.parts)
    scale = slot.points / weight if slot.points is not None and weight else Fraction(1)
    inherited = slot.tolerance or family.tolerance or usual
    parts = [
        KeyPart(
            id=f"{number}{letter}",
            quantity=question.quantity,
            input=tree_text(drive.reference),
            disturbance=tree_text(drive.disturbance),
            disturbance_at=drive.entry,
            answer=value_text(answers[0]),
            alternatives=tuple(map(value_text, answers[1:])),
            points=question.points * scale,
            unit=question.unit,
            tolerance=question.tolerance or inherited,
        )
        for letter, question, answers, drive in zip(
            ascii_lowercase, family.parts, solved.answers, solved.drives, strict=False
        )
    ]
    return KeyProblem(
        number=number,
        family=slot.name,
        parameters={name: tree_text(value) for name, value in solved.variant.values.items()},
        loop=solved.designs[0].system.as_text(),
        parts=tuple(parts),
    )
