module Evaluation
// other diagnostics: any

import Exception;
import List;
import Set;

int ticks = 0;
int tick() { ticks += 1; return ticks; }

data D = d(int n, int first = tick(), int second = 5) | drawn(int k = getOneFrom([1, 2]));
data E(int common = [1][1]) = e(int own = 5);

// The defaults of earlier keyword fields run first, and those of the type before those of the constructor.
@ensures{result == 0} // expect: refuted
int ticked() { ticks = 0; d(1).second; return ticks; }
test bool once() = ticked() == 1; // expect: passed

@safe // expect: refuted
int own() = e().own;

// A pattern computes its keyword fields before it matches the others.
int matched() { ticks = 0; if (d(2, first = _) := d(1)) return -1; return ticks; }
test bool beforehand() = matched() == 1; // expect: passed

@ensures{result} // expect: unproved
bool twice() = drawn().k == drawn().k;

// A division goes by the static types.
@ensures{int _ := result} // expect: refuted
num quotient() { num a = 1; return a / 2; }
test bool half() = quotient() == 0.5; // expect: passed

// The right side of an assignment runs before the target is read.
@safe // expect: refuted
int added() { list[int] xs = []; try xs[0] += min({}); catch EmptyList(): return 0; catch IndexOutOfBounds(_): return 1; return 2; }

int outside() { list[int] xs = []; try xs[1] += 1; catch IndexOutOfBounds(n): return n; return 0; }
test bool position() = outside() == 1; // expect: passed

// The type of a function inside a collection is tested too.
bool isOther() { value v = [str (str x) { return x; }]; return list[int(int)] _ := v; }
test bool inside() = !isOther(); // expect: passed

int kept() { ticks = 0; int n = 5; n ?= tick(); return ticks; }
test bool always() = kept() == 1; // expect: passed

// A call is dispatched by types, so a head takes no node that merely has the name of its constructor.
data A = a() | wrap(int n);
data B = wrap(str s);
int kind(a()) = 1;
default int kind(node _) = 2;
test bool byType() = kind("a"()) == 2; // expect: passed

@safe // expect: verified
int unwrapped(A x) { switch (x) { case a(): return 0; case wrap(int n): return n; } }

// A constructor comes before the `default` clauses of its name.
data C = none() | some(int n) | twice(C inner);
default C some(int _) = none();

@ensures{result is none} // expect: refuted
C built() = some(1);
test bool constructed() = built() is some; // expect: passed

// A rewrite function may name its own constructor by its type.
C twice(C::twice(C inner)) = inner;
test bool cancelled() = twice(twice(none())) == none(); // expect: passed

@ensures{size(result) <= 1} // expect: unproved
list[int] equivalent() = [1 | (true || true) <==> true];

test bool sameWorth() = 1.5 := 1.50; // expect: passed

// Rascal tests these static types when the code runs.
@safe // expect: unproved
&T anyText(&T _) = "a";

@safe // expect: unproved
int otherResult() { int (int) h = str (int _) { return "a"; }; return 1; }

@safe // expect: unproved
int narrowed() { value v = 1; int n = v; return n; }

rat ratio(int n) = 0r / (1r - n);
test bool staysRational() = ratio(0) == 0r; // expect: passed

@ensures{result != 5} // expect: unproved
int rescued() { int t; try return t; catch 0: return 0; finally return 5; }

@ensures{!result} // expect: unproved
bool greedy() = [!some(1)] := [some(2), some(3)];

@safe // expect: refuted
int solved() { int n; solve (n) { n = 1; } return n; }

void nothing() { return; }

@ensures{result != 1} // expect: unproved
int lenient() { x = nothing(); return 1; }

// An assertion that opens a body is assumed as a contract reads it, but runs as code.
@safe // expect: unproved
int allPositive(list[int] xs) { assert all(x <- xs, x > 0); return 1; }

// `sort` tries the comparison on any one element, and leaves equal ones in any order.
@ensures{/some(_) !:= result} // expect: unproved
list[C] nonesFirst(list[C] xs) = sort(xs, bool (C _, C y) { return none() !:= y; });

@ensures{[1, *_] := result} // expect: unproved
list[int] tied() = sort([1, 2], bool (int _, int _) { return false; });

// A nested `default` clause comes before the constructor that it hides.
bool isHidden() { default int some(int n) = n; value v = some(1); return v == 1; }
test bool hidden() = isHidden(); // expect: passed
