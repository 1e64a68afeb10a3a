module Tour

import util::Math;

data Prop = letter(str id) | not(Prop p) | both(Prop a, Prop b)
          | either(Prop a, Prop b) | implies(Prop a, Prop b);

@ensures{/implies(_, _) !:= result}
@ensures{/not(not(_)) !:= result}
Prop plain(Prop p) = visit (p) {
  case implies(a, b) => either(not(a), b)
};

// True, but shapes do no algebra. Written as `abs(a - b) * abs(a - b)`, it verifies.
@ensures{result >= 0}
int spread(int a, int b) = a * a - 2 * a * b + b * b;

str name(Prop p) {
  switch (p) {
    case letter(id): return id;
    case not(q): return "not <name(q)>";
  }
}

Prop normalise(Prop p) = innermost visit (plain(p)) {
  case not(not(a)) => a
  case not(both(a, b)) => either(not(a), not(b))
  case not(either(a, b)) => both(not(a), not(b))
};

test bool cancels() = normalise(not(not(letter("a")))) == letter("a");
