"""Dealing a family's variants to students, none twice while there is room."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from generator.bank.assignment import Settings
from generator.bank.source import Slot
from generator.chance import shuffled
from generator.keying import key_problem
from generator.solving import RejectedError, Solved, combinations, numbered_values, solve
from grader.errors import InputError
from grader.expression.tree import Node
from grader.key import KeyProblem

MAX_DRAWS = 20_000
MAX_SOLVES = 2_000
MAX_SOLVES_WITH_UNKNOWNS = 200


@dataclass(frozen=True)
class Card:
    """One variant that a student may be given."""

    solved: Solved
    key: KeyProblem


@dataclass
class Dealt:
    """A family's variants that are in students' hands."""

    fingerprints: set[str] = field(default_factory=set)
    room: int | None = None
    """How many different ones were dealt before one had to be used again."""


@dataclass
class Deck:
    number: int
    slot: Slot
    settings: Settings
    dealt: Dealt = field(default_factory=Dealt)
    _outcomes: dict[int, Card | RejectedError] = field(default_factory=dict)

    def deal(self, *seed: str) -> Card:
        """The first variant not yet dealt, in the order that `seed` fixes."""
        rejections: list[RejectedError] = []
        repeat: Card | None = None
        for outcome in self.outcomes(*seed):
            if isinstance(outcome, RejectedError):
                rejections.append(outcome)
            elif outcome.solved.fingerprint not in self.dealt.fingerprints:
                return self.reserve(outcome)
            else:
                repeat = repeat or outcome
        if repeat is None:
            raise self.hopeless(rejections)
        # Starting a new round shares the repeats evenly.
        self.dealt.room = self.dealt.room or len(self.dealt.fingerprints)
        self.dealt.fingerprints.clear()
        return self.reserve(repeat)

    def reserve(self, card: Card) -> Card:
        self.dealt.fingerprints.add(card.solved.fingerprint)
        return card

    def outcomes(self, *seed: str, solves: int = 0) -> Iterator[Card | RejectedError]:
        family = self.slot.family
        solves_left = max(solves, MAX_SOLVES_WITH_UNKNOWNS if family.unknowns else MAX_SOLVES)
        for index in islice(shuffled(combinations(family), *seed), MAX_DRAWS):
            if index not in self._outcomes:
                try:
                    values = numbered_values(family, index)
                    solves_left -= 1
                    self._outcomes[index] = self.card(values)
                except RejectedError as rejection:
                    self._outcomes[index] = RejectedError(rejection.reason, rejection.remedy, rejection.path)
            yield self._outcomes[index]
            if not solves_left:
                return

    def card(self, values: Mapping[str, Node]) -> Card:
        solved = solve(self.slot.family, values)
        return Card(solved, key_problem(self.number, self.slot, self.settings, solved))

    def hopeless(self, rejections: list[RejectedError]) -> InputError:
        counts = Counter(each.reason for each in rejections).most_common(3)
        worst = next(each for each in rejections if each.reason == counts[0][0])
        tally = "; ".join(f"{reason} in {count}" for reason, count in counts)
        cause = f"none of {len(rejections)} draws gave a usable problem: {tally}" if rejections[1:] else worst.reason
        return InputError(cause, worst.remedy, self.slot.place(*worst.path))
