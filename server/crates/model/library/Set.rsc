@synopsis{Functions on sets.}
module Set

import Exception;
import List;

@synopsis{The number of elements.}
java int size(set[&T] xs);

@synopsis{Whether there are no elements.}
java bool isEmpty(set[&T] xs);

@synopsis{Any one element.}
@effect{world}
java &T getOneFrom(set[&T] xs) throws EmptySet;

@synopsis{The element that an enumeration gives first.}
java &T getFirstFrom(set[&T] xs) throws EmptySet;

@synopsis{The only element.}
&T getSingleFrom(set[&T] xs) {
  if ({x} := xs) return x;
  throw CallFailed([xs]);
}

@synopsis{Any one element, and the others.}
@effect{world}
java tuple[&T, set[&T]] takeOneFrom(set[&T] xs) throws EmptySet;

@synopsis{The element that an enumeration gives first, and the others.}
java tuple[&T, set[&T]] takeFirstFrom(set[&T] xs) throws EmptySet;

@synopsis{An element that no other exceeds.}
java &T max(set[&T] xs) throws EmptySet;

@synopsis{An element that no other is less than.}
java &T min(set[&T] xs) throws EmptySet;

@synopsis{The elements, in any order.}
java list[&T] toList(set[&T] xs);

@synopsis{The elements in ascending order.}
java list[&T] sort(set[&T] xs);

@synopsis{The elements in the order that `less` gives.}
list[&T] sort(set[&T] xs, bool(&T a, &T b) less) = List::sort(toList(xs), less);

@synopsis{At most `n` least elements in ascending order, or for a negative `n` the greatest in descending order.}
list[&T] top(int n, set[&T] xs) = top(n, xs, bool(&T a, &T b) { return a < b; });

// Rascal may give fewer than there are, depending on the order of the set, so this must not promise a size.
@synopsis{At most `n` elements from the start of the order that `less` gives, or for a negative `n` from its end.}
list[&T] top(int n, set[&T] xs, bool(&T a, &T b) less) {
  list[&T] best = [];
  for (x <- xs) {
    list[&T] ahead = takeWhile(best, bool(&T y) { return n < 0 ? !less(y, x) : !less(x, y); });
    best = take(n < 0 ? -n : n, [*ahead, x, *drop(List::size(ahead), best)]);
  }
  return best;
}

@synopsis{Numbers the elements from 0.}
default java map[&T, int] index(set[&T] xs);

@synopsis{The elements that are in any of the sets.}
set[&T] union(set[set[&T]] sets) = {*xs | xs <- sets};

@synopsis{The elements that are in all of the sets, of which there must be two or more.}
set[&T] intersection(set[set[&T]] sets) {
  if (size(sets) < 2) throw IllegalArgument(sets, "an intersection needs at least two sets");
  return (union(sets) | it & xs | xs <- sets);
}

@synopsis{Whether no two of the sets, of which there must be two or more, share an element.}
bool isDisjoint(list[set[&T]] sets) {
  if (List::size(sets) < 2) throw IllegalArgument(sets, "at least two sets are needed");
  return !([*_, xs, *_, ys, *_] := sets && xs & ys != {});
}

@synopsis{All subsets.}
set[set[&T]] power(set[&T] xs) = {subset | {*subset, *_} := xs};

@synopsis{All subsets but the empty one.}
set[set[&T]] power1(set[&T] xs) = power(xs) - {{}};

@synopsis{The results of `f` on each element.}
set[&U] mapper(set[&T] xs, &U(&T) f) = {f(x) | x <- xs};

@synopsis{Folds the elements into `unit`, in any order.}
&T reducer(set[&T] xs, &T(&T, &T) f, &T unit) = (unit | f(it, x) | x <- xs);

@synopsis{Maps each result of `classOf` to the elements that give it.}
map[&K, set[&V]] classify(set[&V] xs, &K(&V) classOf) = toMap({<classOf(x), x> | x <- xs});

@synopsis{Divides the elements into groups of similar ones.}
set[set[&T]] group(set[&T] xs, bool(&T a, &T b) similar) {
  set[set[&T]] groups = {};
  set[&T] left = xs;
  while (x <- left) {
    set[&T] members = {x} + {y | y <- left, y != x, similar(x, y)};
    groups += {members};
    left -= members;
  }
  return groups;
}

@synopsis{The sum of the numbers, of which there must be at least one.}
&T <: num sum(set[&T <: num] xs) {
  if (xs == {}) throw ArithmeticException("an empty set has no sum");
  return List::sum(toList(xs));
}

@synopsis{The share of all their elements that two sets have in common.}
real jaccard(set[value] xs, set[value] ys) = 1.0 * size(xs & ys) / size(xs + ys);

@synopsis{Maps each first part to the set of its second parts.}
java map[&A, set[&B]] toMap(rel[&A, &B] pairs);

@synopsis{Maps each first part to its only second part.}
@thrownFields{3}
java map[&A, &B] toMapUnique(rel[&A, &B] pairs) throws MultipleKey;

@synopsis{The set as text.}
java str toString(set[&T] xs);

@synopsis{The set as text, for reading.}
java str itoString(set[&T] xs);
