"""The command that the wheel installs, and how the module lives in a process."""

import importlib.metadata
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND, run

import drawcheck

unix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# The seconds after which a process counts as hung.
DEADLINE = 120


def python(script: str) -> str:
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, text=True, timeout=DEADLINE).strip()


def test_the_exit_codes() -> None:
    Path("undecided.toml").write_text("[pin.dowel]\n")
    assert run("check", "examples/output_shaft.pdf").returncode == 0
    assert run("check", "examples/coupling.toml").returncode == 1
    assert run("check", "absent.toml").returncode == 2
    assert run("check", "undecided.toml", "--rules", "pins.rules").returncode == 3
    misuse = run("check")
    assert misuse.returncode == 2
    assert "Usage: drawcheck check" in misuse.stderr


def test_there_is_one_version() -> None:
    version = importlib.metadata.version("drawcheck")
    assert drawcheck.__version__ == version
    assert run("--version").stdout == f"drawcheck {version}\n"


@unix_only
def test_a_closed_pipe_keeps_the_exit_code_and_prints_nothing() -> None:
    reading, writing = os.pipe()
    os.close(reading)
    command = [COMMAND, "check", "examples/coupling.toml"]
    process = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (process.returncode, process.stderr) == (1, b"")


@unix_only
@pytest.mark.parametrize("arguments", ["check examples/coupling.toml --watch", "serve --no-open"])
def test_ctrl_c_ends_the_command(arguments: str) -> None:
    with subprocess.Popen(
        [COMMAND, *arguments.split()],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        # A shell's background job would hand on that the signal is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert b"press Ctrl" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(DEADLINE) == -signal.SIGINT
            assert process.stderr.read() == b""
        finally:
            process.kill()


@unix_only
def test_other_threads_run_during_a_call_and_ctrl_c_ends_it() -> None:
    # The timer can send its signal only if the call has let go of the interpreter's lock.
    script = """
import os, signal, threading, drawcheck
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    drawcheck.check_all(["examples/vblock.toml"] * 10_000, jobs=1)
except KeyboardInterrupt:
    print("interrupted")
"""
    assert python(script) == "interrupted"


@unix_only
def test_a_forked_process_can_check_too() -> None:
    script = """
import multiprocessing, drawcheck
first = drawcheck.check("examples/coupling.toml")
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(drawcheck.check, ["examples/coupling.toml"]) == first)
"""
    assert python(script) == "True"


def test_a_table_needs_neither_numpy_nor_pandas() -> None:
    script = """
import sys, drawcheck
table = drawcheck.check_table("pin", {"length [mm]": [30, None]}, rules="pins.rules")
print(*table.statuses, {"numpy", "pandas"} & set(sys.modules))
"""
    assert python(script) == "passed undecided set()"
