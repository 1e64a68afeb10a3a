module Light

import Exception;

test bool aMapComprehensionRefusesTwoValues() {
  try return (0: x | x <- [1, 2]) == ();
  catch MultipleKey(0, _, _): return true;
}
test bool aTrueTestEndsADisjunction() = [1 | true || true] == [1];
test bool eachRoundHasItsOwnVariable() = [f() | f <- [int () { return n; } | n <- [1, 2]]] == [1, 2];
