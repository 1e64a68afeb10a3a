module Base // dialect: rascal

data D = c(int n) | d();

@requires{c(0) := x}
default D f(D x) = x;

module Main // dialect: rascal

extend Base;

D f(d()) = c(0);

@safe
D g() = f(d());
