module UntypedParameter
// other diagnostics: any

// The first clause takes a string too.
int kind(x) = 1;
default int kind(int _) = 2;

@ensures{result != 1} // expect: unproved
int ofText() = kind("a");

// The first clause takes the `wrap` of either type.
data A = a() | wrap(A inner);
data B = b() | wrap(B other);
int depth(wrap(_)) = 1;
default int depth(A _) = 0;

@ensures{result != 1} // expect: unproved
int ofOther() = depth(B::wrap(b()));
