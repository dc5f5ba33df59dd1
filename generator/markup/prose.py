"""Paragraphs, lists, tables, images, *emphasis*, `code`, $inline$ and $$displayed$$ mathematics, in any dialect."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count, takewhile
from operator import add
from textwrap import indent

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.dollarmath.index import math_block_dollar

from formats.wording import Phrase
from generator.markup.images import EMBEDDED, Image, image_of
from generator.markup.maths_text import maths_text
from generator.markup.tables import Table, with_bars_kept

_MATHS = re.compile(r"\$\$([^$\n]*[^$\n\\])\$\$|\$([^$\n]*[^$\n\\])\$")
_ONE_PLAIN_LINE = re.compile(
    rf"(?=(?:\*\*)?[A-Za-z]|\$(?!\$)|\$\$[^$]*\$\$$)(?:[^$_`\\\n\r\0]++|(?:{_MATHS.pattern})(?!\$))*(?<!\s)"
)
_DISPLAYED = math_block_dollar(allow_labels=False, allow_blank_lines=True)
_IMAGE_MARK = re.compile("\ufffc([0-9]+)\ufffc")
_IMAGE = Phrase("image", "Image")


def _plain_image(image: Image) -> str:
    return f"[{': '.join(filter(None, [_IMAGE(), image.description]))}]"


def _plain_table(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    padding = {"left": str.ljust, "center": str.center, "right": str.rjust}
    heading, *body = table.rows
    rows = (zip(row, table.alignments, widths, strict=True) for row in (heading, ["-" * n for n in widths], *body))
    lines = ("   ".join(padding[side](cell, width) for cell, side, width in row).rstrip() for row in rows)
    return "".join(f"    {line}\n" for line in lines)


@dataclass(frozen=True, eq=False)
class Dialect:
    text: Callable[[str], str]
    inline_maths: Callable[[str], str]
    display_maths: Callable[[str], str]
    marks: Mapping[str, str]
    """What to write for each of markdown-it's structural tokens."""
    image: Callable[[Image], str] = _plain_image
    table: Callable[[Table], str] = _plain_table

    def render(self, prose: str) -> str:
        return self._with_images(prose) if "](data:" in prose else _rendered(self, prose)

    def _with_images(self, prose: str) -> str:
        """Images are large, so they are kept from the Markdown parser and from the caches of text."""
        images, numbers = [image_of(*found.groups()) for found in EMBEDDED.finditer(prose)], count()
        marked = EMBEDDED.sub(lambda _: f"\ufffc{next(numbers)}\ufffc", prose.replace("\ufffc", ""))

        def written(token: Token) -> Iterator[str]:
            if token.type != "text":
                yield self._token(token)
                return
            for at, piece in enumerate(_IMAGE_MARK.split(token.content)):
                yield self.image(images[int(piece)]) if at % 2 else self.text(piece) if piece else ""

        return "".join(piece for token in _tokens(marked) for piece in written(token)).strip("\n")

    def _token(self, token: Token) -> str:
        if token.type == "text":
            return self.text(token.content) if token.content else ""
        if token.type == "code_inline":
            return self.marks.get("code_open", "") + self.text(token.content) + self.marks.get("code_close", "")
        if token.type == "math_inline":
            return self.inline_maths(token.content)
        if token.type in ("math_block", "math_inline_double"):
            return self.display_maths(token.content)
        if token.type == "table":
            lengths = [max(map(len, column)) for column in zip(*PLAIN_TEXT._cells(token), strict=True)]
            return self.table(Table(self._cells(token), token.meta["alignments"], lengths))
        return "" if token.hidden else self.marks.get(token.type, "")

    def _cells(self, table: Token) -> list[list[str]]:
        def written(token: Token) -> str:
            return self.inline_maths(token.content) if token.type.startswith("math") else self._token(token)

        return [["".join(map(written, cell)) for cell in row] for row in table.meta["rows"]]


@lru_cache(maxsize=16384)
def _rendered(dialect: Dialect, prose: str) -> str:
    if not _ONE_PLAIN_LINE.fullmatch(prose):
        return "".join(map(dialect._token, _tokens(prose))).strip("\n")
    # Nearly all derived working is of this kind, and only its formulas differ from student to student.
    pieces = _MATHS.split(prose)
    displayed, inline = pieces[1::3], pieces[2::3]
    frame = _frame(dialect, tuple(pieces[::3]), tuple(map(bool, displayed)))
    formulas = (
        dialect.display_maths(wide) if wide else dialect.inline_maths(narrow)
        for wide, narrow in zip(displayed, inline, strict=True)
    )
    return frame.format(*formulas).strip("\n")


@lru_cache(maxsize=4096)
def _frame(dialect: Dialect, texts: tuple[str, ...], are_displayed: tuple[bool, ...]) -> str:
    """One paragraph, with {} in place of the formulas between its `texts`."""
    stand_ins = ("$$x$$" if each else "$x$" for each in are_displayed)
    [line] = _markdown().parseInline("".join(map(add, texts, [*stand_ins, ""])))
    tokens = (Token("paragraph_open", "p", 1), *(line.children or ()), Token("paragraph_close", "p", -1))
    return "".join(
        "{}" if each.type.startswith("math") else dialect._token(each).replace("{", "{{").replace("}", "}}")
        for each in tokens
    )


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("zero").enable(["backticks", "emphasis", "escape", "list", "newline", "table"])
    markdown.use(dollarmath_plugin, allow_labels=False, double_inline=True)
    markdown.block.ruler.at("math_block", _one_displayed_formula)
    return markdown


def _one_displayed_formula(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """The plugin's own rule takes `$$a$$ and $$b$$` for one formula."""
    line, known = state.line, len(state.tokens)
    if not _DISPLAYED(state, first, last, silent):
        return False
    if any(re.search(r"(?<!\\)\$", token.content) for token in state.tokens[known:]):
        state.line, state.tokens[known:] = line, []
        return False
    return True


def blocks_of(prose: str) -> Sequence[Token]:
    return _markdown().parse(with_bars_kept(prose))


@lru_cache(maxsize=4096)
def _tokens(prose: str) -> tuple[Token, ...]:
    tokens, blocks = [], iter(blocks_of(prose))
    for block in blocks:
        if block.type == "table_open":
            tokens.append(_table(list(takewhile(lambda each: each.type != "table_close", blocks))))
        else:
            tokens += block.children or [block]
    return tuple(tokens)


def _table(blocks: list[Token]) -> Token:
    styles = (str(block.attrs.get("style", "left")) for block in blocks if block.type == "th_open")
    alignments = [style.removeprefix("text-align:") for style in styles]
    cells = [block.children or [] for block in blocks if block.type == "inline"]
    rows = [cells[at : at + len(alignments)] for at in range(0, len(cells), len(alignments))]
    return Token("table", "table", 0, meta={"rows": rows, "alignments": alignments})


PLAIN_TEXT = Dialect(
    text=str,
    inline_maths=maths_text,
    display_maths=lambda latex: f"\n{indent(maths_text(latex), '    ')}\n",
    marks={
        "paragraph_close": "\n",
        "softbreak": " ",
        "hardbreak": "\n",
        "list_item_open": "  - ",
        "list_item_close": "\n",
    },
)
