"""Generated Rascal modules, each of which grows in one way."""

from collections.abc import Callable, Iterator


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


def more_modules(count: int) -> dict[str, str]:
    files = {"Syntax.rsc": "module Syntax\n" + syntax(30)}
    mix = functions(30)
    for i in range(count):
        files[f"M{i}.rsc"] = f"module M{i}\nimport Syntax;\n" + "".join(next(mix) for _ in range(4))
    return files


GROWING: dict[str, Callable[[int], dict[str, str]]] = {
    "constructors": more_constructors,
    "functions": more_functions,
    "cases": more_cases,
    "modules": more_modules,
}
