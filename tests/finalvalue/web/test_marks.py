import csv
import io
from fractions import Fraction

import pytest
from site_support import SETTINGS, boxes, right_answers

from finalvalue.web.signals import score_changed


@pytest.fixture
def root(assignment):
    return assignment.get_absolute_url()


@pytest.fixture
def grade(teacher, root):
    def downloaded():
        one, two = csv.DictReader(io.StringIO(teacher.get(f"{root}grades.csv").content.decode("utf-8-sig")))
        assert (one["student_id"], two["student_id"], two["score"]) == ("007", "008", "")
        return f"{one['score']}/{one['max_score']}"

    return downloaded


@pytest.fixture
def override(teacher, root, paper):
    def post(score, attempt=1, reason="Seen on paper"):
        fields = {"part": "1b", "attempt": attempt, "score": score, "reason": reason}
        return teacher.post(f"{root}students/{paper.student_id}/override/", fields, follow=True).text

    return post


@pytest.fixture
def heard():
    scores = []

    def listen(paper, **_):
        scores.append((paper.score, paper.max_score))

    score_changed.connect(listen)
    yield scores
    score_changed.disconnect(listen)


def test_an_override_clears_the_review_list_and_survives_a_regrade(client, teacher, paper, root, grade, override):
    client.post(paper.get_absolute_url(), boxes(right_answers(paper) | {"1b": "see <i>paper"}) | {"anyway": ""})
    assert "see &lt;i&gt;paper" in teacher.get(f"{root}review/").text
    assert "is worth 2" in override("3")
    assert "required" in override("1", reason="")
    assert grade() == "1/3"
    override("3/2")
    teacher.post(f"{root}regrade/", {"tolerance-1b": "5%"})
    assert grade() == "2.5/3"
    assert "nothing to review" in teacher.get(f"{root}review/").text
    assert "Seen on paper" in client.get(paper.get_absolute_url()).text
    override("")
    assert grade() == "1/3"


def test_an_override_does_not_outlive_a_new_answer(client, paper, grade, override):
    client.post(paper.get_absolute_url(), boxes({"1b": 1000}))
    override("0.5")
    client.post(paper.get_absolute_url(), boxes(right_answers(paper)))
    assert grade() == "3/3"


def test_marks_can_be_given_with_nothing_handed_in(grade, override):
    override("2", attempt=0)
    assert grade() == "2/3"


def test_a_regrade_lists_what_moved_and_can_be_undone(client, teacher, paper, root, grade, heard):
    near = right_answers(paper)["1b"] * Fraction(103, 100)
    client.post(paper.get_absolute_url(), boxes({"1b": near}))
    assert "like 2%" in teacher.post(f"{root}regrade/", {"tolerance-1b": "5"}).text
    page = teacher.post(f"{root}regrade/", {"tolerance-1b": "5%"}).text
    assert "1 mark moved" in page and str(near) in page
    assert 'value="5%"' in teacher.get(f"{root}regrade/").text
    teacher.post(f"{root}regrade/", {"tolerance-1b": "5%", "drop-1a": "on"})
    assert grade() == "2/2"
    teacher.post(f"{root}regrade/", {"tolerance-1b": ""})
    assert heard == [(0, 3), (2, 3), (2, 2), (0, 3)]


def test_changing_which_attempt_counts_changes_the_grade(client, teacher, paper, root, grade, heard):
    for answers in (right_answers(paper), {"1a": 1}):
        client.post(paper.get_absolute_url(), boxes(answers))
    teacher.post(f"{root}settings/", SETTINGS | {"title": "Ramps", "counts": "best"})
    assert grade() == "3/3"
    assert [score for score, _ in heard] == [3, 0, 3]


def test_a_forgotten_draft_can_be_handed_in(client, teacher, paper, root, grade, change):
    client.post(f"{paper.get_absolute_url()}draft/", boxes(right_answers(paper)))
    change(solutions="now")
    assert "Draft only" in teacher.get(root).text
    teacher.post(f"{root}students/{paper.student_id}/hand-in/")
    assert grade() == "3/3"


def test_the_report_and_the_workbook_work_before_and_after_a_hand_in(client, teacher, assignment, root):
    assert "Ramps" in teacher.get(f"{root}report/").text
    student = assignment.course.students.first()
    client.post(f"/s/{student.token}/{assignment.pk}/", boxes({"1a": "77.7"}))
    report = teacher.get(f"{root}report/")
    assert "Sample Two" in report.text and "style-src 'sha256-" in report["Content-Security-Policy"]
    assert teacher.get(f"{root}grades.xlsx").content.startswith(b"PK")
