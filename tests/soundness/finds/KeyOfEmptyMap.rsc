// A key drawn by a loop counted as present after it, even where the loop never ran.
module KeyOfEmptyMap

data D = leaf() | wrap(D inner);

@safe{/wrap(_) !:= m}
int f(map[D, int] m) {
  for (key <- m) m[key] = 1;
  return m[leaf()];
}
