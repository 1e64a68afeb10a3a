module ClosureConversion

import List;
import Set;

data Term = var(str name) | lam(str param, Term body) | app(Term fun, Term arg) | let(str name, Term bound, Term body)
          | closure(str code, list[Term] captured) | slot(int index) | invoke(Term callee, Term arg);
data Code = code(str label, str param, Term body);

@shape{Source = Term without closure, slot, invoke}
@shape{Flat = Term without lam, app}

set[str] free(Term t) {
  switch (t) {
    case var(x): return {x};
    case lam(x, body): return free(body) - {x};
    case let(x, bound, body): return free(bound) + (free(body) - {x});
    case app(f, a): return free(f) + free(a);
    case invoke(f, a): return free(f) + free(a);
    case closure(_, captured): return {*free(c) | c <- captured};
    case slot(_): return {};
  }
}

list[Code] lifted = [];

@requires{Source _ := t}
@ensures{Flat _ := result} // expect: verified, inferred
@ensures{/lam(_, _) !:= t ==> lifted == old(lifted)} // expect: verified
@ensures{/lam(_, _) !:= t ==> /closure(_, _) !:= result} // expect: verified
@ensures{/slot(_) !:= result} // expect: refuted
@ensures{all(/slot(i) := result, i >= 0)} // expect: verified
@safe // expect: verified
Term convert(Term t, list[str] outer) {
  switch (t) {
    case var(x): {
      int at = indexOf(outer, x);
      return at >= 0 ? slot(at) : t;
    }
    case lam(x, body): {
      list[str] names = sort(free(t));
      Term inner = convert(body, names);
      str label = "code<size(lifted)>";
      lifted += code(label, x, inner);
      return closure(label, [convert(var(n), outer) | n <- names]);
    }
    case app(f, a): return invoke(convert(f, outer), convert(a, outer));
    case let(x, bound, body): return let(x, convert(bound, outer), convert(body, outer));
  }
}

@requires{Source _ := t}
@ensures{all(c <- result[1], Flat _ := c.body)} // expect: verified
@ensures{result[1] != []} // expect: refuted
tuple[Term, list[Code]] program(Term t) {
  lifted = [];
  Term main = convert(t, []);
  return <main, lifted>;
}
