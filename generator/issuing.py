"""Who gets which variant, and what may not change once it has been issued."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from generator.bank.source import Assignment, Slot
from generator.composing import compose
from generator.deck import Card, Dealt, Deck
from generator.formulas.tidy import fill
from generator.keying import key_problem
from generator.problem import Problem
from generator.solving import RejectedError, Solved, solve
from grader.errors import InputError, quoted
from grader.expression.parser import parse
from grader.expression.tree import Node
from grader.key import Key, KeyPaper, KeyProblem, Student

_DRAWING_ONLY = {"parameters", "constraints", "topic", "difficulty", "concept"}


@dataclass(frozen=True)
class Issued:
    key: KeyPaper
    solved: tuple[Solved, ...]

    def problems(self, assignment: Assignment) -> list[Problem]:
        return [
            compose(slot.family, solved, entry, assignment.settings)
            for slot, solved, entry in zip(assignment.slots, self.solved, self.key.problems, strict=True)
        ]


class Dealer:
    """Issues one assignment's papers."""

    def __init__(self, assignment: Assignment, seed: str) -> None:
        self.assignment, self.seed = assignment, seed
        self._dealt = {slot.name: Dealt() for slot in assignment.slots}
        self._decks = [
            Deck(number, slot, assignment.settings, self._dealt[slot.name])
            for number, slot in enumerate(assignment.slots, start=1)
        ]

    def deal(self, student: Student, kept: dict[int, Card] | None = None) -> Issued:
        """A paper whose problems are drawn afresh, apart from those `kept` by their place."""
        cards = []
        for at, deck in enumerate(self._decks):
            repeat = sum(earlier.slot.name == deck.slot.name for earlier in self._decks[:at])
            cards.append((kept or {}).get(at) or deck.deal(self.seed, student.id, deck.slot.name, str(repeat)))
        paper = KeyPaper(student=student, problems=tuple(card.key for card in cards))
        return Issued(paper, tuple(card.solved for card in cards))

    def avoid(self, fingerprints: Iterable[str]) -> None:
        """Treat these variants as dealt already."""
        taken = set(fingerprints)
        for dealt in self._dealt.values():
            dealt.fingerprints |= taken

    def restore(self, paper: KeyPaper) -> Issued:
        """An issued paper, worked again from the numbers in its key."""
        cards = []
        try:
            for deck, entry in zip(self._decks, paper.problems, strict=True):
                # Constraints that were tightened since do not take back an issued problem.
                solved = solve(deck.slot.family.model_copy(update={"constraints": ()}), _values(entry))
                cards.append(deck.reserve(Card(solved, key_problem(deck.number, deck.slot, deck.settings, solved))))
        except (RejectedError, ValueError):
            raise _would_change(f"the key of {quoted(paper.student.id)} does not fit its bank") from None
        for issued, again in zip(paper.parts, (part for card in cards for part in card.key.parts), strict=True):
            if issued.answer != again.answer:
                raise _would_change(f"the key of {quoted(paper.student.id)} has another answer for {issued.id}")
        return Issued(paper, tuple(card.solved for card in cards))

    def salvage(self, paper: KeyPaper, before: Assignment) -> dict[int, Card]:
        """The problems of a paper whose numbers can stay although the assignment has changed."""
        kept = {}
        for at, (deck, old) in enumerate(zip(self._decks, before.slots, strict=False)):
            if _draws_alike(deck.slot, old):
                with suppress(RejectedError):
                    kept[at] = deck.reserve(deck.card(_values(paper.problems[at])))
        return kept

    def shortages(self) -> Iterator[str]:
        short = {name: dealt.room for name, dealt in self._dealt.items() if dealt.room}
        if fixed := [name for name, room in short.items() if room == 1]:
            yield f"Every student gets the same numbers in {', '.join(fixed)}: there is only one variant."
        for name, room in short.items():
            if room > 1:
                yield f"Some students share numbers in {name}: it gave only {room} variants. Widen its ranges."


def issue(
    dealer: Dealer,
    students: Sequence[Student],
    previous: Key | None,
    *,
    replace: bool,
    on_paper: Callable[[], None],
) -> list[Issued]:
    """Every paper of the class, by id. Dealing in that order makes the roster's own order irrelevant."""
    old = {paper.student.id: paper for paper in previous.papers} if previous else {}
    papers: list[Issued] = []
    kept: dict[str, dict[int, Card]] = {}
    if previous and not replace:
        _refuse_changes(dealer, students, previous)
        papers = [dealer.restore(paper) for paper in previous.papers]
        students = [student for student in students if student.id not in old]
    elif previous and previous.seed == dealer.seed and previous.source:
        before = Assignment.from_record(previous.source, "key.json")
        kept = {each.id: dealer.salvage(old[each.id], before) for each in students if each.id in old}
    for student in sorted(students, key=lambda student: student.id):
        papers.append(dealer.deal(student, kept.get(student.id)))
        on_paper()
    return sorted(papers, key=lambda paper: paper.key.student.id)


def _refuse_changes(dealer: Dealer, students: Sequence[Student], previous: Key) -> None:
    if dealer.seed != previous.seed:
        raise _would_change("the seed differs from the one in the key")
    before, now = previous.source, dealer.assignment.record()
    for setting in sorted({*before.get("settings", ()), *now["settings"]}):
        if before.get("settings", {}).get(setting) != now["settings"].get(setting):
            raise _would_change(f"the assignment's {setting} has changed")
    if len(before.get("problems", ())) != len(now["problems"]):
        raise _would_change("the number of problems has changed")
    for number, (old, new) in enumerate(zip(before["problems"], now["problems"], strict=True), start=1):
        if _as_printed(old) != _as_printed(new):
            raise _would_change(f"problem {number} ({new['name']}) has changed")
    issued = {paper.student.id.casefold(): paper.student for paper in previous.papers}
    for student in students:
        if issued.get(student.id.casefold(), student) != student:
            raise _would_change(f"the name, email or spelling of the id {quoted(student.id)} has changed")


def _as_printed(problem: dict[str, Any]) -> dict[str, Any]:
    return problem | {"family": {key: value for key, value in problem["family"].items() if key not in _DRAWING_ONLY}}


def _draws_alike(first: Slot, second: Slot) -> bool:
    drawing = [slot.family.model_dump(include={"parameters", "constraints"}) for slot in (first, second)]
    return first.name == second.name and drawing[0] == drawing[1]


def _values(problem: KeyProblem) -> dict[str, Node]:
    return {name: fill(parse(text), {}) for name, text in problem.parameters.items()}


def _would_change(why: str) -> InputError:
    return InputError(f"papers here are already issued, and {why}", "Use a new folder, or --replace to reissue them.")
