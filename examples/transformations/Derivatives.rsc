module Derivatives

data Regex = none() | empty() | char(str c) | alt(Regex l, Regex r) | cat(Regex l, Regex r) | star(Regex r)
           | plus(Regex r) | opt(Regex r);

@shape{Core = Regex without plus, opt}
@shape{Smart = Regex without plus, opt, alt(none(), _), alt(_, none()), cat(none(), _), cat(_, none()), cat(empty(), _)}

@ensures{Core _ := result} // expect: verified, inferred
Regex core(Regex r) = visit (r) {
  case plus(x) => cat(x, star(x))
  case opt(x) => alt(empty(), x)
};

Regex either(Regex a, Regex b) = a == none() ? b : (b == none() ? a : alt(a, b));

Regex both(Regex a, Regex b) {
  if (a == none() || b == none()) return none();
  return a == empty() ? b : cat(a, b);
}

@requires{Core _ := r}
@safe // expect: verified
@ensures{star(_) := r ==> result} // expect: verified
@ensures{(/empty() !:= r && /star(_) !:= r) ==> !result} // expect: verified
@ensures{/empty() !:= r ==> !result} // expect: refuted
bool nullable(Regex r) {
  switch (r) {
    case none(): return false;
    case char(_): return false;
    case empty(): return true;
    case star(_): return true;
    case alt(a, b): return nullable(a) || nullable(b);
    case cat(a, b): return nullable(a) && nullable(b);
  }
}

@requires{Smart _ := r}
@ensures{Smart _ := result} // expect: verified, inferred
@ensures{/char(_) !:= r ==> result == none()} // expect: verified
@ensures{/star(_) !:= result} // expect: refuted
@safe // expect: verified
Regex derive(Regex r, str c) {
  switch (r) {
    case char(d): return c == d ? empty() : none();
    case alt(a, b): return either(derive(a, c), derive(b, c));
    case cat(a, b): return either(both(derive(a, c), b), nullable(a) ? derive(b, c) : none());
    case star(a): return both(derive(a, c), r);
    default: return none();
  }
}
