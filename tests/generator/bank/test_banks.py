from fractions import Fraction
from pathlib import Path

import pytest
from oracle import Oracle
from support import parts_of, read_key, write, write_family

BANK = """\
format: 1
families:
  mine:
    parameters:
      K: {from: 10, to: 50, step: 10}
      a, b: {from: 1, to: 9, distinct: true}
    constraints:
      - a < b
    loop:
      plant: K/((s+a)(s+b))
    text: The gain is {{ K }}.
    parts:
      - ask: Kp
      - ask: error
        input: 5
        tolerance: 2%
"""


def generate(cli, source, copies=1):
    return cli("generate", source, "--copies", copies, "--seed", "x", "--out", "set", "--no-pdf")


def drawn(name):
    return [Fraction(paper["problems"][0]["parameters"][name]) for paper in read_key("set")["papers"]]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("constraints:", "constrains:", 7, "Did you mean 'constraints'?"),
        ("plant:", "plnt:", 10, "Did you mean 'plant'?"),
        ("input:", "inputs:", 15, "Did you mean 'input'?"),
        ("step:", "stepp:", 5, "Did you mean 'step'?"),
        ("families:", "familes:", 2, "Did you mean 'families'?"),
        ("ask: error", "ask: eror", 14, "Did you mean 'error'?"),
        ("- ask: Kp", "- points: 2", 13, "does not say what to ask"),
        ("tolerance: 2%", "input: 6", 16, "'input' is given again, after line 15"),
        ("tolerance: 2%", "tolerance: 2", 16, "Write a percentage"),
        ("tolerance: 2%", "points: many", 16, "'many' is not a number"),
        ("tolerance: 2%", "disturbance_at: sensr", 16, "Did you mean 'sensor'?"),
        ("(s+b))", "(s+c))", 10, "'c' is not defined"),
        ("(s+b))", "(s+b)", 10, "brackets"),
        ("K/((s+a)(s+b))", "K/s(s+a)", 10, "two readings"),
        ("K/((s+a)(s+b))", "K exp(-2s)/(s+a)", 10, "time delays are not supported"),
        ("K/((s+a)(s+b))", "__import__('os')", 10, "unexpected"),
        ("input: 5", "input: 1/t", 14, "polynomial in t"),
        ("{{ K }}", "{{ Q }}", 11, "'Q' is not defined"),
        ("{{ K }}", "{{ K.__class__ }}", 11, "unexpected"),
        ("{{ K }}", r"$\input{x}$", 11, "not allowed"),
        ("{{ K }}", "$x", 11, "none closes it"),
        ("The gain is {{ K }}.", "{{ K }} is the gain", 11, "quotes"),
        ("{from: 10, to: 50, step: 10}", "t", 9, "brings t into"),
        ("{from: 10, to: 50, step: 10}", "{from: 1 + 1e-300, to: 5}", 5, "the key"),
        ("to: 50", "to: 5", 5, "the range is empty"),
        ("{from: 10, to: 50, step: 10}", "10..50", 5, "{from: 2, to: 9}"),
        ("to: 9", "to: 1", 6, "fewer values than distinct names"),
        ("      K:", "      s:", 5, "cannot be a name"),
        ("a < b", "a + b", 8, "compares nothing"),
        ("a < b", "a > b + 20", 8, "the constraint 'a > b + 20' fails in 360"),
        ("K/((s+a)(s+b))", "K/(s^2(s+a))", 9, "the closed loop is unstable"),
        ("K/((s+a)(s+b))", "K(s+a)/((s+a)(s+b))", 9, "a pole cancels a zero"),
        ("    loop:", "\tloop:", 9, "spaces, not tabs"),
        ("format: 1", "format: 2", 1, "Upgrade"),
    ],
)
def test_a_mistake_is_named_with_its_line(cli, old, new, line, words):
    assert old in BANK
    run = generate(cli, write("bank.yaml", BANK.replace(old, new)))
    assert run.status == 2
    assert run.err.startswith(f"error: bank.yaml, line {line}")
    assert words in run.err
    assert run.err.count("\n") == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_bank_saved_on_windows_is_the_same_bank(cli, encoding):
    generate(cli, write("bank.yaml", BANK))
    key = Path("set/key.json").read_bytes()
    Path("bank.yaml").write_bytes(BANK.replace("\n", "\r\n").encode(encoding))
    assert generate(cli, "bank.yaml").status == 0
    assert Path("set/key.json").read_bytes() == key


def test_yaml_guesses_nothing_about_numbers(cli):
    bank = write_family("""
        parameters: {a: 1e-3, b: 010, no: 0.1, c: a + b + no}
        loop: {plant: c/(s+1)}
        parts: [{ask: Kp}]
    """)
    generate(cli, bank)
    assert parts_of(read_key("set")["papers"][0])[0]["answer"] == "10101/1000"


def test_ranges_choices_and_sets(cli):
    bank = write_family("""
        parameters:
          K: {from: 0.1, to: 0.3, step: 0.1}
          n: [0, 1]
          a, b: {choices: [2, 3, 5], increasing: true}
        loop: {plant: K/(s^n (s+a)(s+b))}
        parts: [{ask: Kp}]
    """)
    assert generate(cli, bank, copies=18).err == ""
    assert set(drawn("K")) == {Fraction(n, 10) for n in (1, 2, 3)}
    assert set(zip(drawn("a"), drawn("b"), strict=True)) == {(2, 3), (2, 5), (3, 5)}


@pytest.mark.parametrize(("line", "stable"), [("", True), ("stability: unstable", False)])
def test_variants_are_stable_unless_the_family_asks(cli, line, stable):
    bank = write_family(f"""
        parameters: {{K: {{from: 1, to: 12}}}}
        loop: {{plant: K/(s(s+1)(s+2))}}
        parts: [{{ask: error, input: t}}]
        {line}
    """)
    generate(cli, bank, copies=5)
    for paper in read_key("set")["papers"]:
        assert Oracle(paper["problems"][0]["loop"]).is_stable() == stable
        assert (parts_of(paper)[0]["answer"] == "undefined") != stable
    assert 6 not in drawn("K")


def test_constraints_may_use_the_constants_and_the_answer(cli):
    bank = write_family("""
        parameters: {K: {from: 1, to: 100}}
        constraints: Kp <= 20
        loop: {plant: K/(s+2)}
        parts: [{ask: error, constraints: answer < 1/19}]
    """)
    generate(cli, bank, copies=4)
    assert sorted(drawn("K")) == [37, 38, 39, 40]


def test_an_alias_bomb_is_refused(cli):
    levels = [f"l{n + 1}: &l{n + 1} [{', '.join([f'*l{n}'] * 9)}]" for n in range(12)]
    run = generate(cli, write("bank.yaml", "\n".join(["l0: &l0 x", *levels])))
    assert (run.status, "expands to over" in run.err) == (2, True)
