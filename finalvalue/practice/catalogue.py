"""The shipped families that can be practised."""

from functools import cache

from generator.bank.source import FIXED_BANK, Slot, load_bank
from generator.shipped import shipped_banks


@cache
def families() -> dict[str, Slot]:
    banks = (path for name, path in shipped_banks().items() if name != FIXED_BANK)
    return {slot.name: slot for path in banks for slot in load_bank(path)}


@cache
def topics() -> dict[str, list[Slot]]:
    """Those with the larger share of easy families come first."""
    by_topic: dict[str, list[Slot]] = {}
    for slot in families().values():
        by_topic.setdefault(slot.family.topic, []).append(slot)
    return dict(sorted(by_topic.items(), key=lambda topic: sum(map(level, topic[1])) / len(topic[1])))


def level(slot: Slot) -> int:
    return ("easy", "medium", "hard").index(slot.family.difficulty)


def topic_title(topic: str) -> str:
    return topic[:1].upper() + topic[1:].replace("-", " ")


def mistake_title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def mistakes_tested(slot: Slot) -> set[str]:
    return {name for part in slot.family.parts for name in getattr(part, "tests", ())}
