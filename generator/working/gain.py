"""The range of a free gain: for stability, and for a bound on the error."""

from collections.abc import Iterator, Sequence

from generator.bank.signals import Drive
from generator.formulas.latex import decimal_latex, value_latex
from generator.solver.gain import Interval, accurate_gains, feasible_gains, stable_gains
from generator.solver.polynomials import Expr, degree
from generator.solver.stability import routh_table
from generator.solver.steady_state import error_transform
from generator.system import System
from generator.working.limits import limit_equation, transforms_sentence
from generator.working.phrases import listed
from generator.working.stability import characteristic_working, routh_working


def range_prose(intervals: Sequence[Interval], gain: Expr) -> str:
    name = value_latex(gain)
    return listed([_interval_prose(each, name) for each in intervals], "or") or "none"


def _interval_prose(interval: Interval, name: str) -> str:
    low, high = (value_latex(end) if end.is_Rational or end.is_infinite else decimal_latex(end) for end in interval)
    if interval[0].is_infinite:
        return f"any ${name}$" if interval[1].is_infinite else f"${name} < {high}$"
    return f"${name} > {low}$" if interval[1].is_infinite else f"${low} < {name} < {high}$"


def gain_range_working(system: System, gain: Expr) -> Iterator[str]:
    poles = system.loop.closed_loop.denominator
    yield from characteristic_working(system)
    if degree(poles):
        yield from routh_working(poles)
    rows = routh_table(poles)
    stable = stable_gains(system.loop, gain)
    if not stable:
        yield f"No value of ${value_latex(gain)}$ keeps the first column nonzero and of one sign, so none is stable."
        return
    pivots = [row.entries[0] for row in rows]
    fixed = [pivot for pivot in pivots if not pivot.free_symbols]
    relation = "> 0" if fixed and fixed[0] > 0 else "< 0" if fixed else ""
    conditions = listed(
        [f"${value_latex(pivot)} {relation}$".replace(" $", "$") for pivot in pivots if pivot.free_symbols]
    )
    if conditions:
        yield f"The first column must keep one sign, {'which needs' if fixed else 'the same for'} {conditions}."
    yield f"So the loop is stable for {range_prose(stable, gain)}."


def error_window_working(system: System, gain: Expr, drive: Drive, max_error: Expr) -> Iterator[str]:
    loop, inputs = system.loop, drive.inputs
    transform = error_transform(loop, inputs)
    if transform and transform.integrators > 1:
        yield (
            f"For {drive.description}, $sE(s)$ has a pole at the origin, so the error is unbounded "
            f"and no range of ${value_latex(gain)}$ meets the bound."
        )
        return
    yield f"{transforms_sentence(inputs)} While the loop is stable,"
    yield "$$" + limit_equation(r"e(\infty)", "E", loop, inputs) + "$$"
    accurate, feasible = (each(loop, gain, inputs, max_error) for each in (accurate_gains, feasible_gains))
    bound = rf"$|e(\infty)| < {value_latex(max_error)}$"
    yield (f"The bound {bound} holds for {range_prose(accurate, gain)}." if accurate else f"No gain gives {bound}.")
    if feasible:
        yield f"The gain must also keep the loop stable, which leaves {range_prose(feasible, gain)}."
    elif accurate:
        yield "None of those gains keeps the loop stable, so no gain meets both needs."
