module BalancedTrees

data Colour = red() | black();
data Tree = leaf() | fork(Colour colour, Tree left, int key, Tree right);

// No red node has a red child.
@shape{Valid = Tree without fork(red(), fork(red(), _, _, _), _, _), fork(red(), _, _, fork(red(), _, _, _))}

Tree balance(black(), fork(red(), fork(red(), a, x, b), y, c), int z, Tree d) =
  fork(red(), fork(black(), a, x, b), y, fork(black(), c, z, d));
Tree balance(black(), fork(red(), a, x, fork(red(), b, y, c)), int z, Tree d) =
  fork(red(), fork(black(), a, x, b), y, fork(black(), c, z, d));
Tree balance(black(), Tree a, int x, fork(red(), fork(red(), b, y, c), z, d)) =
  fork(red(), fork(black(), a, x, b), y, fork(black(), c, z, d));
Tree balance(black(), Tree a, int x, fork(red(), b, y, fork(red(), c, z, d))) =
  fork(red(), fork(black(), a, x, b), y, fork(black(), c, z, d));
default Tree balance(Colour c, Tree l, int k, Tree r) = fork(c, l, k, r);

@ensures{result != leaf()} // expect: verified, inferred
@ensures{Valid _ := t ==> Valid _ := result} // expect: refuted
@safe // expect: verified
Tree add(Tree t, int k) {
  switch (t) {
    case leaf(): return fork(red(), leaf(), k, leaf());
    case fork(c, l, x, r): {
      if (k < x) return balance(c, add(l, k), x, r);
      if (k > x) return balance(c, l, x, add(r, k));
      return t;
    }
  }
}

@requires{Valid _ := t}
@ensures{Valid _ := result} // expect: verified
@ensures{fork(black(), _, _, _) := result} // expect: verified, inferred
@safe // expect: verified
Tree put(Tree t, int k) = add(t, k)[colour = black()];

@ensures{result >= 0} // expect: verified, inferred
@ensures{t != leaf() ==> result >= 1} // expect: verified
@ensures{result <= 2} // expect: refuted
int height(Tree t) {
  if (fork(_, l, _, r) := t) {
    int a = height(l);
    int b = height(r);
    return 1 + (a > b ? a : b);
  }
  return 0;
}
