module ClausalForm

data Form
  = top()
  | bottom()
  | atom(str name)
  | neg(Form f)
  | conj(Form l, Form r)
  | disj(Form l, Form r)
  | iff(Form l, Form r);

@shape{Literal = top() | bottom() | atom(_) | neg(atom(_));
       Clause = Literal | disj(Clause, Clause);
       Cnf = Clause | conj(Cnf, Cnf)}

@ensures{Cnf _ := result} // expect: verified, inferred
@ensures{/conj(top(), _) !:= result} // expect: verified, inferred
@ensures{/conj(_, top()) !:= result} // expect: refuted
@ensures{Clause _ := result} // expect: refuted
Form inside(Form f) = innermost visit (f) {
  case iff(a, b) => conj(disj(neg(a), b), disj(a, neg(b)))
  case neg(top()) => bottom()
  case neg(bottom()) => top()
  case neg(neg(a)) => a
  case neg(conj(a, b)) => disj(neg(a), neg(b))
  case neg(disj(a, b)) => conj(neg(a), neg(b))
  case disj(conj(a, b), c) => conj(disj(a, c), disj(b, c))
  case disj(a, conj(b, c)) => conj(disj(a, b), disj(a, c))
  case conj(top(), a) => a
};

@ensures{/neg(neg(_)) !:= result && /neg(conj(_, _)) !:= result} // expect: verified, inferred
@ensures{/neg(!atom(_)) !:= result} // expect: refuted
Form outside(Form f) = outermost visit (f) {
  case neg(neg(a)) => a
  case neg(conj(a, b)) => disj(neg(a), neg(b))
  case neg(disj(a, b)) => conj(neg(a), neg(b))
};

bool isClause(Form f) {
  switch (f) {
    case disj(a, b): return isClause(a) && isClause(b);
    case neg(a): return a is atom;
    default: return !(f is conj || f is iff);
  }
}

// A predicate can stand in for a shape.
@requires{Cnf _ := f}
@ensures{all(c <- result, isClause(c))} // expect: verified
@ensures{result != []} // expect: verified, inferred
@ensures{size(result) == 1} // expect: refuted
list[Form] clauses(Form f) = conj(a, b) := f ? clauses(a) + clauses(b) : [f];

@requires{isClause(f)}
@ensures{set[Literal] _ := result} // expect: verified
set[Form] literals(Form f) = disj(a, b) := f ? literals(a) + literals(b) : {f};
