"""The eight reference examples, from the shipped bank to the marks."""

import pytest
from oracle import read
from support import parts_of, read_key, write_csv

EXPECTED = [
    ["20", "0", "0", "10/21", "inf", "inf"],
    ["inf", "inf", "875", "0", "0", "4/35"],
    ["9/10"],
    ["75/(2*sqrt(5000))", "100*exp(-3*pi/sqrt(23))", "8/75", "200/3", "0", "3/4", "inf"],
    ["sqrt(10)-2", "3+3*sqrt(10)/2", "1"],
    ["-1/1000"],
    ["-1/1002"],
    ["0", "-5/4", "-4"],
]


@pytest.fixture
def paper(cli):
    assert cli("generate", "reference", "--copies", 1, "--out", "set", "--no-pdf").status == 0
    return read_key("set")["papers"][0]


def verdicts(cli, answers):
    write_csv("answers.csv", [["student_id", *answers], ["001", *answers.values()]])
    [student] = cli("grade", "set", "answers.csv", "--json").json["students"]
    return [part["verdict"] for part in student["parts"] if part["id"] in answers]


def test_every_reference_value(paper):
    found = [[read(part["answer"]) for part in problem["parts"]] for problem in paper["problems"]]
    assert found == [list(map(read, answers)) for answers in EXPECTED]
    assert [part["quantity"] for part in parts_of(paper)[:4]] == ["Kp", "Kv", "Ka", "error"]


def test_the_equivalent_loop_of_example_8(cli):
    working = cli("solve", "100/(s(s+10))", "--feedback", "1/(s+5)").out
    assert "100(s + 5)/(s³ + 15s² - 50s - 400)" in working


def test_the_lectures_roundings_are_right_and_its_slip_is_not(cli, paper):
    typed = {"2f": "0.1142", "4a": "0.5303", "4b": "14.01", "4c": "0.017", "5b": "7.76"}
    assert verdicts(cli, typed) == ["correct", "correct", "correct", "incorrect", "correct"]


def test_either_design_of_example_5_is_right_but_a_mix_is_not(cli, paper):
    assert verdicts(cli, {"5a": "5.162", "5b": "1.743", "5c": "-1"}) == ["correct"] * 3
    assert verdicts(cli, {"5a": "5.162", "5b": "1.743", "5c": "1"}) == ["correct", "correct", "incorrect"]
    assert verdicts(cli, {"5a": "5.162", "5c": "1"}) == ["correct", "incorrect"]
