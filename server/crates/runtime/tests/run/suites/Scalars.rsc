module Scalars

import Exception;

test bool realsKeepTheirDigits() = "<1.0 * 1.0> <1.50 + 0> <100 / 0.001> <10.0 / 4> <0.0 / 4>" == "1.00 1.50 1.00E+5 2.5 0.0";
test bool tinyRealsHaveAnExponent() = "<0.000001> <0.0000001> <-1.5e-10>" == "0.000001 1E-7 -1.5E-10";
test bool digitsCountInsideCollections() = 1.0 == 1.00 && [1.0] != [1.00];

test bool locationsAreNormalised() = |FILE://Host//a//b| == |file://host/a/b| && |file://host| == |file://host/|;
test bool aRegionStaysWithAnotherPath() = (|file:///a/b|(1, 2).parent + "c") == |file:///a/c|(1, 2);
test bool aFolderKeepsItsSlash() = |file:///a/b/|[file = "c"] == |file:///a/c/| && |file:///|[extension = "x"] == |file:///|;
test bool aDriveKeepsItsSlash() = |file:///c:/a|.parent == |file:///c:/|;
test bool oneEndGivesBoth() = |file:///a|(1, 2)[begin = <3, 4>] == |file:///a|(1, 2, <3, 4>, <3, 4>);
test bool queriesHaveParameters() = |file:///a?b=c&d=e|.params == ("b": "c", "d": "e");
test bool regionsAreOrderedByContainment() = |file:///a|(1, 1) < |file:///a|(0, 5) && !(|file:///a|(1, 1) <= |file:///a|);
test bool aLiteralMayBeMalformed() {
  try return |file:///%zz| == |file:///|;
  catch MalFormedURI("file:///%zz"): return true;
}

test bool keywordFieldsAreOrdered() = "f"(1) < "f"(1, k = 1) && "f"(1, k = 1) < "f"(1, k = 2);

test bool theEndMayComeBeforeALastBreak() = /a$/ := "a\n" && /a$/ := "a\r\n" && /a$/ !:= "a\n\n";
test bool aDotMatchesNoLineBreak() = /a.b/ !:= "a\rb" && /a.b/ !:= "a\u2028b" && /a.b/s := "a\nb" && /a.b/d := "a\rb";
test bool linesEndAtEveryBreak() = /^b/m := "a\rb" && /a$/m := "a\rb" && /^$/m !:= "a\n" && /^$/m !:= "a\r\nb";
test bool flagsEndWithTheirGroup() = /(?s:a.)b./ !:= "a\nb\n" && /(?s:a.)b./ := "a\nbc" && /(?i)A/ := "a";
test bool classesAreUnicode() = /\w/ := "é" && /\d/ := "\u0663" && /\s/ := "\u00A0" && /[^\w]/ !:= "é";
test bool escapesAreJavas() = /\Qa.\E/ !:= "ab" && /\0101\cA\h/ := "A\a01 " && /[[:alpha:]]/ !:= "b" && /[~~]/ := "~";
test bool anEmptyMatchMayFollowAnother() = [x | /<x:a*>/ := "baac"] == ["", "aa", "", ""];
