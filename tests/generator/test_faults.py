"""Workers, interruptions and limits, with finalvalue as a process of its own."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import read_key, write, write_family

FAMILY = """
    parameters: {K: {from: 2, to: 60}}
    loop: {plant: K/(s+1)}
    parts: [{ask: error}]
"""
GENERATE = ["generate", "bank.yaml", "--copies", "30", "--seed", "1"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="uses process groups and resource limits")


def documents(folder):
    """All but the joined PDF, which has an id of its own."""
    paths = (path for path in Path(folder).rglob("*") if path.is_file() and path.name not in ("print.pdf", ".lock"))
    return {path.relative_to(folder): path.read_bytes() for path in paths}


@pytest.fixture
def whole(cli):
    write_family(FAMILY)
    assert cli(*GENERATE, "--out", "whole", "--workers", 1).status == 0
    return documents("whole")


def test_the_number_of_workers_changes_nothing(cli, whole):
    assert cli(*GENERATE, "--out", "set", "--workers", 3).status == 0
    assert documents("set") == whole


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_a_stopped_run_leaves_whole_files_and_the_same_command_finishes(cli, whole, stop):
    command = [sys.executable, "-m", "finalvalue", *GENERATE, "--out", "set", "--workers", "2"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as run:
        while run.poll() is None and not list(Path("set/papers").glob("*.pdf")):
            time.sleep(0.002)
        (os.killpg if stop == signal.SIGINT else os.kill)(run.pid, stop)
        # This returns only once the workers, which share the pipe, have gone too.
        assert b"Traceback" not in run.communicate(timeout=60)[1]
    left = {path: content for path, content in documents("set").items() if path.suffix != ".part"}
    assert Path("key.json") in left
    assert left.items() <= whole.items()
    assert cli(*GENERATE, "--out", "set", "--workers", 1).status == 0
    assert documents("set") == whole


@pytest.mark.parametrize("writes_left", [0, 1, 5])
def test_a_full_disk_loses_nothing(cli, whole, monkeypatch, writes_left):
    cli("generate", "bank.yaml", "--copies", 3, "--seed", "1", "--out", "set")
    issued, budget, write_bytes = read_key("set")["papers"], iter(range(writes_left)), Path.write_bytes

    def write_until_full(path, content):
        if next(budget, None) is None:
            write_bytes(path, content[:10])
            raise OSError(errno.ENOSPC, "No space left on device", str(path))
        return write_bytes(path, content)

    with monkeypatch.context() as full:
        full.setattr(Path, "write_bytes", write_until_full)
        run = cli(*GENERATE, "--out", "set", "--workers", 1)
    assert (run.status, "No space left" in run.err, read_key("set")["papers"][:3]) == (2, True, issued)
    assert cli(*GENERATE, "--out", "set", "--workers", 1).status == 0
    assert documents("set").keys() == whole.keys()


def bank_with(line):
    return f"families:\n  only:\n    parts: [{{ask: error}}]\n    {line}\n" + "    loop: {plant: 1/(s+1)}\n" * (
        "plant" not in line
    )


PAST_A_LIMIT = {
    "larger than 1 MB": "#" * 2**20 + "\n#",
    "nested over": "families: " + "[" * 100_000,
    "expands to over": "a: &a [*a]",
    "degree is above": bank_with("loop: {plant: '1/((s+1)^999)^999'}"),
    "too large": bank_with("loop: {plant: 9^9^9^9/s}"),
    "longer than 500": bank_with(f"loop: {{plant: {'9' * 5000}/s}}"),
    "operations deep": bank_with(f"loop: {{plant: {'-' * 400}s}}"),
    "over 1,000,000 values": bank_with("parameters: {K: {from: 0, to: 1e300}}"),
    "none of 20000 draws": bank_with("parameters: {'a, b': {from: 1, to: 99999}}\n    constraints: a < 0"),
    "longer than 5000": bank_with(f"text: {'word ' * 2000}"),
    "a value is too long": bank_with(
        "parameters: {a0: s+1, " + ", ".join(f"a{n + 1}: a{n}/(1 + a{n})" for n in range(60)) + "}"
    ),
    "over 26 names": bank_with(f"parameters: {{'{', '.join(f'a{n}' for n in range(50))}': [1, 2]}}"),
}


@posix_only
@pytest.mark.parametrize("words", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_within_a_cap_on_memory_and_time(tmp_path, words):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    bank = write(tmp_path / "bank.yaml", PAST_A_LIMIT[words])
    command = [sys.executable, "-m", "finalvalue", "generate", bank, "--copies", "1", "--out", tmp_path / "set"]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    assert (run.returncode, words in run.stderr, run.stderr.count("\n")) == (2, True, 1), run.stderr[-500:]
