"""Checks generated keys against the independent oracle, working from the bank's own text and each key's numbers.

python tests/audit.py --copies 80
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import sympy
from oracle import Oracle, limit, read, s

SHAPES = ["a step", "a ramp", "a parabola"]
TRIAL_VALUES = {"K": "1/37", "Ki": "1/11", "a": "13/5"}


def explicit(text, values=()):
    """An author's formula, with its products spelled out and its names replaced."""
    out = []
    for token in re.findall(r"[\d.]+|[A-Za-z]\w*|\S", str(text).replace("²", "^2")):
        follows_operand = out and out[-1][-1] not in "+-*/(" and out[-1] not in ("sqrt", "expand", "exp", "ln")
        out += ["*"] * bool(follows_operand and (token[0].isalnum() or token == "("))
        out.append(f"({values[token]})" if token in values else token.replace("^", "**"))
    return "".join(out)


def authored_blocks(family, values):
    if "loop" in family:
        return {role: explicit(text, values) for role, text in family["loop"].items()}
    if "closed_loop" in family:
        closed = read(explicit(family["closed_loop"], values))
    else:
        model = family["state_space"]
        a, b, c = (sympy.Matrix([[read(explicit(x, values)) for x in row] for row in rows])
                   for rows in (model["A"], [model["B"]], [model["C"]]))  # fmt: skip
        closed = (c * (s * sympy.eye(a.rows) - a).inv() * b.T)[0]
    return {"plant": str(sympy.cancel(closed / (1 - closed)))}


def measure(oracle, quantity, reference="1", disturbance="0", entry="plant"):
    if quantity in ("Kp", "Kv", "Ka"):
        return oracle.constant(quantity)
    if quantity == "Kp_GH":
        return limit(oracle.forward * oracle.feedback)
    if quantity == "type":
        return sympy.Integer(oracle.type())
    if quantity == "disturbance_type":
        return sympy.Integer(next(n for n in range(9) if measure(oracle, "error", "0", f"t**{n}", entry) != 0))
    if quantity.endswith("error"):
        error, actuating = oracle.signals(reference, disturbance, entry)
        return oracle.final(actuating if quantity == "actuating_error" else error, quantity == "velocity_error")
    first, second = (oracle.poles() * 2)[:2]
    frequency, decay = math.sqrt(abs(first * second)), -(first + second).real / 2
    if quantity == "overshoot":
        return sympy.Float(100 * math.exp(-math.pi * decay / abs(first.imag)))
    values = {"natural_frequency": frequency, "damping_ratio": decay / frequency, "settling_time": 4 / decay}
    return sympy.Float(values[quantity])


def same(first, second):
    if first.has(sympy.Float) or second.has(sympy.Float):
        return abs(first - second) <= 1e-9 * abs(second)
    return first == second or (first.is_finite and second.is_finite and sympy.simplify(first - second) == 0)


def design_holds(family, problem, values):
    """Each of the key's solutions, put into the author's loop, is stable and meets every specification."""
    found = {p["quantity"].removeprefix("parameter_"): [p["answer"], *p["alternatives"]] for p in problem["parts"]}
    for solution in zip(*(found[name] for name in family["unknowns"]), strict=True):
        oracle = Oracle(authored_blocks(family, values | dict(zip(family["unknowns"], solution, strict=True))))
        for wanted in family["specifications"]:
            [quantity] = wanted.keys() - {"input", "disturbance", "disturbance_at"}
            signals = (explicit(wanted.get(name, "0"), values) for name in ("input", "disturbance"))
            got = measure(oracle, quantity, *signals, wanted.get("disturbance_at", "plant"))
            if not (oracle.is_stable() and same(got.evalf(30), read(explicit(wanted[quantity], values)).evalf(30))):
                return False
    return True


def is_acceptable(blocks, written, part, values, *, strict):
    oracle = Oracle(blocks)
    if not oracle.is_stable() or "max_error" not in written:
        return oracle.is_stable()
    size = abs(measure(oracle, "error", part["input"], part["disturbance"], part["disturbance_at"]))
    bound = read(explicit(written["max_error"], values))
    return bool(size < bound if strict else size <= bound)


def range_holds(family, written, part, values):
    [name] = part["variables"]
    ends = [
        read(each).evalf(20) for each in re.split("[<>]| or ", part["answer"]) if each.strip() not in (name, "none")
    ]
    trials = [end + step * (abs(end) + 1) / 10**6 for end in ends for step in (-1, 1)] + [-3.3, 0.37, 31.7, 1234.5, 1e6]
    for gain in (sympy.Rational(str(each)) for each in trials if each > 0 or part["form"] == "range"):
        blocks = authored_blocks(family, values | {name: gain})
        if is_acceptable(blocks, written, part, values, strict=True) != _in_range(part["answer"], name, gain):
            return False
    return True


def _in_range(answer, name, gain):
    def holds(piece):
        sides = [gain if side.strip() == name else read(side) for side in re.split("[<>]", piece)]
        return sides == sorted(sides, reverse=">" in piece)

    return answer != "none" and any(map(holds, answer.split(" or ")))


def choice_holds(oracle, family, written, part, values):
    chosen = part["options"][ord(part["answer"]) - ord("A")]
    if part["quantity"] == "stability":
        margin = oracle.margin()
        return chosen == ("stable" if margin < -1e-12 else "unstable" if margin > 1e-12 else "marginally stable")
    if part["quantity"] == "input_shape":
        return chosen == SHAPES[oracle.type()]
    if part["quantity"] == "controller":
        loops = {
            o: authored_blocks(family, values) | {"controller": explicit(o.split("=")[1])} for o in part["options"]
        }
        return [o for o, blocks in loops.items() if is_acceptable(blocks, written, part, values, strict=False)] == [
            chosen
        ]
    expected = measure(oracle, written["ask"], part["input"], part["disturbance"], part["disturbance_at"])
    return same(read(chosen.replace("∞", "inf")), expected)


def sensitivity_holds(family, written, part, values):
    point = {name: explicit(written.get("at", TRIAL_VALUES)[name], values) for name in family["unknowns"]}

    def error(scale):
        moved = point | {written["to"]: f"({point[written['to']]})*({scale})"}
        return measure(Oracle(authored_blocks(family, values | moved)), "error", part["input"])

    step = sympy.Rational(1, 10**8)
    return same(
        ((error(1 + step) - error(1 - step)) / (2 * step * error(1))).evalf(), read(explicit(part["answer"], point))
    )


def part_holds(oracle, family, problem, written, part):
    values = problem["parameters"]
    if part["quantity"].startswith("parameter_"):
        return design_holds(family, problem, values)
    if part["quantity"].startswith("sensitivity_"):
        return sensitivity_holds(family, written, part, values)
    if part["form"].endswith("range"):
        return range_holds(family, written, part, values)
    if part["form"] == "choice":
        return choice_holds(oracle, family, written, part, values)
    expected = measure(
        oracle, part["quantity"].removesuffix("_formula"), part["input"], part["disturbance"], part["disturbance_at"]
    )
    return same(expected, read(explicit(part["answer"], TRIAL_VALUES)))


def audit(key):
    """Yields each part with whether the oracle agrees."""
    for paper in key["papers"]:
        for problem, source in zip(paper["problems"], key["source"]["problems"], strict=True):
            family = source["family"]
            designed = {p["quantity"].removeprefix("parameter_"): p["answer"] for p in problem["parts"]}
            unknowns = {name: designed.get(name) or TRIAL_VALUES[name] for name in family.get("unknowns", ())}
            oracle = Oracle(authored_blocks(family, problem["parameters"] | unknowns))
            for written, part in zip(family["parts"], problem["parts"], strict=True):
                yield problem, part, part_holds(oracle, family, problem, written, part)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", default="80")
    copies = parser.parse_args().copies
    command = [sys.executable, "-m", "finalvalue"]
    checked, disagreements = Counter(), 0
    for bank in json.loads(subprocess.check_output([*command, "banks", "--json"]))["banks"]:
        with tempfile.TemporaryDirectory() as folder:
            options = ["--copies", "1" if bank["name"] == "reference" else copies, "--seed", "audit", "--no-pdf"]
            subprocess.run(
                [*command, "generate", bank["name"], *options, "--out", folder], check=True, capture_output=True
            )
            for problem, part, agrees in audit(json.loads(Path(folder, "key.json").read_text(encoding="utf-8"))):
                checked[part["form"]] += 1
                if not agrees:
                    disagreements += 1
                    print(problem["family"], problem["parameters"], part["quantity"], part["answer"])
    print(f"{checked.total()} parts {dict(checked)}, {disagreements} disagreements")
    sys.exit(bool(disagreements))


if __name__ == "__main__":
    main()
