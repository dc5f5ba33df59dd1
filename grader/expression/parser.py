"""Text to tree, within limits."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import NoReturn

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from grader.errors import UnreadableError, quoted
from grader.expression.characters import plain_characters
from grader.expression.tree import Call, Name, Negation, Node, Number, Operation, children

MAX_LENGTH = 500
MAX_DEPTH = 60
MAX_DECIMAL_EXPONENT = 400

FUNCTIONS = {"sqrt": 1, "exp": 1, "ln": 1, "abs": 1, "round": 1, "min": 2, "max": 2, "expand": 1}

_GRAMMAR = rf"""
?condition: all | condition OR all -> operate
?all: chain | all AND chain -> operate
chain: sum (RELATION sum)+

?sum: term | sum SIGN term -> operate
?term: signed
    | term TIMES signed -> operate
    | term OVER tight -> operate
    | term OVER tight follower -> ambiguous
?signed: adjacent | SIGN signed -> sign
?adjacent: power | adjacent follower -> adjoin
?tight: power | SIGN tight -> sign
?power: follower | number | number _POWER tight -> exponentiate
?follower: group | group _POWER tight -> exponentiate
?group: name | "(" sum ")" | "[" sum "]" | FUNCTION "(" sum ("," sum)* ")" -> call
number: NUMBER
name: NAME

NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
FUNCTION.2: /({"|".join(FUNCTIONS)})(?=\s*\()/
AND.2: /and\b/
OR.2: /or\b/
NAME: /[A-Za-z][A-Za-z0-9_]*/
RELATION: /[<>=!]=|[<>=]/
_POWER.2: "**" | "^"
SIGN: "+" | "-"
TIMES: "*"
OVER: "/"
%ignore /\s+/
"""


@v_args(inline=True)
class _Builder(Transformer[Token, Node]):
    def number(self, digits: str) -> Node:
        exponent = digits.lower().partition("e")[2]
        if exponent and abs(int(exponent)) > MAX_DECIMAL_EXPONENT:
            raise UnreadableError(
                f"the exponent in {quoted(digits)} is too large", f"Keep it within {MAX_DECIMAL_EXPONENT}."
            )
        return Number(Fraction(digits))

    def name(self, name: str) -> Node:
        return Name(str(name))

    def sign(self, sign: str, operand: Node) -> Node:
        return Negation(operand) if sign == "-" else operand

    def operate(self, left: Node, operator: str, right: Node) -> Node:
        return Operation(str(operator), left, right)

    def adjoin(self, left: Node, right: Node) -> Node:
        return Operation("*", left, right)

    def exponentiate(self, base: Node, exponent: Node) -> Node:
        return Operation("^", base, exponent)

    def ambiguous(self, *_: object) -> NoReturn:
        raise UnreadableError(
            "a product after '/' has two readings", "Add brackets: a/(b(c)) divides by both, (a/b)(c) by one."
        )

    def call(self, function: str, *arguments: Node) -> Node:
        if len(arguments) != FUNCTIONS[function]:
            raise UnreadableError(
                f"{function} takes {FUNCTIONS[function]} value(s), not {len(arguments)}", "Check its commas."
            )
        return Call(str(function), arguments)

    def chain(self, left: Node, relation: str, right: Node, *rest: Node) -> Node:
        link = Operation("==" if relation == "=" else str(relation), left, right)
        return Operation("and", link, self.chain(right, *rest)) if rest else link  # type: ignore[arg-type]


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", start=["sum", "condition"], transformer=_Builder())


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Read arithmetic such as `120(s+2)/((s+3)(s+4))`."""
    return _parse(text, "sum")


def parse_condition(text: str) -> Node:
    """Read comparisons such as `1 < a <= b and K != 0`."""
    if not re.search("[<>=≤≥≠]", text):
        raise UnreadableError(f"{quoted(text)} compares nothing", "Write a comparison such as a < b.")
    return _parse(text, "condition")


def _parse(text: str, start: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise UnreadableError(f"the expression is longer than {MAX_LENGTH} characters", "Shorten it.")
    plain = plain_characters(text)
    if plain.count("(") != plain.count(")"):
        raise UnreadableError(f"the brackets in {quoted(text)} do not pair up", "Close each one.")
    try:
        tree: Node = _parser().parse(plain, start=start)  # type: ignore[assignment]
    except (UnexpectedCharacters, UnexpectedToken) as error:
        found = error.char if isinstance(error, UnexpectedCharacters) else str(error.token)
        cause = f"has an unexpected {quoted(found)}" if found else "ends too soon"
        raise UnreadableError(f"{quoted(text)} {cause}", "Use numbers, + - * / ^ and brackets.") from None
    _check_depth(tree)
    return tree


def _check_depth(tree: Node) -> None:
    level = [tree]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in children(node)]
        if not level:
            return
    raise UnreadableError(f"the expression is more than {MAX_DEPTH} operations deep", "Simplify it.")
