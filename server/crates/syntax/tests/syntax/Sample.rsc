@doc{A {small} sample.}
module lang::Sample

import List;
extend lang::Base;

start syntax Program = program: {Stat ";"}* stats;
lexical Id = [a-z]+ !>> [a-z];

data Expr(loc origin = |unknown:///|)
  = number(int n)
  | name(str text, bool bound = false)
  | sum(Expr left, Expr right);

alias Env = map[str, int];
anno str Expr@note;
private int calls = 0;

// Folds sums of numbers. 😀
@shape{Flat = Expr without sum(number(_), number(_)); Small = list[int{0..9}]{..3}}
@requires{/name(_) !:= e}
@ensures{Flat _ := result && old(calls) <= calls}
Expr fold(Expr e) = innermost visit (e) {
  case sum(number(a), number(b)) => number(a + b) when a >= 0, b > 0
  case x: name(/^<first:[a-z]>/): { calls += 1; insert x[text = first]; }
};

@safe
@allow{missing-key}
int run(Expr e, Env env = ()) {
  switch (e) {
    case number(n): return n;
    case name(text): return env[text] ? 0;
    default: ;
  }
  /* Two operands
     are left. */
  <a, b> = <run(e.left), run(e.right)>;
  return a < b ? a + b : (0 | it + x | x <- [a, b]);
}

str show(list[Expr] es) = "<for (e <- es) {>
  '  é <size(es) > 1 ? "<e>, " : "">
  '<}>";

test bool pairs(rel[int, int] r) {
  outer: for (<int a, b> <- r+, [*_, a] := [1..b]) {
    try { assert a in r<0> : "lost"; } catch Failed(_): continue outer;
    if (a == b) fail; else if ({a, *_} := {b}) break; else a = b;
  }
  Expr(int) make = Expr (int n) { return number(n); };
  return (Program) `<Stat s>` := [Program] "x" || make(1) is number;
}
