"""Everything about one loop that someone has typed in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from generator.bank.fields import Formula, formula, signal
from generator.bank.names import check_formula
from generator.bank.signals import Drive, Signals
from generator.figures.block_diagram import block_diagram
from generator.figures.response import response_plot
from generator.formulas.exact import to_signal, to_sympy, to_transfer
from generator.formulas.text import value_text
from generator.kinds.actuating_error import ActuatingError
from generator.kinds.error import SteadyStateError
from generator.kinds.error_constant import ErrorConstant
from generator.kinds.question import Question
from generator.kinds.system_type import SystemType
from generator.kinds.transient import Transient
from generator.problem import Passage, Section
from generator.solver.errors import LoopError
from generator.solver.gain import feasible_gains, stable_gains
from generator.solver.loop import Entry
from generator.solver.polynomials import Expr
from generator.solver.steady_state import (
    CONSTANTS,
    actuating_error,
    error_constant,
    steady_state_error,
    system_type,
)
from generator.system import System
from generator.variant import Variant
from generator.working.gain import error_window_working, free_stability_working
from generator.working.phrases import TRANSIENTS
from generator.working.reduction import reduction_working
from generator.working.stability import stability_working
from grader.errors import InputError, Place
from grader.expression.tree import Node

GAIN = sympy.Symbol("K")


@dataclass(frozen=True)
class Analysis:
    system: System
    signals: Signals
    max_error: Expr | None = None

    @classmethod
    def of_text(
        cls,
        *,
        reference: str | None = None,
        disturbance: str | None = None,
        disturbance_at: Entry = "plant",
        max_error: str | None = None,
        **blocks: str | None,
    ) -> "Analysis":
        """`blocks` are by role: plant, controller, feedback and transducer."""
        written = {
            role: _read(role, text, lambda text: formula(text, "s", GAIN.name), to_transfer)
            for role, text in blocks.items()
            if text is not None
        }
        system = System({role: each.filled({}) for role, each in written.items()})
        signals = Signals.model_construct(
            input=_read("input", reference, signal, to_signal) if reference is not None else None,
            disturbance=_read("disturbance", disturbance, signal, to_signal) if disturbance is not None else None,
            disturbance_at=disturbance_at,
        )
        bound = to_sympy(_read("max-error", max_error, formula, to_sympy).tree) if max_error is not None else None
        if bound is not None and not (bound > 0 and system.loop.free_symbols):
            raise InputError("a largest error needs a free gain", "Put K in a block, and give a bound above 0.")
        analysis = cls(system, signals, bound)
        try:
            _ = analysis.results
        except LoopError as error:
            raise InputError(error.cause, error.remedy) from None
        return analysis

    @property
    def drive(self) -> Drive:
        return self.signals.drive({})

    @cached_property
    def results(self) -> dict[str, Any]:
        loop, inputs = self.system.loop, self.drive.inputs
        if loop.free_symbols:
            ranges = {"stable_gain": list(stable_gains(loop, GAIN))}
            if self.max_error is not None:
                ranges["feasible_gain"] = feasible_gains(loop, GAIN, inputs, self.max_error)
            return ranges
        return {
            "stability": str(loop.stability),
            "type": system_type(loop.equivalent),
            **{name: error_constant(loop.equivalent, name) for name in CONSTANTS},
            "error": steady_state_error(loop, inputs),
            "error_reference": steady_state_error(loop, inputs.reference_alone),
            "error_disturbance": steady_state_error(loop, inputs.disturbance_alone),
            "actuating_error": actuating_error(loop, inputs),
        }

    def as_json(self) -> dict[str, Any]:
        return {name: _spelled(value) for name, value in self.results.items()}

    def sections(self) -> Iterator[Section]:
        system, inputs = self.system, self.drive.inputs
        yield Section("The loop", tuple(block_diagram(system, [inputs.entry] if inputs.disturbance else [])))
        if system.loop.free_symbols:
            yield Section("Stability", tuple(free_stability_working(system)))
            if self.max_error is not None:
                yield Section("Accuracy", tuple(error_window_working(system, GAIN, self.drive, self.max_error)))
            return
        yield Section("Stability", tuple(stability_working(system)))
        if not system.loop.is_unity_feedback:
            yield Section("The equivalent unity loop", tuple(reduction_working(system)))
        earlier: dict[str, str] = {}
        for title, questions in self._questions():
            if steps := tuple(self._steps(questions, earlier)):
                yield Section(title, steps)
        if plot := response_plot(system.loop, inputs):
            yield Section("Response", (plot,))

    def _questions(self) -> Iterator[tuple[str, list[Question]]]:
        loop, signals = self.system.loop, dict(self.signals)
        constants = [ErrorConstant.model_validate({"ask": name}) for name in CONSTANTS]
        yield "Type and error constants", [SystemType(ask="type"), *constants]
        if loop.is_stable:
            yield "Second-order response", [Transient.model_validate({"ask": name}) for name in TRANSIENTS]
        if not loop.is_unity_feedback or self.drive.entry == "sensor":
            yield "Actuating signal", [ActuatingError.model_construct(ask="actuating_error", **signals)]
        yield "Steady-state error", [SteadyStateError.model_construct(ask="error", **signals)]

    def _steps(self, questions: list[Question], earlier: dict[str, str]) -> Iterator[Passage]:
        variant = Variant(self.system)
        for question in questions:
            try:
                question.answer(variant)
            except LoopError:
                continue  # Such as the overshoot of a third-order loop.
            if isinstance(question, Signals):
                yield question.prompt(variant)
            yield from question.steps(variant, earlier)
            earlier[question.quantity] = "above"


def _read(name: str, text: str, reader: Callable[[str], Formula], check: Callable[[Node], object]) -> Formula:
    try:
        written = reader(text)
        check_formula(written, ())
        check(written.filled({}))
    except InputError as error:
        raise error.at(Place(name)) from None
    return written


def _spelled(result: object) -> object:
    if isinstance(result, list | tuple):
        return list(map(_spelled, result))
    return result if isinstance(result, str | int) else value_text(result)
