// The interpreters disagreed on whether the library's ArithmeticException is a run-time error.
module EmptySum

import List;

int total(list[int] xs) = sum(xs);
