module InsertSort

import List;
data Bit = lo() | hi();
data Bits = none() | bit(Bit b, Bits rest);

@shape{His = none() | bit(hi(), His); Sorted = His | bit(lo(), Sorted)}
bool leq(Bit x, Bit y) = x == lo() || y == hi();

Bits ins(Bit x, Bits xs) {
  if (bit(y, r) := xs, !leq(x, y)) return bit(y, ins(x, r));
  return bit(x, xs);
}

@ensures{Sorted _ := result} // expect: verified
@ensures{/hi() := xs ==> /hi() := result} // expect: verified
@ensures{/hi() !:= xs ==> /hi() !:= result} // expect: verified
@ensures{His _ := result} // expect: refuted
Bits sortBits(Bits xs) = bit(x, r) := xs ? ins(x, sortBits(r)) : none();

list[int] insInt(int x, list[int] xs) = [y, *r] := xs && y < x ? [y, *insInt(x, r)] : [x, *xs];

@ensures{all([*_, p, q, *_] := result, p <= q)} // expect: unproved
@ensures{size(result) == size(xs)} // expect: verified
@ensures{all([*_, p, q, *_] := result, p < q)} // expect: refuted
@safe // expect: verified
list[int] sortInts(list[int] xs) = ([] | insInt(x, it) | x <- xs);
