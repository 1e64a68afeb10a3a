#!/usr/bin/env python3
"""Checks each folder as a project, and prints a Markdown table of how much is analysed and reported."""

import argparse
import json
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from run import release_build

COLUMNS = ["files", "functions", "analysed", "errors", "warnings", "hints"]


def check(binary: Path, folder: Path) -> list[dict[str, Any]]:
    process = subprocess.run([binary, "check", "--format", "json", folder], stdout=subprocess.PIPE)
    if process.returncode not in (0, 1):
        sys.exit(f"`check` of {folder} ended with status {process.returncode}")
    return json.loads(process.stdout)["files"]


def count(files: list[dict[str, Any]]) -> Counter[str]:
    counts = Counter(files=len(files))
    for file in files:
        counts["functions"] += len(file["functions"])
        counts.update(function["status"] for function in file["functions"])
        counts.update(f"{diagnostic['severity']}s" for diagnostic in file["diagnostics"])
    return counts


def row(name: str, counts: Counter[str]) -> str:
    cells = {column: f"{counts[column]:,}" for column in COLUMNS}
    cells["analysed"] += f" ({counts['analysed'] / max(counts['functions'], 1):.0%})"
    return f"| {' | '.join([name, *cells.values()])} |"


def print_sample(files: list[dict[str, Any]], severity: str, size: int) -> None:
    found = [(file["path"], it) for file in files for it in file["diagnostics"] if it["severity"] == severity]
    for path, diagnostic in random.sample(found, min(size, len(found))):
        print(f"\n{path}:{diagnostic['line']}: {severity}[{diagnostic['code']}]: {diagnostic['message']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--bin", type=Path, help="a binary to use; by default, a release build is made")
    parser.add_argument("--sample", type=int, default=0, help="print this many errors and warnings, drawn at random")
    options = parser.parse_args()
    if missing := [str(folder) for folder in options.folders if not folder.exists()]:
        parser.error(f"there is no {', '.join(missing)}")
    binary = options.bin or release_build()
    print(f"| Project | {' | '.join(column.capitalize() for column in COLUMNS)} |\n|---|{'---:|' * len(COLUMNS)}")
    everything = []
    for folder in options.folders:
        files = check(binary, folder)
        everything += files
        print(row(folder.resolve().name, count(files)))
    print(row("All", count(everything)))
    for severity in ("error", "warning"):
        print_sample(everything, severity, max(options.sample, 0))


if __name__ == "__main__":
    main()
