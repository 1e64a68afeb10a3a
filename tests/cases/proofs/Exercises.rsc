module Exercises

import List;
import Set;
import Map;
import String;
import util::Math;
import util::Maybe;

data Tree = tip() | bin(Tree l, int k, Tree r);

@ensures{size(result) <= size(xs)} // expect: verified
@ensures{all(x <- result, x in xs)} // expect: verified
@ensures{all(x <- xs, x in result)} // expect: verified
@ensures{xs != [] ==> result != []} // expect: verified
list[int] dedup(list[int] xs) {
  list[int] out = [];
  for (x <- xs) if (x notin out) out += x;
  return out;
}

@requires{xs != []}
@ensures{result in xs} // expect: verified
@ensures{all(x <- xs, x <= result)} // expect: verified
@ensures{result >= xs[0]} // expect: verified
@safe // expect: verified
int largest(list[int] xs) {
  int m = xs[0];
  for (x <- xs) if (x > m) m = x;
  return m;
}

@ensures{size(result[0]) + size(result[1]) == size(xs)} // expect: verified
@ensures{all(x <- result[0], x < p)} // expect: verified
@ensures{all(x <- result[1], x >= p)} // expect: verified
tuple[list[int], list[int]] part(list[int] xs, int p) {
  lo = [];
  hi = [];
  for (x <- xs) if (x < p) lo += x; else hi += x;
  return <lo, hi>;
}

@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
list[int] qsort(list[int] xs) {
  if ([p, *rest] := xs) {
    <a, b> = part(rest, p);
    return qsort(a) + [p] + qsort(b);
  }
  return [];
}

@ensures{size(result) == min(size(xs), size(ys))} // expect: unproved
@ensures{size(result) <= size(xs)} // expect: verified
@safe // expect: verified
lrel[int, str] zipped(list[int] xs, list[str] ys) = [<xs[i], ys[i]> | i <- [0..min(size(xs), size(ys))]];

@requires{n >= 0}
@ensures{size(result) == n} // expect: verified
list[int] zeros(int n) = [0 | _ <- [0..n]];

@ensures{size(result) >= n} // expect: verified
@ensures{size(result) >= size(xs)} // expect: verified
list[int] padded(list[int] xs, int n) {
  while (size(xs) < n) xs += 0;
  return xs;
}

@ensures{xs != [] ==> size(result) == 2 * size(xs) - 1} // expect: verified
@safe // expect: verified
list[str] between(list[str] xs, str sep) = size(xs) <= 1 ? xs : [xs[0], sep] + between(xs[1..], sep);

@ensures{all(w <- ws, w in result)} // expect: verified
@ensures{all(k <- result, result[k] >= 1)} // expect: verified
@ensures{size(result) <= size(ws)} // expect: verified
@ensures{domain(result) <= toSet(ws)} // expect: verified
@safe // expect: verified
map[str, int] histogram(list[str] ws) {
  map[str, int] m = ();
  for (w <- ws) m[w] ? 0 += 1;
  return m;
}

@ensures{result >= 0} // expect: verified
@ensures{result <= size(xs)} // expect: verified
@ensures{x notin xs ==> result == 0} // expect: verified
@ensures{x in xs ==> result > 0} // expect: unproved
int occurrences(list[int] xs, int x) = size([y | y <- xs, y == x]);

@requires{a >= 0 && b >= 0}
@ensures{result >= 0} // expect: verified
@ensures{b > 0 ==> result > 0} // expect: verified
@ensures{b > 0 ==> result <= b} // expect: verified
@safe // expect: verified
int gcd2(int a, int b) = b == 0 ? a : gcd2(b, a % b);

@requires{lo <= hi}
@ensures{result < hi} // expect: refuted
@ensures{lo <= result && result <= hi} // expect: verified
int clamp(int x, int lo, int hi) = max(lo, min(x, hi));

@requires{a > 0 && n >= 0}
@ensures{result >= n} // expect: verified
@ensures{result < n + a} // expect: verified
@safe // expect: verified
int align(int n, int a) = n % a == 0 ? n : n + a - n % a;

@ensures{result >= 0} // expect: verified
int count(tip()) = 0;
int count(bin(l, _, r)) = 1 + count(l) + count(r);

@ensures{size(result) == count(t)} // expect: verified
@ensures{/bin(_, _, _) := t ==> result != []} // expect: verified
list[int] inorder(Tree t) = bin(l, k, r) := t ? inorder(l) + k + inorder(r) : [];

@ensures{count(result) == count(t)} // expect: verified
Tree mirror(Tree t) = bin(l, k, r) := t ? bin(mirror(r), k, mirror(l)) : t;

@ensures{count(result) <= count(t) + 1} // expect: verified
@ensures{count(result) >= count(t)} // expect: verified
@ensures{/bin(_, x, _) := result} // expect: verified
@ensures{result is bin} // expect: verified
Tree put(Tree t, int x) {
  switch (t) {
    case tip(): return bin(tip(), x, tip());
    case bin(l, k, r): return x < k ? bin(put(l, x), k, r) : x > k ? bin(l, k, put(r, x)) : t;
  }
}

@ensures{count(result) == size(xs)} // expect: verified
@safe // expect: verified
Tree balanced(list[int] xs) {
  if (xs == []) return tip();
  m = size(xs) / 2;
  return bin(balanced(xs[..m]), xs[m], balanced(xs[m + 1..]));
}

@ensures{k in m ==> result is just} // expect: verified
@ensures{result is just ==> k in m} // expect: verified
@safe // expect: verified
Maybe[int] find(map[str, int] m, str k) = k in m ? just(m[k]) : nothing();

@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
list[int] sums(list[int] xs) {
  s = 0;
  return for (x <- xs) {
    s += x;
    append s;
  }
}

@requires{0 <= i && i < size(xs) && 0 <= j && j < size(xs)}
@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
list[int] swap(list[int] xs, int i, int j) {
  t = xs[i];
  xs[i] = xs[j];
  xs[j] = t;
  return xs;
}

@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
list[int] bubble(list[int] xs) {
  for (i <- index(xs), j <- [0..size(xs) - 1]) if (xs[j] > xs[j + 1]) xs = swap(xs, j, j + 1);
  return xs;
}

@ensures{size(result) == size(xs)} // expect: verified
@safe // expect: verified
list[int] rotate(list[int] xs) = xs == [] ? xs : tail(xs) + head(xs);

@ensures{result notin used} // expect: verified
str fresh(str x, set[str] used) {
  while (x in used) x += "_";
  return x;
}

@ensures{result & b == {}} // expect: verified
@ensures{result <= a} // expect: verified
set[int] only(set[int] a, set[int] b) = {x | x <- a, x notin b};

@ensures{domain(result) == domain(m)} // expect: verified
@ensures{size(result) == size(m)} // expect: unproved
map[str, int] bump(map[str, int] m) = (k: m[k] + 1 | k <- m);
