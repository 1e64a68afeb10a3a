// $ rascal-light check --explain Chains.rsc
module Chains

data Exp = lit(int n) | neg(Exp e) | add(Exp l, Exp r) | twice(Exp e);

@shape{Core = lit(int) | neg(lit(int)) | add(Core, Core)}

// It is never true, but the analysis cannot tell.
bool rare(int n) = n * n * n == 2 * n * n + 7;

Exp flip(Exp e, int n) = rare(n) ? neg(neg(lit(n))) : lit(n);
Exp fold(Exp e) = visit (e) { case add(lit(a), lit(b)) => lit(a + b) };

@ensures{Core _ := result}
Exp inPass(Exp e, int n) = fold(flip(e, n));

@ensures{Core _ := result}
Exp noNamesake(int n) = twice(lit(n));

@ensures{/twice(_) !:= result && /neg(_) !:= result}
Exp conjunction(int n) = neg(lit(n));

@ensures{/neg(_) !:= result}
Exp traversed(int n) {
  Exp e = add(neg(lit(n)), lit(1));
  return visit (e) { case lit(_) => lit(0) };
}

@requires{Core _ := e}
@ensures{Core _ := result}
Exp keep(Exp e) = e;

@ensures{Core _ := result}
Exp violating(int n) = keep(twice(lit(n)));

@ensures{/neg(_) !:= result}
Exp fromFunctionValue(Exp(Exp) f) = f(lit(0));

@ensures{result != 1 || !rare(n)}
int narrowResult(int n) = 1;

@ensures{lit(_) := result}
Exp leaf(int n) = rare(n) ? neg(lit(n)) : lit(n);

@ensures{Core _ := result}
Exp around(int n) = neg(leaf(n));
