// $ rascal-light check Causes.rsc
module Causes

import List;
import Node;
import util::Math;

data Exp = lit(int n) | neg(Exp e) | add(Exp l, Exp r);
data Box = box(value held);

// It is never true, but the analysis cannot tell.
bool rare(int n) = n * n * n == 2 * n * n + 7;

@ensures{/a/ !:= result}
str withRegex(str text) = /^<rest:b*>$/ := text ? rest : "";

@ensures{result > 0.5}
real withReal() = sqrt(2.0);

@ensures{result < $2030-01-01$}
datetime withDate() = $2020-01-01$;

@ensures{result == [1, 2]}
list[int] inSetOrder() = [n | n <- {1, 2}];

int overlapping(lit(_)) = 1;
int overlapping(Exp _) = 2;

@ensures{result == 1}
int inClauseOrder() = overlapping(lit(0));

@ensures{/neg(_) !:= result}
value untyped(value v, int n) = rare(n) ? v : 0;

@ensures{/neg(_) !:= result}
Box openField(value v, int n) = box(rare(n) ? v : 0);

@ensures{/neg(_) !:= result}
Exp functionValue(Exp(Exp) f, int n) = rare(n) ? f(lit(0)) : lit(0);

@ensures{result > 0}
int unmodelled(value r, int n) = rare(n) ? r<a> : 1;

@ensures{/neg(_) !:= result}
Exp throughLibrary(int n) = rare(n) && Exp e := makeNode("lit", n) ? e : lit(0);

int depth(Exp e) = neg(a) := e ? depth(a) + 1 : 0;

@ensures{depth(result) == depth(e)}
Exp recursiveCondition(Exp e) = visit (e) { case lit(n) => lit(n + 1) };

@ensures{result > 0}
int captured() {
  int n = 1;
  int(int) later = int(int m) { return m + n; };
  n = 2;
  return later(0);
}

int doubled(int n) = 2 * n;

@ensures{result > 0}
int merged() {
  int n = 1;
  void() later = void() { n = 2; };
  later();
  return n;
}

@ensures{!rare(result)}
int relying(int n) = doubled(n);

@ensures{/add(_, _) !:= result}
Exp outgrown(int n) {
  a = <lit(n), lit(n), lit(n), lit(n)>;
  b = <a, a, a, a>;
  c = <b, b, b, b>;
  d = <c, c, c, c>;
  e = <d, d, d, d>;
  return <e, e, e, e>[0][0][0][0][0][0];
}

int counter = 0;
void tick() { counter += 1; }

@ensures{result == old(doubled(n))}
int callInOld(int n) = 2 * n;

int throwing(int n) { if (rare(n)) throw "rare"; return n; }
int asserting(int n) { n += 1; if (rare(n)) assert false; return n; }
int dividing(int n) = 1 / (rare(n) ? 0 : 1);

@safe
list[int] mapsThrowing(list[int] ns) = mapper(ns, throwing);

@safe
list[int] mapsAsserting(list[int] ns) = mapper(ns, asserting);

@safe
list[int] mapsDividing(list[int] ns) = mapper(ns, dividing);

@ensures{/"aaaaaaaaaaaaaaaaaaa" !:= result}
list[str] growing() {
  list[str] texts = [];
  str text = "";
  for (_ <- [0..3]) {
    texts = [text];
    text += "b";
  }
  return texts;
}
