import base64
import csv
import re

import pytest
from site_support import right_answers, upload

from finalvalue.web.handing_in import hand_in
from finalvalue.web.papers import paper_for

CANVAS = """\
Student,ID,SIS User ID,Section,Essay (11),Week 3 (12)
    Points Possible,,,,20,6
"One, Sample",501,007,A,15,1
"Two, Sample",502,008,A,16,5
"""


@pytest.fixture
def give(teacher, assignment):
    def post(export, **fields):
        return teacher.post(f"{assignment.get_absolute_url()}gradebook/", {"export": upload("e.csv", export), **fields})

    return post


@pytest.fixture
def marked(assignment):
    """007 has 2 of 3, and 008 has a paper but handed nothing in."""
    one, _ = (paper_for(assignment, assignment.course.students.create(student_id=each)) for each in ("007", "008"))
    hand_in(one, {"1b": str(right_answers(one)["1b"])})


def test_an_export_comes_back_with_one_column_and_only_those_who_handed_in(give, marked):
    page = give(CANVAS, column="Week 3").text
    file = base64.b64decode(re.search(r'base64,(.*?)" download="canvas-import.csv"', page)[1]).decode()
    header, points, *rows = csv.reader(file.splitlines())
    assert (header, points[-1]) == (["Student", "ID", "SIS User ID", "Section", "Week 3 (12)"], "6")
    assert rows == [["One, Sample", "501", "007", "A", "4"]]
    assert "scaled" in page and "007 (1 -&gt; 4)" in page


@pytest.mark.parametrize(
    ("export", "column", "words"),
    [("a,b\n1,2\n", "", "not a gradebook"), (CANVAS, "Week 33", "Did you mean"), ("", "", "file is empty")],
)
def test_a_bad_upload_gets_a_message_and_no_file(give, marked, export, column, words):
    page = give(export, column=column).text
    assert words in page and "base64" not in page


def test_there_is_no_file_before_there_are_marks(give):
    assert "Nobody has a mark yet" in give(CANVAS).text
