"""A drawing as SVG or PNG. Typst draws it, so it matches the paper and needs no font where it is shown."""

import hashlib
import re
import tempfile
import threading
from functools import cache, lru_cache
from html import escape
from typing import Literal

import typst

from generator.documents.templating import Templates
from generator.documents.typst_engine import TYPST
from generator.figures.drawing import Drawing

_PIXELS_A_POINT = 1.6
"""This makes a 10 pt label as large as a page's 16 px text."""
_lock = threading.Lock()


def drawing_svg(drawing: Drawing, *, opaque: bool = False) -> str:
    """One `<svg>` element, for a page or a file. Its colours are attributes, which a stylesheet overrides."""
    svg = _compiled(_source(drawing, opaque), "svg").decode()
    root, _, body = svg.partition(">")
    box = re.findall(r'viewBox="([^"]*)"', root)[0]
    width, height = (round(float(length) * _PIXELS_A_POINT) for length in box.split()[2:])
    # Glyphs get ids of this figure's own, since several figures share a page.
    own = hashlib.sha256(body.encode()).hexdigest()[:6]
    body = re.sub(r'(?:xlink:)?(href="#|id=")g([0-9A-F]{8})[0-9A-F]*', rf"\1g{own}\2", body)
    body = re.sub(r"(\.\d{3})\d+", r"\1", body.replace(' fill-rule="nonzero"', ""))
    size = f'viewBox="{box}" width="{width}" height="{height}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" aria-label="{escape(drawing.description)}">{body}'
    )


def drawing_png(drawing: Drawing) -> bytes:
    """On white, at twice the size of the SVG."""
    return _compiled(_source(drawing, opaque=True), "png")


def _source(drawing: Drawing, opaque: bool) -> str:
    return _templates().render("typst/figure.typ.j2", drawing=drawing, opaque=opaque)


@lru_cache(maxsize=256)
def _compiled(source: str, kind: Literal["svg", "png"]) -> bytes:
    with _lock:
        picture = _compiler().compile(source.encode(), format=kind, ppi=2 * 72 * _PIXELS_A_POINT)
    assert isinstance(picture, bytes)
    return picture


@cache
def _templates() -> Templates:
    return Templates(TYPST, None)


@cache
def _compiler() -> typst.Compiler:
    with tempfile.TemporaryDirectory() as nowhere:
        return typst.Compiler(root=nowhere, ignore_system_fonts=True)
