module Expressions

import Exception;

data Box = box(int size, str label = "size <size>") | sack();
anno int Box@weight;

test bool integersAreUnbounded() = 9223372036854775807 + 1 == 9223372036854775808 && 9223372036854775808 - 1 == 9223372036854775807;
test bool theLeastWordDivides() = (-9223372036854775807 - 1) / -1 == 9223372036854775808;
test bool divisionTruncates() = [-7 / 2, -7 % 2, (-7) mod 2] == [-3, -1, 1];
test bool numbersWiden() = 1r2 + 1 == 3r2 && 1r2 + 0.25 == 0.75 && "<1.0 / 3>" == "0.3333333333";
test bool numbersAreEqualByWorthAtTheTopOnly() = 1 == 1.0 && [1] != [1.0];

test bool plusAddsElements() = [1] + 2 == [1, 2] && 0 + [1] == [0, 1] && {1} + 2 == {1, 2} && [[1]] + [[2]] == [[1], [2]];
test bool minusTakesOneOccurrence() = [1, 2, 1, 2] - [2, 1] == [1, 2] && [1, 1] - 1 == [1];
test bool theRightMapWins() = (1: "a", 2: "b") + (1: "c") == (1: "c", 2: "b");
test bool inclusionIsPartial() = [1, 3] < [1, 2, 3] && !({1} < {2}) && !({1} >= {2}) && (1: 2) <= (1: 2, 3: 4);
test bool tuplesAreOrderedByTheirParts() = <1, "b"> < <2, "a"> && <1, "a"> < <1, "b">;

test bool rangesExcludeTheirEnd() = [0..3] == [0, 1, 2] && [3..0] == [3, 2, 1] && [0, 2..5] == [0, 2, 4] && [0, 0..5] == [];
test bool indicesCountFromEitherEnd() = [1, 2, 3][-1] == 3 && "aé🍝"[2] == "🍝" && <1, "a">[1] == "a";
test bool slicesKeepInRange() = [0..5][1..-1] == [1, 2, 3] && [0..5][3..9] == [3, 4] && [0..5][7..] == [] && "abcd"[3, 1..] == "db";
test bool slicesAreReplaced() {
  xs = [0..5];
  xs[1..3] = [7, 8, 9];
  return xs == [0, 7, 8, 9, 3, 4];
}

rel[int, int] edges = {<1, 2>, <2, 3>};
test bool relationsCompose() = edges o edges == {<1, 3>} && edges+ == edges + {<1, 3>} && <3, 3> in edges*;
test bool relationsSelect() = edges[1] == {2} && edges[{1, 2}] == {2, 3} && edges<1, 0> == {<2, 1>, <3, 2>};
test bool relationsMultiply() = {1} * {2, 3} == {<1, 2>, <1, 3>} && {<1, 2>} join {3} == {<1, 2, 3>};

test bool comprehensionsSplice() = [*[x, x] | x <- [1, 2], x > 0] == [1, 1, 2, 2] && (0 | it + x | x <- {1, 2, 3}) == 6;

test bool keywordFieldsHaveDefaults() = box(1).label == "size 1" && !(box(1).label?) && box(1) has label && !(sack() has label);
test bool equalitySeesKeywordsAndAnnotations() = box(1, label = "a") != box(1) && box(1)[@weight = 2] != box(1);
test bool fieldsAreReplaced() = box(1, label = "a")[size = 2] == box(2, label = "a") && box(1)[@weight = 2]@weight == 2;

test bool textPrintsValues() = "<"a"> <["a"]> <box(1, label = "x")> <(1: {2})>" == "a [\"a\"] box(1,label=\"x\") (1:{2})";
test bool templatesLoop() = "<for (n <- [1, 2]) {><n>,<}>" == "1,2,";
test bool locationsHaveParts() {
  loc file = (|file:///a| + "b c.txt")(1, 2);
  return <file.uri, file.extension, file.parent, file.length> == <"file:///a/b%20c.txt", "txt", |file:///a|(1, 2), 2>;
}
test bool momentsCompareAcrossZones() = $2020-03-01T00:30:00.000+01:00$ < $2020-02-29T23:45:00.000+00:00$;
