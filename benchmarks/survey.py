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

COLUMNS = ["files", "functions", "in full", "with assumed callees", "errors", "warnings", "unused", "hints"]
SAMPLE_SEED = 1


def check(binary: Path, folder: Path, *flags: str) -> list[dict[str, Any]]:
    command = [str(binary), "check", "--format", "json", *flags, str(folder)]
    process = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if process.returncode not in (0, 1):
        sys.exit(f"`check` of {folder} ended with status {process.returncode}")
    return json.loads(process.stdout)["files"]


def column_of(diagnostic: dict[str, Any]) -> str:
    return "unused" if diagnostic["code"] == "unused" else f"{diagnostic['severity']}s"


def count(files: list[dict[str, Any]]) -> Counter[str]:
    counts = Counter(files=len(files))
    for file in files:
        counts["functions"] += len(file["functions"])
        analysed = [function for function in file["functions"] if function["status"] == "analysed"]
        counts.update("with assumed callees" if function["assumed"] else "in full" for function in analysed)
        counts.update(column_of(diagnostic) for diagnostic in file["diagnostics"])
    return counts


def row(name: str, counts: Counter[str]) -> str:
    cells = {column: f"{counts[column]:,}" for column in COLUMNS}
    for column in ("in full", "with assumed callees"):
        cells[column] += f" ({counts[column] / max(counts['functions'], 1):.0%})"
    return f"| {' | '.join([name, *cells.values()])} |"


def print_sample(files: list[dict[str, Any]], severity: str, size: int) -> None:
    found = [(file["path"], it) for file in files for it in file["diagnostics"] if column_of(it) == f"{severity}s"]
    for path, diagnostic in random.Random(SAMPLE_SEED).sample(found, min(size, len(found))):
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
