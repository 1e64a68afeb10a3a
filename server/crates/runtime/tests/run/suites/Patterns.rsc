module Patterns

data Tree = leaf(int n, str note = "") | fork(Tree left, Tree right);

test bool listStarsGrowFromTheLeft() = [<a, b> | [*a, *b] := [1, 2]] == [<[], [1, 2]>, <[1], [2]>, <[1, 2], []>];
test bool aRepeatedStarTestsEquality() = [*a, *a] := [1, 2, 1, 2] && a == [1, 2] && [*b, *b] !:= [1, 2, 1];
test bool setStarsTakeEverySubset() = {a | {*a, *_} := {1, 2}} == {{}, {1}, {2}, {1, 2}};
test bool aTypedStarTakesWhatFits() = [<a, b> | {*int a, *str b} := {1, "x", 2}] == [<{1, 2}, {"x"}>];
test bool aStarMayComeFirst() = {<x, rest> | {*rest, x} := {1, 2}} == {<1, {2}>, <2, {1}>};
test bool aKnownStarIsSought() {
  known = {1, 3};
  return [x | {*known, x} := {1, 2, 3}] == [2];
}
test bool largeSetsNeedNoSearchOfSubsets() = {*rest, 150} := {*[0..200]} && 150 notin rest;

test bool deepMatchesComeInnermostFirst() = [t | /Tree t := fork(leaf(1), leaf(2))] == [leaf(1), leaf(2), fork(leaf(1), leaf(2))];
test bool deepMatchesEnterKeysAndKeywords() = /1 := (1: "a") && /"x" := leaf(1, note = "x") && /"" !:= leaf(1);
test bool negationBindsNothing() {
  int n;
  return (!leaf(n) := leaf(1) || true) && n := 2;
}
test bool aKnownVariableIgnoresKeywords() = fork(t, t) := fork(leaf(1, note = "x"), leaf(1));
test bool aKeywordPatternSeesTheDefault() = leaf(_, note = "") := leaf(1);
test bool aNodePatternSeesConstructors() = str name(int _) := leaf(1) && name == "leaf";
test bool anEmptyListHasEveryListType() = list[str] _ := [] && list[str] _ !:= [1];

test bool disjunctionGivesBothSides() = [x | x <- [1] || x <- [2]] == [1, 2];

test bool regexesFindEachOccurrence() = [w | /<w:\w+>/ := "ab, c"] == ["ab", "c"];
test bool regexesQuoteWhatIsInterpolated() {
  dot = ".";
  return /^<dot>$/ := "." && /^<dot>$/ !:= "a";
}
test bool regexesReferBack() = /^<x:a+>-<x>$/i := "Aa-Aa" && /^<y:a+>-<y>$/ !:= "aa-a";
