"""A solved problem -> its statement and worked solution."""

from collections.abc import Iterator

from formats.expression.arithmetic import evaluate
from formats.expression.tree import ZERO, Call, Node, Number, walk
from formats.key import KeyProblem
from formats.values import round_to_figures
from formats.wording import Phrase, worded
from generator.bank.assignment import Settings
from generator.bank.family import Family
from generator.givens.given import Given
from generator.problem import Part, Passage, Problem, Section
from generator.questions.question import Question, choice_label
from generator.variants.answers import Solved
from generator.variants.printed import prompt_of, statement_of
from generator.variants.rules import answer_rule
from generator.working.design import design_working
from generator.working.gain import free_stability_working
from generator.working.stability import stability_working
from solver.steady_state import CONSTANTS, Inputs, steady_state_error

_READ_OFF = ("type", *CONSTANTS)
_WORKING = Phrase("heading.working", "Working")


def compose(solved: Solved, key: KeyProblem, settings: Settings, *, hinted: bool = True) -> Problem:
    family, design, parts = solved.family, solved.designs[0], []
    # The derived working is English throughout, rather than English with translated pieces.
    with worded({}):
        derived = list(_derived_steps(family, solved, key))
        asks = [each.ask for each in family.parts]
        ladders = [
            each.ladder_after(each.posed_in(solved.variant), asks[:at]) if hinted else []
            for at, each in enumerate(family.parts)
        ]
        working = list(_working(family, solved) if family.derived else ())
    with worded(settings.wording):
        for at, (question, entry) in enumerate(zip(family.parts, key.parts, strict=True)):
            answer = _shown_answer(question, solved, at)
            variant = question.posed_in(solved.variant)
            solution = [question.solution.filled(solved.design_of(at).values)] if question.solution else []
            hints = [each.filled(variant.values) for each in question.hints]
            parts.append(
                Part(
                    key=entry,
                    prompt=prompt_of(question, family, solved.variant),
                    label=question.label_text or (choice_label() if entry.options else question.label(variant)),
                    answer=f"{entry.answer} ({answer})" if entry.options else answer,
                    rule=answer_rule(question, entry, settings),
                    steps=(*(derived[at] if question.derived or not solution else ()), *solution),
                    options=solved.options[at],
                    hints=(*hints, *(ladders[at] if question.derived or not hints else ())),
                    lines=question.room,
                )
            )
        working += [Section(_WORKING(), (family.solution.filled(design.values),))] if family.solution else []
        return Problem(key.number, family.title, statement_of(solved), tuple(working), tuple(parts))


def _shown_answer(question: Question, solved: Solved, at: int) -> str:
    return " or ".join(dict.fromkeys(question.shown(each, solved.design_of(at)) for each in solved.answers[at]))


def _derived_steps(family: Family, solved: Solved, key: KeyProblem) -> Iterator[list[Passage]]:
    plots = dict(_plot(family, solved))
    read_off = dict.fromkeys(_READ_OFF if solved.designs[0].given.is_hidden else (), "above")
    # What was found for one set of values under `at` does not hold for another.
    found: dict[frozenset[tuple[str, Node]], dict[str, str]] = {}
    symbols: dict[str, str] = {}
    tested = {frozenset[tuple[str, Node]]()}
    for at, (question, entry) in enumerate(zip(family.parts, key.parts, strict=True)):
        design = solved.design_of(at)
        point = frozenset(question.point(design.values).items())
        earlier, test = found.setdefault(point, dict(read_off)), []
        if point not in tested and question.uses_stability and design.given.has_system:
            tested.add(point)
            test = list((free_stability_working if design.system.free_symbols else stability_working)(design.given))
        if question.quantity in read_off:
            yield [f"From above, it is {_shown_answer(question, solved, at)}."]
        else:
            yield [*test, *question.steps(design, symbols | earlier), *plots.get(at, ())]
        earlier.setdefault(question.quantity, entry.id)
        symbols |= {question.symbol: entry.id} if question.symbol else {}


def _plot(family: Family, solved: Solved) -> Iterator[tuple[int, list[Passage]]]:
    """One plot for the problem, at the first part that has a gap to show, or else at the last that has any."""
    if solved.variant.given.is_hidden or not solved.variant.given.has_system:
        return
    designs = [solved.design_of(at) for at in range(len(family.parts))]
    numeric = [at for at, design in enumerate(designs) if not design.is_symbolic]
    asked = [(at, inputs) for at in numeric if (inputs := family.parts[at].plotted(designs[at]))]

    def has_gap(at: int, inputs: Inputs) -> bool:
        error = steady_state_error(designs[at].system, inputs)
        return bool(error.is_finite and error)

    for at, inputs in ([each for each in asked if has_gap(*each)] or asked[-1:])[:1]:
        if drawing := designs[at].given.response(inputs):
            yield at, [drawing]


def _working(family: Family, solved: Solved) -> Iterator[Section]:
    given = solved.designs[0].given
    yield from solved.variant.given.preparation()
    if family.specifications:
        yield Section("Design", tuple(design_working(solved.variant, solved.designs, family.specifications)))
    if given.is_hidden or not (given.has_system and any(question.uses_stability for question in family.parts)):
        return
    symbolic = bool(given.system.free_symbols)
    if any(each.uses_stability and not each.point(solved.variant.values) for each in family.parts):
        steps = free_stability_working(given) if symbolic else stability_working(_legible(solved))
        yield Section("Stability", tuple(steps))
    if _needs_unity_loop(family, solved):
        yield Section("The equivalent unity loop", tuple(given.reduction_working()))


def _legible(solved: Solved) -> Given:
    """A design for an overshoot is exact in logarithms, which nobody could follow through a Routh test."""
    design = solved.designs[0]
    values = {name: design.values[name] for name in design.unknowns if name in design.values}
    if not any(isinstance(node, Call) and node.function == "ln" for value in values.values() for node in walk(value)):
        return design.given
    rounded = {name: Number(round_to_figures(evaluate(value).value, 4)) for name, value in values.items()}
    given = solved.variant.given.filled(rounded)
    return given if given.system.is_stable else design.given


def _needs_unity_loop(family: Family, solved: Solved) -> bool:
    given = solved.variant.given
    if given.shows_blocks and given.system.is_unity_feedback:
        return False
    return any(
        question.quantity in (*_READ_OFF, "input_shape")
        or (question.ask == "error" and given.shows_blocks and drive.disturbance == ZERO)
        for question, drive in zip(family.parts, solved.drives, strict=True)
    )
