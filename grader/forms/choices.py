"""An answer by choice: the option's letter, or its own words."""

import re
from collections.abc import Sequence
from string import ascii_uppercase

from grader.errors import UnreadableError, quoted
from grader.expression.characters import plain_characters
from grader.reader import plain_text


def read_choice(typed: str, options: Sequence[str]) -> str:
    letters = ascii_uppercase[: len(options)]
    unlabelled = re.sub(r"^(answer|ans) ?[:=] ?", "", _words(plain_text(typed)))
    words = _words(typed)
    for letter, option in zip(letters, map(_words, options), strict=True):
        spelling = rf"(option )?\(?{letter.lower()}([).:]+ ?{re.escape(option)}|\)| {re.escape(option)})?"
        if words == option or any(re.fullmatch(spelling, each) for each in (words, unlabelled)):
            return letter
    raise UnreadableError(f"{quoted(typed)} is not one of the options", f"Give one letter, A to {letters[-1]}.")


def _words(text: str) -> str:
    return " ".join(plain_characters(text).lower().split()).rstrip(".")
