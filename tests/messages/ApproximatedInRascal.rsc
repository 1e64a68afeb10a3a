// $ rascal-light check --dialect rascal ApproximatedInRascal.rsc
// $ rascal-light shapes --dialect rascal ApproximatedInRascal.rsc slice
module ApproximatedInRascal

int limit = 3;

void slice(list[int] ns) { ns[0..1] += [1]; }
void jumps() { for (_ <- [1]) try 1; finally break; }

void outer(int n) {
  void inner(n) { n = 1; }
  inner(n);
}

int level;

void raise() { level = 1; }
bool isLevel(int n) = level := n;
int both(int a, int b) { <a, b> += <1, 1>; return a + b; }
