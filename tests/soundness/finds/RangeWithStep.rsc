module Main

import List;

@requires{n >= 0}
@ensures{result <= 0}
int f(int n) {
  list[int] seen = [];
  for (int e <- [0, 2 .. n]) {
    if (e > size(seen)) return 1;
    seen += e;
  }
  return 0;
}
