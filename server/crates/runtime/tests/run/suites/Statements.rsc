module Statements

import Exception;

data Tree = tip() | red(Tree below) | blue(Tree below) | fork(Tree left, Tree right);

int counter = 0;
int next() {
  counter += 1;
  return counter;
}
int first = next();
int second = next();

test bool initialisersRunInOrder() = <second, first, counter> == <2, 1, 2>;
test bool eachTestStartsAfresh() = next() == 3;
test bool eachTestStartsAfreshAgain() = next() == 3;

Tree twice = fork(red(red(tip())), red(tip()));
test bool bottomUpSeesRewrittenChildren() = visit (twice) { case red(t) => t } == fork(tip(), tip());
test bool topDownEntersTheReplacement() = top-down visit (twice) { case red(t) => t } == fork(red(tip()), tip());
test bool topDownBreaksEachPath() = top-down-break visit (twice) { case red(t) => blue(t) } == fork(blue(red(tip())), blue(tip()));
test bool bottomUpBreaksEachPath() = bottom-up-break visit (twice) { case red(t) => blue(t) } == fork(red(blue(tip())), blue(tip()));
test bool outermostRepeats() = outermost visit (twice) { case red(t) => t } == fork(tip(), tip());
test bool innermostRepeats() = innermost visit ([5]) { case int n => n - 1 when n > 0 } == [0];
test bool aVisitMergesElements() = visit (<{1, 2}, (1: 1, 2: 2)>) { case int _ => 0 } == <{0}, (0: 0)>;
test bool aVisitScansAString() = visit ("banana") { case /an/ => "-" } == "b--a";

test bool failTakesTheNextSolution() {
  switch ([1, 2, 3]) {
    case [*_, n, *_]: {
      L: if (n < 3) fail L; else return true;
      fail;
    }
  }
  return false;
}

test bool jumpsLeaveTheNamedLoop() {
  pairs = outer: for (i <- [1..4]) {
    for (j <- [1..4]) {
      if (j > i) continue outer;
      if (i == 3) break outer;
      append outer: <i, j>;
    }
  }
  return pairs == [<1, 1>, <2, 1>, <2, 2>];
}

test bool solveStopsAtItsBound() {
  int n = 0;
  solve (n; 3) n += 1;
  return n == 3;
}

test bool finallyRunsOnEveryWayOut() {
  log = [];
  for (n <- [0..3]) {
    try {
      if (n == 0) continue;
      if (n == 1) throw "one";
      break;
    }
    catch str s: log += s;
    finally log += n;
  }
  return log == [0, "one", 1, 2];
}

test bool aFailedUpdateLeavesTheVariable() {
  xs = [1];
  try xs[3] = 2;
  catch IndexOutOfBounds(3): return xs == [1];
  return false;
}

test bool growingAListLeavesItsCopies() {
  xs = [1];
  ys = xs;
  xs += 2;
  xs += xs;
  return <xs, ys> == <[1, 2, 1, 2], [1]>;
}

int() counterFrom(int n) = int () { n += 1; return n; };
test bool closuresShareTheirVariables() {
  a = counterFrom(0);
  b = counterFrom(10);
  return [a(), a(), b()] == [1, 2, 11];
}

test bool nestedFunctionsAssignOuterVariables() {
  int total = 0;
  void add(int n) { if (n > 0) { total += n; add(n - 1); } }
  add(3);
  return total == 6;
}

str kind(0) = "zero";
str kind(int n) = "negative" when n < 0;
default str kind(int _) = "positive";
int count(value xs..., int extra = 0) = (extra | it + 1 | _ <- xs);
test bool defaultClausesComeLast() = [kind(n) | n <- [-1..2]] == ["negative", "zero", "positive"];
test bool functionsCompose() = (kind o count)() == "zero";
test bool argumentsAreGathered() = [count(), count(1, 2), count([1, 2, 3]), count(1, extra = 5)] == [0, 2, 3, 6];
