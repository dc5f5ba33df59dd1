"""The standard loop, given as a block diagram. Its blocks go by role, and one that is left out is 1."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial, reduce
from typing import Any, Self

from formats.errors import InputError
from formats.expression.tree import ONE, Node, names_in
from formats.wording import Phrase
from generator.figures.block_diagram import block_diagram
from generator.formulas.exact import to_transfer
from generator.formulas.latex import chain, fraction, tree_latex
from generator.formulas.text import tree_text
from generator.formulas.tidy import Factors, combined, has_inner_fraction
from generator.formulas.transforms import poles_latex, transform_tree
from generator.givens.given import Given, Of, Path
from generator.lockstep import stage
from generator.problem import Passage
from solver.domain import CONTINUOUS, Domain
from solver.loop import ROLES, feedback_loop
from solver.polynomials import common_factor, degree
from solver.stability import Stability
from solver.steady_state import Inputs
from solver.system import System
from solver.transfer import UNITY, S, TransferFunction
from solver.wiring import OUTPUT, REFERENCE

_FORWARD, _ROUND = ("controller", "plant"), ("controller", "plant", "feedback")
_TO_OUTPUT = {REFERENCE: ("transducer", *_FORWARD), "plant": ("plant",), "output": (), "sensor": _ROUND}
_TO_JUNCTION = {
    REFERENCE: ("transducer",),
    "plant": ("plant", "feedback"),
    "output": ("feedback",),
    "sensor": ("feedback",),
}

_UNITY_LOOP = Phrase("introduction.unity_loop", "Consider the unity-feedback loop below.")
_LOOP = Phrase("introduction.loop", "Consider the feedback loop below.")
_IN_WORDS = Phrase("loop.in_words", "The loop has negative feedback, and these blocks:")
_ROLES = {
    "transducer": Phrase("loop.transducer", "between the reference and the summing junction, {{ block }}"),
    "controller": Phrase("loop.controller", "the controller, {{ block }}"),
    "plant": Phrase("loop.plant", "the plant, {{ block }}"),
    "feedback": Phrase("loop.feedback", "in the feedback path, {{ block }}"),
}


class Loop(Given):
    @cached_property
    def domain(self) -> Domain:
        return CONTINUOUS

    @cached_property
    def system(self) -> System:
        transfers = {role: self._transfer(role) for role in self.blocks}
        for role, transfer in transfers.items():
            if not transfer:
                raise InputError(f"the {role} is zero, which opens the loop", "Give it a gain other than 0.")
        return feedback_loop(domain=self.domain, **transfers)

    def key_fields(self) -> dict[str, Any]:
        return {"loop": {role: tree_text(self.blocks.get(role, ONE)) for role in ROLES}}

    def introduction(self) -> str:
        return _UNITY_LOOP() if self.system.is_unity_feedback else _LOOP()

    def statement(self, entries: Collection[str]) -> Iterator[Passage]:
        symbols, notation = {role: self._shown_symbol(role) for role in self.blocks}, self.notation
        if self.shows_figure:
            entries = notation.inputs if notation.inputs[1:] else entries
            is_error = not ({"feedback", "transducer"} & self.blocks.keys() or "sensor" in entries)
            labels = self._labels(entries, is_error=is_error)
            yield from block_diagram(self.blocks, symbols, entries, labels=labels, **self._figure_options())
        else:
            blocks = {role: self.blocks.get(role, ONE) for role in _ROLES if role in (*self.blocks, "feedback")}
            formulas = {role: chain(symbols.get(role, ""), tree_latex(tree)) for role, tree in blocks.items()}
            items = ";\n".join("- " + _ROLES[role](block=f"${formula}$") for role, formula in formulas.items())
            yield f"{_IN_WORDS()}\n\n{items}."
        yield from self.naming()

    def characteristic_working(self) -> Iterator[str]:
        system = self.system
        poles = chain(self._unexpanded(), poles_latex(system.loop_polynomial, self.domain))
        if system.has_cancellation:
            yield from self._cancellation_working(poles)
        else:
            yield f"The closed-loop poles are the roots of $1 + {self._symbol(*_ROUND)} = 0$, that is, of$${poles}$$"
        if degree(system.characteristic) > degree(system.loop_polynomial):
            poles = poles_latex(system.characteristic, self.domain)
            yield f"The transducer's poles count too, which makes the polynomial $${poles}$$"

    def reduction_working(self) -> Iterator[Passage]:
        if not self.system.reference_to_error:
            yield "The output equals the reference exactly."
            return
        pushed, (symbol, equivalent, *_) = self._symbol("transducer", *_FORWARD), self.path()
        if "transducer" in self.blocks:
            yield (
                f"Push the transducer past the junction: the forward path becomes ${pushed}$ "
                f"and the feedback ${self._symbol('feedback') or '1'}/{self._symbol('transducer')}$."
            )
        rule = fraction(pushed, f"1 + {self._symbol(*_ROUND)} - {pushed}")
        yield (
            "Add a unity feedback path and subtract it again, then close the inner loop that is left:"
            f"$${chain(symbol, rule, tree_latex(equivalent))}$$"
        )
        yield from block_diagram({"plant": equivalent}, {"plant": symbol}, labels=self._labels((), is_error=True))
        yield (
            f"In this loop the junction gives ${self.notation.difference}$, "
            f"so the type and the error constants are those of ${symbol}$."
        )

    def path(self, of: Of = "equivalent") -> Path:
        if of == "GH":
            return self.path_of(self._symbol(*_ROUND), self._product(*_ROUND), self.system.loop_gain)
        return self._equivalent

    def error_formula(self, inputs: Inputs) -> str:
        ratios = {
            name: f"{'+' if name == 'sensor' else '-'} {self._over_loop(*_TO_OUTPUT[name])}" for name in _TO_OUTPUT
        }
        ratios[REFERENCE] = (
            self._over_loop() if self.system.is_unity_feedback else rf"\left[1 {ratios[REFERENCE]}\right]"
        )
        return self._sum(ratios, inputs)

    def output_formula(self, inputs: Inputs) -> str:
        ratios = {
            name: f"{'-' if name == 'sensor' else '+'} {self._over_loop(*_TO_OUTPUT[name])}" for name in _TO_OUTPUT
        }
        return self._sum(ratios, inputs)

    def actuating_formula(self, inputs: Inputs) -> str:
        ratios = {name: "- " * (name != REFERENCE) + self._over_loop(*roles) for name, roles in _TO_JUNCTION.items()}
        return self._sum(ratios, inputs)

    def with_controller(self, controller: Node) -> Self:
        if "controller" in self.blocks or not self.shows_blocks:
            raise InputError("the loop has no free place for a controller", "Give a loop without one.")
        return replace(self, blocks={**self.blocks, "controller": controller})

    def misread(self, mistake: str) -> System | None:
        system, blocks = self.system, dict(self.system.blocks)
        if mistake == "feedback_ignored" and system.has_sensor:
            return system.replaced(feedback=UNITY)
        if mistake == "blocks_swapped":
            return system.replaced(plant=blocks["controller"], controller=blocks["plant"])
        return self._gain_alone if mistake == "gain_as_dc_gain" and self.shows_blocks else None

    @cached_property
    def _forward(self) -> Node:
        return self._product(*_FORWARD)

    @cached_property
    def _gain_alone(self) -> System | None:
        """What a unity loop is taken for near s = 0 when only the number in front of G(s) is read."""
        factors = Factors.of(self._forward)
        above, below = (tuple(f for f in side if "s" not in names_in(f)) for side in (factors.above, factors.below))
        if not (above and self.system.is_unity_feedback):
            return None
        return feedback_loop(to_transfer(Factors(above, below).tree) / S**self.system.forward.integrators)

    @cached_property
    def _equivalent(self) -> Path:
        equivalent = self.system.equivalent
        if self.system.is_unity_feedback:
            return self.path_of(self._symbol(*_FORWARD), self._forward, equivalent)
        return self.path_of(f"G_e({self.notation.variable})", transform_tree(equivalent, self.domain), equivalent)

    def _cancellation_working(self, poles: str) -> Iterator[str]:
        loop = self.system.loop_gain
        yield (
            f"The closed-loop poles are the roots of the denominator plus the numerator of ${self._symbol(*_ROUND)}$, "
            f"with nothing cancelled: $${poles}$$"
        )
        if degree(shared := common_factor(loop.numerator, loop.denominator)):
            settles = self.system.free_symbols or self.domain.stability(shared) is Stability.STABLE
            yield (
                f"The factor ${poles_latex(shared, self.domain)}$ cancels from ${self._symbol(*_ROUND)}$, so the "
                "response to the reference does not show it. But it is still a factor of this polynomial: a "
                "disturbance or an initial condition can start that mode, and feedback cannot move it."
                + ("" if settles else " It does not die away, whatever the gain.")
            )

    def _transfer(self, role: str) -> TransferFunction:
        return to_transfer(self.blocks[role])

    def _labels(self, entries: Collection[str], *, is_error: bool) -> dict[str, str]:
        labels = {name: self.notation.transform(name) for name in (REFERENCE, OUTPUT, *entries)}
        return labels | {"actuating": self.notation.error if is_error else f"E_a({self.notation.variable})"}

    def _figure_options(self) -> dict[str, Any]:
        return {}

    def _shown_symbol(self, role: str) -> str:
        return self._symbol(role)

    def _symbol(self, *roles: str) -> str:
        """Such as `G_1(s)G_2(s)H(s)`, for those of the roles that this loop has."""
        plant = "G_2" if "controller" in self.blocks else "G"
        transducer = "T" if self.domain is CONTINUOUS else "F"
        symbols = {"plant": plant, "controller": "G_1", "feedback": "H", "transducer": transducer}
        return "".join(self.notation.block(role, symbols[role]) for role in roles if role in self.blocks)

    def _product(self, *roles: str) -> Node:
        start: Node = ONE
        product = reduce(partial(combined, "*"), (self.blocks[role] for role in roles if role in self.blocks), start)
        return Factors.of(product).collected("s").tree if len(self.blocks.keys() & roles) > 1 else product

    def _over_loop(self, *roles: str) -> str:
        return fraction(self._symbol(*roles) or "1", f"1 + {self._symbol(*_ROUND)}")

    def _sum(self, ratios: Mapping[str, str], inputs: Inputs) -> str:
        names = [name for name, _ in inputs.signals] or [REFERENCE]
        return " ".join(ratios[name] + self.notation.transform(name) for name in names).removeprefix("+ ")

    @stage
    def _unexpanded(self) -> str:
        """Denominator plus numerator, in the author's factors, where the blocks are plain enough for that."""
        factors = Factors.of(self._product(*_ROUND))
        if any(map(has_inner_fraction, factors.above + factors.below)) or not factors.below:
            return ""
        return tree_latex(combined("+", Factors(factors.below).tree, Factors(factors.above).tree))
