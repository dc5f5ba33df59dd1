"""How long the quick commands take, against importing SymPy. Run `python benchmarks/starting.py`."""

import statistics
import subprocess
import sys
import time

ROUNDS = 11
COMMANDS = {
    "import sympy": ["-c", "import sympy"],
    "--help": ["-m", "finalvalue", "--help"],
    "compare 0.476 10/21": ["-m", "finalvalue", "compare", "0.476", "10/21"],
}


def seconds(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    rounds = [[seconds(arguments) for arguments in COMMANDS.values()] for _ in range(ROUNDS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(COMMANDS, medians, strict=True):
        print(f"{name}: {median:.3f} s, {median / medians[0]:.2f} of importing SymPy")


if __name__ == "__main__":
    main()
