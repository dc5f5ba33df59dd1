"""Pasted and typeset characters, rewritten as the plain ones that the grammar reads."""

import re
import unicodedata

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—﹣➖", "-"),
        **dict.fromkeys("×·⋅∙•∗✕", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("≤⩽", "<="),
        **dict.fromkeys("≥⩾", ">="),
        "≠": "!=",
        "π": " pi ",
        "α": " alpha ",
        "β": " beta ",
        "ζ": " zeta ",
        "τ": " tau ",
    }
)


def plain_characters(text: str) -> str:
    if text.isascii():
        return text
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    # These two come before NFKC, which would turn 10² into 102 and 1½ into 11/2.
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda found: f"^({found[0].translate(_SUPERSCRIPTS)})", text)
    text = re.sub(r"(?:(?<![\d.])(\d+) ?)?([¼-¾⅐-⅞])", _vulgar_fraction, text)
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"\d", lambda found: str(int(found[0])), text)
    text = re.sub(r"√\s*([0-9.]+)", r" sqrt(\1)", text).replace("√", " sqrt")
    return text.translate(_PLAIN)


def _vulgar_fraction(found: re.Match[str]) -> str:
    whole, fraction = found.groups()
    return f"({whole}+{fraction})" if whole else f"({fraction})"
