"""A solved problem -> its entry in the key."""

from collections.abc import Iterator
from fractions import Fraction
from string import ascii_lowercase, ascii_uppercase

import sympy

from formats.answers import passes_as_right
from formats.errors import InputError
from formats.expression.parser import parse
from formats.expression.tree import names_in
from formats.key import FollowThrough, KeyPart, KeyProblem, Mistake
from formats.marking_rules import Marking
from generator.bank.assignment import Settings
from generator.bank.source import Slot
from generator.formulas.text import tree_text
from generator.givens.variant import Variant
from generator.lockstep import stage
from generator.markup.prose import PLAIN_TEXT
from generator.questions.question import Answer, Question
from generator.variants.answers import Solved
from generator.variants.posing import posed
from generator.variants.rejection import rejected_in, rejecting
from generator.variants.rounding import fails_when_rounded
from generator.working.limits import settled
from solver.errors import LoopError

_UNFAIR = "Change the ranges or the tolerance, or set 'fair: false' for this family."


@stage
def key_problem(number: int, slot: Slot, settings: Settings, solved: Solved, *, is_new: bool = False) -> KeyProblem:
    """Raises RejectedError when the key could not mark these numbers as the family wants.

    Fairness is asked only of a variant that `is_new`, and never takes back one that is issued.
    """
    family = solved.family
    weight = sum(question.weight for question in family.parts)
    scale = slot.points / weight if slot.points is not None and weight else Fraction(1)
    tolerance = slot.tolerance or family.tolerance
    marking = Marking().under(settings.marking).under(family.marking).under(slot.marking)
    fair = is_new and family.fair
    parts: list[KeyPart] = []
    for at, (question, drive) in enumerate(zip(family.parts, solved.drives, strict=True)):
        with rejected_in(slot.family, family), rejecting("parts", at):
            options, design = solved.options[at], solved.design_of(at)
            form = question.form(design)
            form = "choice" if options and form != "choices" else form
            in_unknowns = form == "formula" and design.is_symbolic
            answer, *alternatives = (_spelled(question, each, design, options) for each in solved.answers[at])
            part = KeyPart(
                id=f"{number}{ascii_lowercase[at]}",
                quantity=question.quantity + ("_choice" if question.choices else "_formula" * in_unknowns),
                **drive.key_fields(),
                answer=answer,
                alternatives=tuple(alternatives),
                points=question.weight * scale,
                form=form,
                variables=() if options or form in ("number", "written") else question.variables(design),
                options=tuple(map(PLAIN_TEXT.render, options)),
                unit="" if options else question.unit or question.usual_unit,
                tolerance=question.tolerance
                or tolerance
                or question.usual_tolerance(design)
                or settings.usual_tolerance,
                marking=marking.under(question.marking),
                symbol=question.symbol,
                at={name: tree_text(each.filled(design.values)) for name, each in question.at.items()} or None,
            )
            part = question.keyed(part, design)
            derived = {
                "mistakes": _distinct_mistakes(part, question, design, options, fair=fair),
                "follow_through": _follow_through(part, question, design, parts),
            }
            parts.append(part.model_copy(update=derived))
            if fair and fails_when_rounded(parts, solved):
                raise InputError("right working rounded to three figures is marked wrong", _UNFAIR)
    system = solved.designs[0].given.key_fields()
    return KeyProblem(
        number=number,
        family=slot.name,
        parameters={name: tree_text(value) for name, value in solved.variant.values.items()},
        **system,
        posed=posed(solved, system),
        order=family.order,
        parts=tuple(parts),
    )


def likely_mistakes(question: Question, variant: Variant, options: tuple[str, ...]) -> Iterator[Mistake]:
    """Each mistake that changes the answer, whether or not a tolerance could tell."""
    seen = {_spelled(question, question.answer(variant), variant, options)}
    right = set(seen)
    for name, answer in _slips(question, variant):
        if options and not set(_chosen(question, answer, variant)) <= set(options):
            continue
        text = _spelled(question, answer, variant, options)
        if text not in right and f"{name} {text}" not in seen:
            seen.add(f"{name} {text}")
            yield Mistake(name=name, answer=text, explanation=question.explanation(name, variant))


def _slips(question: Question, variant: Variant) -> Iterator[tuple[str, Answer]]:
    """A mistake can lead to a loop or a value that means nothing, and then there is nothing to recognise."""
    try:
        for name, answer in question.possible_mistakes(variant):
            if not isinstance(answer, sympy.Expr) or answer.is_Number:
                yield name, answer
            elif not answer.has(sympy.zoo):
                yield name, settled(answer)
    except (LoopError, InputError):
        return


def _spelled(question: Question, answer: Answer, variant: Variant, options: tuple[str, ...]) -> str:
    if not options:
        return question.spelled(answer, variant)
    chosen = _chosen(question, answer, variant)
    if not set(chosen) <= set(options):
        raise InputError("the designs differ in this choice", "Use 'assume' to leave one design.")
    return ", ".join(sorted(ascii_uppercase[options.index(each)] for each in chosen))


def _chosen(question: Question, answer: Answer, variant: Variant) -> tuple[str, ...]:
    return tuple(answer) if question.form(variant) == "choices" else (question.option(answer, variant),)


@stage
def _distinct_mistakes(
    part: KeyPart, question: Question, variant: Variant, options: tuple[str, ...], *, fair: bool
) -> tuple[Mistake, ...]:
    if not passes_as_right(part, part.answer):
        raise InputError("the key does not pass its own rule", "Change the tolerance.")
    mistakes = []
    for mistake in likely_mistakes(question, variant, options):
        if not passes_as_right(part, mistake.answer):
            mistakes.append(mistake)
        elif fair:
            raise InputError(f"the mistake {mistake.name} passes within the tolerance", _UNFAIR)
    for name in question.tests:
        if all(mistake.name != name for mistake in mistakes):
            remedy = "Change the ranges, tighten the tolerance, or take it out of 'tests'."
            raise InputError(f"the mistake {name} cannot be told from the right answer", remedy)
    return tuple(mistakes)


def _follow_through(part: KeyPart, question: Question, variant: Variant, before: list[KeyPart]) -> FollowThrough | None:
    found = {
        name: each.id
        for each in reversed(before)
        if each.form == "number"
        # What was found for one set of values under `at` does not hold for another.
        for name in (each.quantity * (each.at == part.at or each.quantity.startswith("parameter_")), each.symbol)
        if name
    }
    if part.form == "number" and found and len(set(part.alternatives) - {part.answer}) == 0:
        for formula in question.follow_through(variant, found):
            if (names := names_in(parse(formula))) <= found.keys():
                return FollowThrough(formula=formula, parts={name: found[name] for name in sorted(names)})
    return None
