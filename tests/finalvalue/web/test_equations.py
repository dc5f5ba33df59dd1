import re

import pytest

from finalvalue.web.equations import equation_html


@pytest.mark.parametrize(
    ("latex", "pieces"),
    [
        (r"e = \frac{1}{a + b} = 2", ["e=1a+b", "=2"]),
        (r"s(s + 1) + 2(s - 3) = -s", ["s(s+1)+", "2(s−3)", "=−s"]),
        (r"T = (s + 1)^2 = 4", ["T=(s+1)2", "=4"]),
        (r"x = 1, \qquad c = -2", ["x=1,", "c=−2"]),
    ],
)
def test_a_formula_breaks_only_outside_brackets_and_loses_nothing(latex, pieces):
    assert [re.sub("<.*?>", "", each) for each in re.findall("<math.*?</math>", equation_html(latex))] == pieces
