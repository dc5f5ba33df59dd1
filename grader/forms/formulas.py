"""An answer in letters, such as a/K. Two are equal when they are the same rational function."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from grader.errors import UnreadableError, quoted
from grader.expression.arithmetic import MAX_BITS, evaluate
from grader.expression.degree import check_degree
from grader.expression.parser import parse
from grader.expression.tree import Call, Name, Negation, Node, Operation, names_in
from grader.notation.separators import DecimalMark, with_decimal_points
from grader.notation.working import links_of
from grader.reader import plain_text, read_number
from grader.values import NonFinite

MAX_FORMULA_DEGREE = 12


@dataclass(frozen=True, eq=False)
class RationalFormula:
    numerator: Any
    denominator: Any

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFormula):
            return NotImplemented
        return bool(self.numerator * other.denominator == other.numerator * self.denominator)

    def __str__(self) -> str:
        top, bottom = (str(each).replace("**", "^") for each in (self.numerator, self.denominator))
        if bottom == "1":
            return top
        return "/".join(each if re.fullmatch(r"\w+", each) else f"({each})" for each in (top, bottom))


def read_formula(
    typed: str, variables: Sequence[str], decimal: DecimalMark | None = None
) -> RationalFormula | NonFinite:
    try:
        if isinstance(value := read_number(typed), NonFinite):
            return value
    except UnreadableError:
        pass
    from sympy import QQ, ring

    result = with_decimal_points(links_of(plain_text(typed))[-1], decimal)
    tree = parse(re.sub(r"(?<![\d.])[eE](?=[+-]?\d)|[A-Za-z]\w*", lambda word: _product(word[0], variables), result))
    if unknown := names_in(tree) - set(variables):
        cause = f"{quoted(min(unknown))} is not one of this part's letters"
        raise UnreadableError(cause, f"Use only {', '.join(variables)}.")
    check_degree(tree, MAX_FORMULA_DEGREE)
    polynomials, *letters = ring(list(variables), QQ)
    return RationalFormula(*_ratio(tree, polynomials, dict(zip(variables, letters, strict=True))))


def _product(word: str, variables: Sequence[str]) -> str:
    """`aK` is a times K, `K_1` is K1, and `k` is K unless both are letters of the part."""
    spellings = {name.replace("_", ""): name for name in variables}
    lower = [each.lower() for each in spellings]
    spellings |= {each.lower(): name for each, name in spellings.items() if lower.count(each.lower()) == 1}
    spellings |= {each.upper(): name for each, name in spellings.items() if len(each) > 1}
    pattern = "|".join(sorted(spellings, key=len, reverse=True))
    plain = word.replace("_", "")
    if not re.fullmatch(f"(?:{pattern})+", plain):
        return word
    return " ".join(spellings[each] for each in re.findall(pattern, plain))


def _ratio(node: Node, polynomials: Any, letters: dict[str, Any]) -> tuple[Any, Any]:
    if not names_in(node):
        value = evaluate(node).value
        return polynomials(value.numerator), polynomials(value.denominator)
    if isinstance(node, Name):
        return letters[node.name], polynomials.one
    if not isinstance(node, Operation):
        assert isinstance(node, Negation | Call)
        top, bottom = _ratio(node.operand if isinstance(node, Negation) else node.arguments[0], polynomials, letters)
        return -top if isinstance(node, Negation) else top, bottom
    (a, b), (c, d) = (_ratio(side, polynomials, letters) for side in (node.left, node.right))
    if node.operator == "^":
        power = int(evaluate(node.right).value)
        top, bottom = (a**power, b**power) if power > 0 else (b**-power, a**-power) if power else (b, b)
    else:
        top = {"+": a * d + c * b, "-": a * d - c * b, "*": a * c, "/": a * d}[node.operator]
        bottom = b * (c if node.operator == "/" else d)
    if not bottom:
        raise UnreadableError("it divides by zero", "For an infinite value write inf or -inf.")
    if any(abs(each.numerator) >> MAX_BITS for side in (top, bottom) for each in side.values()):
        raise UnreadableError("a number in it is too large to work out", "Simplify it.")
    return top, bottom
