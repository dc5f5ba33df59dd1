"""Who gets which variant: the first in a student's own order that nobody has yet."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest

from formats.errors import InputError, quoted
from formats.key import KeyPaper, Student
from generator.bank.source import Assignment
from generator.lockstep import in_lockstep
from generator.problem import Problem
from generator.variants.answers import Solved
from generator.variants.composing import compose
from generator.variants.drawing import Drawn, Outcome, UnsolvedError, Variants
from generator.variants.rejection import RejectedError

Kept = Sequence[Drawn | None]
"""For each problem of a paper, the variant that stays from an earlier issue."""
Search = list[tuple[int, tuple[str, ...], set[str]]]
"""What needs solving: a problem's position, its seed, and the fingerprints that are taken."""
Found = dict[int, dict[int, Outcome]]
"""Newly solved draws, by the problem's position."""


@dataclass(frozen=True)
class Issued:
    key: KeyPaper
    solved: tuple[Solved, ...]

    def problems(self, assignment: Assignment) -> list[Problem]:
        return [
            compose(solved, entry, assignment.settings)
            for solved, entry in zip(self.solved, self.key.problems, strict=True)
        ]


@dataclass
class _Taken:
    """The variants of a family that students have."""

    fingerprints: set[str] = field(default_factory=set)
    room: int | None = None
    """How many different ones were issued before one had to be used again."""

    def take(self, order: Iterator[Drawn], kept: Drawn | None = None) -> Drawn:
        drawn = kept or self._first_free(order)
        self.fingerprints.add(drawn.fingerprint)
        return drawn

    def _first_free(self, order: Iterator[Drawn]) -> Drawn:
        first = next(order)
        # Far more tries than it takes to find the last free variant, yet an end for a family that has none left.
        for drawn in islice(chain([first], order), 500 + 10 * len(self.fingerprints)):
            if drawn.fingerprint not in self.fingerprints:
                return drawn
        # Freeing them all at once shares the repeats evenly.
        self.room = self.room or len(self.fingerprints)
        self.fingerprints.clear()
        return first


class Issuer:
    """Issues one assignment's papers."""

    def __init__(self, assignment: Assignment, seed: str) -> None:
        self.assignment, self.seed = assignment, seed
        self._taken = {slot.name: _Taken() for slot in assignment.slots}
        self._variants = [Variants(at + 1, slot, assignment.settings) for at, slot in enumerate(assignment.slots)]

    def issue(self, student: Student) -> Issued:
        return self.worked(self.draw(student))

    def draw(self, student: Student, kept: Kept = ()) -> KeyPaper:
        problems = (
            self._taken[variants.slot.name].take(variants.usable(*seed), stays).key
            for (variants, seed), stays in zip_longest(self._seeded(student.id), kept)
        )
        return KeyPaper(student=student, problems=tuple(problems))

    def solve_ahead(self, students: Mapping[str, Kept], share: Callable[[dict[str, Search]], Iterable[Found]]) -> None:
        """Have the workers `search`, until drawing for these students in this order needs no solving.

        Each pass draws for the whole class from what is solved, and passes over a student who needs more.
        So a pass that asks for nothing has gone exactly as `draw` will.
        """
        families = set(self._taken)
        while families:
            taken = {name: _Taken(set(self._taken[name].fingerprints)) for name in families}
            searches: dict[str, Search] = {}
            for student, kept in students.items():
                for (variants, seed), stays in zip_longest(self._seeded(student), kept):
                    try:
                        if family := taken.get(variants.slot.name):
                            family.take(variants.usable(*seed, solving=False), stays)
                    except UnsolvedError:
                        wanted = (variants.number - 1, seed, set(taken[variants.slot.name].fingerprints))
                        searches.setdefault(student, []).append(wanted)
            for found in share(searches):
                for at, outcomes in found.items():
                    self._variants[at].known.update(outcomes)
            families = {self.assignment.slots[at].name for search in searches.values() for at, _, _ in search}

    def search(self, wanted: Search) -> Found:
        """Solve as far as a free variant of each problem. What an earlier search found is not reported again."""
        before = {at: len(self._variants[at].known) for at, _, _ in wanted}
        for at, known in sorted(before.items()):
            orders = [(_Taken(taken), self._variants[at].usable(*seed)) for place, seed, taken in wanted if place == at]
            # The very first goes alone, so that a family with no usable variant is refused after one search.
            for group in (orders,) if known else (orders[:1], orders[1:]):
                in_lockstep(lambda each: _Taken.take(*each), group)
        return {at: dict(islice(self._variants[at].known.items(), count, None)) for at, count in before.items()}

    def _seeded(self, student: str) -> Iterator[tuple[Variants, tuple[str, ...]]]:
        repeats: Counter[str] = Counter()
        for variants in self._variants:
            name = variants.slot.name
            yield variants, (self.seed, student, name, str(repeats[name]))
            repeats[name] += 1

    def worked(self, paper: KeyPaper) -> Issued:
        return Issued(paper, tuple(map(Variants.solved, self._variants, paper.problems)))

    def printed(self, at: int, paper: KeyPaper) -> Problem:
        """One problem of a paper, without the hints that only a screen shows."""
        entry = paper.problems[at]
        return compose(self._variants[at].solved(entry), entry, self.assignment.settings, hinted=False)

    def avoid(self, fingerprints: Iterable[str]) -> None:
        """Treat these variants as taken."""
        avoided = set(fingerprints)
        for taken in self._taken.values():
            taken.fingerprints |= avoided

    def reserve(self, kept: Kept) -> None:
        for slot, drawn in zip(self.assignment.slots, kept, strict=False):
            if drawn:
                self._taken[slot.name].fingerprints.add(drawn.fingerprint)

    def restore(self, paper: KeyPaper) -> Issued:
        """An issued paper, worked again from the numbers in its key."""
        self.reserve(self.verified(paper))
        return self.worked(paper)

    def verified(self, paper: KeyPaper) -> list[Drawn]:
        """The variants of an issued paper, provided that they still have its answers."""
        try:
            drawn = [each.drawn(each.solved(old)) for each, old in zip(self._variants, paper.problems, strict=True)]
        except (RejectedError, ValueError):
            raise would_change(f"the key of {quoted(paper.student.id)} does not fit its bank") from None
        for issued, again in zip(paper.parts, (part for each in drawn for part in each.key.parts), strict=True):
            if issued.answer != again.answer:
                raise would_change(f"the key of {quoted(paper.student.id)} has another answer for {issued.id}")
        return drawn

    def kept(self, paper: KeyPaper, places: Sequence[bool]) -> Kept:
        """What can stay of a paper, at these places, although the assignment has changed."""
        problems = zip(self._variants, paper.problems, places, strict=False)
        return [variants.kept(problem) if may_stay else None for variants, problem, may_stay in problems]

    def shortages(self) -> Iterator[str]:
        short = {name: taken.room for name, taken in self._taken.items() if taken.room}
        if fixed := [name for name, room in short.items() if room == 1]:
            yield f"Every student gets the same numbers in {', '.join(fixed)}: there is only one variant."
        for name, room in short.items():
            if room > 1:
                yield f"Some students share numbers in {name}: it gave only {room} variants. Widen its ranges."


def would_change(why: str) -> InputError:
    return InputError(f"papers here are already issued, and {why}", "Use a new folder, or --replace to reissue them.")
