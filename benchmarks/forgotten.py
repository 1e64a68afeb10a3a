#!/usr/bin/env python3
"""Deletes one clause at a time from the total functions of each project, and counts how often that is warned of."""

import argparse
import random
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from run import release_build
from survey import check

# A declaration at the start of a line, up to the next one.
DECLARATION = re.compile(r"^[A-Za-z].*(?:\n(?:[^A-Za-z@\n].*)?)*", re.MULTILINE)
HEADER = re.compile(r"[^=(]*?(\w+)\s*\(")


def missing_cases(report: dict[str, Any], name: str) -> set[str]:
    """The severities with which the function is said to lack a case."""
    found = [it for it in report["diagnostics"] if it["code"] == "missing-case" and it["function"] == name]
    return {it["severity"] for it in found}


def clauses_of_total_functions(report: dict[str, Any]) -> Iterator[tuple[Path, str, re.Match[str]]]:
    path = Path(report["path"])
    clauses: dict[str, list[re.Match[str]]] = {}
    for declaration in DECLARATION.finditer(path.read_text(errors="replace")):
        if header := HEADER.match(declaration[0]):
            clauses.setdefault(header[1], []).append(declaration)
    for name in sorted({function["name"] for function in report["functions"]}):
        own = clauses.get(name, [])
        has_default = any("default " in clause[0].partition("(")[0] for clause in own)
        if len(own) > 1 and not has_default and not missing_cases(report, name):
            yield from ((path, name, clause) for clause in own)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--bin", type=Path, help="a binary to use; by default, a release build is made")
    parser.add_argument("--count", type=int, default=200, help="how many clauses to try")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    binary = options.bin or release_build()
    with tempfile.TemporaryDirectory() as scratch:
        reports = []
        for number, folder in enumerate(options.folders):
            reports += check(binary, shutil.copytree(folder, Path(scratch, str(number), folder.resolve().name)))
        clauses = [clause for report in reports for clause in clauses_of_total_functions(report)]
        partial = warned = 0
        for path, name, clause in random.Random(options.seed).sample(clauses, min(options.count, len(clauses))):
            path.write_text(clause.string[: clause.start()] + clause.string[clause.end() :])
            if "warning" in missing_cases(check(binary, path, "--strict")[0], name):
                partial += 1
                is_warned = "warning" in missing_cases(check(binary, path)[0], name)
                warned += is_warned
                if not is_warned:
                    print(f"missed in {path.name}: {clause[0].splitlines()[0][:100]}")
            path.write_text(clause.string)
    print(f"`--strict` warns of {partial} deletions, and the default of {warned} of those.")


if __name__ == "__main__":
    main()
