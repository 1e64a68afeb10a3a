module Main // dialect: rascal
&T g(&T x) = visit (x) { case int n => n + 1 } /*gap*/;
@ensures{false}
int f() { switch (g(0)) { case 1: return 0; } }
