module Shapes

data Exp = lit(int n) | neg(Exp e);
data Box[&T] = box(&T content);

@shape{Twice = lit(_); Twice = neg(_)}
@shape{Exp = lit(_)}
@shape{Liar = Exp without neg(Liar _)}
@shape{Huge = int{0..99999999999999999999}}
@shape{Small = lit(int{0..9}); Boxed = Box[Small]}
@shape{Growing = Growing + lit(_)}

@ensures{(Exp without lit(n)) _ := result}
Exp dependent(int n) = lit(n + 1);

@ensures{Liar _ := result}
Exp faulty() = lit(1);

@ensures{}
int empty() = 1;
