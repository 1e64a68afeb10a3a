module Continuations

data Expr = var(str name) | lit(int n) | lam(list[str] params, Expr body) | app(Expr fun, list[Expr] args)
          | cond(Expr test_, Expr yes, Expr no);

// In continuation-passing style, every call is a tail call on trivial operands.
@shape{Trivial = var(_) | lit(_) | lam(_, Serious);
       Serious = app(Trivial, list[Trivial]{1..}) | cond(Trivial, Serious, Serious)}

int names = 0;

str fresh() {
  names += 1;
  return "k<names>";
}

@requires{Trivial _ := k}
@ensures{Serious _ := result} // expect: verified, inferred
@ensures{app(_, _) := result} // expect: verified, inferred
@ensures{/cond(_, _, _) !:= result} // expect: refuted
@ensures{names >= old(names)} // expect: verified
@safe // expect: verified
Expr cps(Expr e, Expr k) {
  switch (e) {
    case lam(params, body): {
      str inner = fresh();
      return app(k, [lam(params + inner, cps(body, var(inner)))]);
    }
    case cond(c, yes, no): {
      str v = fresh();
      return cps(c, lam([v], cond(var(v), cps(yes, k), cps(no, k))));
    }
    case app(f, args): {
      str fun = fresh();
      list[str] temporaries = [fresh() | _ <- args];
      Expr rest = app(var(fun), [var(t) | t <- temporaries] + k);
      for (a <- args) rest = cps(a, lam([fresh()], rest));
      return cps(f, lam([fun], rest));
    }
    default: return app(k, [e]);
  }
}

// The condition is left as it is, so it may be a call.
@requires{Trivial _ := k}
@ensures{Serious _ := result} // expect: refuted
Expr hasty(Expr e, Expr k) {
  switch (e) {
    case cond(c, yes, no): return cond(c, hasty(yes, k), hasty(no, k));
    default: return cps(e, k);
  }
}
