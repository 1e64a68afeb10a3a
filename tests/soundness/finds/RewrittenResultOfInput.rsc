module Main

data D = c(str s) | d();

public D(int) g = D(int _) { return d(); };

void change(D(int) h) { g = h; }

D c(str _) = d();

@ensures{result == d()}
D f() = g(1);
