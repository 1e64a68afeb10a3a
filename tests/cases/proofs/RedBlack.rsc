module RedBlack

data Colour = red() | black();
data Tree = tip() | bin(Colour c, Tree l, int key, Tree r);

@shape{Dark = tip() | bin(black(), Valid, int, Valid); Valid = Dark | bin(red(), Dark, int, Dark)}
Tree balance(black(), bin(red(), bin(red(), a, x, b), y, c), int z, Tree d) = bin(red(), bin(black(), a, x, b), y, bin(black(), c, z, d));
Tree balance(black(), bin(red(), a, x, bin(red(), b, y, c)), int z, Tree d) = bin(red(), bin(black(), a, x, b), y, bin(black(), c, z, d));
Tree balance(black(), Tree a, int x, bin(red(), bin(red(), b, y, c), z, d)) = bin(red(), bin(black(), a, x, b), y, bin(black(), c, z, d));
Tree balance(black(), Tree a, int x, bin(red(), b, y, bin(red(), c, z, d))) = bin(red(), bin(black(), a, x, b), y, bin(black(), c, z, d));
default Tree balance(Colour c, Tree l, int k, Tree r) = bin(c, l, k, r);

@requires{Valid _ := t}
@ensures{Dark _ := t ==> Valid _ := result} // expect: verified
@ensures{result is bin} // expect: verified
@ensures{Valid _ := result} // expect: refuted
Tree ins(Tree t, int k) {
  if (t is tip) return bin(red(), tip(), k, tip());
  if (k < t.key) return balance(t.c, ins(t.l, k), t.key, t.r);
  if (k > t.key) return balance(t.c, t.l, t.key, ins(t.r, k));
  return t;
}

set[int] heights(Tree t) = t is tip ? {0} : {h + (t.c == black() ? 1 : 0) | h <- heights(t.l) + heights(t.r)};

@requires{Valid _ := t}
@ensures{Dark _ := result} // expect: verified
@ensures{/bin(_, _, k, _) := result} // expect: verified
@ensures{{_} := heights(t) ==> {_} := heights(result)} // expect: unproved
@ensures{/red() !:= result} // expect: refuted
@safe // expect: verified
Tree add(Tree t, int k) = ins(t, k)[c = black()];
