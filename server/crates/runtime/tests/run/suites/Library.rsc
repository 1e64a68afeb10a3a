module Library

import Exception;
import List;
import ListRelation;
import Location;
import Map;
import Node;
import Relation;
import Set;
import String;
import analysis::graphs::Graph;
import util::Math;

data Box = box(value content, int tag_ = 0);

value thrown(value () attempt) {
  try attempt();
  catch exception: return exception;
  return "nothing";
}

list[int] xs = [3, 1, 2, 1];
test bool listEnds() = <head(xs), last(xs), tail(xs), prefix(xs), head(xs, 1), tail(xs, 1)> == <3, 1, [1, 2, 1], [3, 1, 2], [3], [1]>;
test bool listParts() = [take(9, xs), drop(3, xs), slice(xs, 1, 2), delete(xs, 0), insertAt(xs, 4, 0)] == [xs, [1], [1, 2], [1, 2, 1], xs + 0];
test bool listSearch() = <indexOf(xs, 1), lastIndexOf(xs, 1), indexOf(xs, 9), index(xs)> == <1, 3, -1, [0..4]>;
test bool listOrder() = <sort(xs), reverse(xs), dup(xs), max(xs), min(xs), sum(xs)> == <[1, 1, 2, 3], [1, 2, 1, 3], [3, 1, 2], 3, 1, 7>;
test bool sortingIsStable() = sort(["bb", "a", "ab", "c"], bool (str a, str b) { return size(a) < size(b); }) == ["a", "c", "bb", "ab"];
test bool listsCombine() = <mix([1], [2, 3]), merge([1, 3], [2]), concat([[1], [2]]), intersperse(0, [1, 2])> == <[1, 2, 3], [1, 2, 3], [1, 2], [1, 0, 2]>;
test bool listsZip() = zip2([1, 2], ["a", "b"]) == [<1, "a">, <2, "b">] && unzip2([<1, "a">]) == <[1], ["a"]>;
test bool listsBecomeMaps() = distribution(xs) == (1: 2, 2: 1, 3: 1) && List::toMap([<1, 3>, <1, 2>]) == (1: [3, 2]);
test bool listsPermute() = size(permutations([1, 2, 3])) == 6 && intercalate(", ", [1, "a"]) == "1, a";
test bool anEmptyListOfIntegersHasNoIndices() { list[int] none = []; return index(none) == []; }
test bool indexOfGoesByWorth() = indexOf([2.0, 1.0], 1) == 1;
test bool extremesFollowThePartialOrder() = <max([{1}, {2}, {1, 2}]), min([{2}, {1}]), max([1, "a"])> == <{1, 2}, {2}, 1>;
test bool sortingFollowsThePartialOrder() = sort([{1, 2}, {2}]) == [{2}, {1, 2}] && sort([<3, 0>, <2.5, 0>]) == [<2.5, 0>, <3, 0>];
test bool sortingRefusesAReflexiveOrder() = IllegalArgument(_, _) := thrown(value () { return sort([1], bool (int a, int b) { return a <= b; }); });
test bool negativeCountsThrow() = Java(_, _) := thrown(value () { return take(-1, xs); }) && Java(_, _) := thrown(value () { return drop(-1, xs); });
test bool eachFunctionBlamesItsOwnIndex()
  = [thrown(value () { return head(xs, 6); }), thrown(value () { return tail(xs, 6); }), thrown(value () { return slice(xs, 3, 4); })]
  == [IndexOutOfBounds(5), IndexOutOfBounds(2), IndexOutOfBounds(7)];
test bool nothingHasNoSum() = thrown(value () { return sum(xs - xs); }) == EmptyList() && ArithmeticException(_) := thrown(value () { return sum({1} - {1}); });
test bool nothingHasNoTop() = CallFailed(_) := thrown(value () { return List::top(xs - xs); });
test bool aUniqueKeyComesOnce() = thrown(value () { return toMapUnique([<1, 2>, <1, 2>]); }) == MultipleKey(1, 2, 2);
test bool valuesAreIndented() = itoString([[1], [2]]) == "[\n  [1],\n  [2]\n]" && itoString(box([1], tag_ = 2)) == "box(\n  [1],\n  tag_=2)";

test bool setsHaveTops() = <top(2, {3, 1, 2}), top(-2, {3, 1, 2}), top(0, {1})> == <[1, 2], [3, 2], []>;
test bool setsGiveUpAnElement() = <x, rest> := takeOneFrom({1, 2}) && rest + x == {1, 2} && x notin rest;
test bool setsDivide() = classify({1, 2, 3}, int (int n) { return n % 2; }) == (0: {2}, 1: {1, 3});
test bool setsGroup() = group({1, 2, 3}, bool (int a, int b) { return a % 2 == b % 2; }) == {{1, 3}, {2}};
test bool setsOfSets() = power({1}) == {{}, {1}} && union({{1}, {2}}) == {1, 2} && intersection({{1, 2}, {2}}) == {2};

map[int, str] m = (1: "a", 2: "a");
test bool mapParts() = <domain(m), range(m), delete(m, 1), domainR(m, {1}), rangeX(m, {"a"})> == <{1, 2}, {"a"}, (2: "a"), (1: "a"), ()>;
test bool mapsInvert() = invert(m) == ("a": {1, 2}) && toRel(invert(m)) == {<"a", 1>, <"a", 2>} && toRel(m) == {<1, "a">, <2, "a">};

rel[int, int] r = {<1, 2>, <2, 3>};
test bool relationColumns() = <domain(r), range(r), carrier(r), range({<1, 2, 3>})> == <{1, 2}, {2, 3}, {1, 2, 3}, {<2, 3>}>;
test bool relationRows() = <domainR(r, {1}), carrierX(r, {1}), complement(r)> == <{<1, 2>}, {<2, 3>}, {<1, 3>, <2, 2>}>;
test bool relationsIndex() = index(r) == (1: {2}, 2: {3}) && domain([<2, 1>, <1, 1>, <2, 2>]) == [2, 1];
test bool aCarrierKeepsRepeats() = carrier([<1, 1>, <1, 2>]) == [1, 1, 1, 2];
test bool graphsReach() = reach(r, {2}) == {2, 3} && order(r) == [1, 2, 3] && shortestPathPair(r, 1, 3) == [1, 2, 3];
test bool graphsDivide() = stronglyConnectedComponents(r + <3, 2>) == {{1}, {2, 3}} && connectedComponents(r) == {{1, 2, 3}};

test bool stringsCountCharacters() = <size("é🍝"), findFirst("é🍝a", "a"), substring("é🍝a", 1, 2), charAt("é", 0)> == <2, 2, "🍝", 233>;
test bool stringsSplit() = split(",", "a,,b,") == ["a", "", "b"] && split("", "ab") == ["a", "b"] && split(",", "") == [""];
test bool stringsReplace() = [replaceAll("aba", "a", "c"), replaceFirst("aba", "a", "c"), replaceLast("aba", "a", "c")] == ["cbc", "cba", "abc"];
test bool stringsPad() = [left("a", 3), right("a", 3, "0"), center("a", 3), trim(" a\n")] == ["a  ", "00a", " a ", "a"];
test bool stringsEscape() = escape("a&", ("&": "and")) == "aand" && deescape("a\\n\\u0041") == "a\nA";
test bool stringsAreRead() = [toInt("-12"), toInt("0x1F"), toInt("11", 2)] == [-12, 31, 3] && toReal("1.5") == 1.5;
test bool onlyAMinusComesBeforeABase() = toInt("+010") == 10 && toInt("-010") == -8 && IllegalArgument("-0", _) := thrown(value () { return toInt("-0"); });
test bool realsAreReadStrictly() = toReal("-.5e1") == -5 && thrown(value () { return toReal("1_0"); }) == IllegalArgument();
test bool everyWordGetsACapital() = capitalize("ßa éb\tc") == "ßa Éb\tC" && uncapitalize("AB CD") == "aB cD";
test bool theEmptyStringIsEverywhere() = findAll("ab", "") == [0, 1, 2];
test bool substringBlamesItsBeginFirst() = thrown(value () { return substring("abc", 3, 5); }) == IndexOutOfBounds(3);
test bool stringsWrap() = wrap("aa bb cc dddddd e", 5) == "aa bb\ncc\ndddddd\ne" && squeeze("aabbcc", "a-b") == "abcc";
test bool regionsAreSubstituted() = substitute("abc", (|file:///a|(0, 1): "xx", |file:///a|(2, 1): "")) == "xxb";
test bool wholeMatchesUseAsciiClasses() = rexpMatch("a", "\\w") && !rexpMatch("é", "\\w") && !rexpMatch("a\n", "a");

test bool nodesOpen() = <getName(box(1)), getChildren(box(1)), getKeywordParameters(box(1, tag_ = 2))> == <"box", [1], ("tag_": 2)>;
test bool nodesLoseKeywords() = unsetRec([box(box(1, tag_ = 1), tag_ = 2)]) == [box(box(1))] && makeNode("f", 1, 2) == "f"(1, 2);
test bool annotationsAreKeywordFields() = delAnnotationsRec([box(1, tag_ = 2)]) == [box(1)] && getAnnotations(box(1, tag_ = 2)) == ("tag_": 2);
test bool keywordsMerge() = mergeKeywordParameters("f"(a = 1), ("b": 2)) == "f"(a = 1, b = 2);

test bool numbersRound() = [floor(-1.5), ceil(-1.5), round(2.5), toInt(-1.5), abs(-2), percent(1, 3)] == [-2, -1, 3, -1, 2, 33];
test bool numbersRaise() = pow(2, 70) == 1180591620717411303424.0 && sqrt(2) == 1.4142135623 && primes(11) == [2, 3, 5, 7];
test bool regionsNest() = isStrictlyContainedIn(|file:///a|(1, 1), |file:///a|(0, 3)) && isBefore(|file:///a|(0, 1), |file:///a|(1, 1));
test bool realFunctionsHaveTenDecimals() = "<PI()> <sqrt(4)> <log2(8)> <pow(3, -1)>" == "3.1415926536 2.0000000000 3. 0.3";
test bool theTangentHasALimit() = ArithmeticException(_) := thrown(value () { return tan(2); });
test bool regionsAreCovered() = cover([|file:///a|(5, 2), |file:///a|(1, 1), |file:///a|(5, 1)]) == |file:///a|(1, 6);
test bool aWholeFileHasNoOffset() = thrown(value () { return beginsBefore(|file:///a|, |file:///a|(1, 1)); }) == UnavailableInformation();
