import pytest

from generator.documents.latex_engine import LATEX
from generator.documents.templating import Templates
from generator.documents.typst_engine import TYPST
from generator.figures.drawing import Drawing, Label, Line


@pytest.mark.parametrize(("dialect", "shared"), [(LATEX, "latex/shared.tex.j2"), (TYPST, "typst/shared.typ.j2")])
def test_a_figure_is_written_alike_whichever_equal_figure_came_before_it(tmp_path, dialect, shared):
    (tmp_path / "one.j2").write_text(f'<% from "{shared}" import figure %><< figure(drawing) >>')

    def after(*zeros):
        templates = Templates(dialect, tmp_path)
        for zero in zeros:
            lines, labels = [Line(((zero, 7.25), (9.0, 7.25)))], [Label((zero, 3.0), "x", "west")]
            written = templates.render("one.j2", drawing=Drawing(20, 10, "", lines, labels=labels))
        return written

    assert after(-0.0, 0.0) == after(0.0)
    assert "7.25" in after(-0.0)
    assert "-0.00" not in after(-0.0)
