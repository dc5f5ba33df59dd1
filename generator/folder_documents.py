"""The documents of a generated folder: where each goes, and writing those that are missing."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from generator.crew import Crew, Workshop
from generator.documents.combining import combined_pdf
from generator.documents.overview import overview_row
from generator.options import Reporter
from grader.files import file_stem, write_atomically
from grader.key import Key, Student

_PRINT_FILE = "print.pdf"
_PDF_FOLDERS: dict[Literal["paper", "solution"], str] = {"paper": "papers", "solution": "solutions"}


def document_files(folder: Path) -> Iterator[Path]:
    for kind, name in _PDF_FOLDERS.items():
        yield from (folder / name).glob("*.pdf")
        yield from (folder / "tex").glob(f"*-{kind}.tex")


def _paths(folder: Path, student: Student, *, pdf: bool) -> dict[tuple[str, str], Path]:
    stem = file_stem(student.id)
    paths: dict[tuple[str, str], Path] = {(kind, "tex"): folder / "tex" / f"{stem}-{kind}.tex" for kind in _PDF_FOLDERS}
    return paths | {(kind, "pdf"): folder / name / f"{stem}.pdf" for kind, name in _PDF_FOLDERS.items() if pdf}


def write_student_documents(crew: Crew, key: Key, folder: Path, report: Reporter, *, pdf: bool) -> None:
    """Only what is missing is written, so the same command finishes an interrupted run."""
    missing = {
        paper.student.id: paths
        for paper in key.papers
        if (paths := {name: path for name, path in _paths(folder, paper.student, pdf=pdf).items() if not path.exists()})
    }
    wanted = {paper.student.id: paper for paper in key.papers if paper.student.id in missing}
    for done, (student_id, (documents, warnings)) in enumerate(crew.map(Workshop.documents, wanted), start=1):
        for name, path in missing[student_id].items():
            write_atomically(path, documents[name])
        for warning in warnings:
            report.warn(warning)
        report.progress("Typesetting", done, len(wanted))


def write_class_documents(crew: Crew, key: Key, folder: Path, *, pdf: bool) -> None:
    if not (folder / f"overview.{'pdf' if pdf else 'tex'}").exists():
        # A worker typesets it, because this process already holds the key and has still to join the papers.
        [(_, formats)] = crew.map(Workshop.overview, {"": list(map(overview_row, key.papers))})
        for suffix, content in formats.items():
            write_atomically(folder / f"overview.{suffix}", content)
    if pdf and not (folder / _PRINT_FILE).exists():
        papers = (_paths(folder, paper.student, pdf=True)["paper", "pdf"] for paper in key.papers)
        write_atomically(folder / _PRINT_FILE, combined_pdf(papers))


def class_files(folder: Path) -> list[Path]:
    """What is made from all the papers, and so is out of date when one is added."""
    return [folder / name for name in (_PRINT_FILE, "overview.pdf", "overview.tex")]


def remove_drafts(folder: Path) -> None:
    """What a killed run was writing."""
    for name in ("", "tex", *_PDF_FOLDERS.values()):
        for draft in (folder / name).glob(".*.part"):
            draft.unlink()
