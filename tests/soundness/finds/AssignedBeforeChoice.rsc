module Main // dialect: rascal

@ensures{result == 0}
int lastSeen() {
  int seen = 0;
  for ([n: 0, *_, _, *_] := [0, 1, 2]) {
    seen = n;
    n = 5;
  }
  return seen;
}
