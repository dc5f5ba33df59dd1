"""Mathematics as a page shows it."""

import re
from fractions import Fraction
from functools import lru_cache

import sympy

from formats.expression.tree import Call, Name, Negation, Node, Number, Operation
from formats.values import decimal_text, leading_exponent, number_text, round_to_figures
from generator.formulas.text import ATOM, POWER, PRODUCT, SUM, as_surd, binding
from generator.formulas.trees import polynomial_tree, transfer_tree
from generator.lockstep import stage
from generator.markup.symbols import GREEK
from solver.polynomials import Expr, Polynomial
from solver.transfer import TransferFunction

_RELATIONS = {
    "<=": r"\le",
    ">=": r"\ge",
    "==": "=",
    "!=": r"\ne",
    "and": r"\text{ and }",
    "or": r"\text{ or }",
}


@lru_cache(maxsize=256)
def name_latex(name: str) -> str:
    """`alpha` is Greek, and `Kp`, `K_p` and `tau1` have subscripts."""
    if name == "wn":
        return r"\omega_n"
    greek = max((letter for letter in GREEK if name.startswith(letter)), key=len, default="")
    stem = greek or name[0]
    subscript = name.removeprefix(stem).replace("_", "")
    return "\\" * bool(greek) + stem + (f"_{{{subscript}}}" if subscript else "")


def tree_latex(node: Node, needs: int = SUM) -> str:
    if needs and binding(node) < needs:
        return bracketed(tree_latex(node))
    match node:
        case Number():
            return _decimal_or_fraction(node.value)
        case Name():
            return name_latex(node.name)
        case Operation():
            return _operation_latex(node.operator, node.left, node.right)
        case Negation(operand):
            return f"-{tree_latex(operand, PRODUCT)}"
        case Call(function, arguments):
            inside = ", ".join(map(tree_latex, arguments))
            special = {
                "sqrt": rf"\sqrt{{{inside}}}",
                "exp": f"e^{{{inside}}}",
                "abs": rf"\left|{inside}\right|",
            }
            return special.get(function, rf"\operatorname{{{function}}}{bracketed(inside)}")


def _operation_latex(operator: str, left: Node, right: Node) -> str:
    if operator == "^":
        return f"{{{tree_latex(left, ATOM)}}}^{{{tree_latex(right)}}}"
    if operator == "/":
        return fraction(tree_latex(left), tree_latex(right))
    if operator == "*":
        first, second = tree_latex(left, PRODUCT), tree_latex(right, POWER)
        return f"{first}{times(second)}{second}"
    after = tree_latex(right, PRODUCT if operator == "-" or (operator == "+" and binding(right) > SUM) else SUM)
    return f"{tree_latex(left)} {_RELATIONS.get(operator, operator)} {after}"


def times(right: str) -> str:
    """Side by side is enough, unless two numbers would run together."""
    return r" \cdot " if re.match(r"\{*(\d|\\frac)", right) else " "


def bracketed(latex: str) -> str:
    return rf"\left({latex}\right)" if r"\frac" in latex else f"({latex})"


def fraction(above: str, below: str) -> str:
    return rf"\frac{{{above}}}{{{below}}}"


@lru_cache(maxsize=256)
def polynomial_latex(of: Polynomial) -> str:
    return tree_latex(polynomial_tree(of))


@lru_cache(maxsize=4096)
@stage
def transfer_latex(of: TransferFunction, needs: int = SUM) -> str:
    return tree_latex(transfer_tree(of), needs)


@lru_cache(maxsize=4096)
def value_latex(value: Expr) -> str:
    """Exact: a short decimal if it has one, and otherwise a fraction or a formula."""
    if value.is_Rational:
        return _decimal_or_fraction(Fraction(value.p, value.q))
    if value is sympy.nan:
        return r"\text{undefined}"
    if surd := as_surd(value):
        top, radicand, bottom = surd
        above = f"{top} " * (top != 1) + rf"\sqrt{{{radicand}}}"
        return above if bottom == 1 else fraction(above, str(bottom))
    if value.has(sympy.CRootOf):
        return decimal_latex(value)
    names = {symbol: name_latex(symbol.name) for symbol in value.free_symbols}
    return str(sympy.latex(value, symbol_names=names, ln_notation=True))


def operand_latex(value: Expr) -> str:
    """A value that is about to be added to or multiplied by another."""
    latex = value_latex(value)
    return bracketed(latex) if value.is_Add or latex.startswith("-") else latex


@lru_cache(maxsize=4096)
def decimal_latex(value: Expr) -> str:
    return rounded_latex(Fraction(value.p, value.q) if value.is_Rational else Fraction(str(value.evalf(30))))


@lru_cache(maxsize=4096)
def rounded_latex(value: Fraction) -> str:
    """To four significant figures."""
    number = round_to_figures(value, 4)
    exponent = leading_exponent(number) if number else 0
    if -5 < exponent < 7:
        return decimal_text(number)
    return rf"{decimal_text(number / Fraction(10) ** exponent)} \times 10^{{{exponent}}}"


@lru_cache(maxsize=4096)
def result_latex(value: Expr) -> str:
    """The exact value and then its decimal, as a worked solution ends."""
    if value.is_Integer:
        return value_latex(value)
    if not value.is_Rational:
        if value.free_symbols or value.has(sympy.CRootOf, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
            return value_latex(value)
        return rf"{value_latex(value)} \approx {decimal_latex(value)}"
    number = Fraction(value.p, value.q)
    if Fraction(decimal_text(number, 6)) == number:
        return f"{_fraction(number)} = {decimal_text(number, 6)}"
    return rf"{_fraction(number)} \approx {decimal_latex(value)}"


def _decimal_or_fraction(value: Fraction) -> str:
    if value.denominator == 1:
        return str(value.numerator)
    text = number_text(value)
    return _fraction(value) if "/" in text or len(text.partition(".")[2].lstrip("0")) > 4 else text


def _fraction(value: Fraction) -> str:
    return "-" * (value < 0) + fraction(str(abs(value.numerator)), str(value.denominator))


def chain(*sides: str) -> str:
    """`a = b = c`, leaving out a side that only repeats the start of the next."""
    kept = [
        side
        for side, following in zip(sides, [*sides[1:], ""], strict=True)
        if side and side not in re.split(r" = | \\approx ", following)
    ]
    return " = ".join(kept)
