"""One student's problems -> their paper and worked solution."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from formats.errors import InputError, quoted
from formats.wording import worded
from generator.bank.assignment import Settings
from generator.documents.latex_characters import beyond_ascii, latex_can_print
from generator.documents.latex_engine import LATEX, latex_document, latex_line, latex_pdf, require_tex
from generator.documents.overview import OverviewRow
from generator.documents.paper import Paper
from generator.documents.templating import Templates
from generator.documents.typst_engine import TAGGED_TYPST, TYPST, typst_can_print, typst_pdf
from generator.lockstep import in_lockstep

__all__ = ["Engine", "Paper", "Typesetter"]

Engine = Literal["typst", "latex"]


class Typesetter:
    """Without an engine it writes LaTeX alone."""

    def __init__(
        self,
        engine: Engine | None,
        templates: Path | None,
        warn: Callable[[str], None],
        *,
        fillable: bool = False,
        tagged: bool = False,
    ) -> None:
        if (fillable or tagged) and engine is None:
            raise InputError("only a PDF can be fillable or tagged", "Leave out --no-pdf.")
        if tagged and engine == "latex":
            raise InputError("pdflatex does not make tagged PDFs", "Leave out --engine latex.")
        if engine == "latex":
            require_tex()
        self._engine, self._warn, self._fillable, self._tagged = engine, warn, fillable, tagged
        self._latex = Templates(LATEX, templates, text=latex_line)
        self._typst = Templates(TAGGED_TYPST if tagged else TYPST, templates, tagged=tagged)
        self._kinds = ["solution", "paper"]

    def documents(self, paper: Paper) -> dict[tuple[str, str], bytes]:
        """By kind (paper or solution) and format (tex or pdf)."""
        return self.documents_of_each([paper])[0]

    def documents_of_each(self, papers: Sequence[Paper]) -> list[dict[tuple[str, str], bytes]]:
        """Quicker than one student at a time, since the templates are filled in lockstep."""
        papers = list(map(self._with_printable_name, papers))
        made: list[dict[tuple[str, str], bytes]] = [{} for _ in papers]
        # Typst reuses layouts only from its last ten documents, so the kind that it has just set goes first.
        self._kinds.reverse()
        for kind in self._kinds:
            fillable = self._fillable and kind == "paper"
            sources = in_lockstep(partial(self._sources_of, kind, fillable), papers)
            for paper, documents, (latex, source) in zip(papers, made, sources, strict=True):
                if kind == "paper" and (missing := self._missing_glyphs(latex)):
                    self._warn_of(missing, f"the paper of {quoted(paper.student.id)} shows placeholders")
                documents |= {(kind, name): content for name, content in self._formats(latex, source).items()}
                if fillable:
                    from generator.documents.fillable import with_fields

                    documents[kind, "pdf"] = with_fields(documents[kind, "pdf"], paper)
        return made

    def overview(self, settings: Settings, rows: Sequence[OverviewRow]) -> dict[str, bytes]:
        """Every student's answers, for the instructor, by format."""
        return self._formats(*self._sources("overview", settings, False, {"settings": settings, "rows": rows}))

    def _sources_of(self, kind: str, fillable: bool, paper: Paper) -> tuple[str, str]:
        return self._sources(kind, paper.settings, fillable, {"paper": paper})

    def _sources(self, kind: str, settings: Settings, fillable: bool, context: dict[str, Any]) -> tuple[str, str]:
        """The LaTeX that is kept, and what the engine is to typeset."""

        def latex(*, fillable: bool) -> str:
            names = (f"latex/{name}.tex.j2" for name in ("preamble", kind))
            preamble, body = (self._latex.render(name, fillable=fillable, **context) for name in names)
            return latex_document(preamble, body, settings.page_size)

        with worded(settings.wording):
            kept = latex(fillable=False)
            if self._engine != "typst":
                return kept, latex(fillable=True) if fillable else kept
            name = f"typst/{kind}.typ.j2"
            return kept, self._typst.render(name, page_size=settings.page_size, fillable=fillable, **context)

    def _formats(self, latex: str, source: str) -> dict[str, bytes]:
        if self._engine is None:
            return {"tex": latex.encode()}
        if self._engine == "typst" and (missing := self._missing_glyphs(latex)):
            source = source.translate(dict.fromkeys(map(ord, missing), "[?]"))
        pdf = latex_pdf(source) if self._engine == "latex" else typst_pdf(source, tagged=self._tagged)
        return {"tex": latex.encode(), "pdf": pdf}

    def _with_printable_name(self, paper: Paper) -> Paper:
        name = paper.student.name
        if name.isascii() or not (missing := self._missing_glyphs(latex_line(name))):
            return paper
        self._warn_of(missing, f"the paper of {quoted(paper.student.id)} has a line to write the name on")
        return replace(paper, student=paper.student.model_copy(update={"name": ""}))

    def _missing_glyphs(self, latex: str) -> str:
        if latex.isascii():
            return ""
        special = beyond_ascii(re.sub(r"%(?<!\\%) drawn: .*", "", latex))
        visible = (char for char in special if unicodedata.category(char) not in ("Zs", "Zl", "Zp", "Cc", "Cf"))
        lacking = (char for char in visible if not latex_can_print(char))
        return "".join(char for char in lacking if self._engine != "typst" or not typst_can_print(char))

    def _warn_of(self, missing: str, outcome: str) -> None:
        is_engines = self._engine != "typst" and all(map(typst_can_print, missing))
        remedy = "Try --engine typst" if is_engines else "Install a font for that script, such as Noto"
        self._warn(f"The fonts lack {quoted(missing)}, so {outcome}. {remedy}.")
