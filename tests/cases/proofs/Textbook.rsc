module Textbook

import List;
import Set;
import Map;
import String;
import util::Math;
import util::Maybe;

@ensures{all(k <- result, k >= from)} // expect: verified
@ensures{all(k <- result, k < to)} // expect: verified
@ensures{from <= to ==> size(result) == to - from} // expect: verified
list[int] between(int from, int to) = from >= to ? [] : [from] + between(from + 1, to);

@ensures{size(result) == size(xs)} // expect: verified
@ensures{toSet(result) == toSet(xs)} // expect: verified
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: unproved
@safe // expect: verified
list[int] quick(list[int] xs) {
  if (xs == []) return [];
  int p = xs[0];
  list[int] small = [];
  list[int] large = [];
  for (x <- tail(xs)) { if (x < p) small += x; else large += x; }
  return quick(small) + [p] + quick(large);
}

data Tree = leaf() | bin(Tree l, int key, Tree r);

@ensures{/bin(_, k, _) := result} // expect: verified
@ensures{result is bin} // expect: verified
Tree put(Tree t, int k) {
  switch (t) {
    case bin(l, x, r): return k < x ? bin(put(l, k), x, r) : k > x ? bin(l, x, put(r, k)) : t;
    default: return bin(leaf(), k, leaf());
  }
}

@ensures{result ==> /bin(_, k, _) := t} // expect: verified
bool has_(Tree t, int k) = bin(l, x, r) := t && (k == x || (k < x ? has_(l, k) : has_(r, k)));

@ensures{all(/bin(_, k, _) := t, k in result)} // expect: verified
@ensures{t is bin ==> result != []} // expect: verified
list[int] keys(Tree t) = bin(l, k, r) := t ? keys(l) + [k] + keys(r) : [];

int count(Tree t) = bin(l, _, r) := t ? count(l) + 1 + count(r) : 0;

@ensures{size(result) == count(t)} // expect: verified
list[int] flat(Tree t) = bin(l, k, r) := t ? flat(l) + [k] + flat(r) : [];

@ensures{count(result) == count(t)} // expect: verified
Tree mirror(Tree t) = bin(l, k, r) := t ? bin(mirror(r), k, mirror(l)) : t;

@ensures{result >= 0 && result <= count(t)} // expect: unproved
int height(Tree t) = bin(l, _, r) := t ? 1 + max(height(l), height(r)) : 0;

@requires{size(xs) == size(ys)}
@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
lrel[int, str] zipped(list[int] xs, list[str] ys) = [<xs[i], ys[i]> | i <- [0..size(xs)]];

@ensures{size(result[0]) == size(result[1])} // expect: verified
tuple[list[int], list[str]] unzipped(lrel[int, str] ps) = <[a | <a, _> <- ps], [b | <_, b> <- ps]>;

@ensures{start_ in result} // expect: verified
@ensures{result <= domain(g) + {start_} + {*g[n] | n <- g}} // expect: unproved
@safe // expect: verified
set[str] reach(map[str, set[str]] g, str start_) {
  set[str] seen = {start_};
  list[str] work = [start_];
  while (work != []) {
    str n = head(work);
    work = tail(work);
    if (n in g) for (m <- g[n], m notin seen) { seen += m; work += m; }
  }
  return seen;
}

@ensures{domain(result) == toSet(words)} // expect: verified
@ensures{all(w <- result, result[w] >= 1)} // expect: verified
@ensures{size(result) <= size(words)} // expect: verified
@safe // expect: verified
map[str, int] tally(list[str] words) {
  map[str, int] counts = ();
  for (w <- words) counts[w] ? 0 += 1;
  return counts;
}

@ensures{result == -1 || (0 <= result && result < size(xs))} // expect: verified
@ensures{result >= 0 ==> xs[result] == x} // expect: verified
@ensures{result == -1 ==> x notin xs} // expect: unproved
int find(list[int] xs, int x) {
  for (i <- [0..size(xs)]) if (xs[i] == x) return i;
  return -1;
}

@ensures{result == (x in xs)} // expect: verified
bool member(list[int] xs, int x) { for (y <- xs) if (y == x) return true; return false; }

@ensures{size(result) == size(toSet(result))} // expect: unproved
@ensures{toSet(result) == toSet(xs)} // expect: verified
@ensures{size(result) <= size(xs)} // expect: verified
list[int] unique(list[int] xs) { list[int] out = []; for (x <- xs, x notin out) out += x; return out; }

@requires{n >= 0}
@ensures{size(result) == n} // expect: verified
@ensures{all(y <- result, y == x)} // expect: verified
list[str] copies(str x, int n) = n == 0 ? [] : [x, *copies(x, n - 1)];

@requires{a > 0 && b >= 0}
@ensures{result > 0} // expect: verified
@ensures{b > 0 ==> result <= b} // expect: verified
@safe // expect: verified
int gcd(int a, int b) = b == 0 ? a : gcd(b, a % b);

@ensures{size(result) >= width && size(result) >= size(s)} // expect: unproved
str padded(str s, int width) { while (size(s) < width) s = " " + s; return s; }

@ensures{just(v) := result ==> v in xs} // expect: verified
@ensures{result == nothing() ==> xs == []} // expect: verified
Maybe[int] first(list[int] xs) = [x, *_] := xs ? just(x) : nothing();

@ensures{all(k <- a, k in result) && all(k <- b, k in result)} // expect: verified
@ensures{all(k <- result, k in a || k in b)} // expect: verified
map[str, int] merged(map[str, int] a, map[str, int] b) { for (k <- b) a[k] = k in a ? a[k] + b[k] : b[k]; return a; }

@ensures{all(x <- result, 0 <= result[x] && result[x] < size(names))} // expect: unproved
map[str, int] slots(list[str] names) = (names[i] : i | i <- index(names));

@requires{n > 0}
@ensures{all(c <- result, size(c) <= n && c != [])} // expect: unproved
list[list[int]] chunks(list[int] xs, int n) = xs == [] ? [] : [take(n, xs), *chunks(drop(n, xs), n)];

@requires{0 <= n && n <= size(xs)}
@ensures{size(result) == size(xs)} // expect: verified
list[int] rotated(list[int] xs, int n) = xs[n..] + xs[..n];

@requires{0 <= n && n <= size(xs)}
@ensures{size(result) == size(xs)} // expect: verified
list[int] turned(list[int] xs, int n) = drop(n, xs) + take(n, xs);

@ensures{result >= a && result >= b} // expect: verified
int larger(int a, int b) = max(a, b);

@requires{xs != []}
@ensures{result in xs && all(x <- xs, x <= result)} // expect: verified
int top_(list[int] xs) = max(xs);

@ensures{size(result) == size(xs) + size(ys)} // expect: verified
list[int] both(list[int] xs, list[int] ys) = sort(xs + ys);

@ensures{result <= s && result & t == {}} // expect: verified
set[int] apart(set[int] s, set[int] t) = {x | x <- s, x notin t};
