module Bounds

import List;
import Set;
import Map;

@ensures{all(x <- result, x > low)} // expect: verified
@ensures{all(x <- result, x >= low + 1)} // expect: verified
@ensures{all(x <- result, x > low + 1)} // expect: refuted
list[int] above(list[int] xs, int low) = [x | x <- xs, x > low];

@ensures{all(x <- result[0], x < pivot) && all(x <- result[1], x >= pivot)} // expect: verified
@ensures{all(x <- result[1], x > pivot)} // expect: refuted
tuple[list[int], list[int]] partition(list[int] xs, int pivot) {
  list[int] small = [];
  list[int] large = [];
  for (x <- xs) {
    if (x < pivot) small += [x]; else large += [x];
  }
  return <small, large>;
}

@requires{xs != []}
@ensures{all(x <- xs, x <= result)} // expect: verified
@ensures{result in xs} // expect: verified
@ensures{all(x <- xs, x < result)} // expect: refuted
int largest(list[int] xs) {
  int best = xs[0];
  for (x <- xs) if (x > best) best = x;
  return best;
}

@ensures{all(x <- xs, result <= x)} // expect: verified
int least(list[int] xs, int first) = (first | x < it ? x : it | x <- xs);

@ensures{all(i <- result, 0 <= i && i < size(xs))} // expect: verified
@ensures{all(i <- result, i < size(xs) - 1)} // expect: refuted
list[int] positions(list[str] xs, str wanted) = [i | i <- index(xs), xs[i] == wanted];

@ensures{all(k <- result, k >= from && k < to)} // expect: verified
list[int] between(int from, int to) = from >= to ? [] : [from] + between(from + 1, to);

@requires{low <= high}
@ensures{all(x <- result, low <= x && x <= high)} // expect: verified
list[int] clamped(list[int] xs, int low, int high) = [x < low ? low : x > high ? high : x | x <- xs];

@requires{all(i <- picks, 0 <= i && i < size(xs))}
@safe // expect: verified
list[str] select(list[str] xs, list[int] picks) = [xs[i] | i <- picks];

@safe // expect: verified
list[str] occurrences(list[str] xs, str wanted) = select(xs, positions(xs, wanted));

@ensures{result notin used} // expect: verified
int unused(set[int] used) {
  int next = 0;
  for (n <- used) if (n >= next) next = n + 1;
  return next;
}

list[&T] keep(list[&T] xs, bool(&T) test_) = [x | x <- xs, test_(x)];

@ensures{all(x <- result, x > low)} // expect: verified
@ensures{all(x <- result, x < low)} // expect: refuted
list[int] kept(list[int] xs, int low) = keep(xs, bool(int x) { return x > low; });

bool isInside(int i, list[str] xs) = 0 <= i && i < size(xs);

@safe // expect: verified
str at(list[str] xs, int i) = isInside(i, xs) ? xs[i] : "";

bool isPrime(int n) = n > 1 && !any(d <- [2..n], n % d == 0);

@ensures{all(x <- result, isPrime(x))} // expect: verified
@ensures{all(x <- xs, isPrime(x) ==> x in result)} // expect: unproved
@ensures{all(x <- xs, isPrime(x))} // expect: refuted
list[int] primesIn(list[int] xs) = [x | x <- xs, isPrime(x)];

data Def = def(str name, int size_);

@ensures{all(d <- defs, d.name in result)} // expect: verified
@ensures{all(d <- defs, d.name notin result)} // expect: refuted
map[str, int] table(list[Def] defs) {
  map[str, int] sizes = ();
  for (d <- defs) sizes[d.name] = d.size_;
  return sizes;
}

@safe // expect: verified
int total(list[Def] defs) {
  sizes = table(defs);
  return (0 | it + sizes[d.name] | d <- defs);
}
