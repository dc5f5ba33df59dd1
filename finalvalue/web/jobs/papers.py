"""An assignment's record -> its students' papers, solutions and PDFs."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from finalvalue.web.markup import Shown, phrase_html, shown_question, shown_solution
from generator.bank.source import Assignment
from generator.documents.press import Paper, Press
from generator.issuing import Dealer, Issued
from grader.errors import InputError, quoted
from grader.key import KeyPaper, Student


@dataclass(frozen=True)
class Prepared:
    key: KeyPaper
    questions: Shown
    variants: list[str]


def prepare(
    source: dict[str, Any], seed: str, wanted: Sequence[Student | KeyPaper], taken: set[str], seconds: float
) -> list[Prepared]:
    """As many of `wanted` as there is time for, and at least one. A student is dealt a paper; a key is kept."""
    dealer, until = _dealer(source, seed), time.monotonic() + seconds
    dealer.avoid(taken)
    prepared = []
    for each in wanted:
        issued = _restored(dealer, each) if isinstance(each, KeyPaper) else dealer.deal(each)
        paper = _paper(dealer, issued)
        questions = {
            "instructions": phrase_html(paper.settings.instructions.text) if paper.settings.instructions else "",
            "note": phrase_html(paper.answer_note),
            "problems": list(map(shown_question, paper.problems)),
        }
        prepared.append(Prepared(issued.key, questions, [solved.fingerprint for solved in issued.solved]))
        if time.monotonic() > until:
            break
    return prepared


def solutions(source: dict[str, Any], key: KeyPaper) -> list[Shown]:
    dealer = _dealer(source)
    return list(map(shown_solution, _paper(dealer, _restored(dealer, key)).problems))


def pdfs(source: dict[str, Any], key: KeyPaper) -> dict[str, bytes]:
    """By kind: paper or solution."""
    dealer = _dealer(source)
    documents = Press("typst", None, lambda warning: None).documents(_paper(dealer, _restored(dealer, key)))
    return {kind: content for (kind, form), content in documents.items() if form == "pdf"}


def _dealer(source: dict[str, Any], seed: str = "") -> Dealer:
    return Dealer(Assignment.from_record(source, "the assignment"), seed)


def _restored(dealer: Dealer, key: KeyPaper) -> Issued:
    try:
        return dealer.restore(key)
    except InputError:
        cause = f"the key of {quoted(key.student.id)} does not agree with its own problems"
        raise InputError(cause, "Publish the key.json that `finalvalue generate` wrote, unedited.") from None


def _paper(dealer: Dealer, issued: Issued) -> Paper:
    assignment = dealer.assignment
    return Paper(assignment.settings, issued.key.student, assignment.tolerance, issued.problems(assignment))
