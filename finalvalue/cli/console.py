"""What the commands share: results go to standard output, and all else to standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]


def program() -> str:
    """How the user starts finalvalue, for the commands that we suggest."""
    return os.environ.get("FINALVALUE_COMMAND", "finalvalue")


def print_json(data: object) -> None:
    print(json.dumps(data, indent=1))


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """Bars on a terminal; in a log, a line for each hundred."""
    if not sys.stderr.isatty():
        yield _log_progress
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TaskID

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:
        tasks: dict[str, TaskID] = {}

        def update(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total)
            bars.update(tasks[stage], completed=done)

        yield update


def _log_progress(stage: str, done: int, total: int) -> None:
    if total >= 20 and (done % 100 == 0 or done == total):
        print(f"{stage}: {done} of {total}", file=sys.stderr)
