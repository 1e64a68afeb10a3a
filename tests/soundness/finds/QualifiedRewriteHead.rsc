module Main // dialect: rascal
data D = a() | s(D d);
D s(D::s(D x)) = x;
