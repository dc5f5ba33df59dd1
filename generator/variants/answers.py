"""A family and its numbers -> the answers, or the reason that these numbers will not do."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

import sympy

from formats.errors import InputError
from formats.expression.arithmetic import holds
from formats.expression.tree import Node
from generator.bank.family import CASE, Family
from generator.formulas.trees import value_tree
from generator.givens.signals import Drive
from generator.givens.variant import Variant
from generator.lockstep import stage
from generator.questions.question import Answer, Question
from generator.variants.rejection import RejectedError, rejected_in, rejecting, require
from solver.design import Solution, solve_design
from solver.gain import overlap, stable_gains
from solver.polynomials import Expr
from solver.system import System

_MOST_TRIALS = 1296
_HIDDEN_POLE = "A pole that a zero cancels still counts: if it should not, write the blocks without that pair."


@dataclass(frozen=True)
class Solved:
    family: Family
    """In the case and the order that these numbers take."""
    variant: Variant
    """As the paper shows it."""
    designs: tuple[Variant, ...]
    """With each valid choice of the unknowns filled in; just `variant` when there is nothing to find."""
    answers: tuple[tuple[Answer, ...], ...]
    """For each part, its answer in each design."""
    drives: tuple[Drive, ...]
    """For each part, the signals that it is about."""
    options: tuple[tuple[str, ...], ...]
    """For each part, its options if it is a choice."""
    words: tuple[str, ...] = ()
    """The author's texts, where their own questions make those part of the problem."""

    def design_of(self, at: int) -> Variant:
        """The first design, as that part has it."""
        return self.family.parts[at].posed_in(self.designs[0])

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two variants that are the same problem, such as (s+3)(s+4) and (s+4)(s+3)."""
        variant = self.variant
        targets = [(each.target, each.inputs) for each in variant.specifications]
        facts = (
            *variant.given.identity,
            targets,
            self.answers,
            self.drives,
            [sorted(each) for each in self.options],
            *self.words,
            *filter(None, (part.point(variant.values) for part in self.family.parts)),
        )
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:24]


@stage
def solve(family: Family, values: Mapping[str, Node]) -> Solved:
    arranged = family.arranged(values)
    with rejected_in(family, arranged):
        return _solve(arranged, values)


def _solve(family: Family, values: Mapping[str, Node]) -> Solved:
    for at, constraint in enumerate(family.constraints if CASE in values else ()):
        if values.keys() >= set(constraint.names):
            require(constraint, values, "constraints", at)
    with rejecting(family.system_key):
        given = family.given(values)
        _ = given.has_system and given.system.characteristic
        given.check()
    with rejecting("specifications"):
        specifications = tuple(each.specification(values) for each in family.specifications)
        variant = Variant(given, values, family.unknowns, specifications)
        designs = _designs(family, variant) if specifications else (variant,)
    for design in designs if given.has_system else ():
        with rejecting(family.system_key):
            _check_stability(family, design)
        for at, constraint in enumerate(family.constraints):
            if missing := set(constraint.names) - values.keys():
                with rejecting("constraints", at):
                    measured = {name: _finite(design.measure(name), name) for name in missing - design.values.keys()}
                require(constraint, {**design.values, **measured}, "constraints", at)
        if not family.allow_cancellation and design.system.has_cancellation:
            remedy = "Keep them apart, or set 'allow_cancellation: true'."
            raise RejectedError("a pole cancels a zero", remedy, (family.system_key,))
    answers = tuple(_answers(family, designs, at) for at in range(len(family.parts)))
    drives, options = [], []
    for at, question in enumerate(family.parts):
        with rejecting("parts", at):
            drives.append(question.drive({**values, **question.point(values)}))
            options.append(question.options(question.posed_in(designs[0])))
            if drives[-1].inputs.disturbance and not given.shows_blocks:
                raise InputError("a disturbance needs a block diagram to enter", "Give the system as a 'loop'.")
    texts = (
        [family.text, *(part.text for part in family.parts)] if not all(p.needs_system for p in family.parts) else []
    )
    words = tuple(each.filled(values) for each in texts if each)
    return Solved(family, variant, designs, answers, tuple(drives), tuple(options), words)


@stage
def _designs(family: Family, variant: Variant) -> tuple[Variant, ...]:
    unknowns = [sympy.Symbol(name) for name in family.unknowns]
    solutions: list[Solution] = []
    for stable in {"stable": [True], "any": [True, False]}.get(family.stability, [False]):
        solutions = solutions or solve_design(variant.system, unknowns, variant.specifications, stable=stable)
    designs = map(variant.designed, solutions)
    assumed = tuple(d for d in designs if all(holds(each.tree, d.values) for each in family.assume))
    if not assumed:
        raise InputError(
            f"no {family.stability} loop meets the specifications".replace(" any ", " "),
            "Check their values, and signs: a disturbance that raises c gives a negative error.",
        )
    return assumed


@stage
def _check_stability(family: Family, design: Variant) -> None:
    if family.stability == "stable" and family.asks_for_a_design and not any(p.uses_stability for p in family.parts):
        return  # The plant may well be unstable without the controller that is asked for.
    system = design.system
    if not system.free_symbols and family.stability not in ("any", system.stability):
        remedy = f"Change the ranges, or set 'stability: {system.stability}' if that is the point."
        hides_a_pole = family.allow_cancellation and system.has_cancellation and not system.is_stable
        raise InputError(f"the closed loop is {system.stability}", f"{_HIDDEN_POLE} " * hides_a_pole + remedy)
    if not system.free_symbols:
        return
    parts = [part for part in family.parts if not part.point(design.values)]
    needs_formula = any(part.uses_stability and part.form(design) == "formula" for part in parts)
    positive = needs_formula or all(part.form(design) not in ("range", "region") for part in parts)
    is_settled = family.stability != "stable" or (parts != [*family.parts] and not any(p.uses_stability for p in parts))
    if (needs_formula or not is_settled) and not _can_be_stable(system, positive):
        cause = f"no {'positive ' * positive}values of the unknowns make the loop stable"
        if system.has_cancellation:
            raise InputError(cause, _HIDDEN_POLE)
        raise InputError(cause, "Change the loop. To ask only for a range that is none, set 'stability: any'.")


def _can_be_stable(system: System, positive: bool) -> bool:
    symbols = sorted(system.free_symbols, key=str)
    if len(symbols) == 1:
        return bool(
            overlap(stable_gains(system, symbols[0]), [(sympy.Integer(0) if positive else -sympy.oo, sympy.oo)])
        )
    sizes = [sign * sympy.Integer(10) ** power for sign in (1, -1)[: 2 - positive] for power in (0, -2, 2)]
    trials = islice(product(sizes, repeat=len(symbols)), _MOST_TRIALS)
    return any(system.substituted(dict(zip(symbols, values, strict=True))).is_stable for values in trials)


def _finite(value: Expr, name: str) -> Node:
    if not isinstance(value, sympy.Expr) or not value.is_finite:
        raise InputError(f"{name} is not a finite number", "Constrain only what is finite in this family.")
    return value_tree(value)


def _check_point(family: Family, question: Question, posed: Variant) -> None:
    """The values under `at` make a loop of their own, which must keep the family's rules."""
    posed.given.check()
    if question.uses_stability:
        _check_stability(family.model_copy(update={"parts": (question.model_copy(update={"at": {}}),)}), posed)
    if not family.allow_cancellation and posed.system.has_cancellation:
        raise InputError("a pole cancels a zero", "Keep them apart, or set 'allow_cancellation: true'.")


@stage
def _answers(family: Family, designs: tuple[Variant, ...], at: int) -> tuple[Answer, ...]:
    question = family.parts[at]
    with rejecting("parts", at):
        posed = [question.posed_in(design) for design in designs]
        for each in posed if posed[0] is not designs[0] and designs[0].given.has_system else ():
            _check_point(family, question, each)
        answers = tuple(map(question.answer, posed))
        for design, answer in zip(designs, answers, strict=True):
            if question.symbol:
                if not isinstance(answer, sympy.Expr):
                    raise InputError("only a number or a formula can have a 'symbol'", "Remove it.")
                design.answers[question.symbol] = answer
            for number, constraint in enumerate(question.constraints):
                values = {**design.values, "answer": _finite(answer, "the answer")}
                require(constraint, values, "parts", at, "constraints", number)
    return answers
