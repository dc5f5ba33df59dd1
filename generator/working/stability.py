"""The stability test that comes before any final value."""

from collections.abc import Iterator

import sympy

from generator.formulas.latex import decimal_latex, fraction, tree_latex, value_latex
from generator.formulas.transforms import FIGURES
from generator.formulas.trees import sum_of_powers
from generator.givens.given import Given
from generator.lockstep import stage
from solver.domain import CONTINUOUS, Domain, Sampled
from solver.polynomials import Expr, Polynomial, coefficients, degree, is_unwieldy, polynomial, rounded, s
from solver.stability import RouthRow, Stability, routh_table

_CIRCLE = {
    Stability.STABLE: ("inside", "**stable**"),
    Stability.MARGINAL: ("on", "only **marginally stable**"),
    Stability.UNSTABLE: ("outside", "**unstable**"),
}


def stability_working(given: Given) -> Iterator[str]:
    system = given.system
    yield from given.characteristic_working()
    if not system.is_well_posed:
        cancels = f"The highest power of ${system.domain.variable}$ cancels"
        yield f"{cancels}, which leaves a pole at infinity. The loop is **unstable**."
        return
    yield from verdict_working(system.characteristic, system.stability, system.domain)


def verdict_working(poles: Polynomial, stability: Stability, domain: Domain = CONTINUOUS) -> Iterator[str]:
    if not (isinstance(domain, Sampled) and degree(poles)):
        yield from _half_plane_verdict(poles, stability, "s")
        return
    if degree(poles) == 1:
        constant, leading = domain.written(poles)
        where, verdict = _CIRCLE[stability]
        root = entry_latex(-constant / leading)
        yield f"Its root, $z = {root}$, is {where} the unit circle, so the loop is {verdict}."
        return
    mapped = in_half_plane(poles, domain)
    yield bilinear_working(mapped)
    if degree(mapped) < degree(poles):
        yield f"The degree falls, which shows a pole at $z = -1$, on the circle. The loop is {_CIRCLE[stability][1]}."
    else:
        yield from _half_plane_verdict(mapped, stability, "w")


def in_half_plane(poles: Polynomial, domain: Domain) -> Polynomial:
    """Scaled as the polynomial in z is shown."""
    if not isinstance(domain, Sampled):
        return poles
    leading = domain.written(poles)[-1]
    return polynomial([each / (leading if leading.is_number else 1) for each in coefficients(domain.half_plane(poles))])


def bilinear_working(mapped: Polynomial) -> str:
    shown = sum_of_powers([rounded(each.expand(), FIGURES) for each in coefficients(mapped)], "w")
    return (
        "They must all lie inside the unit circle. Putting $z = (1 + w)/(1 - w)$ maps that onto the left half of the "
        f"$w$-plane, and clearing the fractions gives $${tree_latex(shown)}$$"
    )


def _half_plane_verdict(poles: Polynomial, stability: Stability, variable: str) -> Iterator[str]:
    if stability is Stability.STABLE and degree(poles) <= 2:
        reason = "Up to second order it is enough that all the coefficients have one sign, and they do"
        yield f"{reason if degree(poles) else 'There are no poles'}, so the loop is **stable**."
        return
    if stability is Stability.UNSTABLE and len({bool(each > 0) for each in coefficients(poles) if each}) == 2:
        yield "The coefficients differ in sign, so a pole lies in the right half-plane: the loop is **unstable**."
        return
    yield from routh_working(poles, variable)
    if stability is Stability.STABLE:
        yield "The first column never changes sign, so the loop is **stable**."
    elif stability is Stability.MARGINAL:
        yield (
            "No pole is in the right half-plane, but the row of zeros shows poles on the imaginary axis. "
            "The loop is only **marginally stable**."
        )
    else:
        yield _why_unstable(routh_table(poles))


@stage
def _routh_rows(poles: Polynomial) -> list[RouthRow]:
    return routh_table(poles)


def routh_working(poles: Polynomial, variable: str = "s") -> Iterator[str]:
    rows = _routh_rows(poles)
    lines = r" \\ ".join(" & ".join([f"{variable}^{{{row.power}}}", *map(entry_latex, _trimmed(row))]) for row in rows)
    columns = "c" * max(len(row.entries) for row in rows)
    yield rf"Its Routh table is $$\begin{{array}}{{c|{columns}}} {lines} \end{{array}}$$"
    for row in rows:
        name = f"${variable}^{{{row.power}}}$"
        if row.auxiliary is not None:
            auxiliary = value_latex(row.auxiliary.subs(s, sympy.Symbol(variable)))
            yield (
                f"The {name} row came out all zeros, so it holds the derivative of the "
                f"auxiliary polynomial ${auxiliary}$ from the row above."
            )
        if row.zero_pivot:
            yield rf"The {name} row began with 0, so a small positive $\epsilon$ stands in its place."


def _why_unstable(rows: list[RouthRow]) -> str:
    pivots = [row.entries[0] for row in rows]
    if not any(row.zero_pivot for row in rows) and len({each.is_positive for each in pivots}) == 1:
        return "The second row of zeros shows repeated poles on the imaginary axis: the loop is **unstable**."
    limit = r" as $\epsilon \to 0$" if any(row.zero_pivot for row in rows) else ""
    return f"The first column changes sign{limit}, so a pole is in the right half-plane: the loop is **unstable**."


def entry_latex(value: Expr) -> str:
    """Only the signs matter, so an unwieldy fraction is rounded."""
    if value.free_symbols and is_unwieldy(value):
        return value_latex(rounded(value, FIGURES))
    if value.free_symbols:
        top, bottom = (value_latex(side.expand()) for side in value.as_numer_denom())
        return top if bottom == "1" else fraction(top, bottom)
    unwieldy = value.is_Rational and value.q > 1 and abs(value.p) > 999
    return decimal_latex(value) if unwieldy else value_latex(value)


def _trimmed(row: RouthRow) -> list[Expr]:
    return row.entries[: max(at for at, entry in enumerate(row.entries) if entry) + 1]
