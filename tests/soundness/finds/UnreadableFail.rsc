module Main

int f(int x) {
  if (x > 0) fail f /*gap*/;
  return 0;
}

default int f(int x) {
  assert x <= 0;
  return 1;
}
