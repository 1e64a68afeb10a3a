module Typing

data Ty = number() | boolean();
data Ex = n(int v) | t(bool b) | plus(Ex l, Ex r) | zero(Ex e) | pick(Ex c, Ex l, Ex r);

@shape{Num = n(int) | plus(Num, Num) | pick(Bool, Num, Num); Bool = t(bool) | zero(Num) | pick(Bool, Bool, Bool)}
@ensures{Num _ := e ==> result is n} // expect: verified
@ensures{Bool _ := e ==> result is t} // expect: verified
@safe{Num _ := e} // expect: verified
@safe // expect: refuted
Ex eval(Ex e) {
  switch (e) {
    case plus(l, r): return n(eval(l).v + eval(r).v); // expect: missing-field
    case zero(a): return t(eval(a).v == 0);
    case pick(c, l, r): return eval(c).b ? eval(l) : eval(r);
    default: return e;
  }
}

@ensures{Num _ := e ==> Num _ := result} // expect: verified
@ensures{Num _ := e ==> eval(result) == eval(e)} // expect: unproved
@ensures{/pick(_, _, _) !:= result} // expect: refuted
Ex fold(Ex e) = visit (e) {
  case plus(n(a), n(b)) => n(a + b)
  case pick(t(c), l, r) => c ? l : r
};
