#!/usr/bin/env python3
"""Lists the messages in the program's source that no snapshot shows and that uncovered.txt does not account for.

A message is a string literal with two words in a row. It is shown if each stretch between its placeholders is.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
SERVER = HERE.parent.parent / "server"

TOKEN = re.compile(r"""//[^\n]*|r#".*?"#|r"[^"]*"|'(?:\\.|[^'\\])'|(?P<string>"(?:\\.|[^"\\])*")""", re.DOTALL)
TWO_WORDS = re.compile(r"[A-Za-z]{2,}[,:`]* [`{]*[a-z]{2,}")
FOR_DEVELOPERS = re.compile(r"expect\($|unreachable!|panic!|assert|debug!|reason = $")
# These speak to the soundness test, or list names.
WITHOUT_MESSAGES = {"audit.rs", "library.rs"}


def stretches(literal: str) -> list[str]:
    text = re.sub(r"\\(.)", lambda escape: "{}" if escape[1] == "n" else escape[1], literal)
    parts = re.split(r"\{[^{}]*\}", text.replace("{{", "\1").replace("}}", "\2"))
    return [" ".join(part.replace("\1", "{").replace("\2", "}").split()) for part in parts]


def messages(path: Path) -> Iterator[tuple[int, str]]:
    """Each with its line."""
    code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", path.read_text())[0]
    for token in TOKEN.finditer(code):
        literal = re.sub(r"\\\n\s*", "", (token["string"] or "")[1:-1])
        before = code[code.rfind("\n", 0, token.start()) + 1 : token.start()]
        if TWO_WORDS.search(literal) and not FOR_DEVELOPERS.search(before):
            yield code.count("\n", 0, token.start()) + 1, literal


def main() -> int:
    shown = " ".join(word for path in HERE.glob("*.snap") for word in path.read_text().replace('\\"', '"').split())
    excused = {line.strip() for line in (HERE / "uncovered.txt").read_text().splitlines() if line.startswith(" ")}
    sources = [it for it in sorted(SERVER.rglob("src/**/*.rs")) if "tests" not in (it.parent.name, it.stem)]
    found = [(path, *each) for path in sources if path.name not in WITHOUT_MESSAGES for each in messages(path)]
    absent = [each for each in found if not all(part in shown for part in stretches(each[2]))]
    new = [(path, line, text) for path, line, text in absent if text.strip() not in excused]
    outdated = excused - {text.strip() for _, _, text in absent}
    for path, line, text in new:
        print(f"{path.relative_to(SERVER.parent)}:{line}: no snapshot shows: {text}")
    for text in sorted(outdated):
        print(f"uncovered.txt need not list: {text}")
    print(f"Snapshots show {len(found) - len(absent)} of {len(found)} messages.")
    return 1 if new or outdated else 0


if __name__ == "__main__":
    sys.exit(main())
