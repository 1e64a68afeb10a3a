@synopsis{Functions on sets of tuples.}
module Relation

@synopsis{The values in the first column.}
java set[&A] domain(rel[&A, &B] r);
java set[&A] domain(rel[&A, &B, &C] r);
java set[&A] domain(rel[&A, &B, &C, &D] r);
java set[&A] domain(rel[&A, &B, &C, &D, &E] r);

@synopsis{The rows without their first column.}
java set[&B] range(rel[&A, &B] r);
java rel[&B, &C] range(rel[&A, &B, &C] r);
java rel[&B, &C, &D] range(rel[&A, &B, &C, &D] r);
java rel[&B, &C, &D, &E] range(rel[&A, &B, &C, &D, &E] r);

@synopsis{The values in any column.}
java set[&T] carrier(rel[&T, &T] r);
java set[&T] carrier(rel[&T, &T, &T] r);
java set[&T] carrier(rel[&T, &T, &T, &T] r);
java set[&T] carrier(rel[&T, &T, &T, &T, &T] r);

@synopsis{The rows with their columns in reverse order.}
java rel[&B, &A] invert(rel[&A, &B] r);
java rel[&C, &B, &A] invert(rel[&A, &B, &C] r);
java rel[&D, &C, &B, &A] invert(rel[&A, &B, &C, &D] r);
java rel[&E, &D, &C, &B, &A] invert(rel[&A, &B, &C, &D, &E] r);

@synopsis{Maps each value in the first column to the set of those beside it.}
java map[&K, set[&V]] index(rel[&K, &V] r);

@synopsis{The rows that start with one of these values.}
rel[&A, &B] domainR(rel[&A, &B] r, set[&A] wanted) = {row | row <- r, row[0] in wanted};
rel[&A, &B, &C] domainR(rel[&A, &B, &C] r, set[&A] wanted) = {row | row <- r, row[0] in wanted};
rel[&A, &B, &C, &D] domainR(rel[&A, &B, &C, &D] r, set[&A] wanted) = {row | row <- r, row[0] in wanted};
rel[&A, &B, &C, &D, &E] domainR(rel[&A, &B, &C, &D, &E] r, set[&A] wanted) = {row | row <- r, row[0] in wanted};

@synopsis{The rows that start with none of these values.}
rel[&A, &B] domainX(rel[&A, &B] r, set[&A] unwanted) = {row | row <- r, row[0] notin unwanted};
rel[&A, &B, &C] domainX(rel[&A, &B, &C] r, set[&A] unwanted) = {row | row <- r, row[0] notin unwanted};
rel[&A, &B, &C, &D] domainX(rel[&A, &B, &C, &D] r, set[&A] unwanted) = {row | row <- r, row[0] notin unwanted};
rel[&A, &B, &C, &D, &E] domainX(rel[&A, &B, &C, &D, &E] r, set[&A] unwanted) = {row | row <- r, row[0] notin unwanted};

@synopsis{The pairs that end with one of these values.}
rel[&A, &B] rangeR(rel[&A, &B] r, set[&B] wanted) = {row | row <- r, row[1] in wanted};

@synopsis{The pairs that end with none of these values.}
rel[&A, &B] rangeX(rel[&A, &B] r, set[&B] unwanted) = {row | row <- r, row[1] notin unwanted};

@synopsis{The rows that hold only these values.}
rel[&T, &T] carrierR(rel[&T, &T] r, set[&T] wanted) = {row | row <- r, {x | x <- row} <= wanted};
rel[&T, &T, &T] carrierR(rel[&T, &T, &T] r, set[&T] wanted) = {row | row <- r, {x | x <- row} <= wanted};
rel[&T, &T, &T, &T] carrierR(rel[&T, &T, &T, &T] r, set[&T] wanted) = {row | row <- r, {x | x <- row} <= wanted};
rel[&T, &T, &T, &T, &T] carrierR(rel[&T, &T, &T, &T, &T] r, set[&T] wanted)
  = {row | row <- r, {x | x <- row} <= wanted};

@synopsis{The rows that hold none of these values.}
rel[&T, &T] carrierX(rel[&T, &T] r, set[&T] unwanted) = {row | row <- r, {x | x <- row} & unwanted == {}};
rel[&T, &T, &T] carrierX(rel[&T, &T, &T] r, set[&T] unwanted) = {row | row <- r, {x | x <- row} & unwanted == {}};
rel[&T, &T, &T, &T] carrierX(rel[&T, &T, &T, &T] r, set[&T] unwanted)
  = {row | row <- r, {x | x <- row} & unwanted == {}};
rel[&T, &T, &T, &T, &T] carrierX(rel[&T, &T, &T, &T, &T] r, set[&T] unwanted)
  = {row | row <- r, {x | x <- row} & unwanted == {}};

@synopsis{The rows that can be made from the values of each column, and are absent.}
rel[&A, &B] complement(rel[&A, &B] r) = {<a, b> | a <- r<0>, b <- r<1>} - r;
rel[&A, &B, &C] complement(rel[&A, &B, &C] r)
  = {<a, b, c> | a <- r<0>, b <- r<1>, c <- r<2>} - r;
rel[&A, &B, &C, &D] complement(rel[&A, &B, &C, &D] r)
  = {<a, b, c, d> | a <- r<0>, b <- r<1>, c <- r<2>, d <- r<3>} - r;
rel[&A, &B, &C, &D, &E] complement(rel[&A, &B, &C, &D, &E] r)
  = {<a, b, c, d, e> | a <- r<0>, b <- r<1>, c <- r<2>, d <- r<3>, e <- r<4>} - r;

@synopsis{Relates each value to itself.}
rel[&T, &T] ident(set[&T] xs) = {<x, x> | x <- xs};

@synopsis{For each second value, the first values beside it.}
set[set[&A]] groupDomainByRange(rel[&A, &B] r) = {{a | <a, b> <- r} | b <- range(r)};

@synopsis{For each first value, the second values beside it.}
set[set[&B]] groupRangeByDomain(rel[&A, &B] r) = {{b | <a, b> <- r} | a <- domain(r)};
