// A closure that may assign a variable hid the errors of reading it.
module SharedVariableField

data T = leaf() | wrap(T inner);

T unwrap(T t) {
  x = t;
  y = x.inner;
  f = void () { x = t; };
  return y;
}
