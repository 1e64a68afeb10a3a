module Merged

int hops(int from, int to) = from == to ? 0 : from == 9 ? to - from : hops(from + 1, to);

@requires{to >= 0}
@ensures{result >= 0}
int distance(int to) = hops(0, to);
