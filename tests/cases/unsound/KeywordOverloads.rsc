module KeywordOverloads
// other diagnostics: any

data D = a() | b();

int otherType(int x, int k = x) = k;
@ensures{/_ !:= k ==> false} // expect: unproved
int otherType(int x, D k = a()) = 0 when false;

D otherClause([], D k = a()) = a() when false;
@ensures{[] !:= k ==> false} // expect: unproved
default D otherClause(D x, list[D] k = []) = x;

int afterFail(list[int] x, int k = 0) { fail afterFail; }
@safe // expect: unproved
default int afterFail(list[int] x, str k = "") = 0;
