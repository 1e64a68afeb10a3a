// $ rascal-light check --hints Contracts.rsc
module Contracts

data Exp = lit(int n) | neg(Exp e) | twice(Exp e);

int counter = 0;

@ensures{/neg(_) !:= result}
Exp built(Exp e) = visit (e) { case twice(a) => neg(a) };

@ensures{counter > 0}
void withGlobal() { counter += 1; }

@ensures{1 / result > 0}
int conditionRaises() = 0;

@safe
int throwing(int n) { if (n > 0) throw "positive"; return n; }

@safe
int asserting(int n) { n += 1; assert n > 0; return n; }

@ensures{false}
int neverReturns() { throw "no"; }

@requires{false}
@ensures{result > 0}
int noInput(int n) = n;

@ensures{false ==> result > 0}
int noCase(int n) = n;

@ensures{true}
int verified() = 1;

@requires{n > 0 && n < 0}
int nothingQualifies(int n) = n;

void caught(int n) { n += 1; try assert n > 0; catch: ; while (true); }

void assertion(int n) { n += 1; assert n > 0; }
