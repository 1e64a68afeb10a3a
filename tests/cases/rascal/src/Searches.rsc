module Searches
// other diagnostics: any

import List;

data E = z() | n(int v) | s(E e);

// `a ==> b` is `!a || b`, and so succeeds twice too.
@ensures{size(result) <= 1} // expect: unproved
list[int] implied(int x) = [x | x < 0 ==> x > 0];
test bool impliedTwice() = implied(1) == [1, 1]; // expect: passed

// A loop runs its body for each of the two solutions.
@ensures{result <= 1} // expect: unproved
int rounds(int x) { int count = 0; for (x > 0 || x > 1) count += 1; return count; }
test bool twoRounds() = rounds(2) == 2; // expect: passed

// The right side of `||` runs when what follows the left side fails.
@safe // expect: unproved
bool retried(int x) = (x == 0 || 1 / x > 0) && x > 5;

// `all` passes over an element that does not match, unless it is the last.
test bool missFirst() = all(n(x) <- [z(), n(1)], x > 0); // expect: passed
test bool missLast() = !all(n(x) <- [n(1), z()], x > 0); // expect: passed

// The variables of `any` stay in scope.
@ensures{result} // expect: unproved
bool afterAny() = any(x <- [1, 2], x > 1) && x := 3;
test bool stays() = !afterAny(); // expect: passed

// A labelled `fail` leaves the statement with that label.
@ensures{result == 0} // expect: unproved
int labelled() { int tried = 0; outer: for (x <- [1, 2]) { if (y <- [1, 2]) { tried += 1; fail outer; } } return tried; }
test bool leavesInner() = labelled() == 2; // expect: passed

// A negative number as a pattern negates its subject.
@safe // expect: refuted
int negative(value v) { switch (v) { case -1: return 1; default: return 0; } }

// A clause's head is compared with a variable of the function around it.
@ensures{result == 1} // expect: unproved
int shadowed() { int x = 5; int inner(n(x)) = 1; default int inner(E _) = 0; return inner(n(2)); }
test bool compared() = shadowed() == 0; // expect: passed

// A variable that is declared without a value is bound anew by each match.
int declared() { int x; int sum = 0; for (x <- [1, 2]) sum += x; return sum; }
test bool boundAnew() = declared() == 3; // expect: passed

// A bound set variable is a subset.
@ensures{!result} // expect: unproved
bool subset() { set[int] a = {1, 2}; return {a, 3} := {1, 2, 3}; }
test bool spliced() = subset(); // expect: passed

// A node that no data type declares matches the constructor of that name.
@ensures{!result} // expect: unproved
bool untyped() { value x = "z"(); return z() := x; }

// A type parameter is bound by any argument, and tested in the patterns of the body.
bool sameType(&T _, value v) = &T _ := v;
@ensures{result} // expect: refuted
bool numberAndText() = sameType(1, "a");
test bool bound() = !numberAndText(); // expect: passed

// `e ? d` catches what `e` throws.
int thrower() { throw "no"; }
test bool caught() = (thrower() ? 3) == 3; // expect: passed

// What is missing in the target of an assignment cannot be caught.
@safe // expect: refuted
int setField(E e) { try e.v = 1; catch: return 2; return 1; }

@safe // expect: refuted
int addToEntry(map[int, int] m) { try m[0] += 1; catch: return 2; return 1; }

@safe // expect: refuted
int setInner(list[list[int]] xss) { try xss[1][0] = 1; catch: return 2; return 1; }

@safe // expect: verified
int setElement(list[int] xs, map[int, int] m) { m[0] ? 0 += 1; m[1] ?= 1; try xs[1] = 1; catch: return 2; return 1; }
