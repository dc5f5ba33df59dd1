"""Prose as HTML, with its mathematics as MathML."""

from html import escape

from generator.markup.maths_mathml import maths_mathml
from generator.markup.prose import Dialect

_TAGS = {
    "paragraph": "p",
    "em": "em",
    "strong": "strong",
    "code": "code",
    "bullet_list": "ul",
    "ordered_list": "ol",
    "list_item": "li",
}

HTML = Dialect(
    text=escape,
    inline_maths=maths_mathml,
    display_maths=lambda latex: maths_mathml(latex, display=True),
    marks={
        **{f"{name}_open": f"<{tag}>" for name, tag in _TAGS.items()},
        **{f"{name}_close": f"</{tag}>" for name, tag in _TAGS.items()},
        "softbreak": " ",
        "hardbreak": "<br/>",
    },
)
