module Imperative

import List;
import Set;
import Map;

data E = n(int v) | v(str x) | bin(str op, E a, E b) | call(str f, list[E] args) | cond(E c, E a, E b);
data S
  = asg(str x, E e)
  | ife(E c, list[S] t, list[S] f)
  | loop(E c, list[S] body)
  | forr(str i, E lo, E hi, list[S] body)
  | dowhile(list[S] body, E c)
  | ret(E e)
  | brk()
  | skip()
  | block(list[S] ss);
data F = fun(str name, list[str] params, list[S] body);
data I
  = ldc(int k)
  | ld(int slot)
  | st(int slot)
  | op(str name)
  | jmp(int l)
  | jz(int l)
  | lbl(int l)
  | inv(str f, int argc)
  | rt();

@ensures{/forr(_, _, _, _) !:= result && /dowhile(_, _) !:= result} // expect: verified
@ensures{size(result) == size(ss)} // expect: verified
@ensures{/ret(_) := ss ==> /ret(_) := result} // expect: verified
@ensures{/brk() !:= ss ==> /brk() !:= result} // expect: verified
list[S] lower(list[S] ss) = visit (ss) {
  case forr(i, lo, hi, b) => block([asg(i, lo), loop(bin("\<", v(i), hi), b + asg(i, bin("+", v(i), n(1))))])
  case dowhile(b, c) => block([*b, loop(c, b)])
};

@ensures{all(s <- result, !(s is block))} // expect: verified
@ensures{all(s <- result, !(s is skip))} // expect: verified
@ensures{(/forr(_, _, _, _) !:= ss && /dowhile(_, _) !:= ss) ==> (/block(_) !:= result && /skip() !:= result)} // expect: verified
@ensures{/forr(_, _, _, _) !:= ss ==> /forr(_, _, _, _) !:= result} // expect: verified
list[S] flat(list[S] ss) {
  list[S] out = [];
  for (s <- ss) switch (s) {
    case block(b): out += flat(b);
    case skip(): ;
    case ife(c, t, f): out += ife(c, flat(t), flat(f));
    case loop(c, b): out += loop(c, flat(b));
    default: out += s;
  }
  return out;
}

@ensures{[*_, ret(_), _, *_] !:= result} // expect: verified
@ensures{size(result) <= size(ss)} // expect: verified
@ensures{ss != [] ==> result != []} // expect: verified
list[S] trim(list[S] ss) {
  list[S] out = [];
  for (s <- ss) {
    out += s;
    if (s is ret) break;
  }
  return out;
}

@ensures{result.body != []} // expect: verified
@ensures{last(result.body) is ret} // expect: verified
@ensures{result.name == f.name} // expect: verified
@ensures{result.params == f.params} // expect: verified
@safe // expect: verified
F sealed(F f) = f.body != [] && last(f.body) is ret ? f : f[body = f.body + ret(n(0))];

@ensures{all(p <- f.params, p in result)} // expect: verified
@ensures{all(/asg(x, _) := f.body, x in result)} // expect: verified
@ensures{all(/v(x) := f.body, x in result)} // expect: verified
@ensures{all(k <- result, result[k] >= 0)} // expect: verified
map[str, int] slots(F f) {
  map[str, int] m = ();
  for (x <- f.params + [y | /asg(y, _) := f.body] + [y | /v(y) := f.body], x notin m) m[x] = size(m);
  return m;
}

@ensures{all(/v(x) := e, x in result)} // expect: verified
@ensures{/v(_) !:= e ==> result == {}} // expect: verified
set[str] vars(E e) = {x | /v(x) := e};

@ensures{/bin("+", n(_), n(_)) !:= result} // expect: verified
@ensures{/cond(n(_), _, _) !:= result} // expect: verified
@ensures{/v(_) !:= e ==> /v(_) !:= result} // expect: verified
@ensures{vars(result) <= vars(e)} // expect: verified
E fold(E e) = visit (e) {
  case bin("+", n(a), n(b)) => n(a + b)
  case cond(n(k), a, b) => k != 0 ? a : b
};

@ensures{all(/v(y) := result, y != x)} // expect: verified
@safe // expect: verified
E subst(E e, str x, int k) = visit (e) { case v(x) => n(k) };

int labels = 0;
@ensures{labels == old(labels) + 1} // expect: verified
@ensures{result == labels} // expect: verified
int label() {
  labels += 1;
  return labels;
}

@requires{all(/v(x) := e, x in env)}
@ensures{result != []} // expect: verified
@ensures{labels >= old(labels)} // expect: verified
@ensures{/cond(_, _, _) !:= e ==> labels == old(labels)} // expect: verified
@ensures{/st(_) !:= result && /rt() !:= result} // expect: verified
@ensures{/call(_, _) := e ==> /inv(_, _) := result} // expect: verified
@ensures{all(inv(_, k) <- result, k >= 0)} // expect: verified
@ensures{/jz(_) := result ==> /lbl(_) := result} // expect: unproved
@ensures{!(last(result) is jmp)} // expect: verified
@safe // expect: verified
list[I] gen(E e, map[str, int] env) {
  switch (e) {
    case n(k): return [ldc(k)];
    case v(x): return [ld(env[x])];
    case bin(name, a, b): return gen(a, env) + gen(b, env) + op(name);
    case call(f, args): return [*gen(a, env) | a <- args] + inv(f, size(args));
    case cond(c, a, b): {
      l = label();
      m = label();
      return [*gen(c, env), jz(l), *gen(a, env), jmp(m), lbl(l), *gen(b, env), lbl(m)];
    }
  }
}

@ensures{all(lbl(l) <- code, l in result)} // expect: verified
@safe // expect: verified
map[int, int] addresses(list[I] code) {
  m = ();
  pc = 0;
  for (i <- code) if (lbl(l) := i) m[l] = pc; else pc += 1;
  return m;
}

@ensures{/lbl(_) !:= result} // expect: verified
@ensures{size(result) <= size(code)} // expect: verified
list[I] strip(list[I] code) = [i | i <- code, !(i is lbl)];

@ensures{[*_, ldc(0), op("+"), *_] !:= result} // expect: verified
@ensures{size(result) <= size(code)} // expect: verified
list[I] peep(list[I] code) = [*a, ldc(0), op("+"), *b] := code ? peep(a + b) : code;

@ensures{size(result) == size(fs)} // expect: verified
@ensures{all(f <- result, f.body != [])} // expect: verified
@ensures{/forr(_, _, _, _) !:= result} // expect: verified
@ensures{{f.name | f <- result} == {f.name | f <- fs}} // expect: unproved
@safe // expect: verified
list[F] front(list[F] fs) = [sealed(f[body = flat(lower(f.body))]) | f <- fs];
