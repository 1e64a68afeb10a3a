module Doubted

extend Base;

data Exp = square(int n);

Exp plain(square(n)) = n * n == 2 ? sugar(lit(n)) : lit(n);
int depth(square(_)) = 0;
