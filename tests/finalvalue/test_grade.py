from pathlib import Path

import pytest
from support import parts_of, read_key, write, write_csv

from generator.shipped import shipped_assignments, shipped_banks


@pytest.mark.parametrize("source", [*shipped_banks(), *shipped_assignments()])
def test_a_key_typed_back_earns_full_marks(cli, source):
    assert cli("generate", source, "--copies", 4, "--seed", "ci", "--out", "set", "--no-pdf").status == 0
    papers = read_key("set")["papers"]
    rows = [[paper["student"]["id"], *(part["answer"] for part in parts_of(paper))] for paper in papers]
    write_csv("typed.csv", [["student_id", *(part["id"] for part in parts_of(papers[0]))], *rows])
    students = cli("grade", "set/key.json", "typed.csv", "--json").json["students"]
    assert [student["score"] == student["max_score"] > 0 for student in students] == [True] * 4


@pytest.fixture
def small_class(cli):
    write("quiz.yaml", "title: Quiz\nbanks: reference\nproblems: [{family: reference-1, points: 1}]")
    cli("generate", "quiz.yaml", "--copies", 3, "--out", "set", "--no-pdf")


def test_a_class_is_marked_and_told_why(cli, small_class):
    write("typed.csv", "student_id,1a,1b,1c,1d,1e,1f\n001,20,0,0,.476,∞,inf\n002,20,7,,what,inf,-inf\n999,1,,,,,")
    run = cli("grade", "set", "typed.csv", "--json")
    first, second = run.json["students"]
    assert (first["score"], first["max_score"]) == (1, 1)
    verdicts = ["correct", "incorrect", "blank", "unreadable", "correct", "incorrect"]
    assert [part["verdict"] for part in second["parts"]] == verdicts
    assert all(reported in run.err for reported in ("999", "003"))
    assert "002,,,0.333333,1," in Path("set/results/grades.csv").read_text(encoding="utf-8-sig")
    feedback = Path("set/results/feedback/002.txt")
    assert "10/21" in feedback.read_text(encoding="utf-8")


@pytest.mark.parametrize(("text", "words"), [("{", "not JSON"), ('{"format": 2}', "newer"), ("[]", "not a valid key")])
def test_a_damaged_key_is_explained(cli, text, words):
    run = cli("grade", write("key.json", text), write("typed.csv", "id,1a\n1,1"))
    assert (run.status, words in run.err) == (2, True)
