module Hazards
// other diagnostics: any

import List;

// Each is false, and would be proved by a careless use of lemmas or relations.

// A contract that calls its own function is no induction.
@ensures{isSmall(n)} // expect: unproved
int circular(int n) = n;
bool isSmall(int n) = circular(n) < 1000000000000;

// One false contract must not carry another.
@ensures{result != 987654321} // expect: unproved
@ensures{result < 987654321} // expect: unproved
int upTo(int n) = n <= 0 ? 0 : upTo(n - 1) + 1;

// A lemma holds only where the callee gets what it requires.
@requires{n > 0}
@ensures{result > 0} // expect: verified
int positive(int n) = n * n * n;
@ensures{result > 0} // expect: refuted
int careless(int n) = positive(n);

int count = 0;
@ensures{count == old(count) + 1} // expect: verified
void bump() {
  count += 1;
}
// To a callee, `old` is the moment of the call.
@ensures{count == old(count) + 1} // expect: refuted
@ensures{count == old(count) + 2} // expect: verified
void bumpTwice() {
  bump();
  bump();
}

// A list loses one occurrence, and a set does not grow with a repeated element.
@ensures{x notin result} // expect: refuted
list[int] less(list[int] xs, int x) = xs - x;
@ensures{size(result) == size(xs)} // expect: refuted
@ensures{size(result) <= size(xs)} // expect: verified
set[int] distinct(list[int] xs) = {x | x <- xs};

// A loop that is left early has not seen all elements.
@ensures{all(x <- xs, x in result)} // expect: refuted
set[int] untilZero(list[int] xs) {
  set[int] seen = {};
  for (x <- xs) {
    seen += x;
    if (x == 0) break;
  }
  return seen;
}

data Item = plain(int n) | marked() | table(map[int, Item] entries) | several(list[Item] items);

// Keys that come to coincide drop an entry.
@ensures{/marked() := item ==> /marked() := result} // expect: unproved
Item merged(Item item) = visit (item) { case int _ => 0 };

@ensures{/marked() := item ==> /marked() := result} // expect: verified
Item flattened(Item item) {
  solve (item) item = visit (item) { case several([*before, several(inner), *after]) => several(before + inner + after) };
  return item;
}
