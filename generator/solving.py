"""A family and its numbers -> the answers, or the reason that these numbers will not do."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import sympy

from generator.bank.document import FieldPath
from generator.bank.family import Family
from generator.bank.fields import Formula
from generator.bank.parameters import names_of
from generator.bank.signals import Drive
from generator.formulas.trees import value_tree
from generator.solver import second_order
from generator.solver.design import solve_design
from generator.solver.errors import LoopError
from generator.solver.loop import Loop
from generator.solver.polynomials import Expr
from generator.solver.steady_state import CONSTANTS, error_constant, system_type
from generator.system import System
from generator.variant import Variant
from grader.errors import InputError
from grader.expression.arithmetic import holds
from grader.expression.tree import Node, names_in


@dataclass
class RejectedError(Exception):
    """These numbers break a rule of the family. Another draw may not."""

    reason: str
    remedy: str
    path: FieldPath


@dataclass(frozen=True)
class Solved:
    variant: Variant
    """As the paper shows it."""
    designs: tuple[Variant, ...]
    """With each valid choice of the unknowns filled in; just `variant` when there is nothing to find."""
    answers: tuple[tuple[Expr, ...], ...]
    """For each part, its answer in each design."""
    drives: tuple[Drive, ...]
    """For each part, the signals that it is about."""


@contextmanager
def rejecting(*path: str | int) -> Iterator[None]:
    try:
        yield
    except (InputError, LoopError) as error:
        raise RejectedError(error.cause, error.remedy, path) from None


def combinations(family: Family) -> int:
    total = 1
    for key, parameter in family.parameters.items():
        total *= parameter.combinations(len(names_of(key)))
    return total


def numbered_values(family: Family, index: int) -> dict[str, Node]:
    """Combination number `index`, if it meets the constraints that need no solving."""
    values: dict[str, Node] = {}
    for key, parameter in family.parameters.items():
        names = names_of(key)
        index, own = divmod(index, parameter.combinations(len(names)))
        with rejecting("parameters", key):
            values.update(zip(names, parameter.pick(own, len(names), values), strict=True))
    for at, constraint in enumerate(family.constraints):
        if names_in(constraint.tree) <= values.keys():
            _require(constraint, values, "constraints", at)
    return values


def solve(family: Family, values: Mapping[str, Node]) -> Solved:
    with rejecting("loop"):
        system = System({role: block.filled(values) for role, block in family.loop if block})
        _ = system.loop.characteristic
    with rejecting("specifications"):
        specifications = tuple(each.specification(values) for each in family.specifications)
        variant = Variant(system, values, family.unknowns, specifications)
        designs = _designs(family, variant) if specifications else (variant,)
    for design in designs:
        with rejecting("loop"):
            _check_loop(family, design.loop)
        for at, constraint in enumerate(family.constraints):
            if missing := names_in(constraint.tree) - values.keys():
                with rejecting("constraints", at):
                    measured = {name: _measure(design.loop, name) for name in missing - design.values.keys()}
                _require(constraint, {**design.values, **measured}, "constraints", at)
    answers = tuple(_answers(family, designs, at) for at in range(len(family.parts)))
    return Solved(variant, designs, answers, tuple(question.drive(values) for question in family.parts))


def _designs(family: Family, variant: Variant) -> tuple[Variant, ...]:
    unknowns = [sympy.Symbol(name) for name in family.unknowns]
    solutions = solve_design(variant.loop, unknowns, variant.specifications)
    designs = [variant.designed({str(name): value_tree(v) for name, v in each.items()}) for each in solutions]
    assumed = tuple(d for d in designs if all(holds(each.tree, d.values) for each in family.assume))
    if not assumed:
        raise InputError("no stable loop meets the specifications", "Check their values and signs.")
    return assumed


def _check_loop(family: Family, loop: Loop) -> None:
    if not loop.free_symbols and family.stability not in ("any", loop.stability):
        remedy = f"Change the ranges, or set 'stability: {loop.stability}' if that is the point."
        raise InputError(f"the closed loop is {loop.stability}", remedy)
    if not family.allow_cancellation and any(
        each.cancelled().order < each.order for each in (loop.open_loop, loop.transducer)
    ):
        raise InputError("a pole cancels a zero", "Keep them apart, or set 'allow_cancellation: true'.")


def _measure(loop: Loop, name: str) -> Node:
    if name == "type":
        return value_tree(sympy.Integer(system_type(loop.equivalent)))
    if name in CONSTANTS:
        return _finite(error_constant(loop.equivalent, name), name)
    return _finite(second_order.damping_ratio(loop) if name == "zeta" else second_order.natural_frequency(loop), name)


def _finite(value: Expr, name: str) -> Node:
    if not isinstance(value, sympy.Expr) or not value.is_finite:
        raise InputError(f"{name} is not a finite number", "Constrain only what is finite in this family.")
    return value_tree(value)


def _answers(family: Family, designs: tuple[Variant, ...], at: int) -> tuple[Expr, ...]:
    question = family.parts[at]
    with rejecting("parts", at):
        answers = tuple(question.answer(design) for design in designs)
        for design, answer in zip(designs, answers, strict=True):
            for number, constraint in enumerate(question.constraints):
                values = {**design.values, "answer": _finite(answer, "the answer")}
                _require(constraint, values, "parts", at, "constraints", number)
    return answers


def _require(constraint: Formula, values: Mapping[str, Node], *path: str | int) -> None:
    with rejecting(*path):
        if not holds(constraint.tree, values):
            raise InputError(f"the constraint '{constraint.text}' fails", "Loosen it, or change the ranges.")
