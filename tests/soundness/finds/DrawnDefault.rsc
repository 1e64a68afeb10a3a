module Main // dialect: rascal
import List;
data D = d(int k = getOneFrom([1, 2]));
list[bool] f(D x) = [x.k == x.k | _ <- [0..8]];
