module Syntax

int missingValue() = ;

int reserved(int start) = 1;

void reservedVariable() { it = 1; }

void notAssignable() { 1 + 2 = 3; }

data Order = order(int count = 1, str name);

bool noPattern(int a, int b) = a + 1 <- b;

set[int] escapedBrace = \{1\};

str unescaped = "it's";

str badEscape = "\q";

value fragment = (Exp) `a > b`;

str twoConditions = "<while (true, false) {>a<}>";

@shape{Greeting = "hello <name>"}
int withHole() = 1;

@ensures{result != "{"}
str loneBrace() = "";

int foreign = 1 § 2;

@shape{Range = int{0..n}}
int withRange() = 1;

int unfinished() = 1

@ensures{true}
int notAFunction = 1;

@synopsis{An import takes no tag.}
import List;

module Again

@synopsis{Nothing follows.}
