import pytest

from grader.errors import InputError
from grader.key import Student
from grader.roster import load_roster


@pytest.mark.parametrize(
    "content",
    [
        "id,name,email\n007,Sample Zoë,z@example.org\n".encode(),
        "Class list\n\nE-mail;Student ID;Name\r\nz@example.org; 007 ;Sample Zoë\r\n;;\r\n".encode("utf-8-sig"),
        "ID number\tFirst name\tLast name\tEmail address\n007\tSample\tZoe\u0308\tz@example.org".encode("utf-16"),
    ],
)
def test_a_roster_as_people_save_it(tmp_path, content):
    (tmp_path / "roster.csv").write_bytes(content)
    assert load_roster(tmp_path / "roster.csv") == [Student(id="007", name="Sample Zoë", email="z@example.org")]


@pytest.mark.parametrize(
    ("text", "message"),
    [("name\nSample", "headings"), ("id\nab\nAB", "row 3.*repeats"), ("id,name\n,Sample", "row 2.*neither")],
)
def test_a_bad_roster_is_explained(tmp_path, text, message):
    (tmp_path / "roster.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        load_roster(tmp_path / "roster.csv")
