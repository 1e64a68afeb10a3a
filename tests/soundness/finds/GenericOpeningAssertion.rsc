module Main // dialect: rascal
@safe
int f(&T x, value v) { assert &T y := v; return 1; }
