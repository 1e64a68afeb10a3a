module RascalOperators

import Exception;

value thrown(value () attempt) {
  try attempt();
  catch exception: return exception;
  return "nothing";
}

list[int] none = [];
test bool nothingHasNoIndex() = thrown(value () { return none[0]; }) == EmptyList() && thrown(value () { return ""[0]; }) == IllegalArgument();
test bool whatThrowsIsUndefined() = (none[0] ? 5) == 5 && !(""[0]?);
test bool aModulusMayBeNegative() = [7 mod (-2), (-7) mod (-2)] == [1, -3];
test bool aFractionGetsTheDigitsOfAReal() = 1r3 + 0.5 == 0.8;
test bool rangesGoByTheirEnd() = [1r..3r] == [1r, 2r, 3r] && [1, 1.5..3] == [1, 1.5, 2.0, 2.5] && [1..3.0] == [1., 2.0];

bool less(value a, value b) = a < b;
test bool valuesOfTwoKindsAreUnordered() = less(1, 2) && !less(1, "a") && !less("a", 1);
test bool oneElementMayServeTwice() = [1, 1] <= [2, 1] && !([1, 1] < [2, 1, 3]);
test bool momentsAreEqualAcrossZones() = $2020-01-01T11:00:00.000+01:00$ == $2020-01-01T10:00:00.000+00:00$;

test bool aStepMayLeadAwayFromTheEnd() = [1, 2, 3][1, 0..3] == [2, 1] && [1, 2, 3, 4][1, 2..0] == [2, 3, 4];

list[int] replaced(int first, int end, list[int] new) {
  list[int] xs = [1, 2, 3];
  xs[first..end] = new;
  return xs;
}
test bool anEmptySliceIsFilledBackwards() = replaced(1, 1, [7, 8]) == [1, 2, 8, 7, 3];
test bool aSliceMayPassTheEdge() = replaced(0, 5, [7]) == [7, 7, 7, 7, 7] && replaced(1, -5, [7]) == [7, 7, 7, 3];
test bool aSliceNeedsFilling() = thrown(value () { return replaced(1, 2, []); }) == IndexOutOfBounds(1);
