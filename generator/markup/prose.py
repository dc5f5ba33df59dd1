"""Paragraphs, lists, *emphasis*, `code`, $inline$ and $$displayed$$ mathematics, in any dialect."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from textwrap import indent

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from generator.markup.maths_text import maths_text


@dataclass(frozen=True)
class Dialect:
    text: Callable[[str], str]
    inline_maths: Callable[[str], str]
    display_maths: Callable[[str], str]
    marks: Mapping[str, str]
    """What to write for each of markdown-it's structural tokens."""

    def render(self, prose: str) -> str:
        return "".join(map(self._token, _tokens(prose))).strip("\n")

    def _token(self, token: Token) -> str:
        if token.type == "text":
            return self.text(token.content) if token.content else ""
        if token.type == "code_inline":
            return self.marks.get("code_open", "") + self.text(token.content) + self.marks.get("code_close", "")
        if token.type == "math_inline":
            return self.inline_maths(token.content)
        if token.type in ("math_block", "math_inline_double"):
            return self.display_maths(token.content)
        return "" if token.hidden else self.marks.get(token.type, "")


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("zero").enable(["backticks", "emphasis", "escape", "list", "newline"])
    return markdown.use(dollarmath_plugin, allow_labels=False, double_inline=True)


@lru_cache(maxsize=4096)
def _tokens(prose: str) -> tuple[Token, ...]:
    def flattened() -> Iterator[Token]:
        for block in _markdown().parse(prose):
            yield from block.children or [block]

    return tuple(flattened())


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
