module RepeatedVisit

// The kind of generated program that takes longest: its shapes take exponential time to compare.

data D = text(str s) | mark(D d, int n = 10) | pair(int n, D l, D r) | wrap(int n, D d);

@requires{/mark(_) !:= d}
@ensures{/wrap(1, pair(_, wrap(2, _), pair(3, _, text("b")))) !:= result}
D f(D d) {
  solve (d) d = bottom-up-break visit (d) {
    case pair(_, pair(n, text("a"), wrap(_, _)), wrap(_, pair(10, _, rest))) => mark(rest, n = n)
    case wrap(1, pair(_, wrap(2, inner), pair(3, _, text("b")))) => wrap(4, inner)
  };
  return d;
}
