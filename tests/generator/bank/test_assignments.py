from pathlib import Path

import pytest
from support import parts_of, read_key, write

FAMILY = """
  {name}:
    topic: {topic}
    parameters: {{K: {{from: 1, to: 500}}}}
    loop: {{plant: K/(s+1)}}
    parts: [{{ask: Kp, points: 2}}, {{ask: error, tolerance: {{sigfigs: 2}}}}]"""


@pytest.fixture
def generate(cli):
    Path("course").mkdir()
    families = [FAMILY.format(name=name, topic="even" if name in "bdf" else "odd") for name in "abcdef"]
    write("course/bank.yaml", "families:" + "".join(families))

    def run(problems):
        heading = "title: Week 3\ncourse: C-101\ndue: 2027-01-15 17:00\ninstructions: Show *all* working.\n"
        write("course/week.yaml", f"{heading}tolerance: 5%\nbanks: bank.yaml\nproblems:\n{problems}")
        return cli("generate", "course/week.yaml", "--copies", 3, "--out", "set", "--no-pdf")

    return run


def test_picks_points_and_rules(generate):
    assert generate("- {family: b, points: 1}\n- {topic: even, count: 2, tolerance: 3%}").status == 0
    for paper in read_key("set")["papers"]:
        assert [problem["family"] for problem in paper["problems"]] == ["b", "d", "f"]
        assert [part["points"] for part in parts_of(paper)] == pytest.approx([2 / 3, 1 / 3, 2, 1, 2, 1])
        rules = [part["tolerance"] for part in parts_of(paper)[:3]]
        assert rules == [{"relative": "5%"}, {"sigfigs": 2}, {"relative": "3%"}]
    tex = Path("set/tex/001-paper.tex").read_text()
    for printed in ("Week 3", "C-101", "2027-01-15 17:00", r"Show \emph{all}", r"within 5\%", "2 significant figures"):
        assert printed in tex


def test_a_family_set_twice_has_different_numbers(generate):
    generate("- {family: a, count: 2}")
    assert len({problem["loop"]["plant"] for paper in read_key("set")["papers"] for problem in paper["problems"]}) == 6


@pytest.mark.parametrize(
    ("pick", "words"),
    [("zz", "no family 'zz'"), ("{topic: evn}", "Did you mean 'even'?"), ("{topic: odd, count: 3}", "has 2 left")],
)
def test_a_bad_pick_is_named_with_its_line(generate, pick, words):
    run = generate(f"- a\n- {pick}")
    assert (run.status, "week.yaml, line 9" in run.err, words in run.err) == (2, True, True)
