module Assignments

import Exception;
import List;
import ListRelation;

// The outcomes of the tests are those under Rascal 0.7.3.

data Cell = cell(int n) | row(list[int] ns);

list[str] log = [];

int noted(str what, int n) {
  log += what;
  return n;
}

list[str] ofEntry() {
  log = [];
  m = (0: 0);
  m[noted("k", 0)] += noted("v", 1);
  return log;
}
test bool evaluatesTheLastIndexOnce() = ofEntry() == ["v", "k"]; // expect: passed

@ensures{size(result) == 3} // expect: refuted
list[str] ofMatrix() {
  log = [];
  m = [[0]];
  m[noted("i", 0)][noted("j", 0)] = noted("v", 1);
  return log;
}
test bool evaluatesAnIndexOnTheWayAgain() = ofMatrix() == ["v", "i", "j", "i"]; // expect: passed

list[str] ofField() {
  log = [];
  m = [row([0])];
  m[noted("i", 0)].ns[noted("j", 0)] = noted("v", 1);
  return log;
}
test bool evaluatesItForEachLaterStep() = ofField() == ["v", "i", "j", "i", "i"]; // expect: passed

list[str] ofDefault() {
  log = [];
  m = (0: 0);
  m[noted("k", 1)] ? noted("d", 0) += noted("v", 1);
  return log;
}
test bool countsADefaultAsAStep() = ofDefault() == ["v", "k", "d", "k"]; // expect: passed

list[int] table = [];

int grow() {
  table += 7;
  return 0;
}

@ensures{size(result) == 3} // expect: refuted
list[int] overwritten() {
  table = [0, 0];
  table[grow()] = 1;
  return table;
}
test bool readsTheVariableBeforeTheIndex() = overwritten() == [1, 0]; // expect: passed

str firstFailure(list[int] xs) {
  m = (0: 0);
  try m[xs[5]] = xs[4];
  catch IndexOutOfBounds(int at): return "<at>";
  return "";
}
test bool evaluatesTheValueFirst() = firstFailure([0]) == "4"; // expect: passed

int unset;

@ensures{result == 3} // expect: verified
int bound() = cell(unset) := cell(3) ? unset : 0;
test bool bindsTheNameOfAGlobalWithoutAValue() = bound() == 3; // expect: passed

list[int] rest(list[int] xs) = xs == [] ? [] : index(tail(xs));
test bool takesAnEmptyListForNoRelation() = rest([1]) == []; // expect: passed

map[int, int] entries = ();

tuple[map[int, int], list[map[int, int]]] filledIn() {
  entries = (0: 0);
  entries[noted("k", 6)] ?= 3;
  rows = [(1: 2)];
  rows[0][5] ?= 4;
  return <entries, rows>;
}
test bool fillsInAMissingEntry() = <(0: 0, 6: 3), [(1: 2, 5: 4)]> == filledIn(); // expect: passed

list[list[int]] sliced() {
  rows = [[1, 2, 3]];
  rows[noted("i", 0)][..1] = [7];
  return rows;
}
test bool assignsASliceOfAPart() = sliced() == [[7, 2, 3]]; // expect: passed

list[str] ofRange() {
  log = [];
  list[int] _ = [noted("first", 0), noted("second", 1) .. noted("end", 2)];
  return log;
}
test bool evaluatesTheEndOfARangeEarly() = ofRange() == ["first", "end", "second"]; // expect: passed

int enter() {
  entries[9] = 9;
  return 1;
}

map[int, int] overwrittenEntries() {
  entries = (0: 0);
  entries[enter()] = 2;
  return entries;
}
test bool readsAMapBeforeTheKey() = overwrittenEntries() == (0: 0, 1: 2); // expect: passed

int twice(int n) = 2 * n;

// With a copy of the map in each round, this would run out of steps.
bool fillsLargeMaps() {
  map[int, int] counts = ();
  entries = ();
  for (n <- [0 .. 30000]) {
    counts[twice(n)] ? 0 += 1;
    entries[twice(n)] = 1;
  }
  return counts == entries;
}
test bool changesAMapInPlace() = fillsLargeMaps(); // expect: passed
