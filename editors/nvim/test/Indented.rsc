module Indented
import List;

data Shape
  = circle(int radius)
  | square(int side)
  ;
data Side = left()
          | right();

@safe
@doc{Brackets in a tag: (balanced).}
int area(Shape shape) {
  // An opening { in a comment, and one in a string.
  str brace = "{ \" (";
  loc place = |file:///a|;
  switch (shape) {
    case circle(r):
      return 3 * r * r;
    case square(s): {
      if (s > 0 &&
          s < 10) {
        return s * s;
      } else {
        return 0;
      }
    }
    default:
      if (true)
        return 1;
  }
  return sum([
    1,
    2
  ]);
}

Shape grow(Shape shape) = visit (shape) {
  case circle(r) => circle(r + 1)
  case square(s) => square(s + 1)
};

int half(int n) =
  n / 2
  when n > 0;
