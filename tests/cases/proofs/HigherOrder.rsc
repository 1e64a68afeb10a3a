module HigherOrder

import List;
data Shape = dot() | circle(int r) | square(int side);

list[&T] keep(list[&T] xs, bool(&T) p) = [x | x <- xs, p(x)];
list[&U] each(list[&T] xs, &U(&T) f) = [f(x) | x <- xs];
&A foldl(list[&T] xs, &A acc, &A(&A, &T) f) = xs == [] ? acc : foldl(tail(xs), f(acc, head(xs)), f);
bool isCircle(Shape s) = s is circle;
int(int) compose(int(int) f, int(int) g) = int(int x) { return f(g(x)); };

@ensures{/dot() !:= result && /square(_) !:= result} // expect: verified
@ensures{size(result) <= size(ss)} // expect: verified
@ensures{size(result) == size(ss)} // expect: refuted
list[Shape] circles(list[Shape] ss) = keep(ss, isCircle);

@safe // expect: verified
list[int] radii(list[Shape] ss) = each(keep(ss, isCircle), int(Shape s) { return s.r; });

@safe // expect: refuted
list[int] sides(list[Shape] ss) = each(keep(ss, bool(Shape s) { return !isCircle(s); }), int(Shape s) { return s.side; });

@ensures{result >= 0} // expect: verified
@ensures{result > 0} // expect: refuted
@safe // expect: verified
int positives(list[int] xs) = foldl(keep(xs, bool(int x) { return x > 0; }), 0, int(int n, int x) { return n + x; });

@ensures{result > n} // expect: verified
int plusTwo(int n) = compose(int(int x) { return x + 1; }, int(int x) { return x + 1; })(n);

@ensures{all(x <- result, x > low)} // expect: unproved
list[int] above(list[int] xs, int low) = keep(xs, bool(int x) { return x > low; });
