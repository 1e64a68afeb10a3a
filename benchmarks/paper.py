#!/usr/bin/env python3
"""Checks the paper's properties P1 to P14 on a checkout of itu-square/Rascal-Light, and prints a Markdown table.

The checkout is not changed. The exit status is 1 unless all fourteen are verified.
"""

import argparse
import re
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import run
import survey
import workloads
from measure import check_in_turn

SECONDS = 2


def median_time(binary: Path, files: list[Path]) -> float:
    return statistics.median(check_in_turn([binary], files, SECONDS)[0].milliseconds)


def verdicts(binary: Path, file: Path) -> dict[str, tuple[str, str]]:
    """The function and verdict of each property. One that has two contracts is as good as the worse of them."""
    reported = {it["line"]: it for it in survey.check(binary, file)[0]["properties"]}
    contracts = defaultdict(list)
    for number, line in enumerate(file.read_text().split("\n"), start=1):
        if label := re.fullmatch(r"@.* // (P\d+)", line):
            contracts[label[1]].append(reported.get(number, {"function": "", "verdict": "missing"}))
    worst = {label: min(found, key=lambda it: it["verdict"] == "verified") for label, found in contracts.items()}
    return {label: (it["function"], it["verdict"]) for label, it in worst.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--bin", type=Path, help="a binary to use; by default, a release build is made")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = workloads.paper_programs(options.checkout, Path(scratch))
        binary = options.bin or run.release_build()
        print("| | Function | File | Verdict | Time for the file |\n|---|---|---|---|---:|")
        outcomes = []
        for file in files:
            time = f"{median_time(binary, [file]):.0f} ms"
            for label, (function, verdict) in verdicts(binary, file).items():
                print(f"| {label} | `{function}` | `{file.name}` | {verdict} | {time} |", flush=True)
                outcomes.append(verdict)
                time = ""
        elapsed = median_time(binary, files)
    print(f"\n{outcomes.count('verified')} of {len(outcomes)} verified; all files in one run take {elapsed:.0f} ms.")
    sys.exit(0 if set(outcomes) == {"verified"} else 1)


if __name__ == "__main__":
    main()
