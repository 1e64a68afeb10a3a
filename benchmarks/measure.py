"""Timing whole processes, and printing figures beside those of a second binary."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Check:
    milliseconds: list[float]
    megabytes: float = 0.0


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def check_once(binary: Path, paths: Sequence[Path], figures: Check) -> None:
    start = time.perf_counter()
    process = subprocess.Popen([binary, "check", "--format", "json", *paths], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    figures.milliseconds.append((time.perf_counter() - start) * 1000)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        sys.exit(f"`{binary} check` of {paths[0]} ended with status {process.returncode}")
    figures.megabytes = max(figures.megabytes, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def check_in_turn(binaries: Sequence[Path], paths: Sequence[Path], seconds: float) -> list[Check]:
    """Each binary runs at least 3 times, and up to 41 while the seconds last."""
    checks, end = [Check([]) for _ in binaries], time.perf_counter() + seconds
    for round_number in range(41):
        if round_number >= 3 and time.perf_counter() > end:
            break
        for binary, figures in zip(binaries, checks, strict=True):
            check_once(binary, paths, figures)
    return checks


def percentile_95(times: Sequence[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def duration(time_taken: float) -> str:
    if time_taken >= 1000:
        return f"{time_taken / 1000:.2f} s"
    return f"{time_taken:.0f} ms" if time_taken >= 20 else f"{time_taken:.1f} ms"


def speedup(times: Sequence[Sequence[float]]) -> str:
    """The median over the pairs of runs, each of which saw the machine at one speed."""
    if len(times) < 2:
        return ""
    return f"{statistics.median(other / own for own, other in zip(times[0], times[1], strict=True)):.2f}"


class Table:
    """In Markdown. With one binary, it has no columns for a comparison."""

    def __init__(self, is_comparison: bool) -> None:
        self.is_comparison = is_comparison
        self.row("Work", ["This build", "The other"], "Times as fast", "Target")
        self.row("---", ["---:", "---:"], "---:", "---")

    def row(self, work: str, figures: Sequence[str], ratio: str, target: str) -> None:
        compared = [*figures, ratio] if self.is_comparison else figures[:1]
        print(f"| {' | '.join([work, *compared, target])} |", flush=True)

    def checks(self, work: str, checks: Sequence[Check], target: str = "") -> None:
        figures = [f"{duration(statistics.median(it.milliseconds))}, {it.megabytes:.0f} MB" for it in checks]
        self.row(work, figures, speedup([it.milliseconds for it in checks]), target)

    def latencies(self, work: str, times: Sequence[Sequence[float]], target: str = "") -> None:
        figures = [f"{duration(statistics.median(it))} ({duration(percentile_95(it))})" for it in times]
        self.row(work, figures, speedup(times), target)
