// $ rascal-light check --dialect rascal --hints Pitfalls.rsc
module Pitfalls

data Exp = z() | n(int i) | var(str name) | pair(Exp l, Exp r);

int limit = 3;

Exp endless(Exp e) = innermost visit (e) { case n(_) => n(0) };
Exp suffixes(Exp e) = visit (e) { case "x" => "y" };
list[int] repeated(list[int] xs) = [x | x <- xs, x > 0 || x < 5];
bool negated(Exp e) = !z() := e;
bool overNothing(list[int] xs) = all(x <- xs, x > 0);
bool lastElement(Exp e) = all(n(i) <- [n(1), e], i >= i);
int compared(n(limit)) = 1;
default int compared(Exp _) = 0;
