// $ rascal-light check --hints RunTime.rsc
module RunTime

import List;
import util::Math;

data Exp = lit(int n) | neg(Exp e) | add(Exp l, Exp r);

int noClause(lit(n)) = n;

int noCase(Exp e) {
  switch (e) {
    case lit(n): return n;
  }
}

private int literal(lit(n)) = n;
int surelyNoClause() = literal(neg(lit(1)));
int field(Exp e) = e.n;
int sureField() = lit(1).e.n;
int key(map[int, int] m) = m[0];
int sureKey() = (1: 1)[0];
int index(list[int] ns) = ns[0];
int sureIndex() = [1][1];
int first(list[int] ns) = head(ns);
int divided(int n) = 1 / n;
int modulus(int n) = 1 mod n;
int unlikely(int n) = 1 / (n * n - 2);
int untyped(value v) = v;

int unassigned(bool b) {
  int n;
  if (b) n = 1;
  return n;
}

int neverAssigned() {
  int n;
  return n;
}

void nothing() {}
list[value] noValue() = [nothing()];

@requires{n > 0}
int positive(int n) = n;
int breaks(int n) = positive(n);
int surelyBreaks() = positive(0);
list[int] passes(list[int] ns) = mapper(ns, positive);

void unreachable(int n) {
  switch (n) {
    case _: ;
    case 0: ;
  }
}

real undefined(int n) = ln(n);

value mixedOperand(bool b) = (b ? 1 : "a") - 1;
int mixedArgument(bool b, bool c) = size(b ? (c ? 1 : <1>) : [1]);

int calls = 0;
void count() { calls += 1; }

@requires{calls > 0}
int afterCount() = calls;
int beforeCount() = afterCount();
