"""The command line. Each command imports its heavy packages itself, so that the others start quickly."""

import io
import sys

import typer

from finalvalue.cli import banks, compare, demo, generate, grade, solve
from grader.errors import InputError

app = typer.Typer(
    help="Personal papers, worked solutions and grading for steady-state error. Start with: finalvalue demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

# Arguments such as -4 and -inf are values, not options.
_MAY_BE_NEGATIVE = {"ignore_unknown_options": True}

app.command()(demo.demo)
app.command()(banks.banks)
app.command()(generate.generate)
app.command()(grade.grade)
app.command(context_settings=_MAY_BE_NEGATIVE)(solve.solve)
app.command(context_settings=_MAY_BE_NEGATIVE)(compare.compare)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="finalvalue")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        remedy = "Check the path, its permissions and the free space, then run the same command again."
        print(f"error: {where}{error.strerror or error}. {remedy}", file=sys.stderr)
        sys.exit(2)
