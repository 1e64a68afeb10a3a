module TwoMismatches
// other diagnostics: any

data D = leaf() | fork(D left, D right);
data Box = empty() | box(value content);

D pruned(D _) = leaf();

// Its message comes from two kinds of mismatch in one place.
@safe // expect: unproved
map[D, Box] prune(map[D, Box] m) = top-down visit (m) { case fork(left, _) => pruned(left) };
