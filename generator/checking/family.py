"""The verdict on one family."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace

from formats.errors import InputError
from formats.key import Student
from generator.bank.assignment import Settings
from generator.bank.source import Slot
from generator.checking.answerable import unprinted_faults
from generator.checking.fairness import Score, giveaways, shortcuts, uneven_answers, uneven_work
from generator.checking.parts import GUESSABLE, PartReport, report_part
from generator.checking.sampling import Sample
from generator.documents.typesetter import Engine, Paper, Typesetter
from generator.problem import Problem
from generator.variants.composing import compose
from generator.variants.drawing import Variants

_COMPOSED = 40


@dataclass(frozen=True)
class FamilyReport:
    name: str
    distinct_variants: int
    is_estimate: bool
    draws: int
    rejected: dict[str, int]
    parts: list[PartReport] = field(default_factory=list)
    compiles: dict[str, bool] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    points: float = 0
    copying: float = 0
    """The share of the marks that a neighbour's answers earn."""
    usual_answer: float = 0
    """The share that each part's most common answer earns."""


def check_family(
    slot: Slot,
    settings: Settings,
    *,
    sample_size: int,
    min_variants: int,
    typesetters: dict[Engine, Typesetter],
    score: Score,
) -> FamilyReport:
    sample = Sample.of(Variants(1, slot, settings), sample_size)
    report = FamilyReport(
        name=slot.name,
        distinct_variants=sample.distinct_variants,
        is_estimate=not sample.is_exhaustive,
        draws=sample.draws,
        rejected=dict(Counter(each.reason for each in sample.rejections).most_common()),
    )
    if not sample.usable:
        return replace(report, faults=[str(sample.variants.hopeless(sample.rejections))])
    parts = [report_part(at, sample) for at in range(len(sample.usable[0].key.parts))]
    problems = [compose(sample.variants.solved(each.key), each.key, settings) for each in sample.usable[:_COMPOSED]]
    failures = {engine: _compile_failure(problems, settings, each) for engine, each in typesetters.items()}
    faults = [f"part {part.part}: {fault}" for part in parts for fault in part.faults]
    faults += [f"the documents do not compile: {failure}" for failure in failures.values() if failure]
    faults += unprinted_faults(sample)
    if slot.family.parameters and not slot.family.concept:
        faults += _variety_faults(sample, parts, min_variants)
    notes = [*_notes(parts), *uneven_work(problems), *uneven_answers(sample), *giveaways(problems)]
    return replace(
        report,
        points=float(problems[0].points),
        **asdict(shortcuts(sample, score)),
        parts=parts,
        compiles={engine: not failure for engine, failure in failures.items()},
        notes=notes if slot.family.parameters else ["it has no parameters, so its numbers are fixed"],
        faults=faults,
    )


def _variety_faults(sample: Sample, parts: list[PartReport], min_variants: int) -> Iterator[str]:
    if sample.distinct_variants < min_variants:
        yield f"it has fewer than {min_variants} variants: widen its ranges, or set 'concept: true'"
    parts = [part for part in parts if part.quantity != "written"]
    guessable = [part for part in parts if part.guess_rate > GUESSABLE]
    for part in guessable:
        if not part.is_structural:
            yield f"part {part.part}: {_guess(part)}"
    if parts and len(guessable) == len(parts) and all(part.is_structural for part in parts):
        yield "every answer can be guessed: add a part whose answer varies, or set 'concept: true'"


def _notes(parts: list[PartReport]) -> Iterator[str]:
    for part in parts:
        if part.guess_rate > GUESSABLE and part.is_structural and part.quantity != "written":
            yield f"part {part.part}: {_guess(part)}"
        for name, share in part.confusable_mistakes.items():
            yield f"part {part.part}: {name} cannot be told from the right answer in {share:.0%} of variants"
        if (rate := part.design_pass_rate) is not None:
            yield f"part {part.part}: one student's design earns full marks on another's paper in {rate:.0%} of pairs"
        if share := part.fails_when_rounded:
            yield f"part {part.part}: right working rounded to three figures fails in {share:.0%} of variants"


def _guess(part: PartReport) -> str:
    if part.distinct_answers == 1:
        return f"the answer never changes from {part.best_guess}"
    return f"the guess {part.best_guess} is right in {part.guess_rate:.0%} of variants"


def _compile_failure(problems: list[Problem], settings: Settings, typesetter: Typesetter) -> str:
    """Three variants go on one paper, which costs one run of the engine."""
    try:
        typesetter.documents(Paper(settings, Student(id="check"), settings.usual_tolerance, problems[:3]))
    except InputError as error:
        return error.cause
    return ""
