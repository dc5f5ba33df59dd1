"""The Jinja environment, with delimiters that neither LaTeX nor Typst uses."""

import operator
import re
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.runtime import Context, Macro

from formats.errors import InputError, Place
from formats.shipped import TEMPLATES
from formats.wording import say
from generator.documents.answer_box import answer_box
from generator.documents.paper import points_text
from generator.documents.typst_engine import reused
from generator.documents.typst_figures import arrowheads, strokes, typst_label, typst_path
from generator.figures.drawing import MILLIMETRES, Point
from generator.lockstep import stage
from generator.markup.prose import PLAIN_TEXT, Dialect
from generator.markup.typst_text import typst_string

_ONE_LINE = 80
_STAGES = {macro: stage(operator.call) for macro in ("problem_heading", "figure", "asked")}
"""The macros at which papers in lockstep wait for each other."""


class _Context(Context):
    def call(self, callee: Any, /, *arguments: Any, **named: Any) -> Any:
        if not isinstance(callee, Macro):
            return super().call(callee, *arguments, **named)
        # A macro needs neither the caller's variables nor Jinja's slow search for whether it does.
        named.pop("_loop_vars", None)
        named.pop("_block_vars", None)
        return _STAGES.get(callee.name, operator.call)(callee, *arguments, **named)


class Templates:
    """One markup language's templates. A file in the user's folder overrides the shipped one."""

    def __init__(
        self,
        dialect: Dialect,
        overrides: Path | None,
        *,
        tagged: bool = False,
        text: Callable[[str], str] | None = None,
    ) -> None:
        """`text` writes names and headings, if not as the dialect writes prose."""
        if overrides and not overrides.is_dir():
            raise InputError("is not a folder", "Give --templates a folder of templates.", Place(overrides))
        self._environment = Environment(
            loader=FileSystemLoader([overrides, TEMPLATES] if overrides else TEMPLATES),
            block_start_string="<%",
            block_end_string="%>",
            variable_start_string="<<",
            variable_end_string=">>",
            comment_start_string="<#",
            comment_end_string="#>",
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            undefined=StrictUndefined,
        )
        self._environment.context_class = _Context
        self._environment.globals.update(say=say, language=_language, tagged=tagged)
        self._environment.filters.update(
            text=text or dialect.text,
            prose=dialect.render,
            maths=dialect.inline_maths,
            points=points_text,
            answer_box=answer_box,
            is_long=_is_long,
            typst_string=typst_string,
            letter=ascii_uppercase.__getitem__,
            reused=reused,
            drawn_by=_drawn_by,
            strokes=strokes,
            arrowheads=arrowheads,
            typst_path=typst_path,
            typst_label=typst_label,
            mm=lambda length: format(length, MILLIMETRES),
            tikz_path=_tikz_path,
        )

    @stage
    def render(self, name: str, **context: Any) -> str:
        try:
            return self._environment.get_template(name).render(context)
        except TemplateError as error:
            known = isinstance(error, TemplateSyntaxError)
            place = Place(error.filename or name, error.lineno) if known else Place(name)  # type: ignore[attr-defined]
            raise InputError(
                f"the template fails ({error.message})", "Compare it with the shipped one.", place
            ) from None


@lru_cache(maxsize=16384)
def _drawn_by(shape: Hashable, macro: Callable[..., str], *arguments: Hashable) -> str:
    """Most of a figure's shapes are the same for every student."""
    return macro(shape, *arguments)


def _tikz_path(points: Sequence[Point]) -> str:
    return "--".join(f"({x:{MILLIMETRES}},{y:{MILLIMETRES}})" for x, y in points)


def _is_long(prose: str) -> bool:
    """Whether it may need more than one line."""
    return len(prose) > _ONE_LINE and len(PLAIN_TEXT.render(prose)) > _ONE_LINE


def _language() -> str:
    """For hyphenation and screen readers. Of pt-BR it keeps pt."""
    code = re.split("[-_]", say("language").lower())[0]
    return code if re.fullmatch("[a-z]{2,3}", code) else "en"
