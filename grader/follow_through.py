"""What a part's answer comes to when it is worked from the student's own earlier answers."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.errors import UnreadableError
from grader.expression.arithmetic import Real, evaluate
from grader.expression.parser import parse
from grader.expression.tree import Name, Node, Number, Operation, walk
from grader.key import FollowThrough
from grader.values import Value


@dataclass(frozen=True)
class Step:
    result: Real
    sources: list[str]
    """The earlier parts in which the student's value is not the key's."""
    trivial: bool


def follow(rule: FollowThrough, own: Mapping[str, Value], keys: Mapping[str, Value], key: Value) -> Step | None:
    """`own` and `keys` are by part id. None when nothing differs, or the formula has no finite value."""
    used = {name: own.get(part, keys.get(part)) for name, part in rule.parts.items()}
    changed = [name for name, part in rule.parts.items() if used[name] != keys.get(part)]
    numbers = {name: value.value for name, value in used.items() if isinstance(value, Real)}
    if not changed or len(numbers) < len(used):
        return None
    try:
        formula = parse(rule.formula)
        result = evaluate(formula, {name: Number(value) for name, value in numbers.items()})
    except UnreadableError:
        return None
    trivial = not result.value or any(
        not numbers[name]
        or (abs(numbers[name]) == 1 and _is_factor(name, formula))
        or (result.value == numbers[name] and key != keys.get(rule.parts[name]))
        for name in changed
    )
    return Step(result, [rule.parts[name] for name in changed], trivial)


def _is_factor(name: str, formula: Node) -> bool:
    return any(
        isinstance(node, Operation) and node.operator in "*/" and Name(name) in (node.left, node.right)
        for node in walk(formula)
    )
