module Structures

import List;
import Set;
import Map;
import String;
import util::Math;
import Relation;

data Q = q(list[int] front, list[int] back);
data Heap = empty() | heap(int rank, int top, Heap l, Heap r);
data Json = null() | b(bool v) | i(int n) | arr(list[Json] xs) | obj(map[str, Json] fs);
data Tok = num0(int n) | plus() | lp() | rp() | eof();
data Ex = lit(int n) | add(Ex a, Ex b);
int len(Q x) = size(x.front) + size(x.back);
bool ok(Q x) = x.front != [] || x.back == [];

@ensures{len(result) == len(x) + 1} // expect: verified
@ensures{ok(x) ==> ok(result)} // expect: verified
Q push(Q x, int v) = x.front == [] ? q([v], x.back) : q(x.front, [v] + x.back);

@requires{x.front != []}
@ensures{len(result) == len(x) - 1} // expect: verified
@ensures{ok(result)} // expect: verified
@safe // expect: verified
Q pop0(Q x) = size(x.front) == 1 ? q(reverse(x.back), []) : q(tail(x.front), x.back);

int count(empty()) = 0;
int count(heap(_, _, l, r)) = 1 + count(l) + count(r);
@ensures{count(result) == count(a) + count(c)} // expect: verified
@ensures{result is empty ==> a is empty} // expect: verified
@safe // expect: verified
Heap merge0(Heap a, Heap c) {
  if (a is empty) return c;
  if (c is empty) return a;
  return a.top <= c.top ? heap(0, a.top, merge0(a.r, c), a.l) : heap(0, c.top, merge0(a, c.r), c.l);
}

@ensures{!(j is null) ==> /null() !:= result} // expect: verified
@ensures{/i(_) := j ==> /i(_) := result} // expect: unproved
@safe // expect: verified
Json prune(Json j) {
  switch (j) {
    case arr(xs): return arr([prune(x) | x <- xs, x != null()]);
    case obj(fs): return obj((f: prune(fs[f]) | f <- fs, fs[f] != null()));
    default: return j;
  }
}

@ensures{last(result) == eof()} // expect: verified
@ensures{size(result) <= size(cs) + 1} // expect: verified
@ensures{[*_, eof(), _, *_] !:= result} // expect: verified
@safe // expect: verified
list[Tok] lex(list[int] cs) {
  list[Tok] out = [];
  int p = 0;
  while (p < size(cs)) {
    if (cs[p] == 43) out += plus();
    else if (cs[p] >= 48 && cs[p] <= 57) {
      n = 0;
      while (p + 1 < size(cs) && cs[p + 1] >= 48) {
        p += 1;
        n = n * 10 + cs[p];
      }
      out += num0(n);
    }
    p += 1;
  }
  return out + eof();
}

@ensures{size(result[1]) < size(ts)} // expect: verified
tuple[Ex, list[Tok]] atom(list[Tok] ts) {
  if ([num0(n), *r] := ts) return <lit(n), r>;
  if ([lp(), *r] := ts, <e, [rp(), *r2]> := sum0(r)) return <e, r2>;
  throw "syntax";
}
@ensures{size(result[1]) < size(ts)} // expect: verified
tuple[Ex, list[Tok]] sum0(list[Tok] ts) {
  <e, r> = atom(ts);
  while ([plus(), *r2] := r) {
    <e2, r> = atom(r2);
    e = add(e, e2);
  }
  return <e, r>;
}

@ensures{all(n <- nodes, n in result)} // expect: verified
@ensures{all(n <- result, result[n] >= 0)} // expect: verified
@safe // expect: verified
map[str, int] colour(set[str] nodes, rel[str, str] g) {
  map[str, int] m = ();
  for (n <- nodes) {
    used = {m[u] | u <- g[n], u in m};
    c = 0;
    while (c in used) c += 1;
    m[n] = c;
  }
  return m;
}

@ensures{toSet(result) <= nodes} // expect: verified
@ensures{size(result) <= size(nodes)} // expect: unproved
list[str] topo(set[str] nodes, rel[str, str] g) {
  list[str] out = [];
  while (n <- nodes, g[n] & nodes == {}) {
    out += n;
    nodes -= {n};
  }
  return out;
}

@requires{n >= 0}
@ensures{result != []} // expect: verified
@ensures{all(d <- result, 0 <= d && d <= 9)} // expect: verified
list[int] digits(int n) = n < 10 ? [n] : digits(n / 10) + n % 10;

@requires{n >= 0}
@ensures{result >= 1} // expect: verified
@ensures{result >= n} // expect: verified
int pow2(int n) {
  p = 1;
  while (p < n) p *= 2;
  return p;
}

@ensures{result >= 0} // expect: verified
@ensures{result >= a - c && result >= c - a} // expect: verified
int dist(int a, int c) = abs(a - c);

@ensures{size(result) == size(rows)} // expect: verified
@safe{all(r <- rows, r != [])} // expect: verified
list[int] firsts(list[list[int]] rows) = [r[0] | r <- rows]; // expect: index-out-of-bounds

@safe // expect: verified
str found(list[str] xs, str x) = x in xs ? xs[indexOf(xs, x)] : x;

@requires{n >= 0}
@ensures{size(result) == n + 1} // expect: verified
@safe // expect: verified
list[int] fibs(int n) {
  t = [0];
  for (j <- [1..n + 1]) t += j < 2 ? 1 : t[j - 1] + t[j - 2];
  return t;
}

@ensures{size(result) <= size(xs)} // expect: verified
@ensures{all(<_, n> <- result, n >= 1)} // expect: verified
@safe // expect: verified
lrel[int, int] rle(list[int] xs) {
  lrel[int, int] out = [];
  for (x <- xs) { if ([*p, <x, n>] := out) out = p + <x, n + 1>; else out += <x, 1>; }
  return out;
}

@ensures{domain(a) <= domain(result) && domain(c) <= domain(result)} // expect: verified
@safe // expect: verified
map[str, int] joined(map[str, int] a, map[str, int] c) = (x: max(a[x] ? 0, c[x] ? 0) | x <- domain(a) + domain(c));

@ensures{size(result) == size(xs)} // expect: unproved
map[int, int] byIndex(list[int] xs) = (j: xs[j] | j <- index(xs));

@ensures{size(result) == size(xs)} // expect: unproved
@ensures{all(x <- xs, x in result)} // expect: verified
map[int, int] squares(set[int] xs) = (x: x * x | x <- xs);
