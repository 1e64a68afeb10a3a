@synopsis{Functions on lists of tuples.}
module ListRelation

import List;

@synopsis{The values in the first column.}
java list[&A] domain(lrel[&A, &B] r);
java list[&A] domain(lrel[&A, &B, &C] r);
java list[&A] domain(lrel[&A, &B, &C, &D] r);
java list[&A] domain(lrel[&A, &B, &C, &D, &E] r);

@synopsis{The rows without their first column.}
java list[&B] range(lrel[&A, &B] r);
java lrel[&B, &C] range(lrel[&A, &B, &C] r);
java lrel[&B, &C, &D] range(lrel[&A, &B, &C, &D] r);
java lrel[&B, &C, &D, &E] range(lrel[&A, &B, &C, &D, &E] r);

@synopsis{The values of each row in turn.}
java list[&T] carrier(lrel[&T, &T] r);
java list[&T] carrier(lrel[&T, &T, &T] r);
java list[&T] carrier(lrel[&T, &T, &T, &T] r);
java list[&T] carrier(lrel[&T, &T, &T, &T, &T] r);

@synopsis{The rows with their columns in reverse order.}
java lrel[&B, &A] invert(lrel[&A, &B] r);
java lrel[&C, &B, &A] invert(lrel[&A, &B, &C] r);
java lrel[&D, &C, &B, &A] invert(lrel[&A, &B, &C, &D] r);
java lrel[&E, &D, &C, &B, &A] invert(lrel[&A, &B, &C, &D, &E] r);

@synopsis{Maps each value in the first column to the set of those beside it.}
java map[&K, set[&V]] index(lrel[&K, &V] r);

@synopsis{The rows that start with one of these values.}
lrel[&A, &B] domainR(lrel[&A, &B] r, set[&A] wanted) = [row | row <- r, row[0] in wanted];
lrel[&A, &B, &C] domainR(lrel[&A, &B, &C] r, set[&A] wanted) = [row | row <- r, row[0] in wanted];
lrel[&A, &B, &C, &D] domainR(lrel[&A, &B, &C, &D] r, set[&A] wanted) = [row | row <- r, row[0] in wanted];
lrel[&A, &B, &C, &D, &E] domainR(lrel[&A, &B, &C, &D, &E] r, set[&A] wanted) = [row | row <- r, row[0] in wanted];
lrel[&A, &B] domainR(lrel[&A, &B] r, list[&A] wanted) = [row | x <- wanted, row <- r, row[0] == x];
lrel[&A, &B, &C] domainR(lrel[&A, &B, &C] r, list[&A] wanted) = [row | x <- wanted, row <- r, row[0] == x];
lrel[&A, &B, &C, &D] domainR(lrel[&A, &B, &C, &D] r, list[&A] wanted) = [row | x <- wanted, row <- r, row[0] == x];
lrel[&A, &B, &C, &D, &E] domainR(lrel[&A, &B, &C, &D, &E] r, list[&A] wanted)
  = [row | x <- wanted, row <- r, row[0] == x];

@synopsis{The rows that start with none of these values.}
lrel[&A, &B] domainX(lrel[&A, &B] r, set[&A] unwanted) = [row | row <- r, row[0] notin unwanted];
lrel[&A, &B, &C] domainX(lrel[&A, &B, &C] r, set[&A] unwanted) = [row | row <- r, row[0] notin unwanted];
lrel[&A, &B, &C, &D] domainX(lrel[&A, &B, &C, &D] r, set[&A] unwanted) = [row | row <- r, row[0] notin unwanted];
lrel[&A, &B, &C, &D, &E] domainX(lrel[&A, &B, &C, &D, &E] r, set[&A] unwanted)
  = [row | row <- r, row[0] notin unwanted];

@synopsis{The pairs that end with one of these values.}
lrel[&A, &B] rangeR(lrel[&A, &B] r, set[&B] wanted) = [row | row <- r, row[1] in wanted];
lrel[&A, &B] rangeR(lrel[&A, &B] r, list[&B] wanted) = [row | x <- wanted, row <- r, row[1] == x];

@synopsis{The pairs that end with none of these values.}
lrel[&A, &B] rangeX(lrel[&A, &B] r, set[&B] unwanted) = [row | row <- r, row[1] notin unwanted];
lrel[&A, &B] rangeX(lrel[&A, &B] r, list[&B] unwanted) = [row | row <- r, row[1] notin unwanted];

@synopsis{The rows that hold only these values.}
lrel[&T, &T] carrierR(lrel[&T, &T] r, set[&T] wanted) = [row | row <- r, {x | x <- row} <= wanted];
lrel[&T, &T, &T] carrierR(lrel[&T, &T, &T] r, set[&T] wanted) = [row | row <- r, {x | x <- row} <= wanted];
lrel[&T, &T, &T, &T] carrierR(lrel[&T, &T, &T, &T] r, set[&T] wanted) = [row | row <- r, {x | x <- row} <= wanted];
lrel[&T, &T, &T, &T, &T] carrierR(lrel[&T, &T, &T, &T, &T] r, set[&T] wanted)
  = [row | row <- r, {x | x <- row} <= wanted];

@synopsis{The rows that hold none of these values.}
lrel[&T, &T] carrierX(lrel[&T, &T] r, set[&T] unwanted) = [row | row <- r, {x | x <- row} & unwanted == {}];
lrel[&T, &T, &T] carrierX(lrel[&T, &T, &T] r, set[&T] unwanted) = [row | row <- r, {x | x <- row} & unwanted == {}];
lrel[&T, &T, &T, &T] carrierX(lrel[&T, &T, &T, &T] r, set[&T] unwanted)
  = [row | row <- r, {x | x <- row} & unwanted == {}];
lrel[&T, &T, &T, &T, &T] carrierX(lrel[&T, &T, &T, &T, &T] r, set[&T] unwanted)
  = [row | row <- r, {x | x <- row} & unwanted == {}];

@synopsis{The rows that can be made from the values of each column, and are absent.}
lrel[&A, &B] complement(lrel[&A, &B] r) = dup([<a, b> | a <- r<0>, b <- r<1>]) - r;
lrel[&A, &B, &C] complement(lrel[&A, &B, &C] r)
  = dup([<a, b, c> | a <- r<0>, b <- r<1>, c <- r<2>]) - r;
lrel[&A, &B, &C, &D] complement(lrel[&A, &B, &C, &D] r)
  = dup([<a, b, c, d> | a <- r<0>, b <- r<1>, c <- r<2>, d <- r<3>]) - r;
lrel[&A, &B, &C, &D, &E] complement(lrel[&A, &B, &C, &D, &E] r)
  = dup([<a, b, c, d, e> | a <- r<0>, b <- r<1>, c <- r<2>, d <- r<3>, e <- r<4>]) - r;

@synopsis{Relates each value to itself.}
lrel[&T, &T] ident(list[&T] xs) = [<x, x> | x <- xs];

@synopsis{For each second value, the first values beside it.}
list[list[&A]] groupDomainByRange(lrel[&A, &B] r) = dup([[a | <a, b> <- r] | b <- range(r)]);

@synopsis{For each first value, the second values beside it.}
list[list[&B]] groupRangeByDomain(lrel[&A, &B] r) = dup([[b | <a, b> <- r] | a <- domain(r)]);

@synopsis{Maps each value in the first column to the list of those beside it.}
map[&A, list[&B]] toMap(lrel[&A, &B] r) = List::toMap(r);
