// $ rascal-light check Approximated.rsc
// $ rascal-light shapes Approximated.rsc allowed
module Approximated

import IO;

data Exp = lit(int n);

java int native();
value reified(value symbol) = type(symbol, ());
value regex() = /a/;
value splice(list[int] ns) = *ns;
bool onType(value v) = type(_, _) := v;
bool negative(value v) = -"a" := v;
value notModelled() = stat(|file:///|);
void filtered() { filter; }
void column(rel[int a, int b] r) { r.a = {}; }
void slice(list[int] ns) { ns[0..1] *= [1]; }
void jumps() { for (_ <- [1]) try 1; finally break; }

int outer(int n) {
  @ensures{result > n}
  int inner() = 1;
  return inner();
}

value projection(value r) = r<a>;
void fields(Exp e) { lit(n) = e; }
bool isAssigned() { int n; return n?; }
int noBody();
value calledNumber() = 1(2);
void insertOutside() { visit (1) { case int _: insert "a"; } }
bool mapPattern(map[int, int] m) = (1: _) := m;

@allow{not-analysed}
value allowed() = /a/;
