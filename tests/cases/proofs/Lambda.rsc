module Lambda

import List;
import Set;
import Map;
import util::Math;

data T
  = var(str x)
  | lam(str x, T b)
  | app(T f, T a)
  | let(str x, T e, T b)
  | lams(list[str] xs, T b)
  | apps(T f, list[T] args)
  | k(int n);
data D = idx(int i) | ab(D b) | ap(D f, D a) | c(int n) | glob(str x);
data SK = s() | kk() | ii() | at(SK f, SK a) | fv(str x) | lit(int n);
bool isCore(T t) = /let(_, _, _) !:= t && /lams(_, _) !:= t && /apps(_, _) !:= t;
bool isValue(T t) = t is lam || t is k;
bool occurs(str x, SK e) = /fv(x) := e;
set[str] names(T t) = {x | /var(x) := t};

@ensures{isCore(result)} // expect: verified
@ensures{/k(_) := t ==> /k(_) := result} // expect: verified
@ensures{names(result) <= names(t)} // expect: verified
@ensures{names(t) <= names(result)} // expect: verified
@ensures{all(/var(x) := result, /var(x) := t)} // expect: verified
@safe // expect: verified
T core(T t) = visit (t) {
  case let(x, e, b) => app(lam(x, b), e)
  case lams(xs, b) => (b | lam(x, it) | x <- reverse(xs))
  case apps(f, as) => (f | app(it, a) | a <- as)
};

@requires{isCore(t)}
@ensures{/idx(i) := result ==> i >= 0} // expect: unproved
@ensures{/lam(_, _) := t ==> /ab(_) := result} // expect: verified
@ensures{/ab(_) := result ==> /lam(_, _) := t} // expect: verified
@ensures{/k(_) !:= t ==> /c(_) !:= result} // expect: verified
@ensures{all(/glob(x) := result, x notin env)} // expect: verified
@safe // expect: verified
D bruijn(T t, list[str] env) {
  switch (t) {
    case var(x): return x in env ? idx(indexOf(env, x)) : glob(x);
    case lam(x, b): return ab(bruijn(b, [x] + env));
    case app(f, a): return ap(bruijn(f, env), bruijn(a, env));
    case k(n): return c(n);
  }
}

@ensures{/fv(x) !:= result} // expect: unproved
@ensures{!occurs(x, result)} // expect: unproved
@ensures{/lit(_) := e ==> /lit(_) := result} // expect: verified
@safe // expect: verified
SK abstr(str x, SK e) {
  if (e == fv(x)) return ii();
  if (at(f, a) := e) return at(at(s(), abstr(x, f)), abstr(x, a));
  return at(kk(), e);
}

@ensures{/lam(x, _) !:= result} // expect: refuted
@ensures{/var(x) !:= result} // expect: verified
@ensures{x notin names(result)} // expect: verified
T kill(T t, str x) = visit (t) { case var(x) => k(0) };

@requires{old0 != new}
@ensures{/var(old0) !:= result} // expect: verified
@ensures{/var(old0) := t ==> /var(new) := result} // expect: unproved
T rename(T t, str old0, str new) = visit (t) { case var(y) => var(new) when y == old0 };

@ensures{/var(x) !:= result} // expect: refuted
T subst(T t, str x, T by) = visit (t) { case var(x) => by };

@ensures{all(/var(y) := result, y notin env)} // expect: verified
T inline(T t, map[str, int] env) = visit (t) { case var(y) => k(env[y]) when y in env };

@requires{isCore(t)}
@ensures{isValue(result)} // expect: verified
@ensures{isCore(result)} // expect: verified
T eval(T t) {
  if (isValue(t)) return t;
  if (app(f, a) := t, lam(x, b) := eval(f)) {
    v = eval(a);
    return eval(visit (b) { case var(x) => v });
  }
  throw "stuck";
}

@ensures{result >= 1} // expect: verified
int depth(T t) = 1 + (0 | max(it, depth(u)) | T u <- t);

@ensures{result >= 0} // expect: verified
@ensures{/ab(_) := d ==> result > 0} // expect: verified
@ensures{/ab(_) !:= d ==> result == 0} // expect: verified
int binders(D d) = (0 | it + 1 | /ab(_) := d);

@ensures{size(result.args) >= 0} // expect: verified
@ensures{!(result.head is app)} // expect: verified
@ensures{t is app ==> result.args != []} // expect: verified
tuple[T head, list[T] args] spine(T t) {
  list[T] args = [];
  while (app(f, a) := t) {
    args = [a] + args;
    t = f;
  }
  return <t, args>;
}

@safe // expect: verified
D pipeline(T t) = bruijn(core(t), []);
