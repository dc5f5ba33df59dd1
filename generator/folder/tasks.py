"""What a worker does for a batch of students, and how the batches are shared among the workers."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from functools import partial
from itertools import count, groupby, islice
from typing import Any, TypeVar

from formats.errors import InputError
from formats.key import KeyPaper
from generator.bank.source import Assignment
from generator.documents.overview import OverviewRow
from generator.documents.typesetter import Engine, Paper, Typesetter
from generator.lockstep import in_lockstep
from generator.variants.issuing import Found, Issuer, Kept, Search

Given = TypeVar("Given")
Made = TypeVar("Made")
Report = Callable[[int, int], None]

_TASKS_AHEAD = 3
_BATCH = 20
"""Students who go in lockstep. More are no quicker, and Ctrl-C waits for a batch."""


class Worker:
    """What each process holds. Nothing here depends on other students, and nothing here writes a file."""

    def __init__(
        self, assignment: Assignment, seed: str, engine: Engine | None, typesetting: Mapping[str, Any]
    ) -> None:
        """`typesetting` holds the Typesetter's other arguments."""
        self.issuer = Issuer(assignment, seed)
        self.batch = 1 if engine == "latex" else _BATCH  # TeX is slow.
        self._warnings: list[str] = []
        self._typesetter = Typesetter(engine, warn=self._warnings.append, **typesetting)

    def search(self, searches: dict[str, Search]) -> Found:
        return self.issuer.search([wanted for search in searches.values() for wanted in search])

    def verified(self, papers: dict[str, KeyPaper]) -> list[Kept]:
        return list(map(self.issuer.verified, papers.values()))

    def kept(self, papers: dict[str, KeyPaper], places: Sequence[bool]) -> list[Kept]:
        return [self.issuer.kept(paper, places) for paper in papers.values()]

    def documents(self, keys: dict[str, KeyPaper]) -> tuple[list[dict[tuple[str, str], bytes]], list[str]]:
        """Each student's documents, and the warnings that they gave."""
        assignment, issued = self.issuer.assignment, list(keys.values())
        by_problem = [in_lockstep(partial(self.issuer.printed, at), issued) for at in range(len(assignment.slots))]
        papers = [
            Paper(assignment.settings, key.student, assignment.tolerance, problems, key)
            for key, *problems in zip(issued, *by_problem, strict=True)
        ]
        self._warnings.clear()
        return self._typesetter.documents_of_each(papers), list(self._warnings)

    def overview(self, rows: list[OverviewRow]) -> dict[str, bytes]:
        return self._typesetter.overview(self.issuer.assignment.settings, rows)


class Workers:
    """With no other processes, the work is done in this one."""

    def __init__(self, make_worker: Callable[[], Worker], processes: Sequence[Executor]) -> None:
        self.here, self._processes = make_worker(), processes
        self._batch_of: dict[str, int] = {}
        self._process_of: dict[int, Executor] = {}
        self._backlog: dict[Executor, dict[Future[Any], int]] = {process: {} for process in processes}
        """The number of students in each task."""
        with _stops_explained():
            for ready in [process.submit(_set_up, make_worker) for process in processes]:
                ready.result()

    def start(
        self, task: Callable[[Worker, Given], Made], given: Given, batch: int = -1, size: int = 0
    ) -> Callable[[], Made]:
        """Returns what waits for the result."""
        if not self._processes:
            return partial(task, self.here, given)
        process = self._process_for(batch, size)
        with _stops_explained():
            future = process.submit(_perform, task, given)
        self._backlog[process][future] = size
        return _stops_explained()(future.result)

    def map(
        self, task: Callable[[Worker, dict[str, Given]], Made], by_student: Mapping[str, Given], report: Report
    ) -> Iterator[Made]:
        """The result of each batch, in the order given."""
        self._put_in_batches([student for student in by_student if student not in self._batch_of])
        batches = groupby(by_student, self._batch_of.__getitem__)
        waiting = ((batch, {student: by_student[student] for student in students}) for batch, students in batches)
        started = ((len(given), self.start(task, given, batch, len(given))) for batch, given in waiting)
        pending, done = deque(islice(started, _TASKS_AHEAD * len(self._processes) + 1)), count(1)
        while pending:
            size, result = pending.popleft()
            made = result()
            pending.extend(islice(started, 1))
            yield made
            for _ in range(size):
                report(next(done), len(by_student))

    def _put_in_batches(self, students: list[str]) -> None:
        """The last batches are small, so that the processes finish together."""
        while students:
            size = min(self.here.batch, len(students) // (2 * len(self._processes) or 1) + 1)
            self._batch_of |= dict.fromkeys(students[:size], len(self._batch_of))
            del students[:size]

    def _process_for(self, batch: int, size: int) -> Executor:
        """The one that has this batch's problems solved already, unless another would finish before it began."""
        for process, tasks in self._backlog.items():
            self._backlog[process] = {task: students for task, students in tasks.items() if not task.done()}
        waiting = {process: sum(tasks.values()) for process, tasks in self._backlog.items()}
        idlest = min(waiting, key=waiting.__getitem__)
        own = self._process_of.setdefault(batch, idlest)
        return idlest if waiting[own] > waiting[idlest] + size else own


@contextmanager
def _stops_explained() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        remedy = "Run the same command again; if memory is short, give fewer --workers."
        raise InputError("a worker process was stopped", remedy) from None


_worker: Worker


def _set_up(make_worker: Callable[[], Worker]) -> None:
    global _worker
    _worker = make_worker()


def _perform(task: Callable[[Worker, Any], Made], given: object) -> Made:
    return task(_worker, given)
