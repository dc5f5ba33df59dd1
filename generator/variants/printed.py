"""What the paper prints of a problem: the author's own words, and whatever those leave untold."""

import re
from collections.abc import Iterable, Iterator

from formats.expression.tree import ZERO
from formats.wording import Phrase
from generator.bank.family import Family
from generator.bank.names import formulas_in
from generator.bank.parameters import names_of
from generator.formulas.fields import Formula, Prose
from generator.formulas.latex import name_latex, tree_latex
from generator.formulas.tidy import fill
from generator.givens.signals import Signals
from generator.givens.variant import Variant
from generator.lockstep import stage
from generator.phrases import listed
from generator.problem import Passage
from generator.questions.question import Question
from generator.variants.answers import Solved
from generator.working.design import specification_prose

_TAKE = Phrase("take", "Take {{ these }}.")
_MUST_BE_STABLE = Phrase("specifications", "The loop must be stable and have")
_MUST_HAVE = Phrase("specifications.stable_or_not", "By the usual formulas, stable or not, the loop must have")
_POSITIVE = Phrase("letters", "Where a formula is asked, take {{ names }} to be positive.")
_POSITIVE_AND_STABLE = Phrase(
    "letters.stable", "Where a formula is asked, take {{ names }} to be positive and such that the loop is stable."
)
_NUMERAL = re.compile(r"\d+(?:\.\d+)?")


@stage
def statement_of(solved: Solved) -> tuple[Passage, ...]:
    return tuple(filter(None, _statement(solved.family, solved)))


def _statement(family: Family, solved: Solved) -> Iterator[Passage]:
    variant = solved.variant
    yield family.text.filled(variant.values) if family.text else variant.given.introduction()
    drives = [*solved.drives, *(each.drive(variant.values) for each in family.specifications)]
    yield from variant.given.statement({drive.entry for drive in drives if drive.disturbance != ZERO})
    if family.specifications:
        wanted = [specification_prose(each, variant.values) for each in family.specifications]
        assumed = [f"${tree_latex(fill(each.tree, variant.values))}$" for each in family.assume]
        items = ";\n".join(f"- {each}" for each in wanted)
        opening = f"{_TAKE(these=listed(assumed))} " * bool(assumed)
        opening += _MUST_BE_STABLE() if family.stability == "stable" else _MUST_HAVE()
        yield f"{opening}:\n\n{items}." if wanted[1:] else f"{opening} {wanted[0]}."
    design = solved.designs[0]
    if design.free and (formulas := [part for part in family.parts if _is_in_letters(part, design)]):
        names = listed([f"${name_latex(name)}$" for name in design.free])
        stable = design.given.has_system and any(part.uses_stability for part in formulas)
        yield (_POSITIVE_AND_STABLE if stable else _POSITIVE)(names=names)


def _is_in_letters(question: Question, design: Variant) -> bool:
    posed = question.posed_in(design)
    return posed.is_symbolic and question.form(posed) == "formula"


def prompt_of(question: Question, family: Family, variant: Variant) -> str:
    prompt = _asking(question, family, question.posed_in(variant))
    if not (question.point(variant.values) or (question.at and question.text)):
        return prompt
    values = [f"${name_latex(name)} = {tree_latex(each.filled(variant.values))}$" for name, each in question.at.items()]
    return f"{_TAKE(these=listed(values))} {prompt}"


def _asking(question: Question, family: Family, variant: Variant) -> str:
    if question.text is None or not question.needs_system:
        return question.prompt(variant)
    own = question.text.filled(variant.values)
    texts = [each for each in (family.text, question.text) if each]
    untold = {
        path[0]
        for path, formula in formulas_in(question)
        if path[0] not in Question.model_fields and not _is_told(formula, texts, family)
    }
    if untold - Signals.model_fields.keys():
        return f"{own} {question.prompt(variant)}"
    drive = question.drive(variant.values)
    is_unit_step = isinstance(question, Signals) and drive.inputs.reference and not question.input
    if untold or (is_unit_step and not re.search(r"step|r\(t\)", question.text.text, re.IGNORECASE)):
        return f"{own} {_TAKE(these=drive.description)}"
    return own


def _follows_from(name: str, printed: Iterable[str], family: Family) -> bool:
    """Whether a parameter is among `printed`, or is derived from ones that are."""
    known = set(printed)
    for key, parameter in family.parameters.items():
        known.update(names_of(key) if parameter.sources and parameter.sources <= known else ())
    return name in known


def _is_told(formula: Formula, texts: list[Prose], family: Family) -> bool:
    if names := set(formula.names) - {"s", "t", *family.unknowns}:
        printed = [name for text in texts for each in text.formulas for name in each.names]
        return all(_follows_from(name, printed, family) for name in names)
    words = " ".join(text.text for text in texts).lower()
    numerals = set(_NUMERAL.findall(formula.text)) or {"1"}
    return numerals - {"0"} <= {*_NUMERAL.findall(words), "1" if "unit" in words else ""}
