// The callee's `@safe` was relied on for a keyword argument of a type that it was not proved for.
module Main // dialect: light

@safe
int scaled(int n, int by = 1) = n * by;

@safe
int f(int n, value by) = scaled(n, by = by);
