module KeyOfComprehension
// other diagnostics: any

import Set;

@safe // expect: unproved
map[int, int] sameKey(set[int] s) = size(s) > 0 ? (max(s): x | x <- s) : ();

@safe // expect: unproved
int oneKey(set[int] s) { m = (getOneFrom(s): 0 | x <- s); return (0 | it + m[x] | x <- s); }

@safe // expect: unproved
int outerKey(set[int] s) { for (y <- s) { m = (y: 0 | x <- s); for (x <- s) m[x]; } return 0; }

@safe // expect: verified
int ownKeys(set[int] s) { m = (x: 0 | x <- s); return (0 | it + m[x] | x <- s); }
