module UntypedParameter
// other diagnostics: any

// The first clause takes a string too.
int kind(x) = 1;
default int kind(int _) = 2;

@ensures{result != 1} // expect: unproved
int ofText() = kind("a");
