import re
from xml.etree import ElementTree

import pytest

from generator.documents.html import HTML
from generator.documents.pictures import drawing_png, drawing_svg
from generator.figures.drawing import Drawing, Label, Line
from generator.markup import symbols
from generator.markup.maths_mathml import maths_mathml

DRAWING = Drawing(40, 20, 'A "ramp" <rising>', lines=[Line(((0, 20), (40, 0)))], labels=[Label((9, 9), "r(t)")])


def shape(element):
    tag = element.tag.partition("}")[2]
    inside = " ".join(map(shape, element))
    return element.text or (inside if tag in ("math", "mrow") else f"{tag}[{inside}]")


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{10}{s+2}", "mfrac[10 s + 2]"),
        (r"K_v < -0.5", "msub[K v] < − 0.5"),
        (r"\lim_{s \to 0} s^2", "munder[lim s → 0] msup[s 2]"),
        (r"\left. \sqrt{x} \right|_0^1", "msubsup[msqrt[x] | 0 1]"),
        (r"\mathbb{R} \mathbf{x}", "ℝ 𝐱"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}", "[ mtable[mtr[mtd[1] mtd[2]] mtr[mtd[3] mtd[4]]] ]"),
    ],
)
def test_mathml_has_the_formulas_structure(latex, expected):
    assert shape(ElementTree.fromstring(maths_mathml(latex))) == expected


def test_the_whole_subset_is_well_formed():
    formulas = [rf"a \{name} b" for name in [*symbols.SYMBOLS, *symbols.FUNCTIONS, *symbols.SPACES]]
    formulas += [rf"\{name}{{A}}{{b}}" for name in [*symbols.STYLES, *symbols.FRACTIONS]]
    page = ElementTree.fromstring(f"<div>{HTML.render(' '.join(f'${each}$' for each in formulas))}</div>")
    assert len(page[0]) == len(formulas)


def test_text_stays_text():
    html = HTML.render(r"<script>x</script> *a* `<b>` $\text{<img src=x>}$")
    assert set(re.findall(r"<(\w+)", html)) == {"p", "em", "code", "math", "mrow", "mtext"}


def test_a_drawing_is_described_and_self_contained():
    svg = drawing_svg(DRAWING)
    root = ElementTree.fromstring(svg)
    assert (root.get("role"), root.get("aria-label")) == ("img", DRAWING.description)
    assert "style" not in svg
    used = set(re.findall(r'href="#(\w+)"', svg))
    assert len(used) == len("r(t)")
    assert used == set(re.findall(r' id="(\w+)"', svg))
    assert drawing_png(DRAWING).startswith(b"\x89PNG")
