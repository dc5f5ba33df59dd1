"""Random order from SHA-256, which unlike `random` is the same in every Python version."""

import hashlib
import json
from collections.abc import Iterator


def shuffled(size: int, *seed: str) -> Iterator[int]:
    """Each of 0 .. size-1 once, lazily, in an order that `seed` fixes."""
    prefix = json.dumps(seed).encode()
    moved: dict[int, int] = {}
    for done in range(size):
        draw = int.from_bytes(hashlib.sha256(prefix + str(done).encode()).digest())
        chosen = done + draw % (size - done)
        yield moved.get(chosen, chosen)
        moved[chosen] = moved.get(done, done)
