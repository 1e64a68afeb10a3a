@synopsis{Values that may be absent.}
module util::Maybe

@synopsis{No value, or one.}
data Maybe[&A] = nothing() | just(&A val);
