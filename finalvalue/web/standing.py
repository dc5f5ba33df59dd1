"""What a student may do and see at this moment. Every release of feedback or solutions is decided here."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.utils import timezone

from finalvalue.web.models import Assignment, Paper

GRACE = timedelta(minutes=1)
"""A click just before the due time may reach us just after it."""


@dataclass(frozen=True)
class Standing:
    paper: Paper
    attempts_used: int
    now: datetime = field(default_factory=timezone.now)

    @classmethod
    def of(cls, paper: Paper) -> "Standing":
        return cls(paper, paper.submissions.count())

    @property
    def assignment(self) -> Assignment:
        return self.paper.assignment

    @property
    def opened(self) -> bool:
        return self.assignment.opens is None or self.assignment.opens <= self.now

    @property
    def due(self) -> datetime | None:
        due = self.assignment.due
        return max(due, self.paper.extension or due) if due else None

    @property
    def closed(self) -> bool:
        past_due = self.due is not None and self.now - GRACE > self.due
        return past_due or self.assignment.solutions == Assignment.Solutions.NOW

    @property
    def attempts_left(self) -> int | None:
        """None for no limit."""
        allowed = self.assignment.attempts
        return None if allowed is None else max(0, allowed + self.paper.extra_attempts - self.attempts_used)

    @property
    def refusal(self) -> str:
        """Why nothing can be handed in, or nothing if it can."""
        if not self.opened:
            return "this assignment is not open yet"
        if self.closed:
            return "this assignment is closed"
        return "you have used all your attempts" if self.attempts_left == 0 else ""

    @property
    def shows_solutions(self) -> bool:
        rule = self.assignment.solutions
        finished = self.closed or (rule == Assignment.Solutions.AFTER_ATTEMPTS and self.attempts_left == 0)
        return self.opened and finished and rule != Assignment.Solutions.HELD

    @property
    def shows_feedback(self) -> bool:
        rule = self.assignment.feedback
        return rule == Assignment.Feedback.AT_ONCE or (rule == Assignment.Feedback.AFTER_DUE and self.closed)
