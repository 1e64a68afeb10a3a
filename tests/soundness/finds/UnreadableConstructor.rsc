module Main // dialect: rascal

data D = c(int n) | d() /*gap*/;

D c(1) = d();

@ensures{result == 0}
int f() {
  D x = c(10);
  return 1;
}
