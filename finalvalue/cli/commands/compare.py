"""`finalvalue compare`."""

from typing import Annotated

import typer

from finalvalue.cli.console import JsonFlag, print_json
from grader.errors import InputError, Place


def compare(
    typed: Annotated[str, typer.Argument(help="What a student typed.")],
    key: Annotated[str, typer.Argument(help="The right answer, such as 10/21, -inf or undefined.")],
    relative: Annotated[str | None, typer.Option("--rel", help="Such as 2%. Default: 1%.")] = None,
    absolute: Annotated[str | None, typer.Option("--abs", help="Such as 0.01.")] = None,
    sigfigs: Annotated[int | None, typer.Option(min=1, max=15, help="Significant figures.")] = None,
    decimals: Annotated[int | None, typer.Option(min=0, max=15, help="Decimal places.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show how one answer would be marked.

    Example: finalvalue compare 0.476 10/21 --rel 0.5%
    """
    from fractions import Fraction

    from pydantic import ValidationError

    from grader.key import KeyPart
    from grader.marking import Verdict, mark_part
    from grader.rules import DEFAULT_TOLERANCE, Tolerance
    from grader.values import key_value

    rule = {"relative": relative, "absolute": absolute, "sigfigs": sigfigs, "decimals": decimals}
    try:
        tolerance = Tolerance.model_validate(rule) if set(rule.values()) != {None} else DEFAULT_TOLERANCE
        key_value(key)
    except ValidationError as error:
        raise error.errors()[0]["ctx"]["error"] from None
    except InputError as error:
        raise error.at(Place("KEY")) from None
    mark = mark_part(KeyPart(id="", quantity="", answer=key, points=Fraction(1), tolerance=tolerance), typed)
    usual = {
        Verdict.CORRECT: f"It matches {key} {tolerance}.",
        Verdict.INCORRECT: f"It does not match {key} {tolerance}.",
        Verdict.BLANK: "Nothing was typed.",
    }
    message = mark.diagnosis or usual[mark.verdict]
    if as_json:
        print_json({"verdict": mark.verdict, "message": message})
    else:
        print(f"{mark.verdict}: {message}")
