@synopsis{Functions on maps.}
module Map

import Exception;

@synopsis{The number of entries.}
java int size(map[&K, &V] m);

@synopsis{Whether there are no entries.}
java bool isEmpty(map[&K, &V] m);

@synopsis{The keys.}
java set[&K] domain(map[&K, &V] m);

@synopsis{The values.}
java set[&V] range(map[&K, &V] m);

@synopsis{The map without the entry for this key.}
java map[&K, &V] delete(map[&K, &V] m, value key);

@synopsis{Any one key.}
@effect{world}
java &K getOneFrom(map[&K, &V] m) throws EmptyMap;

@synopsis{The entries with one of these keys.}
java map[&K, &V] domainR(map[&K, &V] m, set[value] keys);

@synopsis{The entries with none of these keys.}
java map[&K, &V] domainX(map[&K, &V] m, set[value] keys);

@synopsis{The entries with one of these values.}
java map[&K, &V] rangeR(map[&K, &V] m, set[value] values);

@synopsis{The entries with none of these values.}
java map[&K, &V] rangeX(map[&K, &V] m, set[value] values);

@synopsis{Maps each value to the set of its keys.}
java map[&V, set[&K]] invert(map[&K, &V] m);

@synopsis{Maps each value to its only key.}
@thrownFields{3}
java map[&V, &K] invertUnique(map[&K, &V] m) throws MultipleKey;

@synopsis{Applies one function to the keys and another to the values.}
map[&L, &W] mapper(map[&K, &V] m, &L(&K) onKey, &W(&V) onValue) = (onKey(k): onValue(v) | <k, v> <- toList(m));

@synopsis{The entries as pairs, in any order.}
java list[tuple[&K, &V]] toList(map[&K, &V] m);

@synopsis{Relates each key to its value, or to each element of a value that is a set or list.}
rel[&K, &V] toRel(map[&K, set[&V]] m) = {<k, v> | <k, values> <- toList(m), v <- values};
rel[&K, &V] toRel(map[&K, list[&V]] m) = {<k, v> | <k, values> <- toList(m), v <- values};
default rel[&K, &V] toRel(map[&K, &V] m) = {*toList(m)};

@synopsis{The map as text.}
java str toString(map[&K, &V] m);

@synopsis{The map as text, for reading.}
java str itoString(map[&K, &V] m);
