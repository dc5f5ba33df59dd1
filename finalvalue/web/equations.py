"""Displayed formulas that wrap on a phone. Browsers do not break MathML, so each is set as several pieces."""

from collections.abc import Callable, Iterator

from generator.markup.maths import Atom, Item, Row, Scripted, read_maths
from generator.markup.maths_mathml import row_mathml

_RELATIONS = [Atom(sign) for sign in "=≈⇒⟹⟺"]
_OPERATORS = [Atom(sign) for sign in "+-⋅"]
_GAPS = [Atom(name, "space") for name in ("quad", "qquad")]
_DEPTHS = {Atom("("): 1, Atom("["): 1, Atom(")"): -1, Atom("]"): -1}


def equation_html(latex: str) -> str:
    """Sides wrap first. The terms within one wrap only if it is too wide for a line of its own."""
    sides = (
        "".join(f'<math displaystyle="true">{row_mathml(term)}</math>' for term in _split(side, _starts_term))
        for side in _split(read_maths(latex), _starts_side)
    )
    return f'<span class="equation scrolls">{"".join(f"<span>{side}</span>" for side in sides)}</span>'


def _starts_side(before: Row, item: Item) -> bool:
    is_symbol = len(before) <= 4 and not any(each in _RELATIONS for each in before)
    return before[-1] in _GAPS or (item in _RELATIONS and not is_symbol)


def _starts_term(before: Row, item: Item) -> bool:
    return len(before) > 1 and before[-1] in _OPERATORS and before[-2] not in _RELATIONS


def _split(row: Row, starts_piece: Callable[[Row, Item], bool]) -> Iterator[Row]:
    """Never inside brackets."""
    start = depth = 0
    for at, item in enumerate(row):
        if at and not depth and starts_piece(row[start:at], item):
            yield row[start:at]
            start = at
        bare = item.base if isinstance(item, Scripted) else item
        depth += _DEPTHS.get(bare, 0) if isinstance(bare, Atom) else 0
    yield row[start:]
