module Dialects

data Chain = end() | a(Chain next) | b(Chain next) | c(Chain next);

Chain repaint() = innermost visit (a(end())) {
  case a(rest) => c(b(rest))
  case b(rest) => c(rest)
};

int attempts() {
  int tried = 0;
  switch (1) {
    case int _: { tried += 1; fail; }
    default: ;
  }
  return tried;
}

str target() {
  switch (1) {
    case int n: {
      if (n > 0) fail;
      return "after the if";
    }
    default: return "next case";
  }
}

int lastValue() { if (true) 1; else 2; }
