"""An assignment -> its pools. Whatever is changed for one variant is changed for all, so none stands out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from finalvalue.lms.quiz.bands import accepted_band, is_typable
from finalvalue.lms.quiz.boxes import Box, InexpressibleError, ask
from finalvalue.lms.quiz.codes import Codes
from finalvalue.lms.quiz.places import places_of
from finalvalue.lms.quiz.points import has_value_at_a_point, telling_point
from finalvalue.lms.quiz.pools import Changes, Pool, Variant
from formats.errors import InputError
from formats.expression.arithmetic import Real
from formats.key import KeyProblem, Student
from formats.tolerance import Tolerance
from generator.bank.source import Assignment, Slot
from generator.problem import Problem
from generator.variants.answers import Solved
from generator.variants.composing import compose
from generator.variants.issuing import Issuer

Progress = Callable[[str, int, int], None]

_TYPABLE = Tolerance(relative=Fraction(1, 10_000))
_CONVERSIONS = {
    "range": "A range is asked as its two ends, each for half of the points",
    "positive_range": "A range is asked as its two ends, each for half of the points",
    "formula": "A formula is asked as its value at given numbers",
}


class _Drawn(NamedTuple):
    solved: Solved
    key: KeyProblem
    problem: Problem


def _draw(assignment: Assignment, copies: int, seed: str, progress: Progress) -> list[list[_Drawn]]:
    """Each problem's different variants: those of the papers that `generate --copies` makes from this seed."""
    issuer = Issuer(assignment, seed)
    drawn: list[dict[str, _Drawn]] = [{} for _ in assignment.slots]
    for copy in range(1, copies + 1):
        issued = issuer.issue(Student(id=f"{copy:03}"))
        for found, solved, key in zip(drawn, issued.solved, issued.key.problems, strict=True):
            if solved.fingerprint not in found:
                found[solved.fingerprint] = _Drawn(solved, key, compose(solved, key, assignment.settings))
        progress("Drawing problems", copy, copies)
    return [list(found.values()) for found in drawn]


def draw_pools(
    assignment: Assignment, copies: int, seed: str, codes: Codes, changes: Changes, progress: Progress
) -> list[Pool]:
    pools = []
    for slot, drawn in zip(assignment.slots, _draw(assignment, copies, seed, progress), strict=True):
        pool = _typable(_pool(slot, drawn, codes, changes), changes)
        if 0 < len(pool.variants) < copies:
            changes.add(f"Fewer than {copies} different variants exist", f"{pool.name} has {len(pool.variants)}")
        _list_conversions(pool, changes)
        pools.append(pool)
    return pools


def usable(pools: Sequence[Pool], codes: Codes, changes: Changes) -> list[Pool]:
    """Without the parts in which a code could pass for a finite answer, or the pools that have nothing left."""
    kept = []
    for pool in pools:
        clashing = [box.place for box in pool.boxes if _holds_a_code(box, codes)]
        reason = "a finite answer is too near the code for an infinite or undefined one"
        kept.append(pool.without(dict.fromkeys(clashing, reason), changes))
    if not any(pool.variants for pool in kept):
        cause = f"no part can be asked in this LMS's quiz: {'; '.join(changes.reasons_to_leave_out)}"
        raise InputError(cause, "Set it on the site, which LTI puts in your LMS, or use generate and grade.")
    return [pool for pool in kept if pool.variants]


def _holds_a_code(box: Box, codes: Codes) -> bool:
    finite = (value for value in box.values if isinstance(value, Real))
    return any(codes.is_within(codes.band(value, box.key.tolerance, box.scale)) for value in finite)


def _pool(slot: Slot, drawn: Sequence[_Drawn], codes: Codes, changes: Changes) -> Pool:
    variants, reasons = [], {}
    for (solved, _, problem), places in zip(drawn, places_of([each.key for each in drawn]), strict=True):
        formulas = [part.key for part in problem.parts if has_value_at_a_point(part.key)]
        design = solved.designs[0]
        point = telling_point(design.system if design.given.has_system else None, formulas) if formulas else None
        parts = []
        for at, (part, place) in enumerate(zip(problem.parts, places, strict=True)):
            earlier = tuple(each.prompt for each in problem.parts[:at]) if solved.family.parts[at].text else ()
            try:
                parts.append(replace(ask(part, place, codes, point), earlier=earlier))
            except InexpressibleError as error:
                reasons[place] = str(error)
        variants.append(Variant(problem, places, parts))
    return Pool(drawn[0].problem.number, slot, variants).without(reasons, changes)


def _typable(pool: Pool, changes: Changes) -> Pool:
    too_tight = {
        box.place
        for box in pool.boxes
        for value in box.values
        if isinstance(value, Real) and not is_typable(accepted_band(value, box.key.tolerance))
    }
    for place in sorted(too_tight):
        changes.add(f"No short decimal meets the tolerance, so a number passes {_TYPABLE}", pool.part_name(place))

    def loosened(box: Box) -> Box:
        tolerance = _TYPABLE.model_copy(update={"absolute": box.key.tolerance.absolute or None})
        return replace(box, key=box.key.model_copy(update={"tolerance": tolerance})) if box.place in too_tight else box

    return pool.changed(loosened)


def _list_conversions(pool: Pool, changes: Changes) -> None:
    keys = [asked.part.key for variant in pool.variants for asked in variant.parts]
    for key in sorted(keys, key=lambda key: key.id):
        if key.form in _CONVERSIONS:
            changes.add(_CONVERSIONS[key.form], key.id)
        if key.follow_through and key.marking.follow_through != 0:
            changes.add("Follow-through earns nothing, since each box is marked alone", key.id)
        if key.marking.extra_digits is False and key.form != "choice":
            changes.add("Extra digits cannot be refused", key.id)
