"""A solved problem -> its statement and worked solution."""

from collections.abc import Iterator

from generator.bank.family import Family
from generator.figures.block_diagram import block_diagram
from generator.formulas.latex import tree_latex
from generator.formulas.tidy import fill
from generator.problem import Part, Passage, Problem, Section
from generator.solving import Solved
from generator.working.design import design_working, specification_prose
from generator.working.phrases import listed
from generator.working.reduction import reduction_working
from generator.working.stability import stability_working
from grader.expression.tree import ZERO
from grader.key import KeyProblem
from grader.rules import Tolerance


def compose(family: Family, solved: Solved, key: KeyProblem, usual: Tolerance) -> Problem:
    """`usual` is the tolerance that the paper states once for all its parts."""
    parts = []
    earlier: dict[str, str] = {}
    design = solved.designs[0]
    for question, entry, answers in zip(family.parts, key.parts, solved.answers, strict=True):
        parts.append(
            Part(
                key=entry,
                prompt=question.wording(solved.variant),
                label=question.label(solved.variant),
                answer=" or ".join(dict.fromkeys(question.shown(answer, design) for answer in answers)),
                rule="" if entry.tolerance == usual or question.is_count else f"Answer {entry.tolerance}.",
                steps=tuple(question.steps(design, earlier)),
            )
        )
        earlier.setdefault(question.quantity, entry.id)
    statement, working = tuple(_statement(family, solved)), tuple(_working(family, solved))
    return Problem(key.number, family.title, statement, working, tuple(parts))


def _statement(family: Family, solved: Solved) -> Iterator[Passage]:
    variant = solved.variant
    unity = "feedback" not in variant.system.blocks and "transducer" not in variant.system.blocks
    yield (
        family.text.filled(variant.values) if family.text else f"Consider the {'unity ' * unity}feedback loop below."
    )
    drives = [*solved.drives, *(each.drive(variant.values) for each in family.specifications)]
    yield from block_diagram(variant.system, {drive.entry for drive in drives if drive.disturbance != ZERO})
    if family.specifications:
        wanted = [specification_prose(each, variant.values) for each in family.specifications]
        assumed = [f"${tree_latex(fill(each.tree, variant.values))}$" for each in family.assume]
        yield f"The loop must be stable and have {listed(wanted)}." + f" Take {listed(assumed)}." * bool(assumed)


def _working(family: Family, solved: Solved) -> Iterator[Section]:
    if family.specifications:
        yield Section("Design", tuple(design_working(solved.variant, solved.designs, family.specifications)))
    system = solved.designs[0].system
    yield Section("Stability", tuple(stability_working(system)))
    if system.loop.is_stable and not system.loop.is_unity_feedback:
        yield Section("The equivalent unity loop", tuple(reduction_working(system)))
