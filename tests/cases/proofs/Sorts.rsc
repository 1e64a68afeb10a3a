module Sorts

import List;

@requires{all([*_, p, q, *_] := xs, p <= q)}
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] same(list[int] xs) = xs;

@requires{all([*_, p, q, *_] := xs, p <= q) && all(x <- xs, x <= n)}
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] snoc(list[int] xs, int n) = xs + [n];

@requires{all([*_, p, q, *_] := xs, p <= q) && all([*_, p, q, *_] := ys, p <= q)}
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] merged(list[int] xs, list[int] ys) {
  if ([x, *r] := xs && [y, *s] := ys) return x <= y ? [x, *merged(r, ys)] : [y, *merged(xs, s)];
  return xs == [] ? ys : xs;
}

@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] mergeSort(list[int] xs) = size(xs) < 2 ? xs : merged(mergeSort(take(size(xs) / 2, xs)), mergeSort(drop(size(xs) / 2, xs)));

@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
@ensures{all(x <- result, x in xs)} // expect: verified
list[int] quick(list[int] xs) = [p, *r] := xs ? quick([x | x <- r, x < p]) + [p] + quick([x | x <- r, x >= p]) : [];

@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] library(list[int] xs) = sort(xs);

@requires{all([*_, p, q, *_] := xs, p <= q)}
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: verified
list[int] put(list[int] xs, int x) {
  if (xs == [] || x <= head(xs)) return [x] + xs;
  return [head(xs)] + put(tail(xs), x);
}

@requires{all([*_, p, q, *_] := xs, p <= q)}
@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: refuted
list[int] appended(list[int] xs, int n) = xs + [n];
