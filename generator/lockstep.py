"""One task for many students, a stage at a time for all of them.

A problem passes through far more code than a processor's caches hold. A short stage that is run for one student after
another stays in them, and so the same work takes less time.
"""

from collections.abc import Callable, Hashable, Sequence
from contextvars import copy_context
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from greenlet import getcurrent, greenlet

Given = TypeVar("Given")
Made = TypeVar("Made")
Arguments = ParamSpec("Arguments")


class _Task(greenlet):
    parent: greenlet


def in_lockstep(task: Callable[[Given], Made], given: Sequence[Given]) -> list[Made]:
    """As `list(map(task, given))`, except that the calls take turns at each `stage`. The first error ends them all."""
    if len(given) < 2:
        return list(map(task, given))
    made: dict[int, Made] = {}

    def perform(at: int) -> None:
        made[at] = task(given[at])

    tasks = [_Task(partial(perform, at)) for at in range(len(given))]
    for each in tasks:
        each.gr_context = copy_context()
    waiting: dict[Hashable, list[_Task]] = {"start": tasks}
    try:
        while waiting:
            # The largest group goes on, and meanwhile others gather elsewhere.
            for each in waiting.pop(max(waiting, key=lambda place: len(waiting[place]))):
                if place := each.switch():
                    waiting.setdefault(place, []).append(each)
    finally:
        for unfinished in filter(None, tasks):
            unfinished.throw()
    return [made[at] for at in range(len(given))]


def stage(function: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
    """Tasks in lockstep wait for each other before and after this function. Anywhere else it is only called.

    Never call it under a changed global setting or a lock, which Python 3.11's `cached_property` holds: the other
    tasks would run under them too. Each task has its own context variables.
    """
    before, after = object(), object()

    @wraps(function)
    def in_turn(*arguments: Arguments.args, **named: Arguments.kwargs) -> Made:
        if not isinstance(task := getcurrent(), _Task):
            return function(*arguments, **named)
        task.parent.switch(before)
        made = function(*arguments, **named)
        task.parent.switch(after)
        return made

    return in_turn
