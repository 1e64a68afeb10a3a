module StandardModules

import DateTime;
import Grammar;
import analysis::diff::edits::TextEdits;
import lang::xml::DOM;
import util::Monitor;
import util::Reflective;

test bool datesAreMadeFromParts() = createDate(2020, 2, 29) == $2020-02-29$
  && createTime(1, 2, 3, 4, -1, -30) == $T01:02:03.004-01:30$
  && createDateTime(2020, 2, 29, 1, 2, 3, 4, 2, 0) == $2020-02-29T01:02:03.004+02:00$;

@expected{Java}
test bool aDateMustExist() = createDate(2021, 2, 29) == $2021-03-01$;

@expected{Java}
test bool aTimeMustExist() = createTime(24, 0, 0, 0) == $T00:00:00.000+00:00$;

test bool datesSplitAndJoin() {
  <date, time> = splitDateTime($2020-02-29T01:02:03.004+02:00$);
  return date == $2020-02-29$ && time.hour == 1 && joinDateAndTime($1999-12-31$, time).year == 1999;
}

test bool aMissingDayBecomesTheLast() = incrementMonths($2020-01-31$) == $2020-02-29$
  && incrementYears($2020-02-29$) == $2021-02-28$ && decrementMonths($2020-03-31$, 4) == $2019-11-30$;

test bool daysRollOver() = incrementDays($2019-12-31$) == $2020-01-01$ && decrementDays($2020-03-01$) == $2020-02-29$
  && incrementDays($1900-02-28$) == $1900-03-01$ && incrementDays($2000-01-01$, 146098) == $2400-01-02$;

test bool daysAreCountedAsTheyAreAdded()
  = all(n <- [-150000, -366, -1, 0, 59, 1461, 200000], daysDiff($2000-01-01$, incrementDays($2000-01-01$, n)) == n);

test bool theClockRollsOver() = incrementHours($T23:00:00.000+01:00$, 2) == $T01:00:00.000+01:00$
  && decrementMilliseconds($2020-01-01T00:00:00.000+01:00$) == $2019-12-31T23:59:59.999+01:00$
  && incrementMinutes(incrementSeconds($T00:00:00.000+00:00$, 61), 60) == $T01:01:01.000+00:00$;

@expected{InvalidUseOfDate}
test bool aDateHasNoHours() = incrementHours($2020-01-01$) == $2020-01-01$;

test bool onlyWholeDaysCount() = daysDiff($2020-01-03T00:00:00.000+00:00$, $2020-01-01T01:00:00.000+00:00$) == -1;

test bool anIntervalHasBothItsEnds()
  = dateRangeByDay(createInterval($2020-02-28$, $2020-03-01$)) == [$2020-02-28$, $2020-02-29$, $2020-03-01$]
  && dateRangeByDay(createInterval($2020-03-02$, $2020-03-01$)) == [];

test bool typesAreSeenThroughNames() = isIntType(\label("n", \alias("N", [], \int()))) && !isIntType(\num())
  && isAliasType(\label("n", \alias("N", [], \int()))) && isTypeVar(\parameter("T", \value()))
  && isRelType(\set(\tuple([\int()]))) && !isRelType(\set(\int())) && isListType(\lrel([\int()]));

test bool strictEquality() = eq(1, 1) && !eq(1, 1.0);

test bool nestedGroupsAreFlattened() {
  Symbol s = \sort("S");
  <p, q> = <prod(s, [], {}), regular(s)>;
  return choice(s, {p, choice(s, {q})}).alternatives == {p, q} && priority(s, [priority(s, [q]), p]).choices == [q, p];
}

test bool extensionIsTransitive() {
  Grammar g = grammar({}, ());
  whole = \definition("A", ("A": \module("A", {"C"}, {"B"}, g), "B": \module("B", {}, {"C"}, g)));
  return extends(whole)["A"] == {"B", "C"} && imports(whole) == {<"A", "C">};
}

test bool deletingIsReplacing() = delete(|a:///b|(1, 2)) == replace(|a:///b|(1, 2), "");

test bool elementsNeedNoNamespace() = element("a", [attribute("k", "v")]).children[0].namespace == none();

test bool namesOfFiles() = makeFileName("a::B") == "a/B.rsc" && makeFileName("a::B", extension = "") == "a/B"
  && splitFileExtension("a.b.c") == <"a.b", "c"> && splitFileExtension("a") == <"a", ""> && pathConfig().srcs == [];

test bool progressDoesNotStopARun() {
  jobStart("job", totalWork = 1);
  jobStep("job", "step");
  return jobEnd("job") >= 0;
}
