import inspect
from contextvars import ContextVar

import numpy as np
import pytest

from formats.errors import InputError
from formats.key import Student
from formats.shipped import shipped_banks
from generator import lockstep
from generator.bank.source import load_source
from generator.folder.tasks import Worker
from generator.lockstep import in_lockstep, stage
from generator.variants.drawing import Variants


def test_all_pass_one_stage_before_any_passes_the_next():
    passed = []
    first, second = stage(passed.append), stage(passed.append)

    def task(name):
        first(f"{name}1")
        second(f"{name}2")
        return name.upper()

    assert in_lockstep(task, "abc") == ["A", "B", "C"]
    assert passed == ["a1", "b1", "c1", "a2", "b2", "c2"]


def test_results_keep_their_order_when_tasks_take_different_routes():
    @stage
    def factorial(n):
        return n * factorial(n - 1) if n else 1

    assert in_lockstep(factorial, [5, 0, 3, 1]) == [120, 1, 6, 1]
    assert in_lockstep(factorial, []) == []
    assert factorial(4) == 24


def test_each_task_has_its_own_context_and_starts_from_the_callers():
    language, wait = ContextVar("language"), stage(lambda: None)
    language.set("en")

    def task(own):
        inherited = language.get()
        language.set(own)
        with np.errstate(over="raise" if own == "de" else "ignore"):
            wait()
            return inherited, language.get(), np.geterr()["over"]

    assert in_lockstep(task, ["de", "fr"]) == [("en", "de", "raise"), ("en", "fr", "ignore")]
    assert (language.get(), np.geterr()["over"]) == ("en", "warn")


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_reaches_the_caller_and_the_other_tasks_clean_up(error):
    wait, finished, cleaned = stage(lambda: None), [], []

    def task(number):
        try:
            wait()
            if number == 0:
                raise error
            finished.append(number)
        finally:
            cleaned.append(number)

    with pytest.raises(error):
        in_lockstep(task, range(3))
    assert (finished, cleaned) == ([], [0, 1, 2])


def searched(worker, students):
    def share(searches):
        return [worker.search(searches)]

    worker.issuer.solve_ahead(dict.fromkeys(students, ()), share)
    return {student: worker.issuer.draw(Student(id=student)) for student in students}


@pytest.mark.parametrize("bank", shipped_banks())
def test_a_batch_gets_what_its_students_get_alone_and_waits_under_no_lock(bank, monkeypatch):
    holders = set()

    class Watched(lockstep._Task):
        def switch(self):
            place = super().switch()
            frame = self.gr_frame
            while frame:
                if frame.f_code.co_qualname == "cached_property.__get__":
                    holders.add(inspect.getargvalues(frame).locals["self"].attrname)
                frame = frame.f_back
            return place

    monkeypatch.setattr(lockstep, "_Task", Watched)
    together, alone = (Worker(load_source(bank, "seed"), "seed", None, {"templates": None}) for _ in range(2))
    keys = searched(together, "abc")
    documents, _ = together.documents(keys)
    assert keys == {student: alone.issuer.draw(Student(id=student)) for student in keys}
    assert documents == [alone.documents({student: key})[0][0] for student, key in keys.items()]
    assert holders == set()


def test_a_family_with_no_usable_variant_is_searched_for_one_student_only(tmp_path, monkeypatch):
    bank = tmp_path / "bank.yaml"
    bank.write_text(
        "families:\n  never:\n    parameters: {K: {from: 1, to: 100000}}\n"
        "    loop: {plant: K/s^3}\n    parts: [{ask: error}]\n"
    )
    monkeypatch.setattr("generator.variants.drawing.MAX_FAILED_SOLVES", 5)
    tried, outcome = [], Variants._outcome
    monkeypatch.setattr(Variants, "_outcome", lambda self, index: tried.append(index) or outcome(self, index))
    with pytest.raises(InputError, match="none of 5 draws"):
        searched(Worker(load_source(bank, "seed"), "seed", None, {"templates": None}), "abcdef")
    assert len(tried) == 5
