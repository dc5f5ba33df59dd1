"""`finalvalue grade`."""

from pathlib import Path
from typing import Annotated

import typer

from finalvalue.cli.console import JsonFlag, print_json, warn


def grade(
    folder: Annotated[Path, typer.Argument(help="A generated folder, or its key.json.")],
    files: Annotated[list[Path], typer.Argument(help="Tables of answers.")],
    out: Annotated[Path | None, typer.Option(help="Default: the folder's results/.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Mark a class, and write a grade table and each student's feedback.

    Example: finalvalue grade hw1 answers.csv
    """
    from grader.key import load_key
    from grader.marking import Verdict, mark_paper
    from grader.results import results_json, write_results
    from grader.submissions import read_submissions

    key = load_key(folder)
    submissions = read_submissions(key, files, warn)
    marked = [mark_paper(p, submissions[p.student.id]) for p in key.papers if p.student.id in submissions]
    if missing := [paper.student.id for paper in key.papers if paper.student.id not in submissions]:
        warn(f"No answers, and so no grade, for: {', '.join(missing)}")
    for each in marked:
        for mark in each.marks:
            if mark.verdict == Verdict.UNREADABLE:
                warn(f"{each.paper.student.id}, {mark.part.id}. {mark.diagnosis}")
    out = out or (folder if folder.is_dir() else folder.parent) / "results"
    write_results(key, marked, out)
    if as_json:
        print_json(results_json(marked))
    else:
        print(f"Marked {len(marked)} of {len(key.papers)} students. The grades and feedback are in {out}")
