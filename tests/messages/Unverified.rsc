// $ rascal-light check --hints Unverified.rsc
module Unverified

data Exp = lit(int n) | neg(Exp e);

// It is never true, but the analysis cannot tell.
bool rare(int n) = n * n * n == 2 * n * n + 7;

@ensures{result != 2}
int square(int n) = n * n;

@ensures{/neg(_) !:= result}
Exp built(int n) = rare(n) ? neg(lit(n)) : lit(n);

@ensures{/neg(_) !:= result}
Exp passed(Exp e, int n) = rare(n) ? e : lit(n);

@ensures{/neg(_) !:= result}
Exp getsThrough(Exp e, int n) = rare(n) ? visit (e) { case lit(_) => lit(0) } : lit(n);

@ensures{!rare(n)}
void withoutResult(int n) {}

@ensures{1 / (rare(result) ? 0 : 1) == 1}
int raising(int n) = n;

@safe
void throwing(int n) { if (rare(n)) throw "rare"; }

@safe
void asserting(int n) { n += 1; assert !rare(n); }

@safe
void callsThrowing(int n) { throwing(n); }

@safe
void callsAsserting(int n) { asserting(n); }

int dividing(int n) = 1 / (rare(n) ? 0 : 1);

@safe
int callsDividing(int n) = dividing(n);

java int native();

@safe
int callsNative() = native();
