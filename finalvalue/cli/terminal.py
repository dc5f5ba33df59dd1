"""Solved problems as text on a terminal."""

import shutil
import textwrap
from collections.abc import Iterable
from dataclasses import replace

import typer

from generator.markup.maths_text import maths_text
from generator.markup.prose import PLAIN_TEXT
from generator.problem import Passage, Section

_UNBROKEN_MATHS = replace(PLAIN_TEXT, inline_maths=lambda latex: maths_text(latex).replace(" ", "\xa0"))


def print_sections(sections: Iterable[Section]) -> None:
    for section in sections:
        typer.secho(section.title, bold=True)
        print_passages(section.steps)
        print()


def print_passages(passages: Iterable[Passage]) -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    for passage in passages:
        text = _UNBROKEN_MATHS.render(passage) if isinstance(passage, str) else passage.description
        for line in filter(str.strip, text.splitlines()):
            if line.startswith("    "):
                print(f"  {line}" if len(line) < width - 2 else f"  {line}".replace(" = ", "\n        = "))
            else:
                wrapped = textwrap.wrap(line.strip(), width - 2, break_long_words=False, break_on_hyphens=False)
                print("\n".join(f"  {each}" for each in wrapped).replace("\xa0", " "))
