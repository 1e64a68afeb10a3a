#!/usr/bin/env python3
"""Measures rascal-light, by itself or in turn with a second binary, and prints a Markdown table."""

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import editing
import workloads
from measure import Table, check_in_turn

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benchmarks/programs"


def release_build() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--package", "rascal-light", "--target-dir", "target"]
    subprocess.run(command, cwd=ROOT, check=True)
    return ROOT / "target/release/rascal-light"


def measure_checks(table: Table, binaries: Sequence[Path], options: argparse.Namespace, scratch: Path) -> None:
    paper = workloads.paper_programs(options.paper, scratch) if options.paper else []
    for work, paths, seconds, target in [
        ("The paper's five programs", paper, 3, "1.75 times"),
        ("`Front.rsc`", [PROGRAMS / "Front.rsc"], 3, "4 times"),
        ("`Back.rsc`", [PROGRAMS / "Back.rsc"], 3, "4 times"),
        ("The library of Rascal of 2015", [options.library] if options.library else [], 0, "2 times; 300 MB"),
        ("The public projects", options.projects, 12, "2 times"),
        ("`RepeatedVisit.rsc`", [PROGRAMS / "RepeatedVisit.rsc"], 0, "1 s"),
    ]:
        if paths:
            table.checks(work, check_in_turn(binaries, paths, seconds), target)
        else:
            table.row(work, ["no folder given"] * len(binaries), "", target)


def measure_growth(table: Table, binaries: Sequence[Path], scratch: Path) -> None:
    for name, workload in workloads.GROWING.items():
        folders = [workloads.written(workload(count), scratch / f"{name}{count}") for count in (100, 1_000)]
        small, large = (check_in_turn(binaries, [folder], 1) for folder in folders)
        figures = [
            f"{statistics.median(after.milliseconds) / statistics.median(before.milliseconds):.1f} times the time, "
            f"{after.megabytes / before.megabytes:.1f} the memory"
            for before, after in zip(small, large, strict=True)
        ]
        table.row(f"From 100 to 1,000 {name}", figures, "", "12 times")


def measure_server(table: Table, binaries: Sequence[Path], scratch: Path, saves: int) -> None:
    table.latencies("Start to first diagnostics, 1,000 lines", editing.start(binaries, scratch))
    times, memory = editing.saves(binaries, scratch, saves)
    table.latencies("A save in 2,000 lines", times)
    table.row(f"Memory after {saves:,} such saves", [f"{megabytes:.0f} MB" for megabytes in memory], "", "")
    own, whole = editing.saves_of_a_pass(binaries, scratch, PROGRAMS / "Front.rsc")
    table.latencies("A save of a pass in `Front.rsc`, to its verdicts", own, "(100 ms)")
    table.latencies("The same, to the verdicts of its callers too", whole)
    times = editing.saves_of_a_base(binaries, scratch)
    table.latencies("A save in a module that 50 import, to its own diagnostics", times, "50 ms")
    requests = [editing.requests(binary, scratch) for binary in binaries]
    for method in requests[0]:
        table.latencies(f"`{method}`, while 51 modules are checked", [it[method] for it in requests], "(10 ms)")


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"there is no {text}")
    return Path(text).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=existing, help="checked together, in place of the other measurements")
    parser.add_argument("--bin", type=existing, help="the binary to measure; by default, a release build is made")
    parser.add_argument("--against", type=existing, help="a second binary, to compare with")
    parser.add_argument("--paper", type=existing, help="a checkout of itu-square/Rascal-Light")
    parser.add_argument("--library", type=existing, help="the folder of Rascal's library")
    parser.add_argument("--projects", nargs="+", type=existing, default=[], help="the folders of public projects")
    parser.add_argument("--saves", type=int, default=200, help="the length of the editing run")
    parser.add_argument("--only", choices=["checks", "growth", "server"], help="one part of the table")
    options = parser.parse_args()
    if options.saves < 2:
        parser.error("--saves must be 2 or more")
    binaries = [options.bin or release_build(), *([options.against] if options.against else [])]
    table = Table(is_comparison=len(binaries) > 1)
    if options.paths:
        table.checks(", ".join(path.name for path in options.paths), check_in_turn(binaries, options.paths, 10))
        return
    with tempfile.TemporaryDirectory() as scratch:
        if options.only in (None, "checks"):
            measure_checks(table, binaries, options, Path(scratch))
        if options.only in (None, "growth"):
            measure_growth(table, binaries, Path(scratch))
        if options.only in (None, "server"):
            measure_server(table, binaries, Path(scratch), options.saves)


if __name__ == "__main__":
    main()
