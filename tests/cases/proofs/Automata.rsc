module Automata

import List;
import Set;
import Map;

data Re
  = eps()
  | chr(int c)
  | seq(Re a, Re b)
  | alt(Re a, Re b)
  | star(Re r)
  | plus(Re r)
  | opt(Re r)
  | rep(Re r, int n)
  | cls(set[int] cs)
  | nothing();
data Edge = edge(int from, int to) | on(int from, int c, int to);
data Nfa = nfa(int first, int final, int states, list[Edge] edges);
@shape{Core = eps() | chr(int) | seq(Core, Core) | alt(Core, Core) | star(Core) | nothing()}

@ensures{Core _ := r ==> Core _ := result} // expect: verified
@safe // expect: verified
Re repeat(Re r, int n) = n <= 0 ? eps() : seq(r, repeat(r, n - 1));

@ensures{Core _ := result} // expect: verified
@ensures{(/star(_) !:= r && /plus(_) !:= r) ==> /star(_) !:= result} // expect: verified
@ensures{/star(_) := r ==> /star(_) := result} // expect: refuted
@safe // expect: verified
Re desugar(Re r) = visit (r) {
  case plus(x) => seq(x, star(x))
  case opt(x) => alt(x, eps())
  case rep(x, n) => repeat(x, n)
  case cls(cs) => (nothing() | alt(chr(c), it) | c <- cs)
};

@ensures{/star(star(_)) !:= result} // expect: verified
@ensures{/seq(eps(), _) !:= result && /seq(_, eps()) !:= result} // expect: verified
@ensures{/seq(seq(_, _), _) !:= result} // expect: verified
@ensures{Core _ := r ==> Core _ := result} // expect: verified
Re simplify(Re r) = innermost visit (r) {
  case star(star(x)) => star(x)
  case seq(eps(), x) => x
  case seq(x, eps()) => x
  case seq(seq(a, b), c) => seq(a, seq(b, c))
};

@requires{Core _ := r}
@ensures{result.states > next} // expect: verified
@ensures{result.first >= next && result.first < result.states} // expect: verified
@ensures{result.final >= next && result.final < result.states} // expect: verified
@ensures{/star(_) := r ==> /on(_, _, _) := result} // expect: refuted
@ensures{/chr(_) := r ==> /on(_, _, _) := result} // expect: verified
@ensures{/chr(_) !:= r ==> /on(_, _, _) !:= result} // expect: verified
@ensures{(result.states - next) % 2 == 0} // expect: verified
@safe // expect: verified
Nfa build(Re r, int next) {
  switch (r) {
    case eps(): return nfa(next, next + 1, next + 2, [edge(next, next + 1)]);
    case nothing(): return nfa(next, next + 1, next + 2, []);
    case chr(c): return nfa(next, next + 1, next + 2, [on(next, c, next + 1)]);
    case seq(a, b): {
      x = build(a, next);
      y = build(b, x.states);
      return nfa(x.first, y.final, y.states, x.edges + y.edges + edge(x.final, y.first));
    }
    case alt(a, b): {
      x = build(a, next + 2);
      y = build(b, x.states);
      return nfa(
        next,
        next + 1,
        y.states,
        [edge(next, x.first), edge(next, y.first), *x.edges, *y.edges, edge(x.final, next + 1), edge(y.final, next + 1)]
      );
    }
    case star(a): {
      x = build(a, next + 2);
      return nfa(next, next + 1, x.states, [edge(next, next + 1), edge(next, x.first), *x.edges, edge(x.final, next)]);
    }
  }
}

@ensures{from <= result} // expect: verified
@safe // expect: verified
set[int] closure(list[Edge] edges, set[int] from) {
  seen = from;
  solve (seen) { seen += {t | edge(f, t) <- edges, f in seen}; }
  return seen;
}

@ensures{start0 in result} // expect: verified
@safe // expect: verified
set[int] reach(map[int, set[int]] succ, int start0) {
  set[int] seen = {};
  list[int] work = [start0];
  while ([n, *rest] := work) {
    work = rest;
    if (n notin seen) {
      seen += {n};
      work += toList(succ[n] ? {});
    }
  }
  return seen;
}

@safe // expect: verified
@ensures{result.states >= 1} // expect: verified
Nfa compile(Re r) = build(simplify(desugar(r)), 0);

@ensures{r is star ==> result} // expect: verified
@ensures{result ==> !(r is chr)} // expect: verified
@ensures{(/eps() !:= r && /star(_) !:= r && Core _ := r) ==> !result} // expect: verified
bool nullable(Re r) {
  switch (r) {
    case eps(): return true;
    case star(_): return true;
    case seq(a, b): return nullable(a) && nullable(b);
    case alt(a, b): return nullable(a) || nullable(b);
    default: return false;
  }
}
