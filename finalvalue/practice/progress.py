"""What a student has shown so far, and what they should try next."""

import random
from collections.abc import Iterable
from typing import Literal

from pydantic import BaseModel, ConfigDict

from finalvalue.practice.catalogue import level, mistakes_tested, topics
from generator.bank.source import Slot

_RECENT_PARTS = 12
_RECENT_FAMILIES = 3


class TopicProgress(BaseModel):
    tried: int = 0
    recent: list[bool] = []
    """For the latest parts, whether each was right at the first try with no hint."""

    @property
    def strength(self) -> float:
        """The chance of getting the next part right, by the rule of succession: a half when untried."""
        return (sum(self.recent) + 1) / (len(self.recent) + 2)


class Progress(BaseModel):
    model_config = ConfigDict(extra="forbid")

    format: Literal[1] = 1
    topics: dict[str, TopicProgress] = {}
    mistakes: dict[str, int] = {}
    """How often each was made, less the times that it has been avoided since."""
    families: list[str] = []
    """The latest ones set."""

    def of(self, topic: str) -> TopicProgress:
        return self.topics.get(topic, TopicProgress())

    @property
    def repeated_mistakes(self) -> list[str]:
        return sorted((name for name, count in self.mistakes.items() if count > 1), key=lambda n: -self.mistakes[n])

    def record(self, topic: str, *, right: bool, made: Iterable[str] = (), avoided: Iterable[str] = ()) -> None:
        own = self.topics.setdefault(topic, TopicProgress())
        own.tried += 1
        own.recent = [*own.recent, right][-_RECENT_PARTS:]
        for name in made:
            self.mistakes[name] = self.mistakes.get(name, 0) + 1
        for name in self.mistakes.keys() & avoided:
            self.mistakes[name] = max(0, self.mistakes[name] - 1)

    def note_family(self, name: str) -> None:
        self.families = [*self.families, name][-_RECENT_FAMILIES:]

    def ranked_families(self, topic: str | None = None) -> list[Slot]:
        """Best first: not just seen, testing a repeated mistake, of the weakest topic, of a fitting difficulty."""
        slots = [slot for name, own in topics().items() if topic in (None, name) for slot in own]
        random.shuffle(slots)
        order, repeated = list(topics()), set(self.repeated_mistakes)

        def rank(slot: Slot) -> tuple[float, ...]:
            strength = self.of(slot.family.topic).strength
            fitting = 0 if strength <= 0.5 else 1 if strength < 0.8 else 2
            return (
                self.families.index(slot.name) if slot.name in self.families else -1,
                not repeated & mistakes_tested(slot),
                strength,
                order.index(slot.family.topic),
                abs(level(slot) - fitting),
            )

        return sorted(slots, key=rank)
