@synopsis{Functions on lists.}
module List

import Exception;

@synopsis{The number of elements.}
java int size(list[&T] xs);

@synopsis{Whether there are no elements.}
java bool isEmpty(list[&T] xs);

@synopsis{The first element.}
java &T head(list[&T] xs) throws EmptyList;

@synopsis{The first `n` elements.}
java list[&T] head(list[&T] xs, int n) throws IndexOutOfBounds;

@synopsis{The first element, of a list used as a stack.}
&T top([&T first, *&T _]) = first;

@synopsis{The first element.}
java &T getFirstFrom(list[&T] xs) throws EmptyList;

@synopsis{The last element.}
java &T last(list[&T] xs) throws EmptyList;

@synopsis{All elements but the first.}
java list[&T] tail(list[&T] xs) throws EmptyList;

@synopsis{The last `n` elements.}
java list[&T] tail(list[&T] xs, int n) throws IndexOutOfBounds;

@synopsis{All elements but the last.}
java list[&T] prefix(list[&T] xs);

@synopsis{The first element, and the others.}
java tuple[&T, list[&T]] headTail(list[&T] xs) throws EmptyList;

@synopsis{The top of a stack, and the stack below it.}
java tuple[&T, list[&T]] pop(list[&T] xs) throws EmptyList;

@synopsis{The list with `x` in front.}
list[&T] push(&T x, list[&T] xs) = [x, *xs];

@synopsis{The element at `i`; a negative index counts from the end.}
java &T elementAt(list[&T] xs, int i) throws EmptyList, IndexOutOfBounds;

@synopsis{Any one element.}
@effect{world}
java &T getOneFrom(list[&T] xs) throws EmptyList;

@synopsis{Any one element, and the others.}
@effect{world}
java tuple[&T, list[&T]] takeOneFrom(list[&T] xs) throws EmptyList;

@synopsis{The first `n` elements, or all if there are fewer.}
java list[&T] take(int n, list[&T] xs) throws Java;

@synopsis{The elements after the first `n`.}
java list[&T] drop(int n, list[&T] xs) throws Java;

@synopsis{The `length` elements from index `begin` on.}
java list[&T] slice(list[&T] xs, int begin, int length) throws IndexOutOfBounds;

@synopsis{The list without the element at `i`.}
java list[&T] delete(list[&T] xs, int i) throws IndexOutOfBounds;

@synopsis{The list without the element at `i`, if it has one.}
java list[&T] remove(list[&T] xs, int i);

@synopsis{The list with `x` put in at index `i`.}
java list[&T] insertAt(list[&T] xs, int i, &T x) throws IndexOutOfBounds;

@synopsis{The indices, from 0 up.}
default java list[int] index(list[&T] xs);

@synopsis{The numbers from 0 up to, but without, `n`.}
java list[int] upTill(int n) throws Java;

@synopsis{The index of the first `x`, or -1.}
java int indexOf(list[&T] xs, &T x);

@synopsis{The index of the last `x`, or -1.}
java int lastIndexOf(list[&T] xs, &T x);

@synopsis{The elements from last to first.}
java list[&T] reverse(list[&T] xs);

@synopsis{The first occurrence of each element.}
java list[&T] dup(list[&T] xs);

@synopsis{The elements in a random order.}
@effect{world}
java list[&T] shuffle(list[&T] xs);

@synopsis{The elements in an order that the seed decides.}
java list[&T] shuffle(list[&T] xs, int seed);

@synopsis{An element that no later one exceeds.}
java &T max(list[&T] xs) throws EmptyList;

@synopsis{An element that no later one is less than.}
java &T min(list[&T] xs) throws EmptyList;

@synopsis{The elements in ascending order.}
java list[&T] sort(list[&T] xs);

@synopsis{The elements in the order that `less` gives, which must not hold between an element and itself.}
list[&T] sort(list[&T] xs, bool(&T a, &T b) less) {
  if (xs != [], x := getOneFrom(xs), less(x, x)) throw IllegalArgument(less, "an element is less than itself");
  return mergeSort(xs, bool(&T a, &T b) { return !less(b, a); });
}

private list[&T] mergeSort(list[&T] xs, bool(&T a, &T b) lessOrEqual) {
  if (size(xs) < 2) return xs;
  <left, right> = split(xs);
  return merge(mergeSort(left, lessOrEqual), mergeSort(right, lessOrEqual), lessOrEqual);
}

@synopsis{Whether no element is less than the one before it.}
bool isSorted(list[&T] xs, bool(&T a, &T b) less = bool(&T a, &T b) { return a < b; })
  = !([*_, a, b, *_] := xs && less(b, a));

@synopsis{Two ascending lists as one.}
list[&T] merge(list[&T] left, list[&T] right) = merge(left, right, bool(&T a, &T b) { return a <= b; });

@synopsis{Two lists that are in the given order, as one.}
list[&T] merge(list[&T] left, list[&T] right, bool(&T a, &T b) lessOrEqual) {
  list[&T] merged = [];
  int i = 0;
  int j = 0;
  while ([x] := left[i..i + 1], [y] := right[j..j + 1]) {
    if (lessOrEqual(x, y)) {
      merged += [x];
      i += 1;
    } else {
      merged += [y];
      j += 1;
    }
  }
  return merged + drop(i, left) + drop(j, right);
}

@synopsis{The first half and the second.}
tuple[list[&T], list[&T]] split(list[&T] xs) = <take(size(xs) / 2, xs), drop(size(xs) / 2, xs)>;

@synopsis{The lists, one after the other.}
list[&T] concat(list[list[&T]] lists) = [*xs | xs <- lists];

@synopsis{The list with the separator between each two elements.}
list[&T] intersperse(&T separator, list[&T] xs) = drop(1, [separator, x | x <- xs]);

@synopsis{The texts of the elements, with the separator between them.}
java str intercalate(str separator, list[value] xs);

@synopsis{Elements of the two lists in turn, then the rest of the longer.}
list[&T] mix(list[&T] left, list[&T] right)
  = [*left[i..i + 1], *right[i..i + 1] | i <- upTill(size(left))] + drop(size(left), right);

@synopsis{The results of `f` on each element.}
list[&U] mapper(list[&T] xs, &U(&T) f) = [f(x) | x <- xs];

@synopsis{Folds the elements into `unit`, from the left.}
&T reducer(list[&T] xs, &T(&T, &T) f, &T unit) = (unit | f(it, x) | x <- xs);

@synopsis{The elements before the first that fails the test.}
list[&T] takeWhile(list[&T] xs, bool(&T a) keep) {
  list[&T] kept = [];
  for (x <- xs) {
    if (!keep(x)) break;
    kept += [x];
  }
  return kept;
}

@synopsis{The sum of the numbers, of which there must be at least one.}
&T <: num sum(list[&T <: num] xs) {
  if ([first, *others] := xs) return (first | it + x | x <- others);
  throw EmptyList();
}

@synopsis{Every order of the elements.}
set[list[&T]] permutations(list[&T] xs) {
  set[list[&T]] orders = {[]};
  for (x <- xs) orders = {[*before, x, *after] | [*before, *after] <- orders};
  return orders;
}

@synopsis{How often each element occurs.}
java map[&T element, int occurs] distribution(list[&T] xs);

@synopsis{The set of the elements.}
java set[&T] toSet(list[&T] xs);

@synopsis{Maps each first part to the list of its second parts.}
java map[&A, list[&B]] toMap(list[tuple[&A, &B]] pairs);

@synopsis{Maps each first part, of which none may occur twice, to its second part.}
@thrownFields{3}
java map[&A, &B] toMapUnique(list[tuple[&A, &B]] pairs) throws MultipleKey;

@synopsis{Relates each element to the next.}
rel[&T, &T] toRel(list[&T] xs) = {<a, b> | [*_, a, b, *_] := xs};

@synopsis{The list as text.}
java str toString(list[&T] xs);

@synopsis{The list as text, for reading.}
java str itoString(list[&T] xs);

@synopsis{Pairs the elements of two lists of one length.}
list[tuple[&T first, &U second]] zip2(list[&T] xs, list[&U] ys) {
  if (size(xs) != size(ys)) throw IllegalArgument(<size(xs), size(ys)>, "List size mismatch");
  return [<x, y> | i <- upTill(size(xs)), x <- xs[i..i + 1], y <- ys[i..i + 1]];
}

@synopsis{Groups the elements of three lists of one length.}
list[tuple[&T first, &U second, &V third]] zip3(list[&T] xs, list[&U] ys, list[&V] zs) {
  if (size(xs) != size(ys) || size(xs) != size(zs)) {
    throw IllegalArgument(<size(xs), size(ys), size(zs)>, "List size mismatch");
  }
  return [<x, y, z> | <<x, y>, z> <- zip2(zip2(xs, ys), zs)];
}

@synopsis{The older name of `zip2`.}
list[tuple[&T first, &U second]] zip(list[&T] xs, list[&U] ys) = zip2(xs, ys);

@synopsis{The older name of `zip3`.}
list[tuple[&T first, &U second, &V third]] zip(list[&T] xs, list[&U] ys, list[&V] zs) = zip3(xs, ys, zs);

@synopsis{The first parts, and the second parts.}
tuple[list[&T], list[&U]] unzip2(list[tuple[&T, &U]] rows) = <[x | <x, _> <- rows], [y | <_, y> <- rows]>;

@synopsis{The first, the second and the third parts.}
tuple[list[&T], list[&U], list[&V]] unzip3(list[tuple[&T, &U, &V]] rows)
  = <[x | <x, _, _> <- rows], [y | <_, y, _> <- rows], [z | <_, _, z> <- rows]>;

@synopsis{The older name of `unzip2` and `unzip3`.}
tuple[list[&T], list[&U]] unzip(list[tuple[&T, &U]] rows) = unzip2(rows);
default tuple[list[&T], list[&U], list[&V]] unzip(list[tuple[&T, &U, &V]] rows) = unzip3(rows);
