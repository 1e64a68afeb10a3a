module OpenFields

import Node;

data Exp(loc src = |unknown:///|, node origin = "none"()) = lit(value v) | var(str x) | neg(Exp e) | or(Exp l, Exp r) | imp(Exp l, Exp r) | iff(Exp l, Exp r) | call(str f, list[Exp] args);

@shape{Plain = lit(value) | var(str) | neg(Plain) | or(Plain, Plain) | call(str, list[Plain])}
@shape{NoArrows = Exp without imp, iff}

@ensures{/imp(_, _) !:= result} // expect: verified
@ensures{/iff(_, _) !:= e ==> /iff(_, _) !:= result} // expect: verified
@ensures{/neg(_) !:= e ==> /neg(_) !:= result} // expect: refuted
@ensures{/iff(_, _) !:= result} // expect: refuted
Exp noImp(Exp e) = visit (e) { case imp(a, b) => or(neg(a), b) };

@ensures{/imp(_, _) !:= result} // expect: verified
Exp downwards(Exp e) = top-down visit (e) { case imp(a, b) => or(neg(a), b) };

@ensures{/imp(_, _) !:= result} // expect: refuted
Exp projecting(Exp e) = top-down visit (e) { case imp(_, b) => b };

@ensures{/imp(_, _) !:= result} // expect: verified
Exp repeatedly(Exp e) = innermost visit (e) { case imp(a, b) => or(neg(a), b) case neg(neg(a)) => a };

@ensures{/imp(_, _) !:= result && /iff(_, _) !:= result} // expect: verified
@ensures{NoArrows _ := result} // expect: verified
@ensures{Plain _ := result} // expect: verified
Exp noArrows(Exp e) = visit (e) {
  case imp(a, b) => or(neg(a), b)
  case iff(a, b) => or(neg(or(a, b)), neg(or(neg(a), neg(b))))
};

Exp cancel(Exp e) = visit (e) { case neg(neg(a)) => a };

@ensures{/imp(_, _) !:= result} // expect: verified
Exp pipeline(Exp e) = cancel(unset(noImp(unsetRec(e)), "origin"));

@ensures{/imp(_, _) !:= result} // expect: verified
@ensures{Plain _ := result} // expect: verified
Exp bare(Exp e) = unsetRec(noArrows(e));

@ensures{/imp(_, _) !:= result} // expect: refuted
Exp wrapped(Exp e) = or(noImp(e), lit(e));

@ensures{/neg(neg(_)) !:= result} // expect: unproved
Exp single(Exp e) = cancel(e);

@ensures{/imp(_, _) !:= result} // expect: refuted
Exp remembering(Exp e) = visit (e) { case x: imp(a, b) => or(neg(a), b, origin = x) };

@ensures{/imp(_, _) !:= result} // expect: unproved
Exp located(Exp e) = visit (e) { case x: imp(a, b) => or(neg(a), b, origin = x.origin) };

@ensures{/imp(_, _) !:= result} // expect: verified
Exp unsetting(Exp e) = visit (e) { case imp(a, b) => unset(or(neg(a), b)) case Exp x => unset(x) };
