"""The paper's programs, and generated Rascal modules, each of which grows in one way."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path


def syntax(constructors: int) -> str:
    """Expressions and statements that hold one another, with this many constructors in all."""
    expression_fields = ["Expr l, Expr r", "Expr e", "str name, list[Expr] args", "Expr target, str field", "int n"]
    statement_fields = ["Expr e", "Expr c, list[Stmt] body", "str name, Expr e"]
    statements = max(constructors // 3 - 2, 1)
    expressions = max(constructors - statements - 6, 1)
    lines = ["data Expr = lit(int n) | var(str name) | pair(Expr l, Expr r) | closure(list[Stmt] body)"]
    lines += [f"  | e{i}({expression_fields[i % 5]})" for i in range(expressions)]
    lines += ["  ;", "data Stmt = skip() | block(list[Stmt] body)"]
    lines += [f"  | s{i}({statement_fields[i % 3]})" for i in range(statements)]
    return "\n".join([*lines, "  ;", ""])


def functions(constructors: int) -> Iterator[str]:
    """An endless mix: rewritings with contracts, structural recursion, queries, and code on maps."""
    binary = max((constructors * 2 // 3 - 4) // 5, 1)
    for i in range(10**9):
        this, other = 5 * (i % binary), 5 * ((i + 1) % binary)
        yield f"""
@ensures{{/e{this}(_, _) !:= result}}
Stmt lower{i}(Stmt s) = visit (s) {{
  case e{this}(l, r) => pair(l, r)
  case e{other + 1}(lit(n)) => lit(n + {i})
}};
"""
        yield f"""
int cost{i}(Expr e) {{
  switch (e) {{
    case lit(n): return n > {i} ? 2 : 1;
    case var(_): return 1;
    case pair(l, r): return cost{i}(l) + cost{i}(r);
    case e{this}(l, r): return 1 + cost{i}(l) + cost{i}(r);
    case e{this + 1}(inner): return cost{i}(inner);
    default: return 0;
  }}
}}
"""
        yield f"""
set[str] names{i}(list[Stmt] body) {{
  set[str] found = {{name | /var(name) := body, name != "x{i}"}};
  for (s <- body, block(inner) := s) {{
    found += names{i}(inner);
  }}
  return found;
}}
"""
        yield f"""
@safe
map[str, int] uses{i}(Stmt s) {{
  map[str, int] counts = ();
  for (name <- names{i}([s])) {{
    if (name notin counts) counts[name] = 0;
    counts[name] += cost{i}(var(name));
  }}
  return counts;
}}
"""


def module_of_lines(lines: int, constructors: int) -> str:
    text = "module Main\n\n" + syntax(constructors)
    for function in functions(constructors):
        if text.count("\n") >= lines:
            break
        text += function
    return text


def more_constructors(count: int) -> dict[str, str]:
    mix = functions(100)
    return {"Main.rsc": "module Main\n" + syntax(count) + "".join(next(mix) for _ in range(40))}


def more_functions(count: int) -> dict[str, str]:
    mix = functions(30)
    return {"Main.rsc": "module Main\n" + syntax(30) + "".join(next(mix) for _ in range(count))}


def more_cases(count: int) -> dict[str, str]:
    constructors = " | ".join(f"c{i}(T t)" for i in range(count))
    cases = "".join(f"    case c{i}(x): return c{(i + 1) % count}(shift(x));\n" for i in range(count))
    clauses = "".join(f"int weigh(c{i}(x)) = {i % 7} + weigh(x);\n" for i in range(count))
    rules = "".join(f"  case c{i}(end()) => end()\n" for i in range(count))
    return {
        "Main.rsc": f"module Main\ndata T = end() | {constructors};\n"
        f"T shift(T t) {{\n  switch (t) {{\n{cases}    case end(): return t;\n  }}\n}}\n"
        f"int weigh(end()) = 0;\n{clauses}"
        f"T trim(T t) = visit (t) {{\n{rules}}};\n"
    }


def importers(base: str, count: int) -> dict[str, str]:
    mix = functions(30)
    # They are numbered past the functions of any module here.
    for _ in range(4_000):
        next(mix)
    return {f"M{i}.rsc": f"module M{i}\nimport {base};\n" + "".join(next(mix) for _ in range(4)) for i in range(count)}


def more_modules(count: int) -> dict[str, str]:
    return {"Syntax.rsc": "module Syntax\n" + syntax(30), **importers("Syntax", count)}


def more_productions(count: int) -> dict[str, str]:
    productions = "".join(f'  | p{i}: "k{i}" "(" Exp ")"\n' for i in range(count))
    clauses = "".join(f"int depth((Exp) `k{i}(<Exp e>)`) = 1 + depth(e);\n" for i in range(count))
    return {
        "META-INF/RASCAL.MF": "Source: .\n",
        "Main.rsc": f'module Main\nlayout Spaces = [\\ ]* !>> [\\ ];\nsyntax Exp = end: "end"\n{productions}  ;\n'
        f"int depth((Exp) `end`) = 0;\n{clauses}",
    }


def more_contracts(count: int) -> dict[str, str]:
    """On ten functions."""
    contracts = "".join(f"@ensures{{/lit({i}) !:= result}}\n" for i in range(count // 10))
    function = 'Stmt name{0}(Stmt s) = visit (s) {{ case lit(_) => var("x{0}") }};\n'
    return {"Main.rsc": "module Main\n" + syntax(30) + "".join(contracts + function.format(i) for i in range(10))}


def paper_programs(checkout: Path, scratch: Path) -> list[Path]:
    """Copies the programs that have contracts, and puts those in front of their functions."""
    programs = checkout / "src/test/resources"
    texts: dict[str, str] = {}
    for section in Path(__file__).with_name("paper.contracts").read_text().split("\n## ")[1:]:
        heading, tags = section.split("\n", 1)
        name, function = heading.split(": ", 1)
        if not (programs / name).is_file():
            sys.exit(f"There is no {programs / name}. Name a checkout of itu-square/Rascal-Light.")
        text = texts.get(name) or (programs / name).read_text()
        if function not in text:
            sys.exit(f"{programs / name} has no `{function}`. The contracts are for commit de0e401f0e.")
        start = text.rfind("\n", 0, text.index(function)) + 1
        texts[name] = f"{text[:start]}{tags.strip()}\n{text[start:]}"
    for name, text in texts.items():
        (scratch / name).write_text(text)
    return [scratch / name for name in texts]


def written(files: dict[str, str], folder: Path) -> Path:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


GROWING: dict[str, Callable[[int], dict[str, str]]] = {
    "constructors": more_constructors,
    "functions": more_functions,
    "cases": more_cases,
    "modules": more_modules,
    "productions": more_productions,
    "contracts": more_contracts,
}
