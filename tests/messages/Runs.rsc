// $ rascal-light test --dialect rascal Runs.rsc
// $ rascal-light run Runs.rsc 'down(0)'
// $ rascal-light run Runs.rsc 'spin()' --steps 1000
// $ rascal-light run Runs.rsc 'grow([1])'
// $ rascal-light run Runs.rsc '1 +'
// $ rascal-light run Runs.rsc '1}'
// $ rascal-light run Runs.rsc '{1'
// $ rascal-light run Runs.rsc 'opaque(1) < opaque("a")'
// $ rascal-light run Runs.rsc 'visit ("a") { case /a/ => opaque(1) }'
// $ rascal-light run Runs.rsc '1 mod -1'
// $ rascal-light run Runs.rsc 'readFile(|file:///absent|)'
// $ rascal-light run Runs.rsc 'absent()'
module Runs

import DateTime;
import IO;
import List;
import Node;
import String;
import util::Math;

data Exp = lit(int n, str note = "") | wrap(Exp e);
anno int Exp@depth;

int broken = 1 / 0;

int down(int n) = down(n + 1);
void spin() { while (true); }
value grow(value v) = grow([v, v]);
int one(int n) = n;
int noValue() {}
void nothing() {}
int keyword_(int k = 1) = k;

// Its result has no declared type, so that the mistakes below are met only when they run.
value opaque(value v) = v;

test bool passes() = true;
test bool isFalse() = false;
test bool forSomeInput(int n) = n < 5;
test bool noInput(void v) = true;
test bool throwsValue() { throw "no"; }
test bool asserts() { assert false : "no"; return true; }
test bool assertsWithNumber() { assert false : opaque(1); return true; }
@expected{NoSuchKey} test bool doesNotThrow() = true;
@ignore test bool ignored() = false;
test bool argument() = one(opaque("a")) == 1;
test bool keywordArgument() = keyword_(k = opaque("a")) == 1;
test bool constructor() = lit(opaque("a")) is lit;
test bool endsWithoutValue() = noValue() == 1;
test bool needsValue() = [nothing()] == [];
test bool unassigned() { int n; return n == 1; }
test bool assigned() { int n = opaque("a"); return true; }
test bool bound() { int n = 0; solve (n; opaque("a")) n = 1; return true; }
test bool global() = broken == 1;
test bool operands() = opaque(1) - opaque("a") == 1;
test bool field() = lit(1)[n = opaque("a")] is lit;
test bool nestedAssignment() { m = (1: 1); m[2] += 1; return true; }
test bool replacement() = visit (lit(1)) { case int _ => opaque("a") } is lit;
test bool stringPart() = visit ("a") { case /a/ => opaque(1) } == "";
test bool annotation() = lit(1)[@depth = opaque("a")] is lit;
test bool undeclaredAnnotation() = lit(1)[@width = 1] is lit;
test bool files() = readFile(|file:///absent|) == "";
test bool nativeArgument() = size(opaque(1)) == 1;
test bool regex() = /(/ := "";
test bool sliceBound() = [1][opaque("a")..] == [];
test bool sliceStart() = [1, 2][-5..] == [];
test bool sliceFill() { ns = [1, 2, 3]; ns[0, 2..] = []; return true; }
test bool closure() = opaque({<1, 2, 3>})+ == {};
test bool projection() = opaque({<1>})<1> == {};
test bool labels() = opaque(<1, 2>).a == 1;
test bool columns() = opaque({<1, 2>})[1, 2] == {};
test bool division() = 1 / 0 == 1;
test bool realDivision() = 1.0 / 0 == 1;
test bool fraction() = 1r2 / 0r == 1;
test bool modulus() = 1 mod 0 == 1;
test bool root() = nroot(2, -1) == 1;
test bool huge() = exp(1e400) == 1;
test bool tangent() = tan(2) == 1;
test bool draw() = arbInt(0) == 0;
test bool negativeSlice() = slice([1], -1, 1) == [];
test bool digits() = toInt("٣") == 3;
test bool surrogate() = stringChar(55296) == "";
test bool nodeField() = setKeywordParameters(lit(1), ("note": 1)) is lit;
test bool dates() = $2020-01-02$ - $2020-01-01$ == 1;
test bool dateAndTime() = $2020-01-01$ < $T10:00:00.000+00:00$;
test bool dateField() = $2020-01-01$.hour == 1;
test bool dateUpdate() = $2020-01-01$[year = 1] == $2020-01-01$;
test bool noSuchDate() = createDate(2020, 13, 1) == $2020-01-01$;
test bool hugeDate() = createDate(99999999999, 1, 1) == $2020-01-01$;
test bool timeHasNoDate() = incrementDays($T10:00:00.000+00:00$) == $2020-01-01$;
test bool dateHasNoTime() = incrementHours($2020-01-01$) == $2020-01-01$;
test bool typeField() = (#int).symbol == 1;
test bool locationArguments() = |file:///a|(1) == |file:///a|;
test bool locationPlace() = |file:///a|(opaque("a"), 1) == |file:///a|;
test bool locationRegion() = |file:///a|(0, 1, <2, 0>, <1, 0>) == |file:///a|;
test bool locationField() = opaque(|file:///a|).size == 1;
test bool locationListing() = |file:///a|.ls == [];
test bool locationPath() = |file:///a|[path = opaque(1)] == |file:///a|;
test bool locationLines() = |file:///a|[begin = <1, 0>] == |file:///a|;
test bool locationEnd() = |file:///a|(0, 1, <2, 0>, <3, 0>)[end = <1, 0>] == |file:///a|;
test bool noSuchNumber() = 1r0 == 1;
test bool zone() = createTime(1, 0, 0, 0, 99, 0) == $2020-01-01$;
test bool selection() = opaque({1})[1] == {};
test bool tupleIndex() { t = opaque(<1, 2>); t[-1] = 1; return true; }
test bool place() = visit (lit(1)) { case value v => opaque("a") when v == 1 } is lit;
test bool farYear() = incrementYears($2020-01-01$, 99999) == $2020-01-01$;
test bool negativeLength() = take(-1, [1]) == [];
test bool zeroOverZero() = toRat(0, 0) == 1;
test bool realZeroOverZero() = 0.0 / 0.0 == 1;
test bool noNumeral() = toInt("x") == 1;
test bool locationPair() = |file:///a|(0, 1, opaque(1), <1, 0>) == |file:///a|;
test bool closureOfNumber() = opaque(1)+ == {};
test bool annotationType() = setAnnotations("a"(), ("depth": "deep"))@depth == 1;
test bool unknownType() = Absent _ := 1;
test bool sliceEmpty() { ns = [1, 2, 3]; ns[..2] = []; return true; }
