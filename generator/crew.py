"""Sharing a class's work among the workers."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from generator.bank.source import Assignment
from generator.deck import Card
from generator.documents.overview import OverviewRow
from generator.documents.press import Engine, Paper, Press
from generator.issuing import Dealer
from grader.errors import InputError
from grader.key import KeyPaper, Student

Given = TypeVar("Given")
Made = TypeVar("Made")

_TASKS_AHEAD = 16


@dataclass(frozen=True)
class Job:
    assignment: Assignment
    seed: str
    engine: Engine | None
    templates: Path | None


class Workshop:
    """What each process holds. Nothing here depends on other students, and nothing here writes a file."""

    def __init__(self, job: Job) -> None:
        self._warnings: list[str] = []
        self.dealer = Dealer(job.assignment, job.seed)
        self.press = Press(job.engine, job.templates, self._warnings.append)

    def first_choices(self, student: Student) -> list[Card]:
        return self.dealer.first_choices(student)

    def verified(self, paper: KeyPaper) -> list[Card]:
        return self.dealer.verified(paper)

    def documents(self, paper: KeyPaper) -> tuple[dict[tuple[str, str], bytes], list[str]]:
        """The documents, and the warnings that they gave."""
        assignment = self.dealer.assignment
        problems = self.dealer.worked(paper).problems(assignment)
        self._warnings.clear()
        documents = self.press.documents(Paper(assignment.settings, paper.student, assignment.tolerance, problems))
        return documents, list(self._warnings)

    def overview(self, rows: list[OverviewRow]) -> dict[str, bytes]:
        return self.press.overview(self.dealer.assignment.settings, rows)


class Crew:
    """With no workers, the work is done in this process."""

    def __init__(self, job: Job, workers: Sequence[Executor]) -> None:
        self.workshop = Workshop(job)
        self._workers = workers
        self._worker_of: dict[str, Executor] = {}
        with _stops_explained():
            for ready in [worker.submit(_set_up, job) for worker in workers]:
                ready.result()

    def map(
        self, task: Callable[[Workshop, Given], Made], by_student: Mapping[str, Given]
    ) -> Iterator[tuple[str, Made]]:
        """In the order given. A student stays with one worker, which then has their problems solved already."""
        if not self._workers:
            yield from ((student, task(self.workshop, given)) for student, given in by_student.items())
            return
        pending: deque[tuple[str, Future[Made]]] = deque()
        with _stops_explained():
            for student, given in by_student.items():
                worker = self._worker_of.setdefault(student, self._workers[len(self._worker_of) % len(self._workers)])
                pending.append((student, worker.submit(_perform, task, given)))
                if len(pending) > _TASKS_AHEAD * len(self._workers):
                    yield _oldest(pending)
            while pending:
                yield _oldest(pending)


@contextmanager
def _stops_explained() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        remedy = "Run the same command again; if memory is short, give fewer --workers."
        raise InputError("a worker process was stopped", remedy) from None


def _oldest(pending: deque[tuple[str, Future[Made]]]) -> tuple[str, Made]:
    student, future = pending.popleft()
    return student, future.result()


_workshop: Workshop


def _set_up(job: Job) -> None:
    global _workshop
    _workshop = Workshop(job)


def _perform(task: Callable[[Workshop, Any], Made], given: object) -> Made:
    return task(_workshop, given)
