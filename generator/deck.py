"""Dealing a family's variants to students, none twice while there is room."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from generator.bank.source import Slot
from generator.chance import shuffled
from generator.solving import RejectedError, Solved, combinations, numbered_values, solve
from grader.errors import InputError
from grader.expression.tree import Node

MAX_DRAWS = 20_000
MAX_SOLVES = 2_000
MAX_DESIGN_SOLVES = 200


@dataclass
class Deck:
    slot: Slot
    dealt: set[Hashable] = field(default_factory=set)
    room: int | None = None
    """How many different variants were dealt before one had to be used again."""
    _outcomes: dict[int, Solved | RejectedError] = field(default_factory=dict)

    def deal(self, *seed: str) -> Solved:
        """The first variant not yet dealt, in the order that `seed` fixes."""
        rejections: list[RejectedError] = []
        repeat: Solved | None = None
        for outcome in self.outcomes(*seed):
            if isinstance(outcome, RejectedError):
                rejections.append(outcome)
            elif fingerprint(outcome) not in self.dealt:
                return self.reserve(outcome)
            else:
                repeat = repeat or outcome
        if repeat is None:
            raise self.hopeless(rejections)
        # Starting a new round shares the repeats evenly.
        self.room = self.room or len(self.dealt)
        self.dealt.clear()
        return self.reserve(repeat)

    def reserve(self, solved: Solved) -> Solved:
        self.dealt.add(fingerprint(solved))
        return solved

    def outcomes(self, *seed: str) -> Iterator[Solved | RejectedError]:
        family = self.slot.family
        solves_left = MAX_DESIGN_SOLVES if family.unknowns else MAX_SOLVES
        for index in islice(shuffled(combinations(family), *seed), MAX_DRAWS):
            if index not in self._outcomes:
                try:
                    values = numbered_values(family, index)
                    solves_left -= 1
                    self._outcomes[index] = self.solve(values)
                except RejectedError as rejection:
                    self._outcomes[index] = rejection.with_traceback(None)
            yield self._outcomes[index]
            if not solves_left:
                return

    def solve(self, values: Mapping[str, Node]) -> Solved:
        return solve(self.slot.family, values)

    def hopeless(self, rejections: list[RejectedError]) -> InputError:
        counts = Counter(each.reason for each in rejections).most_common(3)
        worst = next(each for each in rejections if each.reason == counts[0][0])
        tally = "; ".join(f"{reason} in {count}" for reason, count in counts)
        cause = f"none of {len(rejections)} draws gave a usable problem: {tally}" if rejections[1:] else worst.reason
        return InputError(cause, worst.remedy, self.slot.place(*worst.path))


def fingerprint(solved: Solved) -> Hashable:
    """Equal for two variants that are the same problem, such as (s+3)(s+4) and (s+4)(s+3)."""
    return (solved.variant.loop, solved.variant.specifications, solved.answers, solved.drives)
