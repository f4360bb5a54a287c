"""Runs programs, and reads their time and peak memory."""

import os
import re
import shlex
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build/bench"
FACTS = ROOT / "test_images/courtyard.json"
RELEASE = "release/build/"

# Returns milliseconds and peak megabytes.
Measure = Callable[[], tuple[float, float]]


def run(command: str) -> tuple[float, float, str]:
    """Milliseconds, peak megabytes and output."""
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *shlex.split(command)],
        env={**os.environ, "PATH": f"{ROOT}/build:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    elapsed = 1000 * (time.perf_counter() - start)
    if done.returncode:
        raise SystemExit(f"{command}\n{done.stderr}")
    return elapsed, int(done.stderr.split()[-1]) / 1024, done.stdout


def whole(command: str) -> Measure:
    return lambda: run(command)[:2]


def reported(command: str, pattern: str = r"([\d.]+)", scale: float = 1) -> Measure:
    """For a program that times its own work."""

    def measure() -> tuple[float, float]:
        _, memory, output = run(command)
        return scale * float(re.findall(pattern, output)[0]), memory

    return measure


def in_memory(frame: str, chain: str, build: str = "") -> Measure:
    measure = reported(f"{build}ssfx-bench {frame} '{FACTS}' {shlex.quote(chain)}")
    return lambda: (measure()[0], 0)
