module DeadCode

data Cond = yes() | no() | flag(str name) | not(Cond c);
data Stmt = skip() | work(str what) | stop() | seq(Stmt first, Stmt second) | branch(Cond c, Stmt then, Stmt other)
          | loop(Cond c, Stmt body);

@ensures{/branch(yes(), _, _) !:= result && /branch(no(), _, _) !:= result} // expect: verified, inferred
@ensures{/seq(skip(), _) !:= result && /seq(_, skip()) !:= result} // expect: verified, inferred
@ensures{/seq(stop(), _) !:= result} // expect: verified, inferred
@ensures{/not(yes()) !:= result && /not(not(_)) !:= result} // expect: verified, inferred
@ensures{/loop(no(), _) !:= result} // expect: verified, inferred
@ensures{/loop(yes(), _) !:= result} // expect: refuted
@ensures{/seq(seq(_, stop()), _) !:= result} // expect: refuted
@ensures{/work(_) !:= s ==> /work(_) !:= result} // expect: verified
Stmt prune(Stmt s) = visit (s) {
  case not(yes()) => no()
  case not(no()) => yes()
  case not(not(c)) => c
  case branch(yes(), a, _) => a
  case branch(no(), _, b) => b
  case loop(no(), _) => skip()
  case seq(skip(), rest) => rest
  case seq(rest, skip()) => rest
  case seq(stop(), _) => stop()
};

// Sequences lean to the right afterwards, so nothing follows a stop.
@ensures{/seq(seq(_, _), _) !:= result} // expect: verified, inferred
@ensures{/seq(stop(), _) !:= result} // expect: verified, inferred
@ensures{/seq(_, stop()) !:= result} // expect: refuted
Stmt straighten(Stmt s) = innermost visit (s) {
  case seq(seq(a, b), c) => seq(a, seq(b, c))
  case seq(stop(), _) => stop()
};

@ensures{/seq(seq(_, _), _) !:= result} // expect: verified, inferred
@ensures{/branch(yes(), _, _) !:= result} // expect: verified, inferred
@ensures{/seq(skip(), _) !:= result} // expect: verified
Stmt clean(Stmt s) {
  solve (s) s = straighten(prune(s));
  return s;
}
