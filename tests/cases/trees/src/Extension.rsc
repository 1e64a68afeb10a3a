// A production that another module adds takes its place among the priorities, and the layout of this module.
module Extension

extend Syntax;

syntax Expr = :product > left quotient: Expr lhs "/" Expr rhs > :sum | :difference;

syntax Pair[&T] = pair: "\<" &T first "," &T second "\>";
syntax Range = Pair[Nat] bounds;

test bool fitsIn() = ([Expr] "1 + 2 / 3 * 4").rhs.rhs is product; // expect: passed

@safe // expect: verified
Nat low((Range) `\<<Nat n>, <Nat _>\>`) = n;

test bool takesArguments() = "<low([Range] "\<1, 2\>")>" == "1"; // expect: passed
